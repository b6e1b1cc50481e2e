"""Ways to choose the uniforms of a study (lessons 07 and 09b). Each yields them in batches."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import qmc

from mclearn._support.batches import batch_sizes, power_of_two
from mclearn._support.inputs import Floats, check_fits

_EDGE = 2.0**-53  # the gap between 1 and the float below it
_SOBOL_BITS = 30


def independent(n: int, dim: int, rng: np.random.Generator) -> Iterator[Floats]:
    for size in batch_sizes(n, dim):
        yield _inside(rng.random((size, dim)))


def latin_hypercube(n: int, dim: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Each input has one point in each of n equal strata, in an order of its own."""
    strata = np.tile(np.arange(n), (dim, 1))
    rng.permuted(strata, axis=1, out=strata)
    start = 0
    for size in batch_sizes(n, dim):
        yield _inside((strata[:, start : start + size].T + rng.random((size, dim))) / n)
        start += size


def scrambled_sobol(n: int, dim: int, rng: np.random.Generator) -> Iterator[Floats]:
    """n must be a power of two: only then are the points balanced."""
    engine = qmc.Sobol(dim, bits=_SOBOL_BITS, rng=int(rng.integers(2**63)))
    # The engine rounds down to a grid. Left so, a large study would show that bias.
    shift = rng.random(dim) * 2.0**-_SOBOL_BITS
    for size in batch_sizes(n, dim):
        yield _inside(engine.random(size) + shift)


def replicate_size(design: str, n: int, dim: int, replicates: int) -> int:
    """The most points that each of at least `replicates` replicates can have."""
    if n < replicates:
        raise ValueError(
            f"n={n} is too few for design={design!r}, which shares the runs among "
            f"{replicates} replicates; use n={replicates} or more"
        )
    size = n // replicates
    if design == "stratified":
        check_fits(n, "n", bytes_each=max(8 * dim // replicates, 1))
        return size
    if dim > qmc.Sobol.MAXDIM:
        raise ValueError(
            f"dim={dim:,} is more than the {qmc.Sobol.MAXDIM:,} inputs that Sobol points can "
            "serve; use design='stratified'"
        )
    return min(power_of_two(size), 2**_SOBOL_BITS)


def _inside(u: Floats) -> Floats:
    """An inverse CDF can be infinite at exactly 0 or 1."""
    return np.clip(u, _EDGE, 1 - _EDGE, out=u)
