import math
import warnings

import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import ReliabilityWarning, coverage, importance_sampling
from mclearn.models import turbine

NORMAL, FLAT = stats.norm(), stats.uniform()


def beyond_four(x):
    return x > 4


def test_a_shifted_normal_has_its_closed_form_error_and_effective_size():
    p, square, n = NORMAL.sf(4), math.exp(16) * NORMAL.sf(8), 100_000
    result = importance_sampling(beyond_four, NORMAL, stats.norm(4), n, rng=0)
    assert result.se == pytest.approx(math.sqrt((square - p**2) / n), rel=0.03)
    assert result.ess == pytest.approx(n * p**2 / square, rel=0.03)
    assert f"ess {result.ess:,.0f}" in repr(result)


def test_covers_as_stated():
    proposal = stats.norm(4)

    def study(rng):
        return importance_sampling(beyond_four, NORMAL, proposal, 1000, confidence=0.9, rng=rng)

    assert_share(coverage(study, NORMAL.sf(4), trials=400, rng=1), 0.9)


@pytest.mark.parametrize(
    ("f", "target", "proposal", "truth"),
    [
        (lambda x: -(x**2), NORMAL, stats.t(4), -1),
        (beyond_four, NORMAL, stats.expon(4, 0.5), NORMAL.sf(4)),
        (lambda x: x > 35, NORMAL, stats.norm(35), NORMAL.sf(35)),
        (np.sqrt, stats.expon(), stats.cauchy(), math.gamma(1.5)),
        (lambda k: k > 30, stats.poisson(10), stats.poisson(31), stats.poisson(10).sf(30)),
        (
            lambda x: x.sum(axis=1) > 6,
            stats.multivariate_normal([0, 0]),
            stats.multivariate_normal([3, 3]),
            NORMAL.sf(6 / 2**0.5),
        ),
        (
            lambda u: turbine.from_uniforms(u) > 1950,
            [FLAT] * 8,
            [stats.beta(*ab) for ab in [(7, 1), (19, 1), (1, 1), (1, 7)] + [(1, 1)] * 4],
            0.000139,  # by scrambled Sobol points
        ),
    ],
)
def test_finds_known_values(f, target, proposal, truth):
    result = importance_sampling(f, target, proposal, 16_385, rng=2)
    assert abs(result.value - truth) < 4 * result.se < 0.25 * abs(truth)


def test_weights_survive_densities_that_underflow():
    target = stats.multivariate_normal(np.zeros(60), 1e14)
    assert target.pdf(np.zeros(60)) == 0
    result = importance_sampling(lambda x: x[:, 0] > 0, target, target, 1000, rng=3)
    assert abs(result.value - 0.5) < 4 * result.se
    assert result.ess == pytest.approx(1000 * result.value)


@pytest.mark.parametrize(
    ("f", "proposal", "words"),
    [
        (beyond_four, stats.norm(-2), "false zero"),
        (beyond_four, stats.norm(1.5), "effective sample size"),
        (beyond_four, stats.norm(4, 0.2), "infinite variance"),
        (np.square, stats.norm(0, 0.5), "infinite variance"),
        (lambda x: 50 + np.abs(x) ** -0.8, NORMAL, "heavy-tailed"),
        (np.ones_like, NORMAL, "are equal"),
    ],
)
def test_doubtful_results_warn(f, proposal, words):
    with pytest.warns(ReliabilityWarning, match=words):
        importance_sampling(f, NORMAL, proposal, 2000, rng=4)


def test_thin_tails_are_fine_where_f_vanishes():
    with warnings.catch_warnings(action="error"):
        result = importance_sampling(
            lambda x: np.exp(-50 * x**2), NORMAL, stats.norm(0, 0.15), 2000, rng=5
        )
    assert abs(result.value - 101**-0.5) < 4 * result.se


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"proposal": stats.expon(4.1)}, ValueError, "never draws 4.0"),
        ({"proposal": stats.uniform(-6, 12)}, ValueError, "never draws"),
        ({"target": [NORMAL] * 2, "proposal": [NORMAL, FLAT]}, ValueError, "never draws"),
        ({"proposal": stats.poisson(4)}, ValueError, "discrete"),
        ({"proposal": [NORMAL] * 2}, ValueError, "same inputs"),
        ({"proposal": stats.gamma}, TypeError, "not a frozen"),
        ({"target": NORMAL.pdf}, TypeError, "not a frozen"),
        ({"target": []}, TypeError, "not a frozen"),
        ({"proposal": stats.norm(0, -1)}, ValueError, "impossible parameters"),
        ({"proposal": stats.norm([0, 1])}, ValueError, "list of distributions"),
        ({"proposal": stats.norm(60)}, ValueError, "cannot hold"),
        ({"f": lambda x: x * np.nan}, ValueError, "NaN"),
        ({"f": np.mean}, ValueError, "single number"),
        ({"n": 1}, ValueError, "n=1"),
        ({"n": 1e14}, ValueError, "memory"),
    ],
)
def test_bad_input_is_explained(change, error, words):
    arguments = {"f": beyond_four, "target": NORMAL, "proposal": stats.norm(4), "n": 100}
    with pytest.raises(error, match=words):
        importance_sampling(**arguments | change, rng=6)
