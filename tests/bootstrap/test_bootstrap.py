"""The bootstrap's intervals, warnings and inputs. `test_resampling` covers its draws."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import assert_share
from scipy import signal, stats

from mclearn import Estimate, ReliabilityWarning, bootstrap, coverage
from mclearn._bootstrap.estimate import METHODS
from mclearn._bootstrap.intervals import acceleration

PROSCHAN = np.array([3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487])  # hours between failures
Y = np.random.default_rng(0).normal(10, 2, 60)


def heard(*arguments, **options):
    """The result, and all its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = bootstrap(*arguments, **{"rng": 0} | options)
    assert all(w.category is ReliabilityWarning for w in caught)
    return result, " ".join(str(w.message) for w in caught)


def ar1(rng, n, phi):
    return signal.lfilter([1], [1, -phi], rng.normal(size=n + 100))[-n:]


@pytest.mark.parametrize(
    "method, limits",
    [
        ("percentile", (46.8, 191)),
        ("basic", (25.0, 169.3)),
        ("bca", (56.9, 226.6)),
        ("studentized", (46.9, 291)),
        ("normal", 108.083 + np.array([-1.96, 1.96]) * 37.653),  # exact se: √(Σ(y − ȳ)²)/n
    ],
)
def test_proschans_failure_times(method, limits):
    """The limits as B grows. Ours have standard errors of up to 0.1 and 0.7 hours."""
    result, _ = heard(PROSCHAN, np.mean, method=method, n_resamples=400_000)
    assert result.low == pytest.approx(limits[0], abs=0.8)
    assert result.high == pytest.approx(limits[1], abs=2.8)


def test_the_acceleration_of_proschans_mean():
    jackknife = np.array([np.delete(PROSCHAN, i).mean() for i in range(12)])
    assert acceleration(jackknife) == pytest.approx(0.093798, abs=1e-6)


@pytest.mark.parametrize("method", ["bca", "percentile", "basic"])
@pytest.mark.parametrize("y", [np.exp(Y / 2), np.round(Y / 4)], ids=["skewed", "tied"])
@pytest.mark.parametrize("statistic", [np.mean, np.std])
def test_scipy_makes_the_same_interval_from_our_replicates(method, y, statistic):
    ours, _ = heard(y, statistic, method=method, confidence=0.9)
    # SciPy counts a tie only if it is exact.
    replicates = np.where(
        np.isclose(ours.replicates, ours.value, 1e-13), ours.value, ours.replicates
    )
    start = stats.bootstrap((y,), statistic, n_resamples=2, method="basic", rng=0)
    start.bootstrap_distribution = replicates
    theirs = stats.bootstrap(
        (y,),
        statistic,
        n_resamples=0,
        bootstrap_result=start,
        method=method,
        confidence_level=0.9,
    )
    assert (ours.low, ours.high) == pytest.approx(tuple(theirs.confidence_interval))
    assert ours.se == pytest.approx(theirs.standard_error)


def test_the_inner_bootstrap_agrees_with_the_formula():
    nested = bootstrap(
        Y, lambda y, axis: y.mean(axis), method="studentized", n_resamples=3000, rng=0
    )
    exact = bootstrap(Y, np.mean, method="studentized", rng=1)
    assert (nested.low, nested.high) == pytest.approx(
        (exact.low, exact.high), abs=0.3 * exact.se
    )


@pytest.mark.parametrize("size", [15, 60])
def test_the_mse_of_a_mean_and_the_bias_of_a_variance_are_the_exact_ones(size):
    mean = bootstrap(Y, np.mean, size=size, n_resamples=40_000, rng=0)
    assert mean.mse == pytest.approx(Y.var() / size, rel=4 * (2 / 40_000) ** 0.5)
    variance, _ = heard(Y, np.var, size=size, n_resamples=40_000)
    assert variance.bias == pytest.approx(-Y.var() / size, abs=4 * variance.se / 200)


def test_the_result_is_an_estimate_like_any_other():
    result = bootstrap(Y, np.mean, rng=0)
    assert isinstance(result, Estimate) and result.value in result
    assert result == bootstrap(Y, np.mean, rng=0) != bootstrap(Y, np.mean, rng=1)
    assert len({result, bootstrap(Y, np.mean, rng=0)}) == 1
    assert repr(result).endswith("n = 60, method: bca")
    assert result.replicates.shape == (9999,) and not result.replicates.flags.writeable
    assert bootstrap(Y, np.mean, block_size=3, rng=0).method == "percentile"


