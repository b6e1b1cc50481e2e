"""The explorers and exercises of lesson 03."""

import pytest
from helpers import assert_hint, solution

from mclearn.exercises import check

SLIPS = [
    ("sample_variance", "(len(y) - 1)", "len(y)", "divided by N"),
    ("sample_variance", "np.sum(deviations**2)", "(y @ y - y.sum() ** 2 / len(y))", "cancell"),
    ("variance_se", "(kurtosis -", "(3 -", "normal outputs"),
    ("maximum_bias", ".mean() - 1", ".mean()", "Subtract the truth"),
    ("maximum_bias", "axis=1", "", "one for each"),
    ("bracket_chance", "upper - 1", "upper", "Stop at"),
]
VARIATIONS = [
    ("variance_se", "y.var() ** 2", "y.var(ddof=1) ** 2"),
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
