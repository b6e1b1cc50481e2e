"""The explorers and exercises of lesson 02."""

import pytest
from helpers import assert_hint, solution

from mclearn.exercises import check

SLIPS = [
    ("chance_between", " / len(y)", "", "single run"),
    ("runs_for_rare_event", "**2", "", "squared"),
    ("clean_runs_needed", "1 - confidence", "(1 - confidence) / 2", "one-sided"),
]
VARIATIONS = [("chance_between", "/ len(y)", "/ (len(y) - 1)")]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize(("name", "old", "new"), VARIATIONS)
def test_another_correct_way_passes(name, old, new):
    assert check(solution(name, old, new))
