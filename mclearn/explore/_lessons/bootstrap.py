"""Explorers for lesson 04, the bootstrap."""

from typing import Any

import numpy as np

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, INTERVAL, MISS, TRUTH, TRUTH_LINE
from mclearn.explore._lessons.mean import blade_studies
from mclearn.models import turbine


def single_resamples(*, rng: Seed = None) -> Explorer:
    """What does one resample look like, and what do many of them add up to?"""
    n, counts = 15, [*range(1, 21), 30, 50, 100, 200, 500, 1000, 2000]
    picture = Picture(
        "Each resample repeats some runs and leaves others out",
        alt="Left: fifteen runs, with a dot stacked on each for every time that this resample "
        "drew it. Right: a histogram of the medians of all the resamples so far.",
        panels=2,
        xlim=(900, 1950),
    )
    left, right = picture.axes
    left.set(xlabel="Metal temperature (K)", ylabel="Times drawn", ylim=(-0.4, 6.5))
    right.set(xlabel="Median of a resample (K)", ylabel="Share of resamples", ylim=(0, 1.02))
    marks.percent_ticks(right.yaxis)
    edges = np.linspace(900, 1950, 36)

    def sample(rng: np.random.Generator) -> tuple[Floats, Any, Floats]:
        y, rows = turbine.simulate(n, rng), rng.integers(n, size=(counts[-1], n))
        return y, rows, np.median(y[rows], axis=1)

    def draw(draws: tuple[Floats, Any, Floats], count: int) -> str:
        y, rows, medians = draws
        picks, median = np.sort(rows[count - 1]), medians[count - 1]
        height = 1 + np.arange(n) - np.searchsorted(picks, picks)
        unused = np.delete(y, picks)
        left.plot(y, np.zeros(n), "|", color=TRUTH, ms=9, label="the 15 runs")
        left.plot(y[picks], height, "o", color=ESTIMATE, ms=5, label="drawn")
        left.plot(unused, np.zeros(len(unused)), "x", color=MISS, ms=6, label="left out")
        left.axvline(median, color=INTERVAL, lw=2, zorder=1, label="this resample's median")
        marks.bars(right, edges, np.histogram(medians[:count], edges)[0] / count)
        right.axvline(median, color=INTERVAL, lw=2)
        spread = (
            f"; the medians so far spread by {medians[:count].std(ddof=1):.0f} K"
            if count > 1
            else ""
        )
        return f"Resample {count:,}: {len(unused)} left out, median {median:.0f} K{spread}"

    controls = {"count": slider("Resample number", counts, 1)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def resamples_or_runs(*, rng: Seed = None) -> Explorer:
    """What do more resamples buy, and what do only more runs buy?"""
    repeats, sizes, counts = (
        20,
        [10, 20, 40, 80, 160],
        [20, 50, 100, 200, 500, 1000, 2000, 5000],
    )
    picture = Picture(
        "More resamples steady the interval; only more runs narrow it",
        alt="Twenty percentile intervals, all from the same study. They differ with few "
        "resamples and agree with many, but stay as wide and as far off centre.",
        xlabel="The same study, bootstrapped 20 times",
        ylabel="Mean temperature (K)",
        xlim=(0, repeats + 1),
        ylim=(1130, 1640),
        xticks=[1, 5, 10, 15, 20],
    )
    x = np.arange(repeats) + 1

    def sample(rng: np.random.Generator) -> dict[tuple[int, int], tuple[float, Floats]]:
        y, found = turbine.simulate(sizes[-1], rng), {}
        for n in sizes:
            means = np.array([rng.choice(y[:n], (counts[-1], n)).mean(axis=1) for _ in x])
            for count in counts:
                found[n, count] = y[:n].mean(), np.quantile(means[:, :count], [0.025, 0.975], 1)
        return found

    def draw(found: dict[tuple[int, int], tuple[float, Floats]], count: int, n: int) -> str:
        ax, (mean, (low, high)) = picture.ax, found[n, count]
        marks.segments(ax, x, low, high, color=INTERVAL, linewidth=5, label="95% interval")
        ax.plot(x, np.full(repeats, mean), "o", color=ESTIMATE, ms=4, label="estimate")
        ax.axhline(turbine.MEAN, label="true mean μ", **TRUTH_LINE)
        return (
            f"N = {n}, B = {count:,}: average width {np.mean(high - low):.0f} K; "
            f"the upper limit wobbles by {high.std(ddof=1):.1f} K"
        )

    controls = {"count": slider("Resamples B", counts, 50), "n": slider("Runs N", sizes, 20)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def bootstrap_against_truth(
    *, statistic: str = "median temperature", rng: Seed = None
) -> Explorer:
    """Do one study's resamples err as fresh studies do? `statistic` sets the list's start."""
    studies, sizes = 2000, [10, 30, 100, 300]
    picture = Picture(
        "",
        alt="The errors of 2,000 fresh studies in grey, under the outline of the errors of "
        "2,000 resamples of one study. They roughly agree, except for the maximum.",
        xlabel="Error (in units of the true root mean squared error)",
        ylabel="Share in each bar",
        xlim=(-4, 4),
    )
    marks.percent_ticks(picture.ax.yaxis)
    edges = np.arange(-4.2, 4.3, 0.4)
    titles = {
        "mean temperature": "For a mean, one study's resamples mimic fresh studies well",
        "median temperature": "For a median the copy is lumpy, but of about the right width",
        "thickest coating": "For a maximum the copy has the wrong shape at every N",
    }
    tops = dict(zip(titles, (0.35, 0.65, 1.02), strict=True))
    thinnest, thickest = turbine.RANGES["l_coat"]
    median = turbine.true_quantile(0.5)

    def sample(rng: np.random.Generator) -> dict[tuple[str, int], tuple[Floats, Floats]]:
        heat = blade_studies(studies, sizes[-1], rng)
        coat = rng.uniform(thinnest, thickest, heat.shape)
        jobs: list[tuple[Floats, Any, float]] = [
            (heat, np.mean, turbine.MEAN),
            (heat, np.median, median),
            (coat, np.max, thickest),
        ]
        errors = {}
        for name, (runs, function, truth) in zip(titles, jobs, strict=True):
            for n in sizes:
                y, fresh = runs[0, :n], function(runs[:, :n], axis=1) - truth
                copied = function(rng.choice(y, (studies, n)), axis=1) - function(y)
                unit = np.sqrt(np.mean(fresh**2))
                errors[name, n] = fresh / unit, copied / unit
        return errors

    def draw(errors: dict[tuple[str, int], tuple[Floats, Floats]], n: int, name: str) -> str:
        ax, (fresh, copied) = picture.ax, errors[name, n]
        picture.title = titles[name]
        ax.set_ylim(0, tops[name])
        grey, blue = (np.histogram(error, edges)[0] / studies for error in (fresh, copied))
        marks.bars(ax, edges, grey, color=BACKDROP, label="2,000 fresh studies")
        outline = np.repeat(edges, 2)[1:-1], np.repeat(blue, 2)
        ax.plot(*outline, color=ESTIMATE, linewidth=2, label="2,000 resamples of one study")
        return (
            f"N = {n}: bootstrap error ÷ true error = {np.sqrt(np.mean(copied**2)):.2f}; "
            f"{np.mean(copied == 0):.0%} of replicates equal the estimate"
        )

    controls = {
        "n": slider("Runs N", sizes, 100),
        "name": choice("Statistic", titles, statistic),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
