import numpy as np
import pytest
from scipy import stats

from mclearn import estimate_quantile


@pytest.mark.parametrize(("n", "p"), [(6, 0.5), (101, 0.5), (100, 0.1), (1000, 0.99)])
def test_agrees_with_scipy(n, p):
    y = np.random.default_rng(n).exponential(size=n)
    result = estimate_quantile(y, p)
    assert (result.low, result.high) == tuple(stats.quantile_test(y, p=p).confidence_interval())
    assert result.value == np.quantile(y, p)


@pytest.mark.parametrize("p", [0.05, 0.3, 0.5, 0.9])
def test_exact_coverage_is_never_below_the_promise(p):
    for n in range(72, 200):
        ranks = estimate_quantile(np.arange(1, n + 1), p)
        assert np.diff(stats.binom.cdf([ranks.low - 1, ranks.high - 1], n, p)) >= 0.95


def test_standard_error_approaches_the_closed_form():
    n = 100_000
    y = stats.norm.ppf((np.arange(n) + 0.5) / n)
    assert estimate_quantile(y, 0.5).se == pytest.approx(np.sqrt(np.pi / 2 / n), rel=1e-3)


@pytest.mark.parametrize(("p", "needed"), [(0.99, 368), (0.01, 368), (0.5, 6), (0.95, 72)])
def test_a_quantile_too_extreme_says_how_many_runs_it_needs(p, needed):
    with pytest.raises(ValueError, match=f"at least {needed};"):
        estimate_quantile(np.arange(needed - 1), p)
    assert estimate_quantile(np.arange(needed), p).n == needed


@pytest.mark.parametrize(("p", "words"), [(99, "use 0.99"), (0, "between"), (1, "between")])
def test_a_bad_p_is_refused(p, words):
    with pytest.raises(ValueError, match=words):
        estimate_quantile(np.arange(1000), p)
