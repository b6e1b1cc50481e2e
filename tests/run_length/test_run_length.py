import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from mclearn import ReliabilityWarning, sequential, two_stage
from mclearn._support.batches import BATCH

each_rule = pytest.mark.parametrize("rule", [two_stage, sequential])


def normal(n, rng):
    return rng.normal(-3, 1, n)


def jumps(n, rng):
    u = rng.random(n)
    return np.where(u < 0.001, 100, 0.01 * u)


HARD = {  # sampler, true mean, tolerance
    "negative mean": (normal, -3, {"rtol": 0.007}),
    "rare event": (lambda n, rng: rng.random(n) < 0.01, 0.01, {"atol": 0.002}),
    "rare, relative": (lambda n, rng: rng.random(n) < 0.01, 0.01, {"rtol": 0.3}),
    "constant with jumps": (
        lambda n, rng: 5 + 50.0 * (rng.random(n) < 0.002),
        5.1,
        {"atol": 0.03},
    ),
    "noise with jumps": (jumps, 0.105, {"atol": 0.03}),
    "lognormal": (lambda n, rng: rng.lognormal(size=n), math.exp(0.5), {"atol": 0.05}),
}


class Counted:
    def __init__(self, sampler):
        self.sampler, self.batches = sampler, []

    def __call__(self, n, rng):
        self.batches.append(self.sampler(n, rng))
        return self.batches[-1]

    @property
    def runs(self):
        return np.concatenate(self.batches)


@each_rule
@pytest.mark.parametrize("case", HARD)
def test_the_defaults_keep_the_promise(rule, case):
    sampler, truth, tolerance = HARD[case]
    rng, trials = np.random.default_rng(0), 600  # 92% is then three standard errors below 95%
    results = [rule(sampler, rng=rng, **tolerance) for _ in range(trials)]
    allowed = tolerance.get("atol") or tolerance["rtol"] * abs(truth)
    assert all(r.converged for r in results)
    assert np.mean([abs(r.value - truth) <= allowed for r in results]) >= 0.92
    assert np.mean([truth in r for r in results]) >= 0.92


@each_rule
@pytest.mark.parametrize("confidence", [0.8, 0.99])
def test_costs_what_the_formula_says_and_gives_the_t_interval_of_its_last_runs(
    rule, confidence
):
    sampler = Counted(normal)
    result = rule(sampler, atol=0.005, confidence=confidence, rng=0)
    assert 0.97 < result.n / (stats.norm.ppf((1 + confidence) / 2) / 0.005) ** 2 < 1.15
    assert len(sampler.runs) - result.n == (5000 if rule is two_stage else 0)
    expected = stats.ttest_1samp(sampler.runs[-result.n :], 0).confidence_interval(confidence)
    assert (result.low, result.high) == pytest.approx(expected)
    assert result.high - result.value <= 0.005
    assert max(map(len, sampler.batches)) <= BATCH


@each_rule
def test_either_tolerance_will_do(rule):
    assert rule(normal, atol=0.01, rtol=1e-9, rng=0) == rule(normal, atol=0.01, rtol=0, rng=0)
    assert rule(normal, atol=1e-9, rtol=0.01, rng=0) == rule(normal, rtol=0.01, rng=0)


@each_rule
def test_a_relative_tolerance_holds_for_every_mean_in_the_interval(rule):
    for seed in range(10):
        result = rule(lambda n, rng: rng.normal(0.03, 1, n), rtol=0.5, rng=seed)
        assert result.value - result.low <= 0.5 * result.low


@each_rule
@pytest.mark.parametrize(("shift", "unit"), [(1e12, 1), (0, 1e-200), (0, 1e200)])
def test_the_units_do_not_matter(rule, shift, unit):
    plain = rule(normal, atol=0.01, rng=0)
    moved = rule(lambda n, rng: shift + unit * normal(n, rng), atol=0.01 * unit, rng=0)
    assert (moved.n, moved.se / unit) == pytest.approx((plain.n, plain.se), rel=1e-3)


