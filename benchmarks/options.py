"""Time the option pricers beside QuantLib's, and measure their memory and its growth with n.

Both libraries use pseudo-random paths on one core, and the geometric control for the Asian
option. QuantLib's memory is outside Python, so each peak is that of a whole fresh process.
"""

import math
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import QuantLib as ql
from timing import race

from mclearn.models import options

SPOT, RATE, VOLATILITY = 100, 0.05, 0.2
TODAY, DAYS = ql.Date(1, 1, 2025), ql.Actual360()  # so that 30 days are exactly a twelfth
Priced = tuple[float, float]  # a price and its standard error


def our_european(n: int) -> Priced:
    price = options.european(SPOT, 110, RATE, VOLATILITY, 0.5, n=n, rng=1)
    return price.value, price.se


def our_asian(se: float) -> Priced:
    """The time includes a pilot, as QuantLib's includes finding its own number of paths."""
    study = partial(options.asian, SPOT, 100, RATE, VOLATILITY, 1, fixings=12)
    pilot = study(n=10_000, rng=0)
    price = study(n=math.ceil(1.2 * pilot.n * (pilot.se / se) ** 2), rng=1)
    return price.value, price.se


def market() -> ql.BlackScholesProcess:
    ql.Settings.instance().evaluationDate = TODAY
    volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), VOLATILITY, DAYS)
    return ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(SPOT)),
        ql.YieldTermStructureHandle(ql.FlatForward(TODAY, RATE, DAYS)),
        ql.BlackVolTermStructureHandle(volatility),
    )


def their_european(n: int) -> Priced:
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, 110)
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(TODAY + 180))
    option.setPricingEngine(
        ql.MCEuropeanEngine(market(), "pseudorandom", timeSteps=1, requiredSamples=n, seed=1)
    )
    return option.NPV(), option.errorEstimate()


def their_asian(se: float) -> Priced:
    dates = [TODAY + 30 * month for month in range(1, 13)]
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, 100)
    option = ql.DiscreteAveragingAsianOption(
        ql.Average.Arithmetic, 0.0, 0, dates, payoff, ql.EuropeanExercise(dates[-1])
    )
    option.setPricingEngine(
        ql.MCDiscreteArithmeticAPEngine(
            market(), "pseudorandom", controlVariate=True, requiredTolerance=se, seed=1
        )
    )
    return option.NPV(), option.errorEstimate()


def with_peak(call: Callable[[], object]) -> tuple[object, float]:
    result = call()
    unit = 1 if sys.platform == "darwin" else 1024
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def in_fresh_process(call: Callable[[], object]) -> tuple[object, float]:
    """What the call returns, and the peak megabytes of the process that made it."""
    # A spawned process would inherit this one's peak; one from the fork server does not.
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(with_peak, call).result()


def compare(job: str, rivals: dict[str, Callable[[], Priced]], rounds: int) -> dict[str, float]:
    seconds = {name: timing.best for name, timing in race(rivals, rounds).items()}
    for name, call in rivals.items():
        (price, se), peak = in_fresh_process(call)
        print(
            f"{job:28}{name:10}{seconds[name]:9.3f}{peak:9.0f}{price:10.4f}{se:9.5f}",
            flush=True,
        )
    return seconds


def main() -> None:
    _, idle = in_fresh_process(partial(our_european, 1000))
    print(
        f"QuantLib {ql.__version__}. A process with both libraries loaded holds {idle:.0f} MB."
    )
    print(f"{'job':28}{'library':10}{'best s':>9}{'peak MB':>9}{'price':>10}{'se':>9}")
    european, asian = [], []
    for n, rounds in ((10**6, 5), (10**7, 2)):
        rivals = {"mclearn": partial(our_european, n), "QuantLib": partial(their_european, n)}
        european.append(compare(f"European, {n:,} paths", rivals, rounds))
    compare("European, 100,000,000 paths", {"mclearn": partial(our_european, 10**8)}, 1)
    for se, rounds in ((1e-3, 5), (1e-3 / 10**0.5, 2)):  # ten times the paths
        rivals = {"mclearn": partial(our_asian, se), "QuantLib": partial(their_asian, se)}
        asian.append(compare(f"Asian, to se {se:.5f}", rivals, rounds))

    print()
    for job, (small, large) in {"European": european, "Asian": asian}.items():
        growth = ", ".join(f"{name} {large[name] / small[name]:.1f}x" for name in small)
        print(
            f"{job}: {small['QuantLib'] / small['mclearn']:.1f}x as fast as QuantLib. "
            f"Time at ten times the paths: {growth}."
        )
    print("Targets: the European at least 8x as fast, and 100,000,000 paths in under 200 MB.")


if __name__ == "__main__":
    main()
