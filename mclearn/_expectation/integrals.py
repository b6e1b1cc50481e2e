"""An integral is a mean in disguise (lesson 09)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclearn._estimate import Estimate
from mclearn._expectation.estimate import expectation
from mclearn._support.calls import OnBatches
from mclearn._support.distributions import (
    as_distributions,
    is_discrete,
    is_univariate,
    log_density,
)
from mclearn._support.inputs import Floats, Seed, as_array, check_function

# Turns one axis's uniforms into points, and gives the log of the density that they follow.
Axis = Callable[[Floats], tuple[Floats, Floats]]


def integrate(
    g: Callable[[Floats], ArrayLike],
    a: ArrayLike,
    b: ArrayLike,
    n: int,
    *,
    density: Any = None,
    design: str = "plain",
    replicates: int = 32,
    confidence: float = 0.95,
    rng: Seed = None,
) -> Estimate:
    """Estimate the integral of `g` from `a` to `b`, as the mean of g(X) / density(X).

    If `a` and `b` are numbers, `g(x)` gets m points. If they are the corners of a box, it gets
    an array of shape (m, dim). It returns m numbers, and is never called on the boundary.
    A function of single numbers, such as `math.sin`, or `lambda x, y`, works too, more slowly.

    The points are uniform unless `density` is a scipy.stats distribution, or a list
    with one for each axis. It must cover the domain; if it covers more, it is cut down to fit.
    With a density the limits may be infinite. `n`, `design`, `replicates` and the warnings
    are those of `expectation`.
    """
    check_function(g, "g", "lambda x: x ** 2")
    low, high = _limits(a, b)
    box = low.ndim == 1
    low, high = np.atleast_1d(low, high)
    if density is None:
        axes = list(map(_uniform, low, high))
    else:
        axes = list(map(_restricted, low, high, _densities(density, len(low))))
    inner = np.nextafter(low, high), np.nextafter(high, low)
    heights = OnBatches(g, "g")

    def weighted(u: Floats) -> Floats:
        points, logs = zip(*(axis(v) for axis, v in zip(axes, u.T, strict=True)), strict=True)
        x = np.clip(np.column_stack(points), *inner)
        y = heights(x if box else x[:, 0])
        with np.errstate(over="ignore", invalid="ignore"):
            weights = np.exp(-sum(logs))
            terms = y * weights
        if not (np.isfinite(terms).all() and weights.any()):
            raise ValueError(
                "g divided by the density is more or less than a float can hold; rescale g, or "
                "change the units of a and b"
            )
        return terms

    return expectation(
        weighted,
        len(low),
        n,
        design=design,
        replicates=replicates,
        confidence=confidence,
        rng=rng,
    )


def _limits(a: ArrayLike, b: ArrayLike) -> tuple[Floats, Floats]:
    low, high = _limit(a, "a"), _limit(b, "b")
    if low.ndim and high.ndim and low.shape != high.shape:
        raise ValueError(
            f"a has length {len(low)} and b has length {len(high)}; give both corners one "
            "number for each axis"
        )
    if np.any(low >= high):
        raise ValueError(
            f"a={a!s} is not below b={b!s}; put the lower limit first, on every axis"
        )
    low, high = np.broadcast_arrays(low, high)
    return low, high


def _limit(value: ArrayLike, name: str) -> Floats:
    array = np.asarray(value, dtype=object)
    as_array(np.where((array == np.inf) | (array == -np.inf), 0, array), name)  # all but ±inf
    if array.ndim > 1 or array.size == 0:
        raise ValueError(f"{name} has shape {array.shape}; pass a number, or one for each axis")
    return array.astype(float)


def _densities(density: Any, dim: int) -> list[Any]:
    parts = as_distributions(density, "density")
    if any(is_discrete(part) or not is_univariate(part) for part in parts):
        raise TypeError(
            "density is discrete or multivariate; pass a continuous distribution of one "
            "variable, or a list with one for each axis"
        )
    if not isinstance(density, list | tuple):
        return parts * dim
    if len(parts) != dim:
        raise ValueError(f"density lists {len(parts)} distributions; pass {dim}, one an axis")
    return parts


def _uniform(a: float, b: float) -> Axis:
    if np.isinf(a) or np.isinf(b):
        raise ValueError(
            f"there is no uniform distribution from a={a:g} to b={b:g}; pass a density that "
            "covers the domain, such as density=scipy.stats.cauchy()"
        )
    return lambda u: (a + (b - a) * u, -np.log([b - a]))


def _restricted(a: float, b: float, density: Any) -> Axis:
    """Inverse transform, with the uniforms squeezed into the part of the CDF over [a, b]."""
    # Far to the right the CDF rounds to 1, so there we count probability from the right.
    right = a > density.ppf(0.5)
    cdf, inverse = (density.sf, density.isf) if right else (density.cdf, density.ppf)
    start, end = cdf([a, b])
    mass = abs(end - start)
    _check_covers(a, b, density, mass)
    inner = np.nextafter(a, b), np.nextafter(b, a)

    def axis(u: Floats) -> tuple[Floats, Floats]:
        x = np.clip(inverse(start + (end - start) * u), *inner)
        return x, log_density(density, x) - np.log(mass)

    return axis


def _check_covers(a: float, b: float, density: Any, mass: float) -> None:
    first, last = density.support()
    slack = 1e-12 * (last - first) if np.isfinite(last - first) else 0.0  # loc + scale rounds
    if first > a + slack or last < b - slack:
        fault = f"is zero outside [{first:g}, {last:g}]"
    elif not -1e-9 <= density.cdf(a) <= density.cdf(b) <= 1 + 1e-9:
        fault = "is a density of angles, and covers only one turn"
    elif mass == 0:
        fault = "has too little probability there for a float to hold"
    else:
        ends = np.where(np.isfinite([a, b]), [a, b], density.ppf([1e-9, 1 - 1e-9]))
        x = np.clip(np.linspace(ends[0], ends[1], 1001), a, b)[1:-1]
        zero = log_density(density, x) == -np.inf
        # Far out in an endless tail, a density is not zero but only too small for a float.
        zero &= ~((density.cdf(x) == 0) & np.isinf(first)) & ~(
            (density.sf(x) == 0) & np.isinf(last)
        )
        holes = x[1:][zero[1:] & zero[:-1]]  # a zero at a single point does no harm
        if not holes.size:
            return
        fault = f"is zero around {holes[0]:g}"
    raise ValueError(
        f"density misses part of the domain from {a:g} to {b:g}: it {fault}; use a density "
        "that covers all of the domain"
    )
