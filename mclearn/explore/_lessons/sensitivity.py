"""Explorers for lesson 16, which input matters."""

import numpy as np
from numpy.typing import NDArray

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, RIVALS
from mclearn.models import turbine

NAMES = list(turbine.RANGES)
Hits = NDArray[np.bool_]


def slice_means(*, rng: Seed = None) -> Explorer:
    """How much of the temperature's variance do the means of one input's slices explain?"""
    n, shown, counts = 100_000, 1000, [1, 2, 3, 5, 10, 20]
    picture = Picture(
        "The more an input matters, the more the means of its slices vary",
        alt="A scatter plot of the metal's temperature against one input, cut into upright "
        "slices. A bar marks the mean of each slice. For the gas temperature the bars climb.",
        xlabel="Where the input lies in its range (0 is lowest, 1 is highest)",
        ylabel="Metal temperature (K)",
        xlim=(0, 1),
        ylim=(900, 2000),
    )
    Sample = tuple[Floats, Floats, dict[tuple[str, int], tuple[Floats, float]], float]

    def sample(rng: np.random.Generator) -> Sample:
        u = rng.random((n, len(NAMES)))
        y, found = turbine.from_uniforms(u), {}
        for name, column in zip(NAMES, u.T, strict=True):
            for count in counts:
                slices = (column * count).astype(int)
                means = np.bincount(slices, y) / np.bincount(slices)
                found[name, count] = means, float(means[slices].var())
        return u[:shown], y[:shown], found, float(y.var())

    def draw(study: Sample, name: str, count: int) -> str:
        u, y, found, variance = study
        ax, (means, between) = picture.ax, found[name, count]
        edges = np.linspace(0, 1, count + 1)
        ax.plot(u[:, NAMES.index(name)], y, ".", color=BACKDROP, ms=3, label="a run")
        marks.segments(ax, edges[1:], 900, 2000, color=BACKDROP, linewidth=0.6)
        ax.hlines(means, edges[:-1], edges[1:], color=ESTIMATE, lw=3, label="mean of a slice")
        return (
            f"{name}: the means have variance {between:,.0f} K², "
            f"which is {between / variance:.1%} of the total"
        )

    controls = {"name": choice("Input", NAMES, "t_gas"), "count": slider("Slices", counts, 5)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def index_intervals(*, rng: Seed = None) -> Explorer:
    """How many runs does it take to rank the inputs by their part in a failure?"""
    sizes, thresholds = [1000, 3000, 10_000, 30_000, 100_000], [1400, 1500, 1600, 1700, 1800]
    picture = Picture(
        "An index smaller than its error bar cannot be ranked",
        alt="For each of the blade's eight inputs, the first-order and the total index of a "
        "failure, with their 95% intervals. For a rare failure the totals are far larger.",
        xlabel="Share of the variance of the failure's indicator",
        xlim=(-0.5, 1.3),
    )
    marks.name_rows(picture.ax, NAMES)
    picture.ax.axvline(0, color=BACKDROP, linewidth=0.8)
    Sample = dict[tuple[int, int], tuple[float, Floats]]

    def sample(rng: np.random.Generator) -> Sample:
        a, b = rng.random((2, sizes[-1], len(NAMES)))
        tables = (np.where(picked, b, a) for picked in np.eye(len(NAMES), dtype=bool))
        y_a, y_b = turbine.from_uniforms(a), turbine.from_uniforms(b)
        y_c = np.array([turbine.from_uniforms(c) for c in tables])
        return {
            (limit, n): (
                float(np.mean(y_a[:n] > limit)),
                _event_indices(y_a[:n] > limit, y_b[:n] > limit, y_c[:, :n] > limit),
            )
            for limit in thresholds
            for n in sizes
        }

    def draw(found: Sample, threshold: int, n: int) -> str:
        ax, (share, (first, total)) = picture.ax, found[threshold, n]
        for (value, se), shift, mark, colour, label in [
            (first, -0.17, "o", ESTIMATE, "first-order index"),
            (total, 0.17, "D", RIVALS[1]["color"], "total index"),
        ]:
            rows = np.arange(len(NAMES)) + shift
            ax.hlines(rows, value - 1.96 * se, value + 1.96 * se, color=colour, linewidth=1.6)
            ax.plot(value, rows, mark, color=colour, markersize=4, label=label)
        runs = (len(NAMES) + 2) * n
        return f"{share:.1%} of blades are above {threshold} K. N = {n:,} costs {runs:,} runs"

    controls = {
        "threshold": slider("Failure above (K)", thresholds, 1700, "{}"),
        "n": slider("Triples N", sizes, 3000),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def _event_indices(hit_a: Hits, hit_b: Hits, hit_c: Hits) -> Floats:
    """[first-order, total] × [estimate, standard error] × input, by pick and freeze.

    Each index is a ratio of two means. The delta method gives the standard error that the
    lesson's bootstrap does, at a small part of its cost.
    """
    differ = hit_a != hit_b  # the squared difference of two indicators
    pairs = max(np.count_nonzero(differ), 1)

    def ratio(top: Hits) -> tuple[Floats, Floats]:
        count, both = np.count_nonzero(top, axis=1), np.count_nonzero(top & differ, axis=1)
        r = count / pairs
        squares = count - 2 * r * both + r**2 * pairs  # the sum of (top − r · differ)²
        return r, np.sqrt(np.maximum(squares, 0)) / pairs

    left, se = ratio(hit_b != hit_c)
    return np.array([(1 - left, se), ratio(hit_a != hit_c)])
