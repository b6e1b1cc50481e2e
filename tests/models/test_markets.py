from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, stats

from mclearn import ReliabilityWarning, bootstrap
from mclearn.models import markets


def test_the_data_run_from_1999_to_2025_without_gaps():
    dates, rates = markets.dates(), markets.rates()
    assert (str(dates[0]), str(dates[-1]), rates.shape) == (
        "1999-01-04",
        "2025-12-31",
        (6913, 4),
    )
    assert 1 <= np.diff(dates).astype(int).min() <= np.diff(dates).astype(int).max() <= 5
    assert list(rates[0]) == [1.1789, 133.73, 0.7111, 1.6168]  # the ECB's first fixing
    assert np.array_equal(markets.rates("GBP", "USD"), rates[:, [2, 0]])


def test_a_holder_of_francs_gained_on_the_day_that_the_floor_went():
    franc, day = (
        markets.returns("CHF"),
        list(markets.dates()[1:].astype(str)).index("2015-01-15"),
    )
    assert franc[day] == pytest.approx(0.15554, abs=5e-6)
    assert franc[:day].max() == pytest.approx(0.03250, abs=5e-6)


def test_a_caller_cannot_spoil_the_data():
    markets.rates("USD")[0], markets.dates()[0] = 0, np.datetime64("1900-01-01")
    assert markets.rates("USD")[0] == 1.1789 and str(markets.dates()[0]) == "1999-01-04"


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200])
def test_the_weight_minimises_the_variance(scale):
    pair = markets.returns("USD", "GBP")
    best = optimize.minimize_scalar(lambda w: np.var(100 * pair @ [w, 1 - w])).x
    assert markets.minimum_variance_weight(scale * pair) == pytest.approx(best, abs=1e-6)
    assert best == pytest.approx(0.33715, abs=5e-6)


def test_the_bootstrap_error_of_the_weight_is_that_of_a_regression_slope():
    n, rng = 2000, np.random.default_rng(0)
    pair = rng.normal(size=(n, 2)) * [2, 1]  # weight 0.2; residual variance 0.8, Var(z − x) 5
    result = bootstrap(pair, markets.minimum_variance_weight, n_resamples=1000, rng=rng)
    assert result.mse**0.5 == pytest.approx((0.8 / 5 / n) ** 0.5, rel=0.15)


def test_the_loss_on_the_edge_counts_in_part():
    assert markets.expected_shortfall([0, 1, 2, 3, 4], 0.75) == pytest.approx(3.8)
    assert markets.value_at_risk([0, 1, 2, 3, 4], 0.75) == 3


@pytest.mark.parametrize("n", [100, 130, 1000])
def test_ranks_are_those_of_exact_arithmetic(n):
    losses = np.random.default_rng(0).permutation(n) + 1
    for percent in range(1, 100):
        rank = -(-percent * n // 100)
        tail = sum(range(rank + 1, n + 1)) + (rank - Fraction(percent * n, 100)) * rank
        shortfall = float(tail / Fraction((100 - percent) * n, 100))
        assert markets.value_at_risk(losses, percent / 100) == rank
        assert markets.expected_shortfall(losses, percent / 100) == pytest.approx(shortfall)


def test_normal_losses_have_the_known_risk():
    losses, z = stats.norm.ppf((np.arange(100_000) + 0.5) / 100_000), stats.norm.ppf(0.99)
    assert markets.value_at_risk(losses, 0.99) == pytest.approx(z, abs=1e-3)
    assert markets.expected_shortfall(losses, 0.99) == pytest.approx(
        stats.norm.pdf(z) / 0.01, 1e-3
    )


@pytest.mark.parametrize("measure", [markets.value_at_risk, markets.expected_shortfall])
def test_a_tail_beyond_the_data_warns(measure):
    with pytest.warns(ReliabilityWarning, match="merely the largest"):
        assert measure([3, 1, 2], 0.99) == 3


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: markets.returns("usd"), "currency='usd'"),
        (lambda: markets.minimum_variance_weight(markets.returns()), "exactly 2 columns"),
        (lambda: markets.minimum_variance_weight(markets.returns("USD", "USD")), "in step"),
        (lambda: markets.value_at_risk([1, 2], 99), "use 0.99"),
        (lambda: markets.expected_shortfall([1, np.nan]), "losses holds nan"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
