"""Make the runs of a model that is written for one run at a time (lesson 10)."""

import reprlib
from collections.abc import Callable
from typing import Any

import joblib
import numpy as np

from mclearn._estimate import warn
from mclearn._support.calls import check_takes
from mclearn._support.inputs import (
    Floats,
    Seed,
    as_count,
    as_generator,
    check_fits,
    check_function,
)
from mclearn._support.progress import progress

Model = Callable[[np.random.Generator], Any]


def simulate(model: Model, n: int, *, workers: int = 1, rng: Seed = None) -> Floats:
    """Call `model(rng)` for `n` independent runs, and return their outputs in order.

    If a run gives one number the result has shape (n,), and if it gives a tuple of k numbers,
    shape (n, k). Each run has a random stream of its own, so the result is the same for any
    number of `workers`. They are processes on this machine, and -1 means one for each core.
    Inside `with joblib.parallel_config(backend="dask")`, they are those of a Dask cluster.

    A run that fails raises RuntimeError, which gives its index and a way to repeat it. Warns
    if some runs give NaN or infinity, or if all give the same output.
    """
    check_function(model, "model", "lambda rng: rng.normal() ** 2")
    check_takes(model, "model", ("rng",), "it must make one run from that generator")
    n = as_count(n, "n")
    workers = -1 if workers == -1 else as_count(workers, "workers")
    check_fits(n, "n")
    seed = int(as_generator(rng).integers(2**63))

    # Enough pieces to keep the workers busy and the bar moving, and none of them large.
    size = min(max(n // 200, 1), 10_000)
    starts = range(0, n, size)
    tasks = (joblib.delayed(_runs)(model, seed, range(k, min(k + size, n))) for k in starts)
    outputs = None
    with progress(n, "runs") as bar, joblib.Parallel(workers, return_as="generator") as pool:
        for start, piece in zip(starts, pool(tasks), strict=True):
            if outputs is None:
                check_fits(n, "n", bytes_each=piece[0].nbytes)
                outputs = np.empty((n, *piece.shape[1:]))
            _check_shape(piece[0], outputs[0], seed, start)
            outputs[start : start + size] = piece
            bar.update(len(piece))
    assert outputs is not None
    _warn_if_doubtful(outputs.reshape(n, -1), seed)
    return outputs


def _runs(model: Model, seed: int, indices: range) -> Floats:
    rows: list[Any] = []
    for index in indices:
        try:
            output = model(np.random.default_rng([seed, index]))
        except Exception as error:
            raise RuntimeError(
                f"run {index} failed with {type(error).__name__}: {error}. {_repeat(seed, index)}"
            ) from error
        rows.append(output if type(output) is float else _as_numbers(output, seed, index))
        if type(output) is not float or type(rows[0]) is not float:
            _check_shape(rows[-1], rows[0], seed, index)
    return np.array(rows)


def _as_numbers(output: Any, seed: int, index: int) -> Floats:
    try:
        numbers = np.array(output)
    except ValueError:
        numbers = np.array(None)
    if numbers.dtype.kind not in "biuf" or numbers.ndim > 1 or not numbers.size:
        raise TypeError(
            f"model returned {reprlib.repr(output)} in run {index}; it must return a number, or "
            f"a tuple of numbers. {_repeat(seed, index)}"
        )
    return numbers.astype(float)


def _check_shape(output: Any, first: Any, seed: int, index: int) -> None:
    if np.shape(output) != np.shape(first):
        raise ValueError(
            f"model returned shape {np.shape(output)} in run {index}, but {np.shape(first)} in an "
            f"earlier run; every run must give as many numbers. {_repeat(seed, index)}"
        )


def _warn_if_doubtful(rows: Floats, seed: int) -> None:
    low, high = rows.min(axis=0), rows.max(axis=0)
    if not np.isfinite([low, high]).all():
        bad = np.flatnonzero(~np.isfinite(rows).all(axis=1))
        warn(
            f"{len(bad):,} of the {len(rows):,} runs gave NaN or infinity, the first being run "
            f"{bad[0]}. {_repeat(seed, bad[0])}"
        )
    elif len(rows) >= 30 and np.all(low == high):
        warn(
            f"all {len(rows):,} runs gave the same output. Either it varies too rarely for so few "
            "runs, or model sets a seed of its own; let it draw from the rng that it is given"
        )


def _repeat(seed: int, index: int) -> str:
    return f"To repeat it, call model(np.random.default_rng([{seed}, {index}]))"
