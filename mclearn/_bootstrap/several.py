"""The bootstrap of a statistic of several samples (lesson 11)."""

import inspect
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from mclearn._bootstrap import resampling
from mclearn._bootstrap.readings import Reading, is_pandas, numbers_in
from mclearn._bootstrap.statistic import Statistic, axis_parameter
from mclearn._support.inputs import Floats, check_function, check_pairs


class Samples:
    """Samples and their statistic. A resample is given as row numbers, for each sample in turn."""

    def __init__(self, data: Any, function: Callable[..., Any]) -> None:
        if not isinstance(data, tuple | list) or len(data) < 2 or np.isscalar(data[0]):
            raise TypeError(
                "data is not several samples; pass a tuple (a, b), or leave paired out"
            )
        check_function(function, "statistic", "lambda a, b: a.mean() - b.mean()")
        self._function, self._axis = function, axis_parameter(function)
        self.numbers = [numbers_in(sample, f"data[{k}]") for k, sample in enumerate(data)]
        self._samples = [
            s if is_pandas(s) else x for s, x in zip(data, self.numbers, strict=True)
        ]
        self.sizes = [len(sample) for sample in self._samples]
        self._whole = [np.arange(n) for n in self.sizes]

    def paired(self) -> Reading:
        """All the samples as one, whose rows stay together."""
        check_pairs(**{f"data[{k}]": rows for k, rows in enumerate(self._whole)})
        statistic = self._of_rows(self._whole[0], lambda rows: [rows] * len(self.sizes))
        return Reading(self._whole[0], statistic, np.column_stack(self.numbers))

    def alone(self, k: int) -> Reading:
        """Sample k, with the others held as they are."""

        def with_others(rows: Any) -> list[Any]:
            fixed = (np.broadcast_to(w, (*rows.shape[:-1], len(w))) for w in self._whole)
            return [rows if j == k else whole for j, whole in enumerate(fixed)]

        return Reading(
            self._whole[k], self._of_rows(self._whole[k], with_others), self.numbers[k]
        )

    def replicates(
        self, count: int, block: int, rng: Generator, *, with_errors: bool, of: Any = None
    ) -> tuple[Floats, Floats]:
        """Resample each sample by itself. The errors come from resampling each resample."""
        of = of or self._whole
        values, errors = [], []
        for batch in resampling.batches(count, sum(self.sizes)):
            drawn = [r[resampling.draw_rows(len(r), batch, len(r), block, rng)] for r in of]
            values.append(self._joined.of_each(np.hstack(drawn)))
            for rows in zip(*drawn, strict=True) if with_errors else ():
                inner, _ = self.replicates(
                    resampling.INNER, block, rng, with_errors=False, of=rows
                )
                errors.append(resampling.spread(inner))
        return np.concatenate(values), np.array(errors)

    @cached_property
    def _joined(self) -> Statistic:
        """The statistic of all the samples' row numbers, end to end."""
        cuts, whole = np.cumsum(self.sizes)[:-1], np.concatenate(self._whole)

        def split(rows: Any) -> list[Any]:
            parts = np.split(rows, cuts, axis=-1)
            return [
                part % n for part, n in zip(parts, self.sizes, strict=True)
            ]  # its trial mixes them

        return self._of_rows(whole, split)

    def _of_rows(self, whole: Any, rows_of_each: Callable[[Any], Sequence[Any]]) -> Statistic:
        def of_rows(rows: Any, axis: int | None = None) -> Any:
            samples = map(_take, self._samples, rows_of_each(rows))
            if axis is None and (
                not self._axis or self._axis.default is not inspect.Parameter.empty
            ):
                return self._function(*samples)
            return self._function(*samples, axis=axis or 0)

        return Statistic(of_rows, whole, batches=bool(self._axis))


def joint_jackknife(jackknives: list[Floats]) -> Floats:
    """Each sample's leave-one-out values, put on one scale for BCa's acceleration."""
    usable = [values[np.isfinite(values)] for values in jackknives]
    scaled = [(v - v.mean()) * (len(v) - 1) / len(v) for v in usable if len(v)]
    lost = sum(map(len, jackknives)) - sum(map(len, usable))
    return np.concatenate([*scaled, np.full(lost, np.nan)])


def _take(sample: Any, rows: Any) -> Any:
    return sample.take(rows).reset_index(drop=True) if is_pandas(sample) else sample[rows]
