"""The explorers and exercises of lesson 00."""

import re

import numpy as np
import pytest
from helpers import assert_hint, cells, solution
from scipy import stats

import study_time
from mclearn import explore
from mclearn.exercises import check
from mclearn.models import turbine
from refresh import LESSONS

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
    ("outcome_from_uniform", "return outcome", "return outcome + 1", "one too high"),
    ("outcome_from_uniform", "return outcome", "return outcome - 1", "one too low"),
    ("outcome_from_uniform", "cdf +=", "cdf =", "running total"),
    ("outcome_from_uniform", "probabilities[outcome]", "1 / len(probabilities)", "equally"),
    ("outcome_from_uniform", "if u <", "if 1 - u <", "right distribution"),
]
VARIATIONS = [
    ("lifetimes", "1 - u", "u"),
    ("lifetimes", "(-np.log(1 - u)) ** (1 / shape)", "rng.weibull(shape, n)"),
    ("outcome_from_uniform", "u < cdf", "u <= cdf"),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize(("name", "old", "new"), VARIATIONS)
def test_another_correct_way_passes(name, old, new):
    assert check(solution(name, old, new))


def test_an_even_increment_halves_the_period():
    period = solution("period")
    assert (period(37, 187, 256, 1), period(37, 186, 256, 1)) == (256, 128)


def test_the_stated_formula_for_the_time_is_the_one_in_use():
    text = "\n".join(cell.source for cell in cells(LESSONS[0], "markdown"))
    assert (
        f"every {study_time.WORDS_A_MINUTE} words of text and code, "
        f"{study_time.EXPLORER_MINUTES} minutes for each explorer, "
        f"and {study_time.EXERCISE_MINUTES} for each exercise"
    ) in text


@pytest.mark.parametrize(
    ("target", "truth"),
    [("exponential", stats.expon(scale=5)), ("normal", stats.norm(10, 2.5))],
)
def test_the_newest_draw_is_the_inverse_cdf_of_its_uniform(target, truth):
    explorer = explore.inverse_transform(rng=0)
    explorer.controls["target"].value = target
    u, x = map(float, re.findall(r"[ux] = ([\d.]+)", explorer.summary))
    assert truth.cdf(x) == pytest.approx(u, abs=0.003)  # rounding, and the table's step


def test_the_histogram_reports_the_population_mean_and_spread():
    summary = explore.blade_histogram(rng=0).summary
    mean, sd, _ = map(float, re.findall(r"(\d+) K", summary))
    se = turbine.SD / np.sqrt(10_000)
    assert mean == pytest.approx(turbine.MEAN, abs=4 * se)
    assert sd == pytest.approx(turbine.SD, abs=4 * se / np.sqrt(2))