def test_two_stage_tops_up_after_a_misleading_pilot():
    spreads = iter([0.1])
    result = two_stage(lambda n, rng: rng.normal(0, next(spreads, 1), n), atol=0.01, rng=0)
    assert result.converged and result.high - result.value <= 0.01


def test_a_slow_model_can_ask_for_few_runs():
    assert sequential(normal, atol=1, min_n=200, rng=0).n < 300
    assert two_stage(normal, atol=1, pilot=200, rng=0).n < 500


@each_rule
@pytest.mark.parametrize(
    ("sampler", "tolerance", "words"),
    [
        (lambda n, rng: np.zeros(n), {"rtol": 0.1}, "every run gave 0,"),
        (lambda n, rng: np.full(n, 0.1), {"atol": 1}, "every run gave 0.1,"),
        (lambda n, rng: rng.choice([0.3, 0.1 + 0.2], n), {"atol": 1}, "every run gave 0.3,"),
        (lambda n, rng: rng.random(n) < 3e-4, {"atol": 1}, "too few runs"),
        (lambda n, rng: rng.normal(size=n), {"rtol": 0.1}, "too near zero"),
        (normal, {"atol": 0.001}, "about 3,[89]00,000 runs"),
        (normal, {"atol": 1e-300}, "loosen the tolerance"),
    ],
)
def test_gives_up_at_max_n_and_says_why(rule, sampler, tolerance, words):
    sampler = Counted(sampler)
    with pytest.warns(ReliabilityWarning, match=words) as caught:
        result = rule(sampler, max_n=40_000, rng=0, **tolerance)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert result.converged is False and "NOT converged" in repr(result)
    assert result.n == len(sampler.runs) == 40_000


@each_rule
def test_max_n_overrides_the_minimum(rule):
    assert rule(normal, atol=1, max_n=500, rng=0).n == 500


@each_rule
def test_memory_does_not_grow_with_the_runs(rule):
    tracemalloc.start()
    result = rule(normal, atol=0.001, rng=0)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2e6 < result.n


@each_rule
def test_the_progress_bar_counts_every_run_and_closes_on_an_interrupt(rule, monkeypatch):
    class Bar(list):
        update = list.append

        def close(self):
            self.append("closed")

    def interrupted(n, rng):
        if bar:
            raise KeyboardInterrupt
        return normal(n, rng)

    bar = Bar()
    monkeypatch.setattr("mclearn._run_length.stream.progress", lambda *_: bar)
    with pytest.raises(KeyboardInterrupt):
        rule(interrupted, atol=0.001, rng=0)
    assert bar == [5000, "closed"]


@each_rule
@pytest.mark.parametrize(
    ("sampler", "options", "words"),
    [
        (normal, {}, "atol=None and rtol=None"),
        (normal, {"atol": 0}, "above 0"),
        (normal, {"atol": -1, "rtol": 0.1}, "atol=-1"),
        (normal, {"rtol": -0.1}, "rtol=-0.1"),
        (normal, {"rtol": 5}, "use 0.05"),
        (normal, {"atol": math.nan}, "atol=nan"),
        (normal, {"atol": 1, "confidence": 95}, "use 0.95"),
        (normal, {"atol": 1, "max_n": 1}, "max_n=1"),
        ([1, 2, 3], {"atol": 1}, "use estimate_mean"),
        (lambda n, rng: rng.random(), {"atol": 1}, "sampler returned the single number"),
        (lambda n, rng: rng.random((n, 2)), {"atol": 1}, r"shape \(5000, 2\)"),
        (lambda n, rng: np.full(n, np.nan), {"atol": 1}, "sampler holds nan"),
        (lambda n, rng: np.random.default_rng(1).random(n), {"atol": 1e-3}, "same runs twice"),
    ],
)
def test_bad_input_is_explained(rule, sampler, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        rule(sampler, **options)
