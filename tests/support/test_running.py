import dataclasses

import numpy as np
import pytest
from scipy import stats

from mclearn import ReliabilityWarning, estimate_mean
from mclearn._support.running import Running, as_outputs


def in_batches(y, cuts):
    return sum(map(Running.of, np.split(y, cuts)), Running())


@pytest.mark.parametrize("cuts", [[], [0, 1, 2, 2, 500], range(1, 3000)])
@pytest.mark.parametrize("unit", [1, 1e-200, -1e200])
def test_agrees_with_scipy_however_it_is_cut_and_scaled(cuts, unit):
    y = np.random.default_rng(0).exponential(size=3000)
    total = in_batches(y * unit, cuts)
    assert (total.n, total.mean / unit, total.se / abs(unit)) == pytest.approx(
        (3000, y.mean(), stats.sem(y))
    )
    assert total.skewness == pytest.approx(np.sign(unit) * stats.skew(y))
    assert total.kurtosis == pytest.approx(stats.kurtosis(y, fisher=False))


def test_loses_nothing_far_from_zero():
    y = np.random.default_rng(0).integers(0, 10, 2000).astype(float)
    assert in_batches(y + 1e15, range(7, 2000, 7)).s == pytest.approx(y.std(ddof=1), rel=1e-12)


def test_gives_the_estimate_of_estimate_mean():
    y = np.random.default_rng(0).normal(5, 2, 40)
    streamed = in_batches(y, [3, 30]).estimate(0.9)
    whole = estimate_mean(y, confidence=0.9)
    assert dataclasses.astuple(streamed) == pytest.approx(dataclasses.astuple(whole))


@pytest.mark.parametrize("y", [np.full(50, 0.1), np.r_[np.zeros(48), 1, 2]])
def test_gives_the_warnings_of_estimate_mean(y):
    with pytest.warns(ReliabilityWarning) as caught:
        in_batches(y, [3, 30]).estimate(0.95)
        estimate_mean(y)
    streamed, whole = (str(warning.message) for warning in caught)
    assert streamed == whole


@pytest.mark.parametrize("cuts", [[], [1]])
def test_refuses_a_span_that_overflows(cuts):
    with pytest.raises(ValueError, match="larger units"):
        in_batches(np.array([-1e308, 1e308]), cuts)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (None, "f returned None"),
        (1.5, "the single number 1.5 for 3 runs"),
        (np.ones((3, 2)), r"shape \(3, 2\) for 3 runs"),
        ([1, 2], r"shape \(2,\)"),
        ([1, np.nan, 2], "output of f holds nan at position 1"),
        (["a", "b", "c"], "not a real number"),
    ],
)
def test_bad_outputs_are_named(result, words):
    with pytest.raises((TypeError, ValueError), match=words):
        as_outputs(result, 3, "f")


def test_booleans_and_integers_become_floats():
    assert Running.of(as_outputs([True, False], 2, "f")).mean == 0.5
    assert Running.of(as_outputs(np.uint8([200, 100]), 2, "f")).mean == 150
