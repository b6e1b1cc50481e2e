import math
import re
import tracemalloc
from functools import partial

import numpy as np
import pytest
from helpers import assert_share
from scipy import integrate, stats

from mclearn import ReliabilityWarning, coverage
from mclearn.models import options

CALL = (100, 110, 0.05, 0.2, 0.5)
YEAR = (100, 100, 0.05, 0.2, 1)
SHORT = (100, 100, 0.1, 0.3, 0.2)

asian = partial(options.asian, fixings=12)
barrier = partial(options.barrier, level=95, steps=5)
bridged = partial(barrier, continuous=True)
SIMULATORS = [options.european, asian, partial(asian, control=False), barrier, bridged]
FORMULAS = [options.black_scholes, partial(options.geometric_asian, fixings=12)]


def assert_near(estimate, truth, slack=0.0):
    assert 0 < estimate.se < 0.02 * truth
    assert abs(estimate.value - truth) <= 4 * estimate.se + slack


def test_black_scholes_has_the_known_value():
    price = options.black_scholes(*CALL)
    assert type(price) is float
    assert price == pytest.approx(2.9064713216, abs=1e-9)  # QuantLib 1.44


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize("terms", [CALL, (50, 45, -0.02, 0.6, 3), (100, 220, 0.05, 0.2, 0.5)])
def test_black_scholes_is_the_integral_of_the_payoff(terms, kind):
    spot, strike, rate, v, years = terms
    final = stats.lognorm(v * years**0.5, scale=spot * math.exp((rate - v**2 / 2) * years))
    tail, limits = (final.sf, (strike, np.inf)) if kind == "call" else (final.cdf, (0, strike))
    truth = math.exp(-rate * years) * integrate.quad(tail, *limits, epsabs=0)[0]
    assert options.black_scholes(*terms, kind=kind) == pytest.approx(truth, rel=1e-6, abs=0)


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize("terms", [CALL, (50, 45, -0.02, 0.6, 3)])
def test_european_agrees_with_the_formula(terms, kind):
    price = options.european(*terms, kind=kind, n=200_001, rng=0)
    assert price.n == 200_001
    assert_near(price, options.black_scholes(*terms, kind=kind))


def test_the_error_bar_has_the_known_width():
    price = options.european(*CALL, n=10**6, confidence=0.99, rng=0)
    assert price.se == pytest.approx(6.584190 / 1000, rel=0.01)  # the payoff's exact sd
    assert price.high - price.value == pytest.approx(2.5758 * price.se, rel=1e-4)


# From QuantLib 1.44: its analytic geometric engine, and ChoiAsianEngine.
@pytest.mark.parametrize(
    "rate, kind, geometric, arithmetic",
    [
        (0.05, "call", 5.9402002216, 6.15603),
        (0.05, "put", 3.6517341759, 3.53447),
        (-0.02, "call", 4.2707241311, 4.42448),
        (-0.02, "put", 5.7034917141, 5.52206),
    ],
)
def test_asian_prices_agree_with_quantlib(rate, kind, geometric, arithmetic):
    terms = 100, 100, rate, 0.2, 1
    exact = options.geometric_asian(*terms, kind=kind, fixings=12)
    assert exact == pytest.approx(geometric, abs=1e-9)
    for control in (True, False):
        assert_near(asian(*terms, kind=kind, control=control, n=50_000, rng=0), arithmetic)


def test_the_control_cuts_the_variance_over_a_thousandfold():
    plain, controlled = (asian(*YEAR, control=c, n=50_000, rng=0) for c in (False, True))
    assert 1100 < (plain.se / controlled.se) ** 2 < 1450


def test_one_fixing_makes_a_european_option():
    price = options.asian(*CALL, fixings=1)
    assert (price.value, price.se) == (pytest.approx(2.9064713216), 0)


# From QuantLib 1.44's AnalyticBarrierEngine.
@pytest.mark.parametrize("steps", [1, 7])
@pytest.mark.parametrize(
    "kind, strike, level, truth",
    [
        ("call", 100, 95, 4.397503),
        ("call", 90, 95, 7.501519),
        ("call", 100, 120, 2.351463),
        ("put", 100, 85, 1.468634),
        ("put", 100, 105, 2.813881),
    ],
)
def test_the_bridge_has_no_time_step_bias(kind, strike, level, truth, steps):
    price = bridged(100, strike, 0.1, 0.3, 0.2, kind=kind, level=level, steps=steps, rng=0)
    assert_near(price, truth)


def test_a_barrier_on_fifty_dates_has_the_published_value():
    assert_near(barrier(*SHORT, steps=50, n=200_000, rng=0), 4.907, 0.0005)  # Broadie et al.


@pytest.mark.parametrize(
    "price, terms, truth",
    [(options.european, CALL, 2.906471), (asian, YEAR, 6.15603), (bridged, SHORT, 4.397503)],
)
@pytest.mark.filterwarnings("ignore:.*studies warned")
def test_intervals_cover_as_stated(price, terms, truth):
    assert_share(coverage(lambda rng: price(*terms, n=2000, rng=rng), truth, rng=0), 0.95)


