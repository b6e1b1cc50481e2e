import dataclasses
import warnings

import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import Estimate, ReliabilityWarning, coverage, estimate_mean


def around(value, se):
    return Estimate(value, se, value - 2 * se, value + 2 * se, 0.95, 1000, "test")


@pytest.mark.parametrize(
    ("value", "se", "text"),
    [
        (1384.0725, 17.85, "1384 (se 18), 95% interval [1348, 1420], n = 1,000"),
        (2.906471, 0.0208, "2.906 (se 0.021)"),
        (31847.2, 4567.0, "31800 (se 4600)"),
        (5.4321, 0.0996, "5.43 (se 0.10)"),
        (-0.0001, 0.5, "0.00 (se 0.50)"),
        (1.23456e-12, 2e-14, "1.235e-12 (se 2.0e-14)"),
        (1.23456e20, 2e18, "1.235e+20 (se 2.0e+18)"),
        (1000000.2, 0.0, "1000000.2 (se 0)"),
    ],
)
def test_shows_the_digits_that_its_error_supports(value, se, text):
    estimate = around(value, se)
    assert str(estimate).startswith(text)
    assert estimate._repr_html_().startswith(f"<b>{text.split()[0]}</b>")


def test_contains_its_limits_and_is_frozen():
    estimate = around(10, 1)
    assert [x in estimate for x in (7.9, 8, 12, 12.1)] == [False, True, True, False]
    with pytest.raises(dataclasses.FrozenInstanceError):
        estimate.value = 0


def test_refuses_nan_and_swapped_limits():
    with pytest.raises(ValueError, match="se is nan"):
        around(1, np.nan)
    with pytest.raises(ValueError, match="swap"):
        around(1, -1)


def test_coverage_matches_the_closed_form_and_repeats_from_a_seed():
    def study(rng):
        return estimate_mean(rng.normal(size=4), method="normal")

    assert_share(coverage(study, 0, trials=4000, rng=0), 1 - 2 * stats.t.sf(1.959964, 3))
    assert coverage(study, 0, rng=1) == coverage(study, 0, rng=np.random.default_rng(1))


def test_coverage_gathers_warnings_into_one_of_each_kind():
    def study(rng):
        warnings.warn("the model's own", FutureWarning, stacklevel=1)
        return estimate_mean([rng.random()] * 3)

    with pytest.warns(Warning) as caught:
        coverage(study, 0.5, trials=50, rng=0)
    assert [w.category for w in caught] == [FutureWarning, ReliabilityWarning]
    assert "50 of the 50 studies" in str(caught[1].message)


def test_coverage_notices_a_study_that_seeds_itself():
    with pytest.warns(ReliabilityWarning, match="same result"):
        coverage(lambda _: estimate_mean(np.random.default_rng(1).random(9)), 0.5, trials=20)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"procedure": around(0, 1)}, "not a function"),
        ({"procedure": lambda rng: (0, 1)}, "must return an Estimate"),
        ({"truth": np.nan}, "truth=nan"),
        ({"trials": 0}, "trials=0"),
        ({"rng": -1}, "rng=-1"),
        ({"rng": "seed"}, "rng='seed'"),
    ],
)
def test_coverage_refuses_bad_input(changes, words):
    with pytest.raises((TypeError, ValueError), match=words):
        coverage(**{"procedure": lambda rng: around(0, 1), "truth": 0} | changes)


def test_it_can_be_converted_and_formatted_but_not_calculated_with():
    estimate = Estimate(3.14159, 0.01, 3.12, 3.16, 0.95, 100, "t")
    assert (float(estimate), f"{estimate:.3f}", f"{estimate}") == (
        3.14159,
        "3.142",
        repr(estimate),
    )
    for sum_ in (
        lambda e: 4 * e,
        lambda e: e - e,
        lambda e: e > 3,
        lambda e: np.float64(1) / e,
    ):
        with pytest.raises(TypeError, match=r"error bar would not follow. Use \.value"):
            sum_(estimate)
