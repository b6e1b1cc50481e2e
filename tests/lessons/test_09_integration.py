"""The explorers and exercises of lesson 09."""

import numpy as np
import pytest
from helpers import assert_hint

from mclearn import explore


def test_the_explorer_shows_the_midpoint_rules_true_error():
    error = np.mean(np.pi / 2 * np.sin(np.pi * (np.arange(11) + 0.5) / 11)) ** 4 - 1
    assert f"grid {error:.1%}" in explore.dimension_race(rng=0).summary


@pytest.mark.parametrize(
    "mistake",
    [
        ("uniform_integral", "(b - a) * ", "", "mean height"),
        ("uniform_integral", "uniform(a, b, n)", "random(n)", "between 0 and 1"),
        ("half_line_integral", " / np.exp(-x)", "", "Divide each"),
        ("half_line_integral", "/ np.exp", "* np.exp", "multiplied"),
        ("ball_volume", "2**dim * ", "", "share of the cube"),
        ("ball_volume", "2**dim", "2 * dim", "to the power"),
        ("copula_uniforms", "stats.norm.cdf", "", "still normal"),
        ("copula_uniforms", "np.sqrt(1 - rho**2)", "(1 - rho**2)", "too narrow"),
        ("copula_uniforms", "[z1, mixed]", "[z1, z2]", "have correlation"),
    ],
)
def test_lesson_09_mistakes_earn_their_hints(mistake):
    assert_hint(*mistake)