@pytest.mark.parametrize("rate, kind", [(0.05, "call"), (-0.05, "put"), (0.05, "put")])
def test_zero_volatility_is_priced_exactly_and_quietly(rate, kind):
    sign, terms = (1 if kind == "call" else -1), (100, 100, rate, 0, 1)
    path = 100 * np.exp(rate * np.arange(1, 13) / 12)

    def worth(price):
        return pytest.approx(math.exp(-rate) * max(sign * (price - 100), 0), abs=1e-12)

    assert options.black_scholes(*terms, kind=kind) == worth(path[-1])
    assert options.geometric_asian(*terms, kind=kind, fixings=12) == worth(stats.gmean(path))
    for price, counts in [
        (options.european, path[-1]),
        (asian, path.mean()),
        (partial(barrier, level=50), path[-1]),
        (partial(bridged, level=150), path[-1]),
        (partial(bridged, level=path[5]), 100),  # cancelled half way
    ]:
        result = price(*terms, kind=kind)
        assert result.low == result.value == result.high == worth(counts)
        assert (result.se, result.method) == (0, "exact")


@pytest.mark.parametrize("price", SIMULATORS + FORMULAS)
def test_at_maturity_an_option_is_worth_its_payoff(price):
    result = price(100, 90, 0.05, 0.2, 0)
    assert getattr(result, "value", result) == 10


@pytest.mark.parametrize("kind, strike, level", [("call", 110, 110), ("put", 90, 95)])
def test_a_barrier_before_the_strike_is_exactly_worthless(kind, strike, level):
    price = barrier(100, strike, 0.05, 0.2, 1, kind=kind, level=level)
    assert (price.value, price.method) == (0, "exact")


@pytest.mark.parametrize("price", SIMULATORS)
def test_no_paying_path_is_never_silent(price):
    with pytest.warns(ReliabilityWarning, match="none of the 1,000 paths paid") as caught:
        price(100, 300, 0.05, 0.2, 0.5, n=1000, rng=0)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("price", SIMULATORS)
def test_a_few_paying_paths_warn_and_are_not_regressed(price):
    strike = 140 if "fixings" in getattr(price, "keywords", {}) else 175
    with pytest.warns(ReliabilityWarning, match="skewed"):
        result = price(100, strike, 0.05, 0.2, 1, n=2000, rng=0)
    assert result.se > 0.15 * result.value > 0


@pytest.mark.parametrize("price", SIMULATORS + FORMULAS)
@pytest.mark.parametrize(
    "name, value, error",
    [
        ("volatility", -0.2, ValueError),
        ("maturity", -1, ValueError),
        ("maturity", 10**6, ValueError),
        ("spot", 0, ValueError),
        ("strike", -5, ValueError),
        ("rate", math.nan, ValueError),
        ("spot", "100", TypeError),
        ("strike", [90, 100], TypeError),
        ("kind", "Call", ValueError),
    ],
)
def test_bad_terms_are_named(price, name, value, error):
    terms = dict(zip(["spot", "strike", "rate", "volatility", "maturity"], CALL, strict=True))
    with pytest.raises(error, match=re.escape(f"{name}={value!r}")):
        price(**terms | {name: value})


@pytest.mark.parametrize(
    "price, name, value",
    [
        (options.european, "n", 1),
        (options.european, "confidence", 95),
        (options.european, "rng", -1),
        (asian, "fixings", 0),
        (asian, "fixings", 10**13),
        (asian, "control", "no"),
        (barrier, "steps", 2.5),
        (barrier, "level", 100),
        (barrier, "level", -95),
        (barrier, "continuous", "no"),
    ],
)
def test_bad_settings_are_named(price, name, value):
    with pytest.raises((ValueError, TypeError), match=f"^{name}="):
        price(*CALL, **{name: value})


@pytest.mark.parametrize(
    "rate, volatility, cure", [(5, 0.2, "use 0.05"), (0.05, 20, "use 0.2")]
)
def test_a_percentage_is_queried(rate, volatility, cure):
    with pytest.warns(ReliabilityWarning, match=cure):
        options.black_scholes(100, 110, rate, volatility, 0.5)


@pytest.mark.parametrize("price", SIMULATORS)
def test_a_seed_repeats_the_study(price):
    first, again, other = (price(*YEAR, n=3000, rng=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_memory_does_not_grow_with_the_paths():
    tracemalloc.start()
    options.european(*CALL, n=3 * 10**6, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6  # the payoffs alone would take 24 MB


@pytest.mark.parametrize(
    ("direction", "kind", "spots"),
    [("down", "put", (91, 90, 89, 80)), ("up", "put", (89, 90, 91, 100))],
)
def test_a_barrier_that_is_crossed_already_pays_nothing(direction, kind, spots):
    def price(spot, **more):
        return options.barrier(
            spot, 100, 0.05, 0.2, 1, kind=kind, level=90, steps=12, rng=0, **more
        )

    alive, *crossed = (price(spot, direction=direction) for spot in spots)
    assert alive == price(spots[0]) and alive.value > 0
    assert [(result.value, result.method) for result in crossed] == [(0, "exact")] * 3
    with pytest.raises(ValueError, match="direction='out'"):
        price(100, direction="out")


def test_the_controlled_asian_needs_no_more_memory_for_more_paths():
    peaks = []
    for n in (200_000, 1_000_000):
        tracemalloc.start()
        result = options.asian(100, 100, 0.05, 0.2, 1, fixings=12, n=n, rng=0)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]
    assert abs(result.value - 6.1561) < 4 * np.hypot(result.se, 0.0003)  # two QuantLib engines
    assert result.se == pytest.approx(0.00076 / 10**0.5, rel=0.05)
