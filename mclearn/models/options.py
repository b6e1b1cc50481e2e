"""Calls and puts on a share whose log price is a random walk with normal steps (lesson 08).

Every function starts from the same five numbers: today's share price `spot`, the `strike`, the
continuously compounded interest `rate` and the `volatility`, both as fractions a year, and the
`maturity` in years. `kind` is "call" or "put". The share pays no dividend.

A simulated price is the mean discounted payoff of `n` paths. It warns if too few paths paid for
its error bar to be trusted. Where chance plays no part, as at zero volatility, the price comes
back with method "exact" and no error.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from mclearn._estimate import Estimate
from mclearn._expectation.controls import control_variates
from mclearn._support.inputs import Floats, Seed, as_count, as_flag, check_choice
from mclearn._support.running import Running
from mclearn.models._contract import as_contract, as_price
from mclearn.models._paths import Study, as_dates

__all__ = ["asian", "barrier", "black_scholes", "european", "geometric_asian"]

_PATHS_TO_FIT = 2**17


def black_scholes(
    spot: float,
    strike: float,
    rate: float,
    volatility: float,
    maturity: float,
    *,
    kind: str = "call",
) -> float:
    """The exact price of a European option, which pays on the final share price."""
    return as_contract(spot, strike, rate, volatility, maturity, kind).european_price()


def geometric_asian(
    spot: float,
    strike: float,
    rate: float,
    volatility: float,
    maturity: float,
    *,
    kind: str = "call",
    fixings: int,
) -> float:
    """The exact price of an option like `asian`, but on the geometric average."""
    option = as_contract(spot, strike, rate, volatility, maturity, kind)
    return option.geometric_price(as_count(fixings, "fixings"))


def european(
    spot: float,
    strike: float,
    rate: float,
    volatility: float,
    maturity: float,
    *,
    kind: str = "call",
    n: int = 100_000,
    confidence: float = 0.95,
    rng: Seed = None,
) -> Estimate:
    """Simulate the price that `black_scholes` gives exactly, in constant memory."""
    option = as_contract(spot, strike, rate, volatility, maturity, kind)
    return Study(option, 1, n, confidence, rng).price(lambda x: option.payoff(np.exp(x[-1])))


def asian(
    spot: float,
    strike: float,
    rate: float,
    volatility: float,
    maturity: float,
    *,
    kind: str = "call",
    fixings: int,
    control: bool = True,
    n: int = 100_000,
    confidence: float = 0.95,
    rng: Seed = None,
) -> Estimate:
    """Simulate the price of an option on the share's arithmetic average.

    The average is over `fixings` evenly spaced dates, the last at maturity and none today.
    With `control`, the payoff on the geometric average is a control variate, unless it pays
    on fewer than 30 paths. Its coefficient is fitted to the first 131,072 paths, so that memory
    does not grow with `n`.
    """
    option = as_contract(spot, strike, rate, volatility, maturity, kind)
    study = Study(option, as_dates(fixings, "fixings"), n, confidence, rng)

    def arithmetic(x: Floats) -> Floats:
        return option.payoff(np.exp(x).mean(axis=0))

    def geometric(x: Floats) -> Floats:
        return option.payoff(np.exp(x.mean(axis=0)))

    if not as_flag(control, "control") or option.is_certain:
        return study.price(arithmetic)
    known = option.geometric_price(study.dates)
    if study.dates == 1:  # the two averages are the same
        return study.exact(known)

    batches = (np.array([arithmetic(x), geometric(x)]) for x in study.paths())
    first = _first(batches, _PATHS_TO_FIT)
    y, c = first[0], first[1]
    # A line can fit a handful of points closely by chance, and so claim too small an error.
    if np.count_nonzero(np.minimum(y, c)) < 30:
        return study.report(sum((Running.of(more) for more, _ in batches), Running.of(y)))
    if len(y) == study.n:
        return control_variates(y, c, known, confidence=study.confidence)
    slope = np.cov(y, c)[0, 1] / c.var(ddof=1)
    corrected = (Running.of(b[0] - slope * (b[1] - known)) for b in chain([first], batches))
    return sum(corrected, Running()).estimate(study.confidence, "control variates")


def _first(batches: Iterator[Floats], count: int) -> Floats:
    """Join batches until they hold `count` paths, or there are no more."""
    taken: list[Floats] = []
    for batch in batches:
        taken.append(batch)
        if len(taken) * taken[0].shape[1] >= count:
            break
    return np.hstack(taken)


def barrier(
    spot: float,
    strike: float,
    rate: float,
    volatility: float,
    maturity: float,
    *,
    kind: str = "call",
    level: float,
    steps: int,
    continuous: bool = False,
    direction: str | None = None,
    n: int = 100_000,
    confidence: float = 0.95,
    rng: Seed = None,
) -> Estimate:
    """Simulate the price of a European option that is cancelled if the share reaches `level`.

    `direction` is "down" or "up", and the price is 0 if the share is at or beyond the level
    already. Without it, a `level` below `spot` means down-and-out and one above, up-and-out, so
    give it whenever you vary `spot`.

    The share is looked at on `steps` evenly spaced dates, the last at maturity. If it is
    watched between them too, pass `continuous=True`, which has no time-step bias at any number
    of steps.
    """
    option = as_contract(spot, strike, rate, volatility, maturity, kind)
    study = Study(option, as_dates(steps, "steps"), n, confidence, rng)
    level, continuous = as_price(level, "level"), as_flag(continuous, "continuous")
    if direction is not None:
        check_choice(direction, "direction", ("down", "up"))
        if option.spot <= level if direction == "down" else option.spot >= level:
            return study.exact(0.0)
    if level == option.spot:
        raise ValueError(
            f"level={level:g} equals spot, so the option is cancelled already; use a level "
            "below or above it"
        )
    if option.sign * (level - option.spot) > 0 and option.sign * (level - option.strike) <= 0:
        return study.exact(0.0)  # no path can pay without reaching the level first

    def payoff(x: Floats) -> Floats:
        return option.payoff(np.exp(x[-1])) * option.survival(x, level, continuous)

    return study.price(payoff, "Brownian bridge" if continuous else "plain")
