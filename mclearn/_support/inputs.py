"""Checks of arguments. Each error names the argument, the value and the cure."""

import math
import numbers
import os
import reprlib
from collections.abc import Iterator, Sequence, ValuesView
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Seed = int | np.random.SeedSequence | np.random.Generator | None


def as_array(values: Any, name: str, *, keep_booleans: bool = False) -> NDArray[Any]:
    """Finite real numbers of any shape. Integers stay exact; all else becomes float64."""
    if isinstance(values, Iterator | ValuesView):
        values = list(values)
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values; fill them, or pass {name}.compressed()")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} has rows of unequal length; pass a regular array") from error
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is complex; pass its real part or its absolute value")
    if array.dtype.kind not in "biuf":
        for item in array.flat:
            if array.dtype.kind != "O" or not isinstance(item, numbers.Real | np.bool_):
                raise TypeError(
                    f"{name} holds {reprlib.repr(item)}, which is not a real number; "
                    "pass a list or array of numbers, with none missing"
                )
    if array.dtype.kind in ("biu" if keep_booleans else "iu"):
        return array
    array = array.astype(float, copy=False)
    bad = np.flatnonzero(~np.isfinite(array))
    if bad.size:
        raise ValueError(
            f"{name} holds {array.flat[bad[0]]} at position {bad[0]} ({bad.size} of "
            f"{array.size} values are NaN or infinite); find out why, then mend or remove them"
        )
    return array


def as_sample(values: ArrayLike, name: str = "y") -> NDArray[Any]:
    """One number for each of at least two runs."""
    sample = as_array(values, name)
    if sample.shape[1:] == (1,):
        sample = sample[:, 0]
    if sample.ndim > 1:
        raise ValueError(
            f"{name} has shape {sample.shape}; pass a one-dimensional array, one value a run"
        )
    if sample.size < 2:
        found = "is empty" if sample.size == 0 else "has only one value"
        raise ValueError(f"{name} {found}; an error bar needs at least 2 values")
    return sample


def as_number(value: Any, name: str) -> float:
    """One finite real number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name}={reprlib.repr(value)} is not a real number; pass one number")
    if not math.isfinite(value):
        raise ValueError(f"{name}={value} is not finite; pass a finite number")
    return float(value)


def as_positive(value: Any, name: str) -> float:
    if as_number(value, name) <= 0:
        raise ValueError(f"{name}={value} is not allowed; use a number above 0")
    return float(value)


def as_flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name}={value!r} is not allowed; use True or False")
    return bool(value)


def as_count(value: Any, name: str, *, minimum: int = 1) -> int:
    """A whole number, however it is typed: 1e6 is as good as 1_000_000."""
    if not as_number(value, name).is_integer() or value < minimum:
        raise ValueError(
            f"{name}={value} is not allowed; use a whole number, {minimum} or more"
        )
    return int(value)


def as_fraction(value: Any, name: str) -> float:
    """A probability strictly between 0 and 1."""
    fraction = as_number(value, name)
    if not 0 < fraction < 1:
        cure = f"{fraction / 100:.10g}" if 1 < fraction < 100 else "a fraction such as 0.95"
        raise ValueError(f"{name}={value} must lie strictly between 0 and 1; use {cure}")
    return fraction


def as_generator(rng: Seed) -> np.random.Generator:
    """A Generator as it is, a new one from a seed, or an unpredictable one from None."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng={rng!r} is not allowed; use None, a whole number from 0 up, or a Generator"
        ) from error


def check_pairs(**samples: Any) -> None:
    if len({len(sample) for sample in samples.values()}) > 1:
        sizes = " and ".join(f"{name} has {len(sample):,}" for name, sample in samples.items())
        raise ValueError(f"{sizes} values; paired samples need one value each from every run")


def check_choice(value: Any, name: str, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise ValueError(f"{name}={value!r} is unknown; use one of {listed}")


def check_function(f: Any, name: str, example: str) -> None:
    if not callable(f):
        raise TypeError(
            f"{name}={reprlib.repr(f)} is not a function; pass one such as {example}"
        )


def check_fits(n: int, name: str, *, bytes_each: int = 8) -> None:
    """Refuse at once a request that would exhaust the machine's memory minutes later."""
    try:
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        return  # Windows has no sysconf, but there NumPy itself refuses at once
    if n * bytes_each > memory / 2:
        raise ValueError(
            f"{name}={n:,} needs {n * bytes_each / 1e9:,.0f} GB, over half of this machine's "
            f"memory; use a smaller {name}, or work in batches"
        )
