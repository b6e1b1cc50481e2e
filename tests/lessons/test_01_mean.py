"""The explorers and exercises of lesson 01."""

import re

import numpy as np
import pytest
from helpers import assert_hint
from scipy import stats

from mclearn import explore
from mclearn.models import turbine

SLIPS = [
    ("standard_error", ", ddof=1", "", "divides by N"),
    ("standard_error", " / np.sqrt(len(y))", "", "spread of single runs"),
    ("standard_error", "np.sqrt(len(y))", "len(y)", "Divide s by √N"),
    ("mean_interval", "(1 + confidence) / 2", "confidence", "one-sided"),
    (
        "mean_interval",
        "t.ppf((1 + confidence) / 2, n - 1)",
        "norm.ppf(confidence)",
        "one-sided",
    ),
    ("mean_interval", "n - 1", "n", "degrees of freedom"),
    ("mean_interval", " / np.sqrt(n)", "", "spread of single runs"),
    ("runs_needed", "(1 + confidence) / 2", "confidence", "one-sided"),
    ("runs_needed", "np.ceil", "np.floor", "round up"),
    ("z_coverage", ", ddof=1", "", "divides by N"),
    ("z_coverage", "y.std(axis=1, ddof=1)", "1", "own s"),
    ("z_coverage", "<=", ">", "misses"),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize("n", [6, 25, 400])
def test_both_bands_of_means_have_the_standard_error_as_their_spread(n):
    explorer = explore.mean_spread(rng=0)
    explorer.controls["n"].value = n
    spreads = [float(x) for x in re.findall(r"([\d.]+) K", explorer.summary)]
    # The standard deviation of 400 normal values has a relative error of 1/√800.
    assert spreads == pytest.approx(turbine.SD / np.sqrt([n, 4 * n]), rel=4 / np.sqrt(800))


def test_the_tails_of_a_mean_of_uniforms_are_those_of_the_irwin_hall_distribution():
    explorer = explore.mean_shape(rng=0)
    explorer.controls["output"].value = "coating (flat)"
    explorer.controls["n"].value = 3
    below, above, _ = (float(x) / 100 for x in re.findall(r"([\d.]+)%", explorer.summary))
    exact = 0.5**3 / 6  # a sum of three uniforms is below 0.5, two deviations from its mean
    assert [below, above] == pytest.approx([exact] * 2, abs=4 * np.sqrt(exact / 4000))


def test_wear_has_the_skewness_that_the_lesson_quotes():
    mean = turbine.true_mean(turbine.wear)
    second = turbine.true_mean(lambda t: (turbine.wear(t) - mean) ** 2)
    third = turbine.true_mean(lambda t: (turbine.wear(t) - mean) ** 3)
    assert third / second**1.5 == pytest.approx(4.61, abs=0.005)


@pytest.mark.parametrize(
    ("n", "trials", "low", "high"), [(20, 200_000, 0.84, 0.855), (530, 20_000, 0.93, 0.95)]
)
def test_wear_has_the_coverage_that_the_lesson_quotes(n, trials, low, high):
    rng = np.random.default_rng(0)
    truth = turbine.true_mean(turbine.wear)
    hits = []
    for _ in range(trials // 2000):
        wear = turbine.wear(turbine.simulate(2000 * n, rng)).reshape(2000, n)
        half_width = stats.t.ppf(0.975, n - 1) * stats.sem(wear, axis=1)
        hits.append(np.abs(wear.mean(axis=1) - truth) <= half_width)
    assert low < np.mean(hits) < high
