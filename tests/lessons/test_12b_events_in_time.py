"""The explorers, exercises and claims of lesson 12b."""

import heapq
import re
from functools import cache

import numpy as np
import pytest
from helpers import assert_hint, first_typical_seed, solution, stated_seed
from scipy import linalg, stats

from mclearn import explore, simulate
from mclearn.exercises import check
from mclearn.exercises._lessons.events import FARM_MEAN, FARM_SD
from mclearn.explore._lessons.events import _rate, _starts

BY_HAND = np.array([1, 2, 4, 5, 6]), np.array([9, 5, 8, 4, 3])


@cache
def lesson(name):
    return solution("arrival_times").__globals__[name]


def balance(up, down):
    """The steady state of a count that moves by one, from its rates up and down."""
    weights = np.cumprod([1, *(np.array(up) / down)])
    return weights / weights.sum()


def clinic_chances():
    return balance([0.2] * 300, np.minimum(np.arange(1, 301), 3) / 12)


def count_chances(up, down, start, step, steps):
    """The chances of each count after every step, from the rates at the middle of that step."""
    chances = [np.eye(len(down) + 1)[start]]
    for k in range(steps):
        rates = np.diag(up((k + 0.5) * step), 1) + np.diag(down, -1)
        chances.append(chances[-1] @ linalg.expm((rates - np.diag(rates.sum(axis=1))) * step))
    return np.array(chances)


def assert_mean(values, truth, slack=0.0):
    assert np.mean(values) == pytest.approx(truth, abs=4 * stats.sem(values) + slack)


