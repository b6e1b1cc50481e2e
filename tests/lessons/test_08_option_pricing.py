"""The explorers and exercises of lesson 08."""

import math
import re

import pytest
from helpers import assert_hint

from mclearn import explore
from mclearn.models import options


def figures(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value
    return [float(x) for x in re.findall(r"[-+]?\d+\.\d+", explorer.summary)]


def test_the_paths_explorer_shows_the_right_price():
    mean, price, se = figures(explore.share_paths(rng=0), volatility=0.4, strike=90)
    assert mean == pytest.approx(100 * math.exp(0.025), abs=0.9)
    assert price == pytest.approx(options.black_scholes(100, 90, 0.05, 0.4, 0.5), abs=4 * se)


def test_the_delta_explorer_shows_the_right_scatter():
    fresh, common = figures(explore.delta_bump(rng=0), bump=0.1)
    assert fresh == pytest.approx(6.584 * (2 / 5000) ** 0.5 / 0.2, rel=0.4)
    assert common < fresh / 50


def test_the_barrier_explorer_shows_the_bias_and_its_cure():
    explorer = explore.barrier_steps(rng=0)
    error, half = figures(explorer, n=40_000)
    assert error > 2 * half
    error, half = figures(explorer, method="bridge the gaps")
    assert abs(error) < 2 * half


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("put_price", "K - final", "final - K", "That is the call"),
        ("put_price", "np.exp(-r * T) * ", "", "Discount"),
        ("put_price", "(r - v**2 / 2)", "r", "too fast"),
        ("put_price", "np.sqrt(T)", "T", "square root"),
        ("put_price", "np.maximum(K - final, 0)", "K - final", "Floor"),
        ("call_vega", "* z)", "* rng.standard_normal(n))", "Draw `z` once"),
        ("call_vega", "(2 * h)", "h", "2h apart"),
        ("call_vega", " / (2 * h)", "", "Divide it"),
        ("call_vega", "(2 * h)", "(-2 * h)", "sign"),
        ("far_call", "weight * ", "", "weight each payoff"),
        ("far_call", "weight * ", "1 / weight * ", "in that order"),
        ("far_call", "normal(shift,", "normal(0,", "around `shift`"),
        ("far_call", "np.exp(-r * T) * ", "", "Discount"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)
