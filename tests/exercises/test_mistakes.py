"""Lessons 00 to 03: a slip made in a worked solution earns the hint that fits it."""

import pytest
from helpers import assert_hint, solution

from mclearn.exercises import check

SLIPS = [
    ("period", "return steps", "return steps - 1", "one short"),
    ("period", "return steps", "return m", "longest period"),
    ("lifetimes", "(1 / shape)", "shape", "1 / shape"),
    ("lifetimes", " ** (1 / shape)", "", "exponential"),
    ("lifetimes", "return scale *", "return 1 / scale *", "do not divide"),
    ("lifetimes", "scale * (-np.log(1 - u))", "(-scale * np.log(1 - u))", "root first"),
    ("lifetimes", "rng.random(n)", "rng.random()", "but got one number"),
    ("lifetimes", "rng.random(n)", "np.full(n, rng.random())", "draws are equal"),
    ("coating_only", "0.00025, 0.00075", "0.25, 0.75", "metres"),
    ("coating_only", "return ", "return turbine.simulate(n, rng)  # ", "All eight"),
    ("coating_only", "turbine.metal_temperature(l_coat=", "(", "thicknesses"),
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
    ("chance_between", " / len(y)", "", "single run"),
    ("runs_for_rare_event", "**2", "", "squared"),
    ("clean_runs_needed", "1 - confidence", "(1 - confidence) / 2", "one-sided"),
    ("sample_variance", "(len(y) - 1)", "len(y)", "divided by N"),
    ("sample_variance", "np.sum(deviations**2)", "(y @ y - y.sum() ** 2 / len(y))", "cancell"),
    ("variance_se", "(kurtosis -", "(3 -", "normal outputs"),
    ("maximum_bias", ".mean() - 1", ".mean()", "Subtract the truth"),
    ("maximum_bias", "axis=1", "", "one for each"),
    ("bracket_chance", "upper - 1", "upper", "Stop at"),
]

VARIATIONS = [
    ("lifetimes", "1 - u", "u"),
    ("lifetimes", "(-np.log(1 - u)) ** (1 / shape)", "rng.weibull(shape, n)"),
    ("chance_between", "/ len(y)", "/ (len(y) - 1)"),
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
