"""The mean, spread and shape of a sample, computed without losing digits."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mclearn._support.inputs import Floats


class Standardized(NamedTuple):
    """A sample written as y = mean + s * z. A constant sample has s = 0 and z = 0."""

    mean: float
    s: float
    z: Floats


def standardize(y: NDArray[Any]) -> Standardized:
    """Subtract first and square afterwards: lesson 03 shows what the other order costs."""
    smallest = y.min()
    width = y.max().item() - smallest.item()
    if width == 0:
        return Standardized(float(smallest), 0.0, np.zeros(len(y)))
    if math.isinf(width):
        raise ValueError("the values span more than a float can hold; use larger units")

    if y.dtype.kind == "f":
        above = y - smallest
    else:  # unsigned 64-bit differences are exact for every integer type
        above = y.astype(np.uint64) - smallest.astype(np.uint64)
    unit = above / float(width)  # between 0 and 1, so no square overflows or vanishes
    s = unit.std(ddof=1)
    largest = np.abs(y, dtype=float).max()
    scale = 2.0 ** (math.frexp(largest)[1] - 1)  # dividing by a power of two rounds nothing
    mean = np.mean(y / scale) * scale
    return Standardized(float(mean), float(s * width), (unit - unit.mean()) / s)
