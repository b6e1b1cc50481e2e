"""The error of a probability (lesson 02)."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclearn._estimate import Estimate, warn
from mclearn._support.doubts import FOR_A_MEAN, warn_if_dependent
from mclearn._support.inputs import as_array, as_count, as_fraction, as_sample, check_choice
from mclearn._support.multipliers import z_multiplier


def estimate_probability(
    hits: ArrayLike, n: int | None = None, *, method: str = "wilson", confidence: float = 0.95
) -> Estimate:
    """Estimate a probability from an array of booleans, or from a count of hits and `n`.

    "wilson" covers close to the stated confidence, and "clopper-pearson" never below it.
    "wald" is the textbook p ± z·se, cut off at 0 and 1; it warns below 10 hits or non-hits.

    `se` is √(p(1 − p)/n). With 0 or n hits that is a false zero, so only "wald" keeps
    it. The others report 1/(n + 1), the p from which no hits is one standard error away.
    """
    check_choice(method, "method", tuple(INTERVALS))
    confidence = as_fraction(confidence, "confidence")
    count, n = _count_hits(hits, n)
    rarer = min(count, n - count)

    se = math.sqrt(count * (n - count) / n**3)
    if method == "wald" and rarer < 10:
        warn(
            f"with {count:,} hits in {n:,} runs the Wald interval cannot be trusted: it needs "
            "10 hits, and 10 runs that are not. Use method='wilson'"
        )
    elif rarer == 0:
        se = 1 / (n + 1)
    low, high = INTERVALS[method](count, n, confidence)
    return Estimate(count / n, se, low, high, confidence, n, method)


def wilson(count: int, n: int, confidence: float) -> tuple[float, float]:
    z = z_multiplier(confidence)
    centre = (count + z**2 / 2) / (n + z**2)
    half = z * math.sqrt(count * (n - count) / n + z**2 / 4) / (n + z**2)
    # Rounding can leave centre + half a hair from 1, which would shut out the estimate itself.
    return (centre - half if count > 0 else 0.0), (centre + half if count < n else 1.0)


def wald(count: int, n: int, confidence: float) -> tuple[float, float]:
    p = count / n
    half = z_multiplier(confidence) * math.sqrt(p * (1 - p) / n)
    return max(p - half, 0.0), min(p + half, 1.0)


def clopper_pearson(count: int, n: int, confidence: float) -> tuple[float, float]:
    # A binomial tail, read as a function of p, is a beta distribution function.
    tail = (1 - confidence) / 2
    low = special.betaincinv(count, n - count + 1, tail) if count > 0 else 0.0
    high = special.betainccinv(count + 1, n - count, tail) if count < n else 1.0
    return low, high


INTERVALS = {"wilson": wilson, "wald": wald, "clopper-pearson": clopper_pearson}


def _count_hits(hits: ArrayLike, n: int | None) -> tuple[int, int]:
    """The number of hits and of runs, as Python integers, which cannot overflow."""
    array = as_array(hits, "hits")
    if array.ndim == 0:
        if n is None:
            raise TypeError(f"hits={hits!s} is a single number; pass the number of runs n too")
        count, n = as_count(hits, "hits", minimum=0), as_count(n, "n")
        if count > n:
            raise ValueError(f"hits={count} is above n={n}; pass the count first, then n")
        return count, n

    flags = as_sample(array, "hits")
    others = flags[(flags != 0) & (flags != 1)]
    if others.size:
        raise ValueError(
            f"hits holds {others[0]}; pass True or False for each run, such as y > limit"
        )
    if n is not None and as_count(n, "n") != len(flags):
        raise ValueError(f"n={n}, but hits has {len(flags)} values; leave n out")
    warn_if_dependent(flags, FOR_A_MEAN)
    return int(np.count_nonzero(flags)), len(flags)
