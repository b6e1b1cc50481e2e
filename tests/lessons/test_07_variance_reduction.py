"""The explorers and exercises of lesson 07."""

import re

import numpy as np
import pytest
from helpers import assert_hint, solution
from scipy import integrate, stats

from mclearn import control_variates, explore
from mclearn.models import turbine


def numbers_in(explorer):
    return [float(x) for x in re.findall(r"[-+]?\d+\.?\d*", explorer.summary)]


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("pair_se", "(y + mirrored) / 2", "np.r_[y, mirrored]", "Only the pairs"),
        ("pair_se", "len(values)", "2 * len(y)", "number of pairs"),
        ("controlled_mean", "- b *", "+ b *", "subtracted"),
        ("controlled_mean", "c, ddof=1", "c", "ddof=1"),
        ("controlled_mean", "np.var", "np.std", "standard deviation"),
        ("opening_time", "- b *", "+ b *", "subtracted"),
        ("opening_time", "- b *", "- 1 *", "b = 1"),
        ("opening_time", "- b *", "- 0 *", "plain estimate"),
        ("opening_time", "- 15", "- total.mean()", "true mean"),
        ("opening_time", "corrected.std", "days.std", "corrected runs too"),
        ("opening_time", " / np.sqrt(len(corrected))", "", "√N"),
        ("stratified_uniforms", "rng.random(n)", "0.5", "even grid"),
        ("stratified_uniforms", "np.arange(n) + rng.random(n)", "n * rng.random(n)", "empty"),
        ("stratified_uniforms", "np.arange(n)", "np.arange(1, n + 1)", "outside"),
        ("breaking_chance", "norm.sf", "norm.cdf", "beam holds"),
        ("breaking_chance", "limit - z1", "limit + z1", "Subtract"),
        ("breaking_chance", " / np.sqrt(len(chances))", "", "√N"),
        ("breaking_chance", ", ddof=1", "", "ddof=1"),
        (
            "breaking_chance",
            "np.std(chances, ddof=1)",
            "np.sqrt(chances.mean() * (1 - chances.mean()))",
            "0 and 1",
        ),
        ("stratified_se", "axis=1, ", "", "plain"),
        (
            "stratified_se",
            "np.sqrt(within / y.size)",
            "y.mean(1).std(ddof=1) / len(y) ** 0.5",
            "causes no error",
        ),
        ("stratified_se", "axis=1", "axis=0", "is a row"),
        (
            "stratified_se",
            "var(y, axis=1, ddof=1).mean()",
            "std(y, 1, ddof=1).mean() ** 2",
            "Average",
        ),
        ("stratified_se", "y.size", "len(y)", "all the runs"),
        ("stratified_se", "np.sqrt", "", "square root"),
        ("stratified_se", ", ddof=1", "", "ddof=1"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_the_stratified_standard_error_is_the_scatter_of_real_studies():
    u = (np.arange(4)[:, None] + np.random.default_rng(0).random((4000, 4, 50))) / 4
    reported = np.mean(list(map(solution("stratified_se"), u**2)))
    assert reported == pytest.approx(np.mean(u**2, axis=(1, 2)).std(), rel=4 / np.sqrt(8000))


@pytest.mark.parametrize("c", [0.0, 0.25, 0.5])
def test_antithetic_pairs_agree_with_the_correlation_on_a_fine_grid(c):
    u = (np.arange(10_000) + 0.5) / 10_000
    rho = np.corrcoef((u - c) ** 2, (1 - u - c) ** 2)[0, 1]
    explorer = explore.antithetic_pairs(rng=0)
    explorer.controls["c"].value = c
    _, shown, *_, ratio = numbers_in(explorer)
    assert shown == pytest.approx(rho, abs=0.0006)
    # A ratio of two standard deviations of 3,000 values has a relative se of at most 1/√3000.
    assert ratio == pytest.approx(np.sqrt(1 + rho), rel=4 / np.sqrt(3000))


@pytest.mark.parametrize("seed", range(3))
def test_squares_as_controls_take_an_eighth_off_the_error_of_pairs(seed):
    u = np.random.default_rng(seed).random((20_000, 8))
    pair_means = (turbine.from_uniforms(u) + turbine.from_uniforms(1 - u)) / 2
    both = control_variates(pair_means, (u - 0.5) ** 2, means=[1 / 12] * 8)
    # From seed to seed, this ratio has a standard deviation of 0.006.
    assert both.se / stats.sem(pair_means) == pytest.approx(7 / 8, abs=4 * 0.006)


def test_the_control_explorer_finds_the_regression_slope():
    u = np.random.default_rng(1).random((200_000, 8))
    fit = stats.linregress(u[:, 1], turbine.from_uniforms(u))
    *_, slope, left = numbers_in(explore.control_slope(rng=0))
    assert slope == pytest.approx(fit.slope, abs=4 * fit.stderr * np.sqrt(200_000 / 5000))
    assert left == pytest.approx(
        turbine.SD * np.sqrt(1 - fit.rvalue**2), rel=4 / np.sqrt(10_000)
    )


@pytest.mark.parametrize("strata", [1, 2, 4, 8, 16])
def test_strata_leave_only_the_variance_within_them(strata):
    means = np.diff(np.linspace(0, 1, strata + 1) ** 3) / 3 * strata
    within = 4 / 45 - means.var()
    explorer = explore.strata_of_one_input(rng=0)
    explorer.controls["strata"].value = strata
    _, se, _, factor = numbers_in(explorer)
    assert se == pytest.approx(np.sqrt(within / 16), rel=4 / np.sqrt(20_000) + 0.01)
    assert factor == pytest.approx(4 / 45 / within, rel=4 * 2 / np.sqrt(10_000))


def test_the_cafe_opens_after_12_6_days_and_the_control_gains_about_15():
    n = 400_000
    jobs = np.random.default_rng(0).exponential([4, 6, 5], (n, 3)).T
    estimate, se = solution("opening_time")(*jobs)
    # The later of two jobs is their sum less the earlier, which is exponential with mean 2.4.
    assert estimate == pytest.approx(15 - 2.4, abs=4 * se)
    plain = np.var(np.maximum(jobs[0], jobs[1]) + jobs[2]) / n
    assert plain / se**2 == pytest.approx(15, abs=0.7)


def conditional_variance(drawn, averaged, limit):
    """Of the chance that two normal loads exceed a limit, given one. Each is named by its sd."""
    square = integrate.quad(
        lambda z: stats.norm.sf((limit - drawn * z) / averaged) ** 2 * stats.norm.pdf(z), -9, 9
    )[0]
    return square - stats.norm.sf(limit / np.hypot(drawn, averaged)) ** 2


def test_conditioning_on_one_load_is_unbiased_and_gains_fourteen_fold():
    n, p, variance = 400_000, stats.norm.sf(4 / np.sqrt(2)), conditional_variance(1, 1, 4)
    assert p * (1 - p) / variance == pytest.approx(13.82, abs=0.005)
    estimate, se = solution("breaking_chance")(np.random.default_rng(0).normal(size=n), 4)
    assert estimate == pytest.approx(p, abs=4 * np.sqrt(variance / n))
    assert se == pytest.approx(np.sqrt(variance / n), rel=0.07)  # its own error is 1.5%


@pytest.mark.parametrize("limit", [0, 9])
def test_it_is_better_to_draw_the_load_that_varies_less(limit):
    assert conditional_variance(1, 3, limit) < conditional_variance(3, 1, limit) / 5
