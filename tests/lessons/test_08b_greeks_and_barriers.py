"""The explorers and exercises of lesson 08b."""

import math
import re

import numpy as np
import pytest
from helpers import assert_hint, solution

from mclearn import explore
from mclearn.exercises import check


def figures(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value
    return [float(x) for x in re.findall(r"[-+]?\d+\.\d+", explorer.summary)]


def test_the_delta_explorer_shows_the_right_scatter():
    independent, common = figures(explore.delta_bump(rng=0), bump=0.1)
    # The standard deviation of 50 studies has a relative standard error of 0.1.
    assert independent == pytest.approx(6.584 * (2 / 5000) ** 0.5 / 0.2, rel=0.4)
    assert common < independent / 50


def test_the_barrier_explorer_shows_the_bias_and_its_cure():
    explorer = explore.barrier_steps(rng=0)
    error, half = figures(explorer, n=40_000)
    assert error > 2 * half
    error, half = figures(explorer, method="bridge the gaps")
    assert abs(error) < 2 * half


@pytest.mark.parametrize(
    "start, end, formula", [(100, 98, 17.0), (96, 96, 88.5), (96, 104, 34.9)]
)
def test_the_bridges_touch_as_often_as_they_should(start, end, formula):
    counted, stated = figures(explore.bridge_touches(rng=0), start=start, end=end)
    assert stated == formula
    # Looking at 2,000 moments acts as a barrier 0.5826 of a moment's sd further away
    # (Broadie, Glasserman and Kou's continuity correction).
    level = 95 * math.exp(-0.5826 * math.sqrt(0.0018 / 2000))
    p = math.exp(-2 * math.log(start / level) * math.log(end / level) / 0.0018)
    assert counted / 100 == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / 1000))


def test_the_worked_knock_in_has_the_price_that_parity_gives():
    n, rng = 400_000, np.random.default_rng(0)
    price = solution("down_and_in_price")(100, 100, 0.1, 0.3, 0.2, 95, n, rng)
    # The ordinary call less the published knock-out; a run's standard deviation is below 3.
    assert price == pytest.approx(6.3441 - 4.3975, abs=4 * 3 / math.sqrt(n))


def test_a_knock_in_may_draw_its_touches():
    assert check(solution("down_and_in_price", "(touch *", "((rng.random(n) < touch) *"))


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("up_and_out_payoffs", "highest < level", "highest >= level", "knock-in"),
        ("up_and_out_payoffs", "prices.max(", "prices.min(", "highest price"),
        ("up_and_out_payoffs", "prices.max(axis=1)", "prices[:, -1]", "only at the final"),
        ("up_and_out_payoffs", "highest < level", "highest <= level", "exactly at"),
        ("up_and_out_payoffs", "np.maximum(prices[:, -1] - K, 0)", "prices[:, -1] - K", "loss"),
        ("call_vega", "* z)", "* rng.standard_normal(n))", "Draw `z` once"),
        ("call_vega", "(2 * h)", "h", "2h apart"),
        ("call_vega", " / (2 * h)", "", "Divide it"),
        ("call_vega", "(2 * h)", "(-2 * h)", "sign"),
        ("down_and_in_price", "(touch *", "((1 - touch) *", "knock-out"),
        ("down_and_in_price", "(touch * ", "(", "ordinary call"),
        ("down_and_in_price", "(touch *", "((final <= level) *", "end below"),
        ("down_and_in_price", "np.exp(-r * T) * ", "", "Discount"),
        (
            "down_and_in_price",
            "np.maximum(np.log(final / level), 0)",
            "np.log(final / level)",
            "not more",
        ),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)
