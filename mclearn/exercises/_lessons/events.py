"""Judges for lesson 12b."""

import heapq
from collections.abc import Sized
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import (
    follows_distribution,
    matches_formula,
    near_truth,
    numbers,
)
from mclearn.exercises._check.verdict import Answer, Wrong, exercise

FARM_MEAN, FARM_SD = 5.17, 0.2  # of the number of turbines at work, averaged over one year


@exercise
def arrival_times(answer: Answer, rng: Generator) -> None:
    n = 2000
    for rate in 0.2, 3:
        times = numbers(answer(rate, n, rng), (n,))
        gaps = np.diff(times, prepend=0)
        if gaps.min() < 0:
            raise Wrong("The times must rise. Each is the total of all the gaps so far.")
        if np.allclose(gaps, gaps[0]):
            raise Wrong("Your gaps are all equal. Ask `rng` for `n` of them.")
        hint = "`rng.exponential` takes the mean gap, which is 1 divided by the rate."
        mistakes = {hint: stats.expon(scale=rate).cdf}
        follows_distribution(gaps, n, stats.expon(scale=1 / rate).cdf, mistakes)


@exercise
def event_list_waits(answer: Answer, rng: Generator) -> None:
    def clinic(
        wait: Answer = lambda now, arrival, visit: now - arrival,
        leaves: Answer = lambda now, arrival, visit: now + visit,
    ) -> Answer:
        def waits(arrivals: Floats, visits: Floats, doctors: int) -> list[float]:
            free_at, found = [0.0] * doctors, []
            for arrival, visit in zip(arrivals, visits, strict=True):
                now = max(arrival, heapq.heappop(free_at))
                found.append(wait(now, arrival, visit))
                heapq.heappush(free_at, leaves(now, arrival, visit))
            return found

        return waits

    mistakes = {
        "The visit starts `now`, which may be later than the patient's arrival.": clinic(
            leaves=lambda now, arrival, visit: arrival + visit
        ),
        "The list holds times on the clock, not lengths. Add the visit to `now`.": clinic(
            leaves=lambda now, arrival, visit: visit
        ),
        "At `now` the wait is already over, so only the visit is still to come.": clinic(
            leaves=lambda now, arrival, visit: now + (now - arrival) + visit
        ),
        "The wait ends when the visit starts, so leave the visit out of it.": clinic(
            wait=lambda now, arrival, visit: now + visit - arrival
        ),
        "The signs are swapped. `now` is the later of the two times.": clinic(
            wait=lambda now, arrival, visit: arrival - now
        ),
        "That is when the visit starts. The wait began at the patient's arrival.": clinic(
            wait=lambda now, arrival, visit: now
        ),
    }
    cases = [
        (np.array([1, 2, 4, 5, 6]), np.array([9, 5, 8, 4, 3]), 3),
        (np.array([1, 2, 3, 4, 5, 6]), np.array([7, 9, 12, 14, 17, 8]), 2),
    ]
    matches_formula(answer, clinic(), cases, mistakes)


@exercise
def time_average(answer: Answer, rng: Generator) -> None:
    def area(times: Floats, counts: Floats) -> float:
        return np.sum(counts[:-1] * np.diff(times))

    mistakes: dict[str, Answer] = {
        "That is the average over events. Weight each count by how long it lasts.": (
            lambda times, counts: counts.mean()
        ),
        "Every count has the same weight there. Multiply each by its length of time.": (
            lambda times, counts: counts[:-1].mean()
        ),
        "A count holds from its own time until the next. Use `counts[:-1]`.": (
            lambda times, counts: area(times, np.roll(counts, -1)) / np.ptp(times)
        ),
        "Now divide by the total time.": area,
        "Divide by the total time, not by the number of events.": (
            lambda times, counts: area(times, counts) / (len(times) - 1)
        ),
        "The record need not start at time 0. Divide by the sum of the lengths.": (
            lambda times, counts: area(times, counts) / times[-1]
        ),
    }
    cases = [([0, 6, 7, 8, 10], [0, 1, 2, 1, 0]), ([2, 3, 7, 7.5, 12], [1, 2, 3, 2, 3])]
    matches_formula(
        answer,
        lambda times, counts: area(times, counts) / np.ptp(times),
        [tuple(map(np.array, case)) for case in cases],
        mistakes,
    )


class _Rationed(Generator):
    """Stops a loop in which the clock hardly moves. A year needs about 130 draws."""

    draws = 0

    def exponential(self, *arguments: Any, **options: Any) -> Any:
        self.draws += 1
        if self.draws > 1000:
            raise Wrong(
                "The clock hardly moves. Put `yield` before each `env.timeout`, and give "
                "`rng.exponential` the mean time, not the rate."
            )
        return super().exponential(*arguments, **options)


@exercise
def farm_year(answer: Answer, rng: Generator) -> None:
    def year(seed: int) -> float:
        return float(numbers(answer(_Rationed(np.random.PCG64(seed)))))

    if year(1) != year(1):
        raise Wrong("The same `rng` gave two different years. Draw every time from `rng`.")
    years = np.array([year(seed) for seed in rng.integers(2**63, size=80)])
    if np.allclose(years, 6):
        raise Wrong("No turbine is ever out of work. Call `note`, and `yield` the repair.")
    if years.max() < 0:
        raise Wrong("The count only falls. Call `note(+1)` after each repair, inside the loop.")
    if np.ptp(years) == 0:
        raise Wrong("Every year is the same. Draw the times from the `rng` that is passed in.")
    mistakes = {
        "That is the average over events. Weight each count by how long it lasts.": 4.89,
        "A stopped turbine may have to wait for the crew. Call `note(-1)` first, then request "
        "the crew and `yield` that request, and keep the repair inside the `with`.": 5.47,
        "Too little time is lost. Give `rng.exponential` the mean repair time, not the rate. "
        "And keep `while True:`, or each turbine fails only once.": 5.93,
    }
    near_truth(years.mean(), FARM_MEAN, FARM_SD / len(years) ** 0.5, mistakes)


@exercise
def thinned_times(answer: Answer, rng: Generator) -> None:
    def rate_at(times: Floats) -> Floats:
        return 0.1 + 0.3 * np.asarray(times) / 10_000

    times, top = np.sort(rng.uniform(0, 10_000, 5000)), 0.5
    result = answer(times, rate_at, top, rng)
    kept = numbers(result, (len(result) if isinstance(result, Sized) else 1,))
    if not np.isin(kept, times).all():
        raise Wrong("Return some of the `times` themselves: `times[keep]`, with `keep` a mask.")
    if len(kept) == 0 or np.array_equal(kept, times[-len(kept) :]):
        raise Wrong("Compare each candidate's chance with a uniform number of its own.")
    for half in np.split(times, 2):
        chance = rate_at(half).mean() / top
        mistakes = {
            "Divide the rate by `top`, to make it the chance of being kept.": chance * top,
            "You keep those that should go. A high rate must keep more of them.": 1 - chance,
        }
        se = np.sqrt(chance * (1 - chance) / len(half))
        near_truth(np.isin(half, kept).mean(), chance, se, mistakes)
