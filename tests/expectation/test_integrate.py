import math

import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import ReliabilityWarning, coverage, integrate
from mclearn.explore._lessons.integration import EXAMPLES

# By quadrature: the mean m of the normal, and the errors of 1,000 uniform and normal points.
PAPER = {
    "x²": (0, 0.150849, 0.156085),
    "−sin x": (0, 0.015287, 0.015695),
    "3x⁵ + 2x³ + 1": (3, 383.3795, 385.4523),
    "x² − sin x": (3, 0.023799, 0.023172),
}


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_integrals_and_their_errors(name):
    (g, a, b, truth), (m, *errors) = EXAMPLES[name], PAPER[name]
    for density, se in zip([None, stats.norm(m, 5)], errors, strict=True):
        result = integrate(g, a, b, 100_000, density=density, rng=0)
        assert result.se == pytest.approx(se / 10, rel=0.015)
        assert abs(result.value - truth) < 4 * result.se


@pytest.mark.parametrize("design", ["plain", "antithetic", "stratified", "sobol"])
@pytest.mark.parametrize(
    ("g", "a", "b", "density", "truth"),
    [
        (lambda x: x[:, 0] * x[:, 1] ** 2, [0, -1], [2, 3], None, 56 / 3),
        (lambda x: x[:, 0] ** 2, [0], [3], None, 9),
        (lambda x: np.exp(-(x**2)), -np.inf, np.inf, stats.cauchy(), math.pi**0.5),
        (lambda x: np.exp(-x.sum(axis=1)), 0, [np.inf] * 2, stats.expon(0, 2), 1),
        (lambda x: x.prod(axis=1), 0, [1, 2], [stats.beta(2, 1), stats.norm(2)], 1),
        (lambda x: x * np.exp(-(x**2) / 2), 10, np.inf, stats.norm(0, 1.2), math.exp(-50)),
        (lambda x: x**-0.75, 0, 1, stats.powerlaw(0.2), 4),
        (np.exp, 0.1, 0.8, stats.uniform(0.1, 0.7), math.exp(0.8) - math.exp(0.1)),
    ],
)
def test_finds_known_integrals(g, a, b, density, truth, design):
    result = integrate(g, a, b, 4096, density=density, design=design, rng=1)
    assert abs(result.value - truth) < 4.5 * result.se < 0.15 * truth


def test_covers_as_stated_with_a_density():
    g, a, b, truth = EXAMPLES["x² − sin x"]
    density = stats.norm(3, 1.5)

    def study(rng):
        return integrate(g, a, b, 200, density=density, confidence=0.9, rng=rng)

    assert_share(coverage(study, truth, trials=500, rng=2), 0.9)


def test_g_is_never_called_on_the_boundary():
    a, seen = 1e15, []
    integrate(lambda x: seen.append(x) or x - a, a, a + 1, 1000, rng=3)
    assert a < seen[0].min() and seen[0].max() < a + 1


def test_an_infinite_variance_warns():
    with pytest.warns(ReliabilityWarning, match="may be infinite"):
        integrate(lambda x: x**-0.9, 0, 1, 10_000, rng=4)


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"density": stats.uniform(0, 1)}, ValueError, r"zero outside \[0, 1\]"),
        ({"density": stats.norm(1000)}, ValueError, "too little probability"),
        ({"density": stats.rv_histogram(([1, 0, 1], [0, 1, 2, 3]))}, ValueError, "around 1"),
        ({"density": stats.poisson(1)}, TypeError, "continuous"),
        ({"density": np.exp}, TypeError, "not a frozen"),
        ({"density": [stats.norm()] * 2}, ValueError, "pass 1"),
        ({"b": np.inf}, ValueError, "pass a density"),
        ({"b": -1}, ValueError, "lower limit first"),
        ({"b": np.nan}, ValueError, "b holds nan"),
        ({"b": "3"}, TypeError, "not a real number"),
        ({"a": [0, 0], "b": [1, 1, 1]}, ValueError, "length 2"),
        ({"a": [[0]]}, ValueError, "shape"),
        ({"a": [0, 0]}, ValueError, "g returned shape"),
        ({"g": lambda x: x * np.nan}, ValueError, "output of g"),
        ({"g": lambda x: x[:, 0], "b": [1e200] * 2}, ValueError, "float can hold"),
        ({"g": 2}, TypeError, "g=2"),
    ],
)
def test_bad_input_is_explained(change, error, words):
    with pytest.raises(error, match=words):
        integrate(**{"g": np.square, "a": 0, "b": 3, "n": 100} | change)
