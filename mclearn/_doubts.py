"""What the methods of lessons 07 and 09 share: a t interval, and the signs that it may fail."""

import math
import reprlib
import sys
from typing import Any

from mclearn._estimate import Estimate, warn
from mclearn._mean import t_multiplier
from mclearn._running import Running

ROUNDING = 16 * sys.float_info.epsilon  # relative differences below this are arithmetic's own


def t_interval(
    value: float, se: float, degrees_of_freedom: int, confidence: float, n: int, method: str
) -> Estimate:
    half = t_multiplier(confidence, degrees_of_freedom) * se
    return Estimate(value, se, value - half, value + half, confidence, n, method)


def is_dominated(terms: Running) -> bool:
    """The skewness rule of `estimate_mean`.

    It also catches a rare event with fewer than about 25 hits, and most infinite variances.
    """
    beyond_chance = abs(terms.skewness) > 3 * math.sqrt(6 / terms.n)
    return beyond_chance and terms.n < 25 * terms.skewness**2


def warn_if_dominated(terms: Running, n: int) -> None:
    """`n` is the number of runs that it took to make the terms."""
    if is_dominated(terms):
        needed = 25 * terms.skewness**2 * n / terms.n
        warn(
            f"a few of the {n:,} runs carry most of the spread (skewness "
            f"{terms.skewness:.1f}), so the interval may miss more often than it says. Use at "
            f"least {needed:,.0f} runs; if this warning stays, the variance may be infinite"
        )


def warn_exact(evidence: str) -> None:
    warn(
        f"{evidence}, so the error comes out as almost zero. That is right only if the method "
        "is exact for this output; if the output has a jump or a kink that few runs reach, "
        "make more runs"
    )


def check_function(f: Any, name: str, example: str) -> None:
    if not callable(f):
        raise TypeError(
            f"{name}={reprlib.repr(f)} is not a function; pass one such as {example}"
        )
