"""A cooled turbine blade: how hot does its metal get?

Heat flows in series from the hot gas through a ceramic coating and the metal wall into the
cooling air. The model and its nominal inputs are those of MIT OpenCourseWare 16.90, section
3.3.2. The ranges and the wear law are our own illustrations. All units are SI.

Eight inputs are few enough for quadrature, so the `true_` functions can give the right answers
against which the lessons test their error bars. A real study has no such luxury.
"""

from collections.abc import Callable
from functools import cache, reduce
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from mclearn._support.inputs import (
    Floats,
    Seed,
    as_array,
    as_count,
    as_fraction,
    as_generator,
    as_number,
    check_fits,
)
from mclearn._support.progress import progress

__all__ = [
    "MEAN",
    "RANGES",
    "SD",
    "from_uniforms",
    "metal_temperature",
    "simulate",
    "true_mean",
    "true_probability",
    "true_quantile",
    "wear",
]

# The uncertain inputs are independent, each uniform between these limits.
RANGES = MappingProxyType(
    {
        "h_gas": (1500.0, 4500.0),  # heat transfer from the gas, W/(m² K)
        "t_gas": (1500.0, 2500.0),  # temperature of the gas, K
        "k_coat": (1.0, 1.3),  # conductivity of the coating, W/(m K)
        "l_coat": (0.00025, 0.00075),  # thickness of the coating, m
        "k_metal": (20.0, 22.0),  # conductivity of the metal, W/(m K)
        "l_metal": (0.003, 0.005),  # thickness of the metal, m
        "h_cool": (1000.0, 2000.0),  # heat transfer to the cooling air, W/(m² K)
        "t_cool": (600.0, 800.0),  # temperature of the cooling air, K
    }
)

# The true mean and standard deviation of `simulate`, in kelvin, by quadrature.
MEAN = 1384.0725
SD = 178.4587

_BATCH = 16_384  # runs at a time, so that their inputs stay in the processor's cache


def metal_temperature(
    h_gas: ArrayLike = 3000.0,
    t_gas: ArrayLike = 1500.0,
    k_coat: ArrayLike = 1.0,
    l_coat: ArrayLike = 0.0005,
    k_metal: ArrayLike = 20.0,
    l_metal: ArrayLike = 0.003,
    h_cool: ArrayLike = 1000.0,
    t_cool: ArrayLike = 600.0,
) -> Floats:
    """The temperature of the metal's hot side, in K. An input left out is nominal."""
    given = (h_gas, t_gas, k_coat, l_coat, k_metal, l_metal, h_cool, t_cool)
    return _temperature(*map(_physical, given, RANGES))


def simulate(n: int, rng: Seed = None) -> Floats:
    """The metal temperatures of `n` blades, with all eight inputs drawn from `RANGES`."""
    n, rng = as_count(n, "n"), as_generator(rng)
    check_fits(n, "n")
    if n <= _BATCH:
        return _from_uniforms(rng.random((n, len(RANGES))))
    temperatures = np.empty(n)
    with progress(n, "runs") as bar:
        for batch in np.split(temperatures, range(_BATCH, n, _BATCH)):
            batch[:] = simulate(len(batch), rng)
            bar.update(len(batch))
    return temperatures


def from_uniforms(u: ArrayLike) -> Floats:
    """The metal temperatures of m blades, from uniforms of shape (m, 8).

    Column j says how far along its range the jth input of `RANGES` lies, from 0 to 1.
    """
    u = as_array(u, "u")
    if u.ndim != 2 or u.shape[1] != len(RANGES):
        raise ValueError(
            f"u has shape {u.shape}; pass one row of {len(RANGES)} uniforms a blade"
        )
    if u.size and (u.min() < 0 or u.max() > 1):
        raise ValueError(f"u runs from {u.min():g} to {u.max():g}; use values from 0 to 1")
    return _from_uniforms(u)


def wear(temperature: ArrayLike) -> Floats:
    """The rate of wear, in arbitrary units: 1 at 1400 K, and doubling with every 100 K."""
    return np.exp2((_physical(temperature, "temperature") - 1400) / 100)


def true_mean(g: Callable[[Floats], Floats]) -> float:
    """E[g(T)] for a smooth, vectorised function g of the metal temperature T."""
    inputs, weights = _grid(list(RANGES), nodes=6)
    return float(np.sum(weights * g(_temperature(**inputs))))


def true_probability(limit: float) -> float:
    """P(T > limit), to about four digits for probabilities above 0.0001."""
    limit = as_number(limit, "limit")
    share, weights = _gas_share()
    (gas_low, gas_high), (cool_low, cool_high) = RANGES["t_gas"], RANGES["t_cool"]
    # Given the share, T is the sum of two uniforms, of widths a and b: a trapezoid.
    a, b = share * (gas_high - gas_low), (1 - share) * (cool_high - cool_low)
    gap = np.clip(share * gas_high + (1 - share) * cool_high - limit, 0, a + b)
    area = gap**2 - np.maximum(gap - a, 0) ** 2 - np.maximum(gap - b, 0) ** 2
    return float(np.clip(np.sum(weights * area / (2 * a * b)), 0, 1))


def true_quantile(p: float) -> float:
    """The temperature that the metal stays below with probability `p`."""
    p = as_fraction(p, "p")
    coldest, hottest = RANGES["t_cool"][0], RANGES["t_gas"][1]
    return optimize.brentq(lambda t: 1 - true_probability(t) - p, coldest, hottest, xtol=1e-4)


def _from_uniforms(u: Floats) -> Floats:
    low, high = np.array(list(RANGES.values())).T
    return _temperature(*(low + (high - low) * u).T)


def _temperature(
    h_gas: Floats,
    t_gas: Floats | float,
    k_coat: Floats,
    l_coat: Floats,
    k_metal: Floats,
    l_metal: Floats,
    h_cool: Floats,
    t_cool: Floats | float,
) -> Floats:
    hot_side = 1 / h_gas + l_coat / k_coat  # thermal resistances add, like electrical ones
    cold_side = l_metal / k_metal + 1 / h_cool
    flux = (t_gas - t_cool) / (hot_side + cold_side)
    return t_gas - flux * hot_side


def _physical(value: ArrayLike, name: str) -> Floats:
    array = as_array(value, name).astype(float, copy=False)
    thickness = name.startswith("l_")  # a blade may have lost its coating
    if np.any(array < 0 if thickness else array <= 0):
        cure = "zero or more" if thickness else "above zero"
        raise ValueError(f"{name} holds {array.min():g}; use values {cure}, in SI units")
    return array


def _grid(names: list[str], nodes: int) -> tuple[dict[str, Floats], Floats]:
    """Gauss–Legendre points for these inputs, each on an axis of its own, and their weights."""
    x, w = np.polynomial.legendre.leggauss(nodes)
    axes = np.ix_(*(np.interp(x, (-1, 1), RANGES[name]) for name in names))
    weights = reduce(np.multiply.outer, [w / 2] * len(names))
    return dict(zip(names, axes, strict=True)), weights


@cache
def _gas_share() -> tuple[Floats, Floats]:
    """T = share·t_gas + (1 − share)·t_cool, where the share depends on the other six inputs."""
    inputs, weights = _grid([name for name in RANGES if not name.startswith("t_")], nodes=8)
    return _temperature(t_gas=1.0, t_cool=0.0, **inputs), weights
