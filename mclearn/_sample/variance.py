"""The error of a variance and of a standard deviation (lesson 03)."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from mclearn._estimate import Estimate, warn
from mclearn._support.doubts import MAY_MISS, is_skewed, warn_constant, warn_if_dependent
from mclearn._support.inputs import Floats, as_fraction, as_sample, check_choice
from mclearn._support.moments import standardize
from mclearn._support.multipliers import z_multiplier

# Each method gives the standard error and the two limits as multiples of s².
Factors = tuple[float, float, float]


def estimate_variance(
    y: ArrayLike, *, method: str = "bonett", confidence: float = 0.95
) -> Estimate:
    """Estimate Var(Y) from independent runs by s², which divides by n − 1.

    "bonett" allows for the sample's kurtosis and works on a log scale. It needs 5 values; with
    fewer it warns and gives "chi2", which is exact for normal outputs and wrong for others at
    any n. "normal" is s² ± z·se, with se from the sample's fourth moment, cut off at 0.
    Warns if the sample is constant, is visibly dependent, or has tails too heavy for the method.
    """
    s, (se, low, high), confidence, n, method = _analyse(y, method, confidence)
    s2 = s * s
    if s > 0 and not sys.float_info.min < s2 < math.inf:
        raise ValueError(
            f"y has standard deviation {s:.3g}, whose square a float cannot hold; "
            "change the units, or use estimate_std"
        )
    return Estimate(s2, s2 * se, s2 * low, s2 * high, confidence, n, method)


def estimate_std(y: ArrayLike, *, method: str = "bonett", confidence: float = 0.95) -> Estimate:
    """Estimate σ by s. The limits are the square roots of those of `estimate_variance`."""
    s, (se, low, high), confidence, n, method = _analyse(y, method, confidence)
    return Estimate(s, s * se / 2, s * low**0.5, s * high**0.5, confidence, n, method)


def chi2(z: Floats, confidence: float) -> Factors:
    df, tail = len(z) - 1, (1 - confidence) / 2
    return math.sqrt(2 / df), df / special.chdtri(df, tail), df / special.chdtri(df, 1 - tail)


def normal(z: Floats, confidence: float) -> Factors:
    se = relative_se(_kurtosis(z), len(z))
    half = z_multiplier(confidence) * se
    return se, max(1 - half, 0.0), 1 + half


def bonett(z: Floats, confidence: float) -> Factors:
    n, k = len(z), z_multiplier(confidence)
    if k > 0.9 * n:
        raise ValueError(
            f"confidence={confidence} is too high for Bonett's interval on {n} values; "
            "lower it, or make more runs"
        )
    # A small sample understates its kurtosis; measuring from a trimmed mean makes up for some.
    cut = min(int(n / (2 * math.sqrt(n - 4))), (n - 1) // 2)
    kurtosis = _kurtosis(z, centre=np.sort(z)[cut : n - cut].mean())
    c = n / (n - k)  # evens out the misses on the two sides
    half = k * c * math.sqrt((kurtosis - (n - 3) / n) / (n - 1))
    return relative_se(_kurtosis(z), n), c * math.exp(-half), c * math.exp(half)


INTERVALS = {"bonett": bonett, "chi2": chi2, "normal": normal}


def relative_se(kurtosis: float, n: int) -> float:
    """The standard error of s², divided by σ²."""
    return math.sqrt((kurtosis - (n - 3) / (n - 1)) / n)


def _kurtosis(z: Floats, centre: float = 0.0) -> float:
    return float(np.mean(np.square(z - centre) ** 2) / np.mean(z**2) ** 2)


def _analyse(
    y: ArrayLike, method: str, confidence: float
) -> tuple[float, Factors, float, int, str]:
    check_choice(method, "method", tuple(INTERVALS))
    confidence = as_fraction(confidence, "confidence")
    _, s, z = standardize(as_sample(y))
    n = len(z)
    if s == 0:
        warn_constant(n)
        return s, (0.0, 0.0, 0.0), confidence, n, method
    if method == "bonett" and n < 5:
        warn(
            f"{n} values are too few to judge the tails, so this is the chi2 interval, which "
            "holds only for normal outputs. Make more runs"
        )
        method = "chi2"
    _warn_if_heavy_tailed(z, method)
    warn_if_dependent(z, sizes=np.minimum(np.abs(z), 3))
    return s, INTERVALS[method](z, confidence), confidence, n, method


def _warn_if_heavy_tailed(z: Floats, method: str) -> None:
    n, kurtosis = len(z), _kurtosis(z)
    # A normal sample's kurtosis is 3, give or take sqrt(24 / n), with a long upper tail.
    heavy = kurtosis > 3 + max(5 * math.sqrt(24 / n), 0.5)
    # In a small sample, skew shows a long tail sooner than kurtosis does.
    if not (heavy or (kurtosis > 3.5 and is_skewed(float(np.mean(z * z * z)), n))):
        return
    if method == "chi2":
        warn(
            f"the sample's kurtosis is {kurtosis:.1f}, not a normal output's 3, so the chi2 "
            "interval is too narrow. Use method='bonett'"
        )
    elif n < 50 * kurtosis:
        warn(
            f"the sample's tails are too heavy (kurtosis {kurtosis:.1f}) for {n:,} runs, "
            f"{MAY_MISS}. Make more runs"
        )
