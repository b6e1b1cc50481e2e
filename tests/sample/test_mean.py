import numpy as np
import pytest
from helpers import assert_share
from scipy import stats

from mclearn import ReliabilityWarning, coverage, estimate_mean


@pytest.mark.parametrize("n", [2, 7, 500])
def test_t_agrees_with_scipy(n):
    y = np.random.default_rng(n).normal(3, 2, n)
    result = estimate_mean(y, confidence=0.9)
    assert (result.low, result.high) == pytest.approx(
        stats.ttest_1samp(y, 0).confidence_interval(0.9)
    )
    assert (result.value, result.se, result.n) == pytest.approx((y.mean(), stats.sem(y), n))


@pytest.mark.parametrize(
    ("method", "confidence", "k"),  # from tables of the normal distribution, and k = 1/√α
    [
        ("normal", 0.9545, 2),
        ("normal", 0.99, 2.5758),
        ("normal", 0.9973, 3),
        ("chebyshev", 0.75, 2),
    ],
)
def test_multipliers(method, confidence, k):
    result = estimate_mean([-1, 1], method=method, confidence=confidence)  # se is 1
    assert result.high == pytest.approx(k, abs=1e-4)


def test_t_covers_normal_outputs_at_small_n():
    assert_share(
        coverage(lambda r: estimate_mean(r.normal(size=3)), 0, trials=5000, rng=0), 0.95
    )


def test_warns_of_skew_only_while_the_sample_is_small():
    def lognormal(n):
        return stats.lognorm.ppf((np.arange(n) + 0.5) / n, 1)

    with pytest.warns(ReliabilityWarning, match="too skewed"):
        estimate_mean(lognormal(40))
    assert np.exp(0.5) in estimate_mean(lognormal(5000))