@pytest.mark.parametrize("statistic", [np.mean, np.median])
def test_covers_an_ordinary_case_with_few_false_alarms(statistic):
    rng = np.random.default_rng(1)
    studies = [
        heard(rng.normal(size=60), statistic, n_resamples=999, rng=rng) for _ in range(800)
    ]
    assert np.mean([0 in result for result, _ in studies]) > 0.92
    assert np.mean([bool(said) for _, said in studies]) < 0.02


@pytest.mark.parametrize("block_size, expected", [(None, 0.59), (32, 0.93)])
def test_blocks_mend_the_coverage_of_a_series_with_a_memory(block_size, expected):
    def study(rng):
        y = ar1(rng, 1000, 0.7)
        return heard(y, np.mean, block_size=block_size, n_resamples=399, rng=rng)[0]

    assert_share(coverage(study, 0, trials=400, rng=0), expected)


def clustered(rng):
    return rng.normal(size=2000) * np.repeat(rng.choice([1, 3], 40), 50)


@pytest.mark.parametrize(
    "make, statistic, options, words",
    [
        (lambda rng: Y[:10], np.mean, {}, "10 rows are too few"),
        (lambda rng: np.r_[Y, 100], np.mean, {}, "sway"),
        (lambda rng: np.r_[Y, 100], np.std, {"method": "percentile"}, "sway"),
        (lambda rng: ar1(rng, 200, 0.5), np.mean, {}, "values of neighbouring rows"),
        (lambda rng: np.c_[Y, np.cumsum(Y - 10)], np.mean, {}, "effects on the statistic"),
        (clustered, np.std, {}, "sizes of neighbouring rows"),
        (lambda rng: ar1(rng, 900, 0.9), np.mean, {"block_size": 3}, "neighbouring blocks"),
        (lambda rng: Y, np.mean, {"block_size": 60}, "only 1 blocks"),
        (lambda rng: Y, np.max, {}, "above the estimate"),
        (lambda rng: Y, np.min, {"method": "basic"}, "below the estimate"),
        (lambda rng: np.r_[[3] * 50, 1, 9], np.median, {}, "no width"),
        (lambda rng: Y, np.mean, {"n_resamples": 20}, "20 resamples are too few"),
        (lambda rng: Y, np.mean, {"confidence": 0.99999}, "cut short"),
        (lambda rng: Y, np.mean, {"size": 240}, "forecasts"),
    ],
)
def test_warns_when_the_sample_shows_the_cause(make, statistic, options, words):
    data = make(np.random.default_rng(0))
    assert words in heard(data, statistic, **{"n_resamples": 999} | options)[1]


def test_a_sorted_sample_and_the_mean_of_clustered_returns_raise_no_alarm():
    assert heard(np.sort(Y), np.mean)[1] == ""
    assert heard(clustered(np.random.default_rng(0)), np.mean, n_resamples=199)[1] == ""


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("value", [5, 0.1])
def test_constant_data(method, value):
    result, said = heard([value] * 10, np.mean, method=method)
    assert result.low == result.high == pytest.approx(value) and result.se == 0
    assert "all 10 values are equal" in said


def test_bca_when_the_jackknife_values_are_all_equal():
    result, _ = heard([1, 2, 3, 3, 4, 9], np.median)
    assert (result.low, result.value, result.high) == (1.5, 3, 6.5)


@pytest.mark.parametrize("step", [1, 0.1])
def test_bca_counts_ties_as_half(step):
    """Symmetric data need no correction, although a resample often ties with the estimate."""
    y = step * np.random.default_rng(0).permutation([1, 2] * 15)
    result = bootstrap(y, np.mean, n_resamples=100_000, rng=0)
    twos = stats.binom.ppf([0.025, 0.975], 30, 0.5)
    assert (result.low, result.high) == pytest.approx(step * (1 + twos / 30))
    tied = bootstrap(step * np.repeat([1, 2, 3], [13, 5, 13]), np.median, rng=0)
    assert (tied.low, tied.high) == pytest.approx((step, 3 * step))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_the_units_do_not_matter(method, scale):
    plain, scaled = (bootstrap(Y * k, np.mean, method=method, rng=0) for k in (1, scale))
    for name in ("se", "low", "high", "bias"):
        assert getattr(scaled, name) / scale == pytest.approx(getattr(plain, name))


