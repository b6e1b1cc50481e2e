"""Explorers for lesson 03, the error of a variance and of a quantile."""

import numpy as np
from scipy import stats

from mclearn._sample.quantile import ranks, runs_needed
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, INTERVAL, MISS, THEORY, TRUTH_LINE
from mclearn.explore._lessons.mean import (
    OUTPUTS,
    blade_studies,
    running_variance,
    standard_outputs,
)
from mclearn.models import turbine

__all__ = ["variance_bias", "variance_spread", "quantile_interval"]


def variance_bias(*, rng: Seed = None) -> Explorer:
    """Where do the variance estimates of many small studies balance?"""
    picture = Picture(
        "Dividing by N aims low; dividing by N − 1 aims true",
        alt="A histogram of 20,000 variance estimates, each divided by the true variance. "
        "Their average lies below 1 with the divisor N, and at 1 with N − 1.",
        xlabel="Estimated variance ÷ true variance",
        ylabel="Density",
        xlim=(0, 3),
        ylim=(0, 2.1),
    )
    edges = np.linspace(0, 3, 46)

    def sample(rng: np.random.Generator) -> Floats:
        return running_variance((blade_studies(20_000, 40, rng) - turbine.MEAN) / turbine.SD)

    def draw(variances: Floats, n: int, divisor: str) -> str:
        ax = picture.ax
        ratio = variances[:, n - 1] * ((n - 1) / n if divisor == "N" else 1)
        marks.density(ax, ratio, edges, alpha=0.4, label="20,000 studies")
        ax.axvline(ratio.mean(), color=ESTIMATE, linewidth=3, label="their average")
        ax.axvline(1, label="truth", **TRUTH_LINE)
        return (
            f"N = {n}: the estimates average {ratio.mean():.2f} of the truth, "
            f"and {np.mean(ratio < 1):.0%} are too low"
        )

    controls = {
        "n": slider("Runs per study N", marks.steps(2, 40), 5),
        "divisor": choice("Divide by", ["N", "N − 1"]),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def variance_spread(*, rng: Seed = None) -> Explorer:
    """Does s² scatter as the χ² distribution says, when outputs are not normal?"""
    picture = Picture(
        "More runs do not make the χ² curve fit a non-normal output",
        alt="A histogram of 2,000 sample variances under the chi-squared curve. For normal "
        "outputs they agree. For wear the histogram is far wider than the curve at every N.",
        xlabel="Error of s² (in units of the standard error for a normal output)",
        ylabel="Density",
        xlim=(-10, 10),
        ylim=(0, 0.68),
        xticks=range(-10, 11, 2),
    )
    edges, x = np.linspace(-10, 10, 61), np.linspace(-10, 10, 301)

    def sample(rng: np.random.Generator) -> dict[str, Floats]:
        outputs = standard_outputs(2000, 1000, rng) | {"normal": rng.normal(size=(2000, 1000))}
        return {name: running_variance(z) for name, z in outputs.items()}

    def draw(variances: dict[str, Floats], n: int, output: str) -> str:
        ratio, df = variances[output][:, n - 1], n - 1
        unit = np.sqrt(2 / df)
        marks.density(picture.ax, (ratio - 1) / unit, edges, label="2,000 studies")
        curve = stats.chi2.pdf(df * (1 + unit * x), df) * df * unit
        picture.ax.plot(x, curve, color=THEORY, linewidth=2, label="χ² curve")
        low, high = stats.chi2.ppf([0.025, 0.975], df) / df
        covered = np.mean((low <= ratio) & (ratio <= high))
        return f"N = {n:,}: the 95% χ² interval catches σ² in {covered:.0%} of the studies"

    controls = {
        "n": slider("Runs per study N", marks.steps(10, 1000), 100),
        "output": choice("Output", ["normal", *OUTPUTS], "wear (lopsided)"),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def quantile_interval(*, rng: Seed = None) -> Explorer:
    """Which two runs bracket a quantile, and when are there too few to do it?"""
    picture = Picture(
        "Two of the sorted runs bracket the quantile",
        alt="Sorted blade temperatures, with the share of runs at or above each on a log axis. "
        "A shaded band between two of the runs brackets the true quantile.",
        xlabel="Metal temperature (K)",
        ylabel="Share of runs this hot",
        yscale="log",
        xlim=(1250, 2050),
        ylim=(5e-5, 1),
    )
    marks.percent_ticks(picture.ax.yaxis)
    truths = {p: turbine.true_quantile(p) for p in (0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999)}

    def draw(runs: Floats, n: int, p: float) -> str:
        ax, y = picture.ax, np.sort(runs[:n])
        lower, upper = ranks(n, p, 0.95)
        # Past the hottest few hundred the dots overlap, so a selection looks the same.
        hotter = np.unique(np.geomspace(1, n, 600).round()).astype(int)
        ax.plot(y[n - hotter], hotter / n, ".", color=ESTIMATE, ms=3, label="sorted runs")
        ax.axhline(1 - p, color=BACKDROP, linewidth=1, label="1 − p")
        ax.axvline(truths[p], label="true quantile", **TRUTH_LINE)
        high = y[upper - 1] if upper <= n else 2100
        ax.axvspan(y[lower - 1], high, color=INTERVAL, alpha=0.4, lw=0, label="95% interval")
        if upper > n:
            ax.text(2040, 0.3, "no upper limit", ha="right", color=MISS, weight="bold")
            return f"{n:,} runs cannot bracket this quantile; it takes {runs_needed(p, 0.95):,}"
        return (
            f"Runs {lower:,} and {upper:,} of {n:,}, in sorted order: "
            f"{y[lower - 1]:.0f} K to {high:.0f} K (truth {truths[p]:.0f} K)"
        )

    controls = {
        "n": slider("Runs N", marks.steps(50, 10_000), 1000),
        "p": slider("Quantile p", truths, 0.99, "{}"),
    }
    return Explorer(
        picture, draw, controls, sample=lambda rng: turbine.simulate(10_000, rng), rng=rng
    )
