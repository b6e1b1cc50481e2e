"""Draw from a user's sampler a batch at a time, within a budget (lesson 06)."""

import reprlib
from collections.abc import Callable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from mclearn._support.batches import BATCH
from mclearn._support.doubts import warn_if_dependent
from mclearn._support.inputs import Floats, Seed, as_generator
from mclearn._support.progress import progress
from mclearn._support.running import Running, as_outputs

Sampler = Callable[[int, np.random.Generator], ArrayLike]


class Stream:
    """The runs of `sampler`, of which `left` may still be made. Use it in a `with` block."""

    def __init__(self, sampler: Sampler, max_n: int, rng: Seed) -> None:
        if not callable(sampler):
            raise TypeError(
                f"sampler={reprlib.repr(sampler)} is not a function; pass one that takes n and "
                "rng, such as turbine.simulate. For runs already made, use estimate_mean"
            )
        self.left = max_n
        self._sampler, self._rng = sampler, as_generator(rng)
        self._opening: Floats = np.empty(0)
        self._bar = progress(None, "runs")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()

    def extend(self, runs: Running, at_least: int, until: Callable[[Running], bool]) -> Running:
        """Add to `runs` until there are `at_least` so many and `until` holds, or none are left."""
        while self.left and (runs.n < at_least or not until(runs)):
            # Growing by a tenth makes few calls, and overshoots by a tenth at the most.
            wanted = at_least - runs.n if runs.n < at_least else runs.n // 10 + 1
            runs += Running.of(self._draw(min(wanted, BATCH, self.left)))
        return runs

    def _draw(self, n: int) -> Floats:
        y = as_outputs(self._sampler(n, self._rng), n, "sampler")
        # Repeated runs would narrow the interval and leave the error as it was.
        opening = y[:32].copy()
        if np.array_equal(opening, self._opening) and len(np.unique(opening)) > 8:
            raise ValueError(
                "sampler returned the same runs twice; let it draw fresh ones from the rng "
                "that it is given, and set no seed of its own"
            )
        if not self._opening.size:  # the first batch will do to judge the sampler
            warn_if_dependent(y)
        self._opening = opening
        self.left -= n
        self._bar.update(n)
        return y
