"""Bad input, awkward input, and the properties that all the estimators share."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import mclearn as mc

median = partial(mc.estimate_quantile, p=0.5)
# Each estimator, whether it moves with a shift, and the power with which it scales.
ESTIMATORS = {
    **{m: (partial(mc.estimate_mean, method=m), 1, 1) for m in ("t", "normal", "chebyshev")},
    **{
        f"{function.__name__} {m}": (partial(function, method=m), 0, power)
        for function, power in [(mc.estimate_variance, 2), (mc.estimate_std, 1)]
        for m in ("bonett", "chi2", "normal")
    },
    "median": (median, 1, 1),
}
each_method = pytest.mark.parametrize(
    ("estimate", "moves", "power"), ESTIMATORS.values(), ids=ESTIMATORS
)
NUMERIC = [mc.estimate_mean, mc.estimate_variance, mc.estimate_std, median]
each_numeric = pytest.mark.parametrize("estimate", NUMERIC)
each_function = pytest.mark.parametrize("estimate", [*NUMERIC, mc.estimate_probability])


def numbers(estimate):
    return np.array([estimate.value, estimate.low, estimate.high])


@each_function
@pytest.mark.parametrize(
    ("bad", "error", "words"),
    [
        ([0, 1, np.nan], ValueError, "nan at position 2"),
        ([0, -np.inf, 1], ValueError, "-inf at position 1"),
        (np.ma.array([0, 1, 1], mask=[0, 1, 0]), ValueError, "masked"),
        ([0, 1j], TypeError, "complex"),
        ([], ValueError, "empty"),
        ([1], ValueError, "only one value"),
        (np.ones((3, 3)), ValueError, r"shape \(3, 3\)"),
        ([[0], [0, 1]], ValueError, "unequal length"),
        (["0", "1"], TypeError, "not a real number"),
        ([0, None], TypeError, "None"),
        (pd.Series([True, None], dtype="boolean"), TypeError, "missing"),
        (pd.Series([1, None], dtype="Int64"), (TypeError, ValueError), "missing|nan"),
        ({0, 1}, TypeError, "list or array"),
    ],
)
def test_a_bad_sample_is_refused(estimate, bad, error, words):
    with pytest.raises(error, match=words):
        estimate(bad)


@each_function
@pytest.mark.parametrize(
    ("confidence", "words"),
    [(95, "confidence=95.*use 0.95"), (0, "between"), (1, "between"), (np.nan, "finite")],
)
def test_a_bad_confidence_is_refused(estimate, confidence, words):
    with pytest.raises(ValueError, match=words):
        estimate([0, 1] * 20, confidence=confidence)


@pytest.mark.parametrize("estimate", [*NUMERIC[:3], mc.estimate_probability])
def test_an_unknown_method_lists_the_known_ones(estimate):
    with pytest.raises(ValueError, match="method='magic' is unknown; use one of '"):
        estimate([0, 1] * 20, method="magic")


@each_numeric
@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int16, np.float16, np.float32, object])
def test_narrow_types_do_not_overflow(estimate, dtype):
    values = np.arange(0 if dtype is np.uint8 else -127, 128)
    assert numbers(estimate(values.astype(dtype))) == pytest.approx(
        numbers(estimate(values * 1.0))
    )


@each_numeric
def test_lists_and_series_work_and_nothing_is_changed(estimate):
    y = np.random.default_rng(0).random(40)
    y.flags.writeable = False
    assert estimate(y) == estimate(list(y)) == estimate(pd.Series(y, index=range(90, 50, -1)))


@each_numeric
@pytest.mark.parametrize("value", [0, 0.1, 5, True])
def test_a_constant_sample_warns_of_its_zero_error(estimate, value):
    with pytest.warns(mc.ReliabilityWarning, match="zero") as caught:
        result = estimate([value] * 30)
    assert result.se == 0 and result.low == result.value == result.high
    assert caught[0].filename == __file__


@each_method
@pytest.mark.parametrize("seed", range(5))
def test_shifting_and_scaling_move_the_interval_likewise(estimate, moves, power, seed):
    rng = np.random.default_rng(seed)
    y, shift, scale = rng.random(60), rng.normal(0, 1000), 10 ** rng.uniform(-1, 3)
    expected = numbers(estimate(y)) * scale**power + moves * shift
    assert numbers(estimate(scale * y + shift)) == pytest.approx(expected, rel=1e-9)


@each_method
@pytest.mark.parametrize("seed", range(5))
def test_higher_confidence_widens_the_interval(estimate, moves, power, seed):
    y = np.random.default_rng(seed).random(200)
    results = [estimate(y, confidence=c) for c in (0.5, 0.8, 0.95, 0.999)]
    assert np.all(np.diff([r.low for r in results]) < 0)
    assert np.all(np.diff([r.high for r in results]) > 0)


@pytest.mark.parametrize("estimate", [mc.estimate_mean, mc.estimate_std, median])
@pytest.mark.parametrize("scale", [1e-250, 1e307])
def test_extreme_scales_keep_their_error(estimate, scale):
    y = np.random.default_rng(0).random(100)
    assert estimate(y * scale).se / scale == pytest.approx(estimate(y).se)
    assert numbers(estimate(y * scale)) / scale == pytest.approx(numbers(estimate(y)))


DEPENDENCE_CHECKED = [*NUMERIC, lambda y: mc.estimate_probability(y > 0)]


@pytest.mark.parametrize("estimate", DEPENDENCE_CHECKED)
def test_a_time_series_warns_but_its_shuffled_or_sorted_values_do_not(estimate):
    rng = np.random.default_rng(0)
    y = signal.lfilter([1], [1, -0.7], rng.normal(size=1000))
    with pytest.warns(mc.ReliabilityWarning, match="neighbouring runs"):
        estimate(y)
    assert numbers(estimate(rng.permutation(y))) == pytest.approx(numbers(estimate(np.sort(y))))


@pytest.mark.parametrize("rule", [mc.sequential, mc.two_stage])
def test_a_dependent_sampler_warns(rule):
    with pytest.warns(mc.ReliabilityWarning, match="neighbouring runs"):
        rule(lambda n, rng: signal.lfilter([1], [1, -0.7], rng.normal(size=n)), atol=1, rng=0)


@pytest.mark.parametrize("p", [0.02, 0.1, 0.5])
def test_independent_runs_seldom_look_dependent(p):
    with warnings.catch_warnings(record=True, action="always") as caught:
        for hits in np.random.default_rng(0).random((5000, 200)) < p:
            mc.estimate_probability(hits)
    assert len(caught) <= 5 + 4 * 5**0.5  # 1 in 1,000, and four standard errors


@each_function
def test_a_column_a_generator_and_a_dicts_values_are_samples(estimate):
    y = np.random.default_rng(0).random(200)
    y = y > 0.5 if estimate is mc.estimate_probability else y
    forms = [y[:, None], pd.DataFrame({"y": y}), (x for x in y), dict(enumerate(y)).values()]
    assert {estimate(form) for form in forms} == {estimate(y)}


@pytest.mark.parametrize("estimate", [mc.estimate_std, partial(mc.estimate_quantile, p=0.95)])
def test_runs_that_are_alike_only_in_size_warn_where_that_matters(estimate):
    rng = np.random.default_rng(0)
    y = rng.normal(size=5000) * np.repeat(rng.permutation([1] * 80 + [5] * 20), 50)
    with pytest.warns(mc.ReliabilityWarning, match="the (sizes|extremes) of neighbouring runs"):
        estimate(y)
    estimate(rng.permutation(y))


def with_memory(x):
    return signal.lfilter([1], [1, -0.9], np.ravel(x) - 0.5)


@pytest.mark.parametrize(
    "study",
    [
        lambda u: mc.control_variates(with_memory(u), u, 0.5),
        lambda _: mc.expectation(with_memory, 1, 1000, rng=0),
        lambda _: mc.integrate(with_memory, 0, 1, 1000, rng=0),
        lambda _: mc.importance_sampling(
            with_memory, stats.norm(), stats.norm(0, 2), 1000, rng=0
        ),
    ],
)
def test_every_entry_point_warns_of_an_output_with_a_memory(study):
    with pytest.warns(mc.ReliabilityWarning, match="neighbouring runs"):
        study(np.random.default_rng(0).random(1000))


def test_controls_that_remove_the_memory_or_are_sorted_raise_no_alarm():
    rng = np.random.default_rng(0)
    c, u = with_memory(rng.random(1000)), np.sort(rng.random(1000))
    mc.control_variates(c + rng.normal(size=1000), c, c.mean())
    mc.control_variates(np.sin(5 * u), u, 0.5)
