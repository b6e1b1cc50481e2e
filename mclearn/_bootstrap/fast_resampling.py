"""Short cuts for `np.mean` and `np.median` of one column.

Each draws from exactly the distribution of its namesake in `resampling`, and hands over to
that namesake when it has no short cut.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.random import Generator

from mclearn._bootstrap import resampling as plain
from mclearn._bootstrap.statistic import Statistic
from mclearn._support.batches import power_of_two
from mclearn._support.cores import cores
from mclearn._support.inputs import Floats
from mclearn._support.moments import standardize
from mclearn._support.progress import progress

_LARGE = 4_000_000  # draws, above which threads repay their cost
_PARTS = 8  # always as many, so that the result does not depend on the number of cores
_SPACE = 131_072  # draws at a time
_GROUP = 4096  # values, which fit the processor's fastest cache


def replicates(
    data: Floats, statistic: Statistic, count: int, size: int, block: int, rng: Generator
) -> Floats:
    if data.ndim == 1 and statistic.function is np.mean:
        if block == 1:
            return (_many_means if count * size >= _LARGE else _means)(data, count, size, rng)
        return _block_means(data, count, size, block, rng)
    if data.ndim == 1 and statistic.function is np.median and block == 1:
        return _medians(data, count, size, rng)
    return plain.replicates(data, statistic, count, size, block, rng)


def replicates_with_errors(
    data: Floats, statistic: Statistic, count: int, size: int, block: int, rng: Generator
) -> tuple[Floats, Floats]:
    """The bootstrap standard error of a mean is known exactly, so it needs no inner loop."""
    if not (data.ndim == 1 and statistic.function is np.mean and block == 1):
        return plain.replicates_with_errors(data, statistic, count, size, block, rng)
    unit = standardize(data).s or 1.0  # in these units no square overflows or vanishes
    means, spreads = [], []
    for batch in plain.resamples(data, count, size, block, rng):
        means.append(batch.mean(axis=1))
        # Measured from its first value, a constant resample has a spread of exactly zero.
        spreads.append(((batch - batch[:, :1]) / unit).std(axis=1))
    return np.concatenate(means), np.concatenate(spreads) * (unit / math.sqrt(size))


def jackknife(data: Floats, statistic: Statistic, groups: int, rng: Generator) -> Floats:
    n = len(data)
    if data.ndim == 1 and statistic.function is np.mean:
        return statistic.value + (statistic.value - data) / (n - 1)
    if data.ndim == 1 and statistic.function is np.median:
        # Leaving out a value moves each of those above it down by one place.
        ordered, left_out = np.sort(data), np.arange(n)
        lower, upper = (ordered[k + (left_out <= k)] for k in ((n - 2) // 2, (n - 1) // 2))
        return (lower + upper) / 2
    return plain.jackknife(data, statistic, groups, rng)


def _means(y: Floats, count: int, size: int, rng: Generator) -> Floats:
    """Gather every batch into the same space, which therefore never leaves the cache."""
    totals, space = [], np.empty((min(plain.batch_size(size), count), size))
    for batch in plain.batches(count, size):
        # No row number needs clipping, but in this mode NumPy writes straight into `out`.
        picks = y.take(
            plain.uniform_rows(len(y), (batch, size), rng), out=space[:batch], mode="clip"
        )
        totals.append(np.einsum("ij->i", picks))  # row sums, faster than picks.sum(axis=1)
    return np.concatenate(totals) / size


def _many_means(y: Floats, count: int, size: int, rng: Generator) -> Floats:
    """Share the resamples among threads, each part with a random stream of its own."""
    counts = [len(part) for part in np.array_split(np.arange(count), min(_PARTS, count))]
    seeds = rng.integers(2**63, size=(len(counts), 2))
    streams = [Generator(np.random.SFC64(seed)) for seed in seeds]  # NumPy's fastest
    totals, pool = [], ThreadPoolExecutor(cores())
    try:
        with progress(count, "resamples") as bar:
            for part in pool.map(partial(_sums, y, size), counts, streams):
                totals.append(part)
                bar.update(len(part))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)  # so that Ctrl-C is obeyed
    return np.concatenate(totals) / size


def _sums(y: Floats, size: int, count: int, rng: Generator) -> Floats:
    """Cut y into groups whose lengths are powers of two, and resample one group at a time.

    How many of a resample's draws fall in the next group is binomial. Within a group, the low
    bits of a random word are then a row number, with nothing to divide or to draw again.
    """
    totals, left, start = np.zeros(count), np.full(count, size), 0
    rows, picks = np.empty(_SPACE, np.intp), np.empty(_SPACE)  # new memory is slow to touch
    while start < len(y):
        group = y[start : start + min(_GROUP, power_of_two(len(y) - start))]
        draws = rng.binomial(left, len(group) / (len(y) - start))
        left, start = left - draws, start + len(group)
        takers = np.flatnonzero(draws)
        most = max(len(rows) // max(draws.max(), 1), 1)
        if draws.max() > len(rows):
            rows, picks = np.empty(draws.max(), np.intp), np.empty(draws.max())
        for first in range(0, len(takers), most):
            batch = takers[first : first + most]
            ends = np.cumsum(draws[batch])
            total = ends[-1]
            words = rng.bit_generator.random_raw(-(-total // 4)).astype("<u8", copy=False)
            np.bitwise_and(words.view("<u2")[:total], len(group) - 1, out=rows[:total])
            group.take(rows[:total], out=picks[:total], mode="clip")
            totals[batch] += np.add.reduceat(picks[:total], ends - draws[batch])
    return totals


def _medians(y: Floats, count: int, size: int, rng: Generator) -> Floats:
    """Draw only the middle of each resample.

    A uniform u picks sorted(y)[floor(n·u)], so the k-th smallest pick comes from the k-th
    smallest of `size` uniforms, and that has the distribution Beta(k, size + 1 − k).
    """
    ordered, n, k = np.sort(y), len(y), (size + 1) // 2

    def pick(u: Floats) -> Floats:
        return ordered.take((n * u).astype(int), mode="clip")

    u = rng.beta(k, size + 1 - k, count)
    if size % 2:
        return pick(u)
    # The next is the least of the size − k uniforms that lie between u and 1.
    following = 1 - (1 - u) * rng.random(count) ** (1 / (size - k))
    return (pick(u) + pick(following)) / 2


def _block_means(y: Floats, count: int, size: int, block: int, rng: Generator) -> Floats:
    """Any block's sum is the difference of two running sums, so no block need be copied."""
    n, mean, blocks = len(y), y.mean(), math.ceil(size / block)
    last = size - (blocks - 1) * block
    # Deviations keep the running sum small, and with it the rounding error.
    running = np.cumsum(np.r_[0.0, y - mean, y[:block] - mean])
    whole, cut = (running[length : length + n] - running[:n] for length in (block, last))
    totals = []
    for batch in plain.batches(count, blocks):
        starts = rng.integers(n, size=(batch, blocks))
        totals.append(whole.take(starts[:, :-1]).sum(axis=1) + cut.take(starts[:, -1]))
    return mean + np.concatenate(totals) / size