def test_fewer_resamples_than_rows():
    y = np.random.default_rng(0).normal(size=3000)
    result = bootstrap(y, np.std, n_resamples=200, rng=0)
    assert result.se == pytest.approx(6000**-0.5, rel=4 / 400**0.5)


def test_pandas_objects_are_resampled_by_position():
    labels = [*range(59, 0, -1), 1]
    assert bootstrap(pd.Series(Y, labels), np.mean, rng=0) == bootstrap(Y, np.mean, rng=0)
    frame = pd.DataFrame({"x": Y, "twice": 2 * Y}, index=labels)
    result, _ = heard(frame, lambda rows: np.mean(rows[:, 1] - rows[:, 0]), n_resamples=499)
    assert result.replicates == pytest.approx(heard(Y, np.mean, n_resamples=499)[0].replicates)


def test_small_integers_do_not_overflow_and_the_data_are_never_changed():
    def mean_square(y):
        y *= y
        return y.mean()

    y = Y.copy()
    assert bootstrap(y, mean_square, n_resamples=199, rng=0).value == np.mean(Y * Y)
    assert np.array_equal(y, Y)
    assert heard(np.int8([100, 120] * 20), mean_square, n_resamples=199)[0].value == 12_200


@pytest.mark.parametrize("statistic", [np.mean, lambda y, axis: y.mean(axis)])
def test_studentized_resamples_with_no_spread_are_counted(statistic):
    result, said = heard([0, 0, 0, 0, 1], statistic, method="studentized", n_resamples=900)
    count = int(re.search(r"(\d+) of the 900 resamples have no spread", said)[1])
    assert count == np.sum(result.replicates % 1 == 0) > 200
    assert result.low < 0.2 and result.high == np.inf


@pytest.mark.parametrize("method", ["bca", "studentized"])
def test_undefined_replicates_are_counted(method):
    second = np.sort(Y)[-2]
    result, said = heard(Y, lambda y: y[y >= second].mean(), method=method, n_resamples=300)
    lost = 300 - len(result.replicates)
    assert f"NaN or infinity on {lost} of the 300 resamples" in said
    assert lost / 300 == pytest.approx((58 / 60) ** 60, abs=0.08)


@pytest.mark.parametrize(
    "data, statistic, options, error, words",
    [
        (Y, np.mean, {"method": "bca", "block_size": 5}, ValueError, "use method='percentile'"),
        (Y, np.mean, {"block_size": 61}, ValueError, "block_size=61 is longer"),
        (Y, np.mean, {"block_size": 0}, ValueError, "block_size=0"),
        ([1, np.nan, 3], np.mean, {}, ValueError, "data holds nan at position 1"),
        ([1], np.mean, {}, ValueError, "at least 2 rows"),
        ((Y, Y), np.mean, {}, ValueError, "column_stack"),
        (Y, np.sort, {}, ValueError, "must return one number"),
        (Y, lambda y: None, {}, TypeError, "returned None"),
        (Y, Y.mean(), {}, TypeError, "without calling it"),
        (Y, lambda y: y[y > 99].mean(), {}, ValueError, "nan on the data"),
        (Y, lambda y: 1 if len(set(y)) == 60 else np.nan, {}, ValueError, "9,999 of the 9,999"),
        (Y, np.mean, {"method": "BCA"}, ValueError, "method='BCA'"),
        (Y, np.mean, {"confidence": 95}, ValueError, "use 0.95"),
        (Y, np.mean, {"n_resamples": 1}, ValueError, "n_resamples=1"),
        (Y, np.mean, {"n_resamples": 1e13}, ValueError, "memory"),
        (Y, np.mean, {"size": 2.5}, ValueError, "size=2.5"),
    ],
)
def test_bad_input_is_refused(data, statistic, options, error, words):
    with pytest.raises(error, match=words):
        bootstrap(data, statistic, **options)
