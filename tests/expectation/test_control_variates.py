import math
import warnings

import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import ReliabilityWarning, control_variates, coverage, estimate_mean

U = np.random.default_rng(0).random(200)
Y = np.exp(U)


def numbers(estimate):
    return estimate.value, estimate.se, estimate.low, estimate.high


def test_is_the_regression_intercept_with_its_jackknife_error():
    left_out = [stats.linregress(np.delete(U, i) - 0.5, np.delete(Y, i))[1] for i in range(200)]
    result = control_variates(Y, U, 0.5)
    assert result.value == pytest.approx(stats.linregress(U - 0.5, Y).intercept, rel=1e-12)
    assert result.se == pytest.approx(math.sqrt(199) * np.std(left_out))


def test_the_error_has_its_closed_form():
    u = np.random.default_rng(1).random(100_000)
    left = (math.e**2 - 1) / 2 - (math.e - 1) ** 2 - 12 * ((3 - math.e) / 2) ** 2
    assert control_variates(np.exp(u), u, 0.5).se == pytest.approx(
        (left / 1e5) ** 0.5, rel=0.02
    )


def test_covers_with_few_runs_and_many_controls():
    def study(rng):
        c = rng.normal(size=(40, 8))
        return control_variates(c.sum(axis=1) + rng.normal(size=40), c, [0] * 8)

    with warnings.catch_warnings(action="ignore"):
        assert_share(coverage(study, 0, trials=1000, rng=2), 0.95, slack=0.02)


@pytest.mark.parametrize(
    ("columns", "means"),
    [
        ([U, U], [0.5, 0.5]),
        ([U, 3 - 2 * U, np.full(200, 0.1)], [0.5, 2, 0.1]),
        ([1e-200 * U], [0.5e-200]),
        ([U + 1e6], [1e6 + 0.5]),
    ],
)
def test_collinear_constant_and_rescaled_controls_change_nothing(columns, means):
    result = control_variates(Y, np.column_stack(columns), means)
    assert numbers(result) == pytest.approx(numbers(control_variates(Y, U, 0.5)))


def test_a_constant_control_alone_gives_the_plain_mean():
    assert numbers(control_variates(list(Y), [1] * 200, 1)) == pytest.approx(
        numbers(estimate_mean(Y))
    )


@pytest.mark.parametrize(
    ("y", "controls", "means", "words"),
    [
        (Y, U, 0.8, "too far to be chance"),
        (Y, np.zeros(200), 0.01, "never varied"),
        (Y, np.column_stack([U, U]), [0.5, 0.51], "never varied"),
        (np.ones(200), U, 0.5, "are equal"),
        (2 * U, U, 0.5, "exactly"),
        (U < 0.02, U, 0.5, "too skewed"),
    ],
)
def test_doubtful_results_warn(y, controls, means, words):
    with pytest.warns(ReliabilityWarning, match=words):
        control_variates(y, controls, means)


@pytest.mark.parametrize(
    ("y", "controls", "means", "words"),
    [
        (Y, U[1:], 0.5, r"shape \(199,\)"),
        (Y, [U, U], [0.5, 0.5], "column_stack"),
        (Y, U, [], "one number for each"),
        (Y, U, np.nan, "means holds nan"),
        ([1, 2, 4], [[1, 0], [0, 1], [1, 1]], [0.5, 0.5], "too many"),
    ],
)
def test_bad_input_is_explained(y, controls, means, words):
    with pytest.raises(ValueError, match=words):
        control_variates(y, controls, means)
