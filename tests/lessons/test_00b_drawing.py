"""The explorer, exercises and claims of lesson 00b."""

import re

import numpy as np
import pytest
from helpers import assert_hint, solution
from scipy import integrate, stats

from mclearn import explore
from mclearn.exercises import check

SLIPS = [
    ("exponential_wait", "-np.log", "np.log", "negative"),
    ("exponential_wait", "/ rate", "* rate", "Divide by"),
    ("exponential_wait", "1 - u", "u", "right distribution"),
    ("exponential_wait", "-np.log(1 - u) / rate", "1 - np.exp(-rate * u)", "CDF itself"),
    ("exponential_wait", "np.log", "np.log10", "natural"),
    ("outcome_from_uniform", "return outcome", "return outcome + 1", "one too high"),
    ("outcome_from_uniform", "return outcome", "return outcome - 1", "one too low"),
    ("outcome_from_uniform", "cdf = cdf +", "cdf =", "running total"),
    ("outcome_from_uniform", "probabilities[outcome]", "1 / len(probabilities)", "equally"),
    ("outcome_from_uniform", "u < cdf", "cdf < u", "wrong way round"),
    ("outcome_from_uniform", "u < cdf", "1 - u < cdf", "right distribution"),
    ("arch_by_rejection", "while len(kept) < n", "for _ in range(n)", "too few"),
    ("arch_by_rejection", "rng.random() <", "0 <", "uniform"),
    ("arch_by_rejection", "rng.random() <", "rng.random() >", "above the curve"),
    ("arch_by_rejection", "rng.random() <", "x <", "second uniform"),
    ("lifetimes", "(1 / shape)", "shape", "1 / shape"),
    ("lifetimes", "(1 / shape)", "1 / shape", "power of 1"),
    ("lifetimes", "(-np.log(1 - u))", "-np.log(1 - u)", "inside brackets"),
    ("lifetimes", " ** (1 / shape)", "", "exponential"),
    ("lifetimes", "return scale *", "return 1 / scale *", "do not divide"),
    ("lifetimes", "scale * (-np.log(1 - u))", "(-scale * np.log(1 - u))", "root first"),
    ("lifetimes", "rng.random(n)", "rng.random()", "but got one number"),
    ("lifetimes", "rng.random(n)", "np.full(n, rng.random())", "draws are equal"),
    ("bell_by_envelope", " * c * np.exp(-np.abs(x))", "", "as in the box"),
    ("bell_by_envelope", " * c", "", "Multiply it by `c`"),
    ("bell_by_envelope", "np.abs(x)", "x", "both sides"),
    ("bell_by_envelope", "y <", "y >", "above the bell"),
    ("bell_by_envelope", "rng.random(n) * ", "", "No dart"),
    ("bell_by_envelope", "rng.random(n)", "rng.random()", "share one"),
    ("bell_by_envelope", "* c", "* 2 * c", "you accept 38%"),
    ("box_muller", "np.sqrt", "", "square root"),
    ("box_muller", "-2 *", "-1 *", "factor 2"),
    ("box_muller", "1 - u", "u", "right distribution"),
    ("box_muller", "2 * np.pi", "np.pi", "half a turn"),
    ("box_muller", "2 * np.pi", "360", "radians"),
    ("box_muller", "* v", "* u", "its own"),
    ("correlated_air", "np.sqrt(1 - rho**2)", "(1 - rho)", "their squares"),
    ("correlated_air", "np.sqrt", "", "square root"),
    ("correlated_air", "rho**2", "rho", "Square `rho`"),
    ("correlated_air", "(z1, z2,", "(z2, z1,", "swapped"),
    ("correlated_air", "mean + sd * x2", "x2", "still a standard"),
    ("correlated_air", "mean + sd * x2", "(mean + x2) * sd", "afterwards"),
    ("period", "return steps", "return steps - 1", "one short"),
    ("period", "return steps", "return m", "longest period"),
]
VARIATIONS = [
    (
        "bell_by_envelope",
        "rng.random(n) * c * np.exp(-np.abs(x))",
        "rng.uniform(0, c / np.exp(abs(x)))",
    ),
    ("lifetimes", "1 - u", "u"),
    ("lifetimes", "(-np.log(1 - u)) ** (1 / shape)", "rng.weibull(shape, n)"),
    ("outcome_from_uniform", "u < cdf", "u <= cdf"),
    ("arch_by_rejection", "rng.random() <", "rng.uniform(0, 2) <"),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize(("name", "old", "new"), VARIATIONS)
def test_another_correct_way_passes(name, old, new):
    assert check(solution(name, old, new))


def test_the_printed_draws_belong_to_a_rate_four_times_smaller():
    waits = solution("exponential_wait")(np.array([0.112, 0.508, 0.005]), 0.05)
    assert waits == pytest.approx([2.37567, 14.1855, 0.10025], rel=1e-4)


def test_an_even_increment_halves_the_period():
    period = solution("period")
    assert (period(37, 187, 256, 1), period(37, 186, 256, 1)) == (256, 128)


@pytest.mark.parametrize(
    ("target", "truth"),
    [("exponential", stats.expon(scale=5)), ("normal", stats.norm(10, 2.5))],
)
def test_the_newest_draw_is_the_inverse_cdf_of_its_uniform(target, truth):
    explorer = explore.inverse_transform(rng=0)
    explorer.controls["target"].value = target
    u, x = map(float, re.findall(r"[ux] = ([\d.]+)", explorer.summary))
    assert truth.cdf(x) == pytest.approx(u, abs=0.003)  # rounding, and the table's step


def test_the_lowest_envelope_gives_normal_draws_at_the_best_rate():
    students, n = solution("bell_by_envelope"), 200_000
    draws = students(n, np.exp(0.5), np.random.default_rng(0))
    assert len(draws) / n == pytest.approx(0.76017, abs=4 * np.sqrt(0.76 * 0.24 / n))
    assert stats.kstest(draws, "norm").pvalue > 1e-4
    ours = students.__globals__["bell_draws"]
    assert np.array_equal(ours(n, np.exp(0.5), np.random.default_rng(0)), draws)


def test_a_low_envelope_accepts_more_and_draws_the_lower_curve():
    def area(start):
        return integrate.quad(lambda x: np.exp(-max(x, x**2 / 2)), start, 12, points=[2])[0]

    n, rate, tails = 200_000, area(0), area(2) / area(0)
    draws = solution("bell_by_envelope")(n, 1, np.random.default_rng(0))
    assert len(draws) / n == pytest.approx(rate, abs=4 * np.sqrt(rate * (1 - rate) / n))
    assert np.mean(abs(draws) > 2) == pytest.approx(tails, abs=4 * np.sqrt(tails / len(draws)))
    assert tails / (2 * stats.norm.sf(2)) == pytest.approx(4 / 3, abs=0.05)


def test_box_muller_gives_two_independent_normals():
    x, y = solution("box_muller")(*np.random.default_rng(0).random((2, 50_000)))
    for draws in (x, y, (x + y) / np.sqrt(2)):
        assert stats.kstest(draws, "norm").pvalue > 1e-4
    assert stats.spearmanr(x**2, y**2).pvalue > 1e-4


def test_the_weights_by_hand_are_the_cholesky_factor_that_numpy_draws_with():
    z1, z2 = np.random.default_rng(0).normal(size=(100, 2)).T
    _, air = (
        np.random.default_rng(0)
        .multivariate_normal([2000, 700], [[10_000, 1200], [1200, 400]], 100, method="cholesky")
        .T
    )
    assert solution("correlated_air")(z1, z2, 0.6, 700, 20) == pytest.approx(air)
