"""The explorers and exercises of lesson 00."""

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
]
VARIATIONS = [
    ("lifetimes", "1 - u", "u"),
    ("lifetimes", "(-np.log(1 - u)) ** (1 / shape)", "rng.weibull(shape, n)"),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)


@pytest.mark.parametrize(("name", "old", "new"), VARIATIONS)
def test_another_correct_way_passes(name, old, new):
    assert check(solution(name, old, new))