def test_an_hours_arrivals_have_the_poisson_distribution():
    times = lesson("poisson_times")(0.2, 130_000, np.random.default_rng(0))
    counts = np.bincount((times // 60).astype(int))[:10_000]
    assert_mean(counts, 12)
    assert_mean((counts - 12) ** 2, 12)
    assert_mean(counts > 15, stats.poisson.sf(15, 12))


def test_every_program_gives_the_table_and_the_same_waits():
    programs = solution("event_list_waits"), lesson("heap_waits"), lesson("simpy_waits")
    arrivals, visits = lesson("draw_patients")(np.random.default_rng(0))
    for program in programs:
        assert list(program(*BY_HAND, 3)) == [0, 0, 0, 2, 4]
        expected = _starts(arrivals[None], visits[None], 3)[0] - arrivals
        assert program(arrivals, visits, 3) == pytest.approx(expected)


def test_a_visit_with_no_yield_makes_every_wait_zero(monkeypatch):
    def patient(env, staff, arrival, visit, waits):
        yield env.timeout(arrival)
        with staff.request() as turn:
            yield turn
            waits.append(env.now - arrival)
            env.timeout(visit)

    monkeypatch.setitem(lesson("simpy_waits").__globals__, "patient", patient)
    assert not lesson("simpy_waits")(*BY_HAND, 3).any()


def test_erlangs_numbers_solve_the_balance_equations_and_match_the_runs():
    chances, count = clinic_chances(), np.arange(301)
    waiting = chances @ np.maximum(count - 3, 0)
    assert chances[3:].sum() == pytest.approx(11.52 / 17.8)
    assert (round(waiting, 2), round(chances @ count, 2)) == (2.59, 4.99)
    assert round(waiting / 0.2, 1) == 12.9
    rng = np.random.default_rng(0)
    runs = [lesson("heap_waits")(*lesson("draw_patients")(rng), 3)[300:] for _ in range(60)]
    assert_mean(np.mean(runs, axis=1), waiting / 0.2)
    assert_mean(np.mean(np.greater(runs, 0), axis=1), chances[3:].sum())


def test_the_study_against_erlang_is_typical():
    def quick_run(rng):
        free_at, waits = [0.0] * 3, []
        for arrival, visit in np.transpose(lesson("draw_patients")(rng)).tolist():
            start = free_at[0] if free_at[0] > arrival else arrival
            waits.append(start - arrival)
            heapq.heapreplace(free_at, start + visit)
        return np.count_nonzero(waits[300:]) / 2700

    seed = first_typical_seed(lambda seed: simulate(quick_run, 20, rng=seed).mean(), seeds=20)
    assert stated_seed("12b_events_in_time") == seed


def test_the_average_over_events_is_half_a_patient_too_high():
    rng, over_time, over_events = np.random.default_rng(0), [], []
    for _ in range(40):
        times, counts = lesson("head_count")(*lesson("draw_patients")(rng))
        over_time.append(lesson("mean_over_time")(times, counts))
        over_events.append(counts.mean())
    assert_mean(over_time, clinic_chances() @ np.arange(301))
    assert_mean(np.subtract(over_events, over_time), 0.5)


def test_littles_law_is_exact_from_empty_to_empty():
    assert lesson("mean_over_time")(*lesson("head_count")(*BY_HAND)) == pytest.approx(35 / 12)


def test_the_wind_farm_has_the_exact_mean_and_the_judges_spread():
    chances = count_chances(lambda _: [1 / 3] * 6, np.arange(1, 7) / 30, 6, 0.5, 730)
    working = chances @ np.arange(7)
    exact = np.mean(working[1:] + working[:-1]) / 2
    assert exact == pytest.approx(FARM_MEAN, abs=0.005)
    years = simulate(solution("farm_year"), 300, rng=0)
    assert_mean(years, exact)
    assert_mean((years - exact) ** 2, FARM_SD**2)


def test_the_stepper_has_both_events_that_the_lesson_asks_for():
    explorer, seen = explore.event_steps(rng=0), []
    for event in range(1, 17):
        explorer.controls["event"].value = event
        seen.append(re.findall(r"(\S+): \w (\w+).*: (\d).*: (\d)", explorer.summary)[0])
    clock = [float(now) for now, *_ in seen]
    assert clock == sorted(set(clock))
    assert seen[-1][1:] == ("leaves", "3", "0")
    assert {kind for _, kind, free, _ in seen if free == "0"} == {"arrives", "leaves"}
    assert all(free == "0" for *_, free, queue in seen if queue != "0")


def test_the_rush_has_the_exact_waits_and_the_lessons_answers():
    explorer, count = explore.rush_hour(rng=0), np.arange(71)

    def worst(swing, doctors):
        explorer.controls["swing"].value, explorer.controls["doctors"].value = swing, doctors
        return float(re.search(r"reaches (\d+)", explorer.summary)[1])

    down = np.minimum(count[1:], 3) / 12
    chances = count_chances(lambda t: [_rate(t, 50)] * 70, down, 0, 10, 60)
    waits = chances @ np.maximum(count - 2, 0) * 4  # a place in the queue costs 12/3 minutes
    assert waits.argmax() * 10 > 360  # more than an hour after midday
    # One day's wait there has a standard deviation of about 30 minutes.
    assert worst(50, 3) == pytest.approx(waits.max(), abs=4 * 30 / np.sqrt(1000) + 0.5)
    assert max(worst(0, 3), worst(50, 4), worst(100, 5)) < 20 < min(worst(50, 3), worst(100, 4))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("arrival_times", "1 / rate", "rate", "mean gap"),
        ("arrival_times", "np.cumsum(gaps)", "gaps", "must rise"),
        ("arrival_times", "rng.exponential(1 / rate, n)", "np.full(n, 1 / rate)", "all equal"),
        ("event_list_waits", "now + visits", "arrivals[i] + visits", "starts `now`"),
        ("event_list_waits", "now + visits", "visits", "not lengths"),
        ("event_list_waits", "now + visits", "now + wait + visits", "already over"),
        ("event_list_waits", "now - arrivals[i]", "now + visits[i] - arrivals[i]", "leave the"),
        ("event_list_waits", "now - arrivals[i]", "arrivals[i] - now", "swapped"),
        ("event_list_waits", "now - arrivals[i]", "now", "when the visit starts"),
        ("time_average", "return average", "return counts.mean()", "over events"),
        ("time_average", "return average", "return counts[:-1].mean()", "same weight"),
        ("time_average", "[:-1]", "[1:]", "until the next"),
        ("time_average", " / np.sum(lengths)", "", "Now divide"),
        ("time_average", "np.sum(lengths)", "len(lengths)", "number of events"),
        ("time_average", "np.sum(lengths)", "times[-1]", "start at time 0"),
        ("farm_year", "mean_over_time(times, counts)", "np.mean(counts)", "over events"),
        ("farm_year", "yield turn", "pass", "wait for the crew"),
        ("farm_year", "note(+1)", "pass", "only falls"),
        ("farm_year", "exponential(3)", "exponential(1 / 3)", "mean repair time"),
        ("farm_year", "while True", "if True", "only once"),
        ("farm_year", "yield ", "", "hardly moves"),
        ("farm_year", "exponential(", "exponential(1 / ", "hardly moves"),
        ("farm_year", "yield env.timeout(rng.exponential(3))", "pass", "`yield` the repair"),
        ("farm_year", "rng.exp", "np.random.exp", "two different years"),
        ("farm_year", "rng.exponential", "", "Every year is the same"),
        ("thinned_times", " / top", "", "Divide the rate"),
        ("thinned_times", "<", ">", "should go"),
        ("thinned_times", "len(times)", "", "of its own"),
        ("thinned_times", "times[keep]", "keep", "themselves"),
    ],
)
def test_a_usual_mistake_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


def test_the_wind_farm_may_draw_in_another_way():
    assert check(solution("farm_year", "rng.exponential(30)", "-30 * np.log(rng.random())"))
