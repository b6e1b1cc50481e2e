"""Five ways to turn bootstrap replicates into an interval (lessons 04 and 04b)."""

import math

import numpy as np
from scipy import special

from mclearn._estimate import warn
from mclearn._support.inputs import Floats
from mclearn._support.moments import standardize
from mclearn._support.multipliers import z_multiplier

Limits = tuple[float, float]


def normal(value: float, se: float, confidence: float) -> Limits:
    half = z_multiplier(confidence) * se
    return value - half, value + half


def percentile(replicates: Floats, confidence: float) -> Limits:
    low, high = np.quantile(replicates, [(1 - confidence) / 2, (1 + confidence) / 2])
    return low, high


def basic(value: float, replicates: Floats, confidence: float) -> Limits:
    low, high = percentile(replicates, confidence)
    return value - (high - value), value - (low - value)


def bca(value: float, se: float, replicates: Floats, a: float, confidence: float) -> Limits:
    """The percentile interval, at levels corrected for bias and for the acceleration `a`."""
    below, above = shares_beyond(value, se, replicates)
    least = 0.5 / len(replicates)  # keeps z0 finite when every replicate lies to one side
    z0 = special.ndtri(np.clip((1 + below - above) / 2, least, 1 - least))  # ties count half
    z = z0 + np.array([-1, 1]) * z_multiplier(confidence)
    # Where 1 − a·z reaches zero, the level has run off the end of the replicates.
    levels = special.ndtr(z0 + z / np.maximum(1 - a * z, 1e-9))
    if min(levels[0], 1 - levels[1]) * (len(replicates) + 1) < 0.5:
        warn(
            f"a BCa limit lies beyond the most extreme of the {len(replicates):,} replicates, "
            "so the interval is cut short. Raise n_resamples, or use more data"
        )
    low, high = np.quantile(replicates, levels)
    return low, high


def studentized(
    value: float, se: float, replicates: Floats, errors: Floats, confidence: float
) -> Limits:
    """Read the multipliers from the resamples' own t values, not from Student's table."""
    flat = errors <= 1e-12 * se
    if flat.any():
        warn(
            f"{flat.sum():,} of the {len(flat):,} resamples have no spread, so their t is "
            "infinite, and a limit may be too. Use more data, or another method"
        )
    with np.errstate(divide="ignore", invalid="ignore"):
        t = np.where(replicates == value, 0, (replicates - value) / np.where(flat, 0, errors))
    tail = (1 - confidence) / 2
    # Whole ranks, since there is no halfway to infinity.
    lowest, highest = (
        np.quantile(t, tail, method="lower"),
        -np.quantile(-t, tail, method="lower"),
    )
    return value - highest * se, value - lowest * se


def acceleration(jackknife: Floats) -> float:
    """How fast the standard error changes with the truth, from the skew of the jackknife."""
    usable = jackknife[np.isfinite(jackknife)]
    if len(usable) < len(jackknife):
        warn(
            f"statistic gave NaN or infinity on {len(jackknife) - len(usable):,} of the "
            f"{len(jackknife):,} samples with rows left out, so it hangs on very few rows. "
            "Use more data"
        )
    if len(usable) < 2 or np.ptp(usable) == 0:
        return 0.0
    z = standardize(usable).z
    return float(-np.sum(z * z * z) / (6 * math.pow(np.sum(z * z), 1.5)))


def shares_beyond(value: float, se: float, replicates: Floats) -> tuple[float, float]:
    """The shares below and above `value`. A difference as small as rounding is a tie."""
    gap = replicates - value
    return float(np.mean(gap < -1e-6 * se)), float(np.mean(gap > 1e-6 * se))
