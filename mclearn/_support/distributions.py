"""SciPy's distributions, old and new, as importance sampling and integration need them."""

import reprlib
from typing import Any

import numpy as np

from mclearn._support.inputs import Floats


def as_distributions(given: Any, name: str) -> list[Any]:
    """One frozen distribution, or a list of them for independent inputs, as a list."""
    listed = isinstance(given, list | tuple)
    parts = [_Renamed(p) if _is_new(p) else p for p in (given if listed else [given])]
    for part in parts or [given]:
        # An unfrozen family has the same methods, but can be called with its parameters.
        usable = hasattr(part, "rvs") and (hasattr(part, "logpdf") or is_discrete(part))
        if not usable or (callable(part) and not _needs_no_parameters(part)):
            raise TypeError(
                f"{name}={reprlib.repr(given)} is not a frozen distribution; pass one such as "
                "scipy.stats.norm(0, 1) or scipy.stats.Normal(), or a list with one for each input"
            )
        if is_univariate(part):
            with np.errstate(invalid="ignore"):
                median = part.ppf(0.5)
            if np.ndim(median):
                raise ValueError(f"{name} has array parameters; pass a list of distributions")
            if np.isnan(median):
                raise ValueError(
                    f"{name} has impossible parameters {_parameters(part)}; check them, and "
                    "that its scale is above zero"
                )
        elif listed:
            raise TypeError(f"{name} lists a multivariate distribution; pass it on its own")
    return parts


class _Renamed:
    """One of SciPy's newer distributions, such as `Normal()`, under the older methods' names."""

    def __init__(self, new: Any) -> None:
        self.ppf, self.isf, self.cdf, self.sf = new.icdf, new.iccdf, new.cdf, new.ccdf
        self.support, self._new = new.support, new
        if any(kind.__name__ == "DiscreteDistribution" for kind in type(new).__mro__):
            self.logpmf = new.logpmf
        else:
            self.logpdf = new.logpdf

    def rvs(self, size: int, random_state: np.random.Generator) -> Floats:
        return self._new.sample(size, rng=random_state)


def _is_new(given: Any) -> bool:
    return hasattr(given, "icdf") and not isinstance(given, type)


def _parameters(part: Any) -> str:
    return f"{part.args} {part.kwds}" if hasattr(part, "args") else "(it has no median)"


def family(distribution: Any) -> str:
    """Such as "norm" or "dirichlet"."""
    name = getattr(getattr(distribution, "dist", distribution), "name", None)
    return name or type(distribution).__name__.removesuffix("_frozen")


def is_univariate(distribution: Any) -> bool:
    return hasattr(distribution, "ppf")


def is_discrete(distribution: Any) -> bool:
    # SciPy's frozen objects have had both logpdf and logpmf, so ask the family.
    return hasattr(getattr(distribution, "dist", distribution), "logpmf")


def draw(distribution: Any, size: int, rng: np.random.Generator) -> Floats:
    # Asked for one draw, a multivariate distribution would drop the axis of runs.
    return distribution.rvs(size=max(size, 2), random_state=rng)[:size]


def log_density(distribution: Any, x: Floats) -> Floats:
    count = len(x)
    if family(distribution) in ("dirichlet", "wishart", "invwishart"):
        x = np.moveaxis(
            x, 0, -1
        )  # these draw runs along the first axis, but want them on the last
    with np.errstate(divide="ignore"):
        logs = distribution.logpmf(x) if is_discrete(distribution) else distribution.logpdf(x)
    return np.reshape(logs, count)


def _needs_no_parameters(family: Any) -> bool:
    """True of `rv_histogram(...)`, and of `stats.norm`, which stands for the standard normal."""
    return getattr(family, "numargs", None) == 0
