"""The explorers and exercises of lesson 05."""

import re

import numpy as np
import pytest
from helpers import assert_hint

from mclearn import explore
from mclearn.models import markets


def test_the_explorers_show_the_known_values():
    ratio = float(re.search(r"typically ([\d.]+)", explore.block_length(rng=0).summary)[1])
    assert ratio == pytest.approx((0.3 / 1.7) ** 0.5, abs=0.01)
    tail = explore.loss_tail(rng=0)
    tail.controls["p"].value = 0.95
    shown = float(re.search(r"bootstrap ([\d.]+)", tail.summary)[1]) / 100
    assert shown == pytest.approx(-np.quantile(markets.returns("GBP"), 0.05), abs=3e-4)


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("weight_mse", "** 2)", "** 2) ** 0.5", "root of"),
        ("weight_mse", "days[r]", "np.c_[days[r, 0], days[r[::-1], 1]]", "whole rows"),
        ("block_rows", " % n", "", "wrap round"),
        ("block_rows", "range(q)", "range(q + 1)", "q rows"),
        ("block_rows", "[:m]", "[-m:]", "from the end"),
        ("shortfall", "[::-1]", "", "gains"),
        ("shortfall", "(1 - p) * len(losses)", "np.ceil((1 - p) * len(losses))", "whole place"),
        ("shortfall", "(1 - p) * len(losses)", "int((1 - p) * len(losses))", "left out"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)
