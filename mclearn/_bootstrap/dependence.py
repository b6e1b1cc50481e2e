"""Are neighbouring rows alike, in a way that matters to the statistic?"""

import math
from collections.abc import Iterator

import numpy as np

from mclearn._bootstrap.readings import Reading
from mclearn._support.doubts import MAY_MISS, dependence, is_sorted
from mclearn._support.inputs import Floats
from mclearn._support.moments import standardize

_FALSE_ALARM = 0.002
_STRETCHES, _STRETCH = 20, 100  # of a long series, only so many blocks are left out in turn


def dependent(reading: Reading, block: int) -> str:
    """The reason for doubt, or "". With blocks, it is neighbouring blocks that must not be alike.

    Rows may be alike in their values, or only in how far they stray, as market returns are.
    That is quick to see. But a statistic may use neither, so the statistic has the last word.
    """
    numbers, count = reading.numbers, len(reading.rows) // block
    if count < 15:
        return ""
    one_column = numbers.ndim == 1 and len(numbers) > 0
    row_numbers = one_column and reading.rows.dtype.kind == "i" and np.all(np.diff(numbers) > 0)
    if one_column and is_sorted(numbers) and not row_numbers:
        return ""
    what, r = next(_likenesses(numbers, block, count), ("", 0.0))
    if one_column and what == "values" and not row_numbers:
        return _advice("values of", r, block, count)
    if one_column and reading.statistic.function in (np.mean, np.median):
        return ""
    if not (what or row_numbers or not numbers.size):
        return ""
    if not (of_influence := _correlation_of_influence(reading, block, count)):
        return ""
    if one_column and what == "sizes":
        return _advice("sizes of", r, block, count)
    return _advice("effects on the statistic of", of_influence, block, count)


def _likenesses(numbers: Floats, block: int, count: int) -> Iterator[tuple[str, float]]:
    table = numbers.reshape(len(numbers), numbers.size // max(len(numbers), 1))
    columns = [column for column in table.T if np.ptp(column) > 0]
    for column in columns:
        z = standardize(column).z.clip(-3, 3)  # two outliers may be neighbours by luck
        for what, x in {"values": z, "sizes": np.abs(z)}.items():
            means = x[: count * block].reshape(count, block).mean(axis=1)
            if r := dependence(means, _FALSE_ALARM / len(columns)):
                yield what, r


def _correlation_of_influence(reading: Reading, block: int, count: int) -> float:
    """Leave out each block in turn. Do neighbours move the statistic in the same way?"""
    blocks = np.arange(count)
    if count > _STRETCHES * _STRETCH:
        starts = np.linspace(0, count - _STRETCH, _STRETCHES).astype(int)
        blocks = (starts[:, None] + np.arange(_STRETCH)).ravel()
    without = (
        np.delete(reading.rows, slice(k * block, (k + 1) * block), axis=0) for k in blocks
    )
    values = np.array([reading.statistic.of(rows) for rows in without])
    values = values[np.isfinite(values)]
    if len(values) < 15 or is_sorted(values):
        return 0.0
    return dependence(standardize(values).z.clip(-3, 3), _FALSE_ALARM, widespread=2.6)


def _advice(what: str, r: float, block: int, count: int) -> str:
    if block > 1:
        return (
            f"the {what} neighbouring blocks are correlated ({r:.2f}), {MAY_MISS}. "
            f"Use a block_size well above {block:,}"
        )
    return (
        f"the {what} neighbouring rows are correlated ({r:.2f}), {MAY_MISS}. If the "
        f"rows are in time order, pass block_size, such as {round(math.sqrt(count))}"
    )
