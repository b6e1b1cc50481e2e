"""Explorers for lesson 04b, the bootstrap's intervals."""

import warnings

import numpy as np

from mclearn._bootstrap.estimate import bootstrap
from mclearn._estimate import Estimate, ReliabilityWarning
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import ESTIMATE, INTERVAL, TRUTH_LINE
from mclearn.models import turbine


def five_intervals(*, rng: Seed = None) -> Explorer:
    """Where do the five bootstrap intervals of one study differ?"""
    sizes, methods = (
        [15, 30, 60, 120, 250],
        ["basic", "normal", "percentile", "BCa", "studentized"],
    )
    picture = Picture(
        "",
        alt="Five horizontal intervals from one study. For wear, the basic one lies furthest "
        "left, and the BCa and studentized ones reach furthest right.",
    )
    picture.figure.subplots_adjust(left=0.17)
    marks.name_rows(picture.ax, methods)
    looks = {
        "wear": ("On a skewed output, BCa and studentized reach furthest up", "", (0, 8)),
        "temperature": ("On a symmetric output, the five nearly agree", " (K)", (1180, 1600)),
    }
    truths = {"wear": turbine.true_mean(turbine.wear), "temperature": turbine.MEAN}

    def sample(rng: np.random.Generator) -> dict[tuple[str, int], list[Estimate]]:
        heat = turbine.simulate(sizes[-1], rng)
        with warnings.catch_warnings(action="ignore", category=ReliabilityWarning):
            return {
                (output, n): [
                    bootstrap(y[:n], np.mean, method=method.lower(), rng=rng)
                    for method in methods
                ]
                for output, y in zip(looks, (turbine.wear(heat), heat), strict=True)
                for n in sizes
            }

    def draw(found: dict[tuple[str, int], list[Estimate]], n: int, output: str) -> str:
        results, ax = found[output, n], picture.ax
        picture.title, unit, limits = looks[output]
        ax.set(xlabel=f"Mean {output}{unit}", xlim=limits)
        marks.rows(ax, results)
        ax.axvline(truths[output], label="truth", **TRUTH_LINE)
        highs = [result.high for result in results]
        return (
            f"N = {n}: estimate {results[0].value:.4g}; "
            f"the upper limits run from {min(highs):.4g} to {max(highs):.4g}"
        )

    controls = {"n": slider("Runs N", sizes, 30), "output": choice("Output", looks)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def resamples_or_runs(*, rng: Seed = None) -> Explorer:
    """What do more resamples buy, and what do only more runs buy?"""
    repeats, few = 20, 50
    sizes, counts = [10, 20, 40, 80, 160], [20, 50, 100, 200, 500, 1000, 2000, 5000]
    picture = Picture(
        "More resamples make the interval repeatable, but not narrower",
        alt="Two sets of twenty percentile intervals, all from the same study. Those from few "
        "resamples differ, and those from many agree, but they are no narrower.",
        panels=2,
        xlim=(0, repeats + 1),
        ylim=(1130, 1640),
        xticks=[1, 5, 10, 15, 20],
    )
    picture.ax.set(xlabel=f"Repeat, with B = {few}", ylabel="Mean temperature (K)")
    picture.axes[1].set_xlabel("Repeat, with your B")
    x = np.arange(repeats) + 1

    def sample(rng: np.random.Generator) -> dict[tuple[int, int], tuple[float, Floats]]:
        y, found = turbine.simulate(sizes[-1], rng), {}
        for n in sizes:
            means = np.array([rng.choice(y[:n], (counts[-1], n)).mean(axis=1) for _ in x])
            for count in counts:
                found[n, count] = y[:n].mean(), np.quantile(means[:, :count], [0.025, 0.975], 1)
        return found

    def draw(found: dict[tuple[int, int], tuple[float, Floats]], count: int, n: int) -> str:
        widths, spreads = [], []
        for ax, resamples in zip(picture.axes, (few, count), strict=True):
            mean, (low, high) = found[n, resamples]
            marks.segments(ax, x, low, high, color=INTERVAL, linewidth=4, label="95% interval")
            ax.plot(x, np.full(repeats, mean), "o", color=ESTIMATE, ms=3, label="estimate")
            ax.axhline(turbine.MEAN, label="true mean", **TRUTH_LINE)
            widths.append(f"{np.mean(high - low):.0f}")
            spreads.append(f"{high.std(ddof=1):.1f}")
        return (
            f"N = {n}, B = {count:,}: widths {' and '.join(widths)} K; "
            f"upper limits vary by {' and '.join(spreads)} K"
        )

    controls = {"count": slider("Resamples B", counts, 2000), "n": slider("Runs N", sizes, 20)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
