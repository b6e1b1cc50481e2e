"""The error of any statistic, by resampling the data (lessons 04 and 05)."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from mclearn._bootstrap import doubts, intervals
from mclearn._bootstrap import fast_resampling as resampling
from mclearn._bootstrap.dependence import dependent
from mclearn._bootstrap.readings import read
from mclearn._estimate import Estimate, warn
from mclearn._support.doubts import warn_constant
from mclearn._support.inputs import (
    Floats,
    Seed,
    as_count,
    as_fraction,
    as_generator,
    check_choice,
    check_fits,
)
from mclearn._support.moments import standardize

METHODS = ("bca", "percentile", "basic", "normal", "studentized")


@dataclass(frozen=True, repr=False)
class BootstrapEstimate(Estimate):
    """An Estimate that keeps its `replicates`: the statistic of each resample."""

    replicates: Floats = field(compare=False)

    @property
    def bias(self) -> float:
        """The average error of a replicate, with `value` as the truth."""
        return standardize(self.replicates).mean - self.value

    @property
    def mse(self) -> float:
        """The mean squared error of a replicate, with `value` as the truth."""
        return float(np.mean(np.square(self.replicates - self.value)))


def bootstrap(
    data: Any,
    statistic: Callable[..., Any],
    *,
    n_resamples: int = 9999,
    block_size: int | None = None,
    size: int | None = None,
    rng: Seed = None,
    method: str | None = None,
    confidence: float = 0.95,
) -> BootstrapEstimate:
    """Estimate the error of `statistic(data)` by drawing rows of `data` with replacement.

    `statistic` gets a float array of rows and returns one number. If it takes `axis`, it gets
    many resamples at once. `np.mean` and `np.median` have faster paths still. Integers and
    booleans stay so if the statistic needs that. On a pandas object it means what it means in
    pandas, unless it works only on the array; if the two give different values, a warning says so.

    `method` is "bca" (the default), "percentile", "basic", "normal" or "studentized". The last
    bootstraps every resample in turn, at 50 times the cost, unless the statistic is `np.mean`.

    For rows in time order, `block_size` draws circular blocks of that many neighbours; the
    default method is then "percentile". `size` is the number of rows in a resample. The
    replicates, errors and interval then describe a study of that size, not the one in hand.

    The result also has `replicates`, `bias` and `mse`. Warns if the rows are few, dependent
    or dominated by a handful, and if some resamples give no finite value.
    """
    # NumPy would complain of every NaN. They are counted, and reported once.
    quietly = partial(warnings.catch_warnings, action="ignore", category=RuntimeWarning)
    with quietly():
        data, theta, numbers = reading = read(data, statistic)
    n, rng, confidence = len(data), as_generator(rng), as_fraction(confidence, "confidence")
    count = as_count(n_resamples, "n_resamples", minimum=2)
    size = n if size is None else as_count(size, "size")
    check_fits(count, "n_resamples", bytes_each=64)
    check_fits(size, "size", bytes_each=32 * data[0].size)
    block, method = _block_and_method(block_size, method, n)

    with quietly():
        if method == "studentized":
            drawn, errors = resampling.replicates_with_errors(
                data, theta, count, size, block, rng
            )
        else:
            drawn = resampling.replicates(data, theta, count, size, block, rng)
        # The other methods need the jackknife only to spot skew, and a rough one will do.
        groups = 1000 if method == "bca" else 100
        jackknife = (
            resampling.jackknife(data, theta, groups, rng) if block == 1 else np.empty(0)
        )
        dependence = dependent(reading, block)

    usable = _finite(drawn)
    value, replicates = theta.value, drawn[usable]
    replicates.flags.writeable = False
    se, a = standardize(replicates).s, intervals.acceleration(jackknife)
    if np.all(data == data[0]):
        warn_constant(n)
        return BootstrapEstimate(value, 0, value, value, confidence, n, method, replicates)

    if se == 0:
        low = high = value
    elif method == "bca":
        low, high = intervals.bca(value, se, replicates, a * (n / size) ** 0.5, confidence)
    elif method == "percentile":
        low, high = intervals.percentile(replicates, confidence)
    elif method == "basic":
        low, high = intervals.basic(value, replicates, confidence)
    elif method == "normal":
        low, high = intervals.normal(value, se, confidence)
    else:
        low, high = intervals.studentized(value, se, replicates, errors[usable], confidence)

    for reason in (
        doubts.no_width(value, low, high) or doubts.one_sided(value, se, replicates),
        doubts.too_few_rows(n, block) or doubts.skewed(a, numbers, n),
        dependence,
        doubts.too_few_resamples(len(replicates), confidence),
        doubts.larger_than_data(n, size),
    ):
        if reason:
            warn(reason)
    return BootstrapEstimate(value, se, low, high, confidence, n, method, replicates)


def _block_and_method(block_size: int | None, method: str | None, n: int) -> tuple[int, str]:
    if method is None:
        method = "bca" if block_size is None else "percentile"
    check_choice(method, "method", METHODS)
    block = 1 if block_size is None else as_count(block_size, "block_size")
    if block > n:
        raise ValueError(
            f"block_size={block:,} is longer than the {n:,} rows of data; "
            f"use about the square root of their number, {round(n**0.5):,}"
        )
    if block > 1 and method == "bca":
        raise ValueError(
            f"method='bca' needs independent rows, but block_size={block:,} says that they "
            "are not; use method='percentile'"
        )
    return block, method


def _finite(replicates: Floats) -> Any:
    """Which replicates can be used. Says how many cannot."""
    usable = np.isfinite(replicates)
    failed = f"statistic gave NaN or infinity on {np.sum(~usable):,} of the {len(usable):,}"
    if usable.sum() < 2:
        raise ValueError(f"{failed} resamples; make it cope with repeated and missing rows")
    if not usable.all():
        warn(
            f"{failed} resamples. The result describes only the others, and may understate "
            "the error. Use more data, or a statistic that every resample has"
        )
    return usable
