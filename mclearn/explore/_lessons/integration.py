"""Explorers for lesson 09, integration."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from mclearn._expectation.designs import scrambled_sobol
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import ESTIMATE, INTERVAL, OUTLINE, RIVALS, TRUTH_LINE

__all__ = ["mean_height", "density_bias", "dimension_race"]


class Example(NamedTuple):
    g: Callable[[Floats], Floats]
    a: float
    b: float
    integral: float


# The four integrals of Al Luhayb (2023).
EXAMPLES = {
    "x²": Example(lambda x: x**2, -2, 2, 16 / 3),
    "−sin x": Example(lambda x: -np.sin(x), 0, np.pi / 2, -1),
    "3x⁵ + 2x³ + 1": Example(lambda x: 3 * x**5 + 2 * x**3 + 1, 0, 5, 8130),
    "x² − sin x": Example(lambda x: x**2 - np.sin(x), 0, np.pi / 2, np.pi**3 / 24 - 1),
}


def mean_height(*, rng: Seed = None) -> Explorer:
    """How does the average of random heights turn into an area?"""
    picture = Picture(
        "An area is a width times a mean height",
        alt="A curve with random points on it, and a rectangle as tall as their mean height. "
        "With more points its top settles on the true mean height.",
        xlabel="x",
        ylabel="g(x)",
    )

    def draw(u: Floats, n: int, integrand: str) -> str:
        ax, (g, a, b, integral) = picture.ax, EXAMPLES[integrand]
        grid, x = np.linspace(a, b, 101), a + (b - a) * u[:n]
        curve, y = g(grid), g(x)
        margin = 0.06 * np.ptp(curve)
        ax.set(xlim=(a, b), ylim=(min(curve.min(), 0) - margin, curve.max() + margin))
        ax.fill_between(
            [a, b], y.mean(), color=INTERVAL, alpha=0.5, lw=0, label="estimated area"
        )
        ax.plot(grid, curve, color="black", linewidth=1)
        ax.plot(x, y, "o", color=ESTIMATE, ms=4, label="one run")
        ax.axhline(integral / (b - a), label="true mean height", **TRUTH_LINE)
        se, digits = (b - a) * y.std(ddof=1) / np.sqrt(n), 0 if integral > 100 else 3
        return (
            f"N = {n:,}: estimate {(b - a) * y.mean():.{digits}f}, se {se:.{digits}f}; "
            f"the integral is {integral:.{digits}f}"
        )

    controls = {
        "n": slider("Runs N", marks.steps(3, 1000), 15),
        "integrand": choice("Integrand", EXAMPLES),
    }
    return Explorer(picture, draw, controls, sample=lambda rng: rng.random(1000), rng=rng)


def density_bias(*, rng: Seed = None) -> Explorer:
    """What does an uneven density do to the estimate, with and without weights?"""
    g, a, b, integral = EXAMPLES["x² − sin x"]
    centre, spreads = 3, [1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 20]
    picture = Picture(
        "An uneven density biases the estimate, unless you weight",
        alt="Left: a sampling density that rises to the right. Right: weighted estimates centre "
        "on the truth, while unweighted ones lie further above it the steeper the density is.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel="x", ylabel="Sampling density f(x)", xlim=(a, b), ylim=(0, 1.3))
    right.set(xlabel="Estimate of the integral", ylabel="Density", xlim=(0.2, 0.68))
    right.set_ylim(0, 28)
    left.axhline(1 / (b - a), color="grey", linestyle=":", label="uniform")
    right.axvline(integral, label="truth", **TRUTH_LINE)
    grid, edges = np.linspace(a, b, 41), np.linspace(0.2, 0.68, 49)

    def ends(sd: float) -> Floats:
        return special.ndtr((np.array([a, b]) - centre) / sd)

    def f(x: Floats, sd: float) -> Floats:
        return np.exp(-(((x - centre) / sd) ** 2) / 2) / (
            sd * np.sqrt(2 * np.pi) * np.ptp(ends(sd))
        )

    def sample(rng: np.random.Generator) -> dict[float, tuple[Floats, Floats]]:
        u, estimates = rng.random((400, 1000)), {}
        for sd in spreads:
            x = centre + sd * special.ndtri(ends(sd)[0] + np.ptp(ends(sd)) * u)
            y = g(x)
            estimates[sd] = (b - a) * y.mean(axis=1), (y / f(x, sd)).mean(axis=1)
        return estimates

    def draw(estimates: dict[float, tuple[Floats, Floats]], sd: float) -> str:
        unweighted, weighted = estimates[sd]
        left.plot(grid, f(grid, sd), color="black", linewidth=2)
        marks.density(right, weighted, edges, label="weighted by 1/f")
        outline = OUTLINE | {"color": RIVALS[1]["color"]}
        marks.density(right, unweighted, edges, label="unweighted", **outline)
        return (
            f"400 studies average {unweighted.mean():.3f} unweighted and {weighted.mean():.3f} "
            f"weighted; truth {integral:.3f}"
        )

    controls = {"sd": slider("Normal's standard deviation", spreads, 5, "{:g}")}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def dimension_race(*, rng: Seed = None) -> Explorer:
    """Grid, random points or Sobol points: which wins as the dimension grows?"""
    most, studies, sizes = 12, 24, 2 ** np.arange(4, 15)
    picture = Picture(
        "A grid beats random points only in few dimensions",
        alt="Error against the number of points, on log axes, for a grid, random points and Sobol "
        "points. The grid's line is the lowest in one dimension and the highest in twelve.",
        xlabel="Points N",
        ylabel="Typical error",
        xscale="log",
        yscale="log",
        xlim=(14, 20_000),
        ylim=(1e-5, 10),
    )
    marks.plain_ticks(picture.ax.xaxis)
    marks.percent_ticks(picture.ax.yaxis)

    def arch(x: Floats) -> Floats:
        return np.pi / 2 * np.sin(np.pi * x)

    def squared_errors(u: Floats) -> Floats:
        """One row for each size, and one column for each dimension."""
        totals = np.cumsum(np.cumprod(arch(u), axis=1), axis=0)
        return (totals[sizes - 1] / sizes[:, None] - 1) ** 2

    def sample(rng: np.random.Generator) -> dict[str, Floats]:
        n = int(sizes[-1])
        random = [squared_errors(rng.random((n, most))) for _ in range(studies)]
        sobol = [squared_errors(next(scrambled_sobol(n, most, rng))) for _ in range(studies)]
        return {
            "random": np.mean(random, axis=0) ** 0.5,
            "Sobol": np.mean(sobol, axis=0) ** 0.5,
        }

    def draw(errors: dict[str, Floats], dim: int) -> str:
        k = np.unique(np.floor(np.r_[1, sizes] ** (1 / dim) + 1e-9))  # points to an axis
        grid = (
            np.pi / (2 * k * np.sin(np.pi / (2 * k)))
        ) ** dim - 1  # the midpoint rule, summed
        picture.ax.plot(k**dim, grid, marker="s", ms=5, label="midpoint grid", **RIVALS[1])
        for (name, error), rival in zip(errors.items(), RIVALS[::2], strict=False):
            picture.ax.plot(sizes, error[:, dim - 1], lw=2, label=f"{name} points", **rival)
        best = [grid[-1], *(error[-1, dim - 1] for error in errors.values())]
        shown = ["under 0.001%" if x < 1e-5 else f"{float(f'{100 * x:.2g}'):g}%" for x in best]
        return "Up to {:,} points: grid {}, random {}, Sobol {}".format(sizes[-1], *shown)

    controls = {"dim": slider("Dimensions d", range(1, most + 1), 4)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
