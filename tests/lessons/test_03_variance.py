"""The explorers and exercises of lesson 03."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import assert_hint, cells, first_typical_seed, solution
from scipy import stats

from mclearn import estimate_quantile, explore
from mclearn.exercises import check
from mclearn.models import turbine

LESSON = Path(__file__).parents[2] / "notebooks" / "03_variance.ipynb"

SLIPS = [
    ("sample_variance", "(len(y) - 1)", "len(y)", "divided by N"),
    ("sample_variance", "np.sum(deviations**2)", "(y @ y - y.sum() ** 2 / len(y))", "cancell"),
    ("variance_se", "(kappa -", "(3 -", "normal outputs"),
    ("maximum_bias", ".mean() - 1", ".mean()", "Subtract the truth"),
    ("maximum_bias", "axis=1", "", "one for each"),
    ("bracket_chance", "upper - 1", "upper", "Stop at"),
]
VARIATIONS = [
    ("variance_se", "y.var() ** 2", "y.var(ddof=1) ** 2"),
    ("variance_se", "kappa - 1", "kappa - (len(y) - 3) / (len(y) - 1)"),
    (
        "maximum_bias",
        "rng.random((trials, n)).max(axis=1)",
        "rng.random((n, trials)).max(axis=0)",
    ),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize(("name", "old", "new"), VARIATIONS)
def test_another_correct_way_passes(name, old, new):
    assert check(solution(name, old, new))


@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
def test_both_opening_samples_follow_their_stated_rule():
    truth = turbine.true_quantile(0.99)

    def for_variance(seed):
        y = turbine.simulate(100, seed)
        return abs(y.var(ddof=1) - turbine.SD**2), stats.kurtosis(y)

    def for_quantile(seed):
        result = estimate_quantile(turbine.simulate(1000, seed), 0.99)
        return abs(result.value - truth), result.high - result.low

    code = "\n".join(cell.source for cell in cells(LESSON, "code"))
    stated = [int(seed) for seed in re.findall(r"rng=(\d+)", code)]
    assert stated == [first_typical_seed(for_variance), first_typical_seed(for_quantile)]


def test_the_explorer_shows_the_coverage_that_theory_gives():
    explorer = explore.variance_spread(rng=0)

    def covered():
        return [int(share) / 100 for share in re.findall(r"(\d+)% at", explorer.summary)]

    # For large N it is P(|Z| < 1.96 √(2/(κ − 1))). Wear has κ = 36.7, by quadrature.
    limit = 2 * stats.norm.cdf(1.96 * np.sqrt(2 / 35.7)) - 1
    assert covered()[1] == pytest.approx(limit, abs=4 * np.sqrt(limit * (1 - limit) / 2000))
    explorer.controls["output"].value = "normal"
    assert covered() == pytest.approx([0.95, 0.95], abs=4 * np.sqrt(0.95 * 0.05 / 2000))


def test_the_quantile_band_ends_at_the_dots_of_its_two_ranks():
    explorer = explore.quantile_interval(rng=0)
    lower, upper, n, low, high, _ = map(
        int, re.findall(r"\d+", explorer.summary.replace(",", ""))
    )
    heat, share = explorer._picture.ax.lines[0].get_data()
    assert np.interp([lower / n, upper / n], share, heat).round().tolist() == [low, high]
