"""Call the user's statistic on one sample, or on many at once if it allows that."""

import inspect
import numbers
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from mclearn._support.inputs import Floats


class Statistic:
    """A function of a sample, with `value`, what it gives on the data themselves."""

    def __init__(
        self, function: Callable[..., Any], data: Floats, batches: bool = True
    ) -> None:
        self.function = function
        axis = axis_parameter(function)
        self._keywords = {"axis": 0} if axis and axis.default is axis.empty else {}
        self.value = self.of(data.copy())  # a copy, since it may sort in place
        if not np.isfinite(self.value):
            raise ValueError(
                f"statistic gives {self.value} on the data themselves; it must give a finite "
                "number. Look for an empty selection, a division by zero or an overflow"
            )
        self._batched = batches and axis is not None and self._batches_agree(data)

    def of(self, sample: Floats) -> float:
        result = self.function(sample, **self._keywords)
        if isinstance(result, np.ndarray) and result.ndim == 0:
            result = result[()]
        if isinstance(result, numbers.Real | np.bool_):
            return float(result)
        if isinstance(result, np.ndarray | list | tuple):
            raise ValueError(
                f"statistic returned an array or sequence, {reprlib.repr(result)}; it must "
                "return one number, so pick one entry and bootstrap each in turn"
            )
        raise TypeError(f"statistic returned {reprlib.repr(result)}; it must return one number")

    def of_each(self, samples: Floats) -> Floats:
        """One value for each of samples[0], samples[1], …"""
        if self._batched:
            return np.asarray(self.function(samples, axis=1), dtype=float)
        return np.array([self.of(sample) for sample in samples])

    def _batches_agree(self, data: Floats) -> bool:
        """A function may take `axis` and mean something else by it, so try it out first."""
        rows = np.arange(len(data))
        samples = data[np.array([rows, rows // 2, rows[::-1] // 2 * 2])]
        try:
            singly = [self.of(sample.copy()) for sample in samples]
            together = np.asarray(self.function(samples, axis=1), dtype=float)
        except Exception:  # one call a sample still works, and will raise any real fault
            return False
        return together.shape == (3,) and np.allclose(together, singly, 1e-9, 0, equal_nan=True)


def axis_parameter(function: Callable[..., Any]) -> inspect.Parameter | None:
    try:
        return inspect.signature(function).parameters.get("axis")
    except (TypeError, ValueError):  # some built-in functions have no signature
        return None
