"""Resampling the plain way, for any statistic. `fast_resampling` has the short cuts."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mclearn._bootstrap.statistic import Statistic
from mclearn._support.inputs import Floats
from mclearn._support.moments import standardize
from mclearn._support.progress import progress

_BATCH = 131_072  # values at a time, so that they stay in the processor's cache
INNER = 50  # resamples of each resample, to find its own standard error


def batch_size(values_each: int) -> int:
    return max(_BATCH // values_each, 1)


def batches(count: int, values_each: int) -> Iterator[int]:
    """Split `count` resamples into batches, so that memory does not grow with their number."""
    most = batch_size(values_each)
    if count <= most:
        yield count
        return
    with progress(count, "resamples") as bar:
        for done in range(0, count, most):
            yield min(most, count - done)
            bar.update(most)


def uniform_rows(n: int, shape: tuple[int, int], rng: Generator) -> NDArray[Any]:
    """The distribution of `rng.integers(n, size=shape)`, from fewer random bits.

    Each 64-bit draw is cut into four pieces. A piece's 65,536 values are dealt out equally
    among the n rows, and a piece that hits one of the few left over is drawn again.
    """
    total = math.prod(shape)
    if not 1 < n <= 8192 or total < 8192:
        return rng.integers(n, size=shape)
    words = rng.integers(2**64, size=-(-total // 4), dtype=np.uint64)
    rows = words.astype("<u8", copy=False).view("<u2")[:total] // (65_536 // n)
    again = np.flatnonzero(rows >= n)
    rows[again] = rng.integers(n, size=len(again))
    return rows.reshape(shape)


def draw_rows(n: int, count: int, size: int, block: int, rng: Generator) -> NDArray[Any]:
    """Row numbers for `count` resamples of `size` rows, in circular blocks of `block` rows."""
    starts = uniform_rows(n, (count, math.ceil(size / block)), rng)
    if block == 1:
        return starts
    rows = (starts[:, :, None] + np.arange(block)).reshape(count, -1)[:, :size]
    return np.where(rows < n, rows, rows - n)  # past the end, carry on from the beginning


def resamples(
    data: Floats, count: int, size: int, block: int, rng: Generator
) -> Iterator[Floats]:
    """Batches of resamples, each resample along the first axis."""
    for batch in batches(count, size * data[0].size):
        yield data.take(draw_rows(len(data), batch, size, block, rng), axis=0)


def replicates(
    data: Floats, statistic: Statistic, count: int, size: int, block: int, rng: Generator
) -> Floats:
    """The statistic of each of `count` resamples."""
    drawn = resamples(data, count, size, block, rng)
    return np.concatenate([statistic.of_each(batch) for batch in drawn])


def replicates_with_errors(
    data: Floats, statistic: Statistic, count: int, size: int, block: int, rng: Generator
) -> tuple[Floats, Floats]:
    """The statistic of each resample, and its standard error from a bootstrap of its own."""
    values, errors = [], []
    for batch in resamples(data, count, size, block, rng):
        for sample in batch:
            errors.append(spread(replicates(sample, statistic, INNER, size, block, rng)))
        values.append(statistic.of_each(batch))
    return np.concatenate(values), np.array(errors)


def spread(values: Floats) -> float:
    usable = values[np.isfinite(values)]
    return standardize(usable).s if len(usable) > 1 else 0.0


def jackknife(data: Floats, statistic: Statistic, groups: int, rng: Generator) -> Floats:
    """The statistic with each row left out in turn.

    With more rows than `groups`, a random group is left out at a time. That shows the same
    skew, and keeps the cost from growing as n².
    """
    n = len(data)
    if n > groups:
        group = rng.permutation(n) % groups
        return np.array([statistic.of(data.compress(group != g, 0)) for g in range(groups)])
    values, done, kept = [], 0, np.arange(n - 1)
    for batch in batches(n, data.size):
        left_out = np.arange(done, done + batch)[:, None]
        values.append(statistic.of_each(data.take(kept + (kept >= left_out), axis=0)))
        done += batch
    return np.concatenate(values)
