"""Explorers for lesson 15, inputs fitted to data."""

from typing import Any

import numpy as np
from scipy import special, stats

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, RIVALS, TRUTH_LINE

_REPAIRS, _DAY, _MEAN_REPAIR = 8, 480, 50.0


def _overtime_moments(mean: Any) -> tuple[Any, Any]:
    """The exact mean and variance of a day's overtime, if repairs are exponential."""
    # A day's work is gamma. These are its moments of order 0, 1 and 2 beyond closing time.
    late, first, second = (
        special.poch(_REPAIRS, k) * mean**k * special.gammaincc(_REPAIRS + k, _DAY / mean)
        for k in range(3)
    )
    overtime = first - _DAY * late
    return overtime, second - 2 * _DAY * first + _DAY**2 * late - overtime**2


def runs_or_data(*, rng: Seed = None) -> Explorer:
    """How do the observations and the runs share the error of a study with a fitted input?"""
    studies, sizes = 4000, [10, 20, 40, 100, 200, 500, 1000, 2000]
    few, many = [10, 30, 100], [2000, 10_000, 1_000_000]
    picture = Picture(
        "Runs can bring the error down to the input error, and no further",
        alt="The outline of a histogram of the estimates from 4,000 studies, over a grey "
        "histogram of what endless runs would give. With many runs the two coincide, and only "
        "more observations make them narrower.",
        xlabel="Estimate of the mean overtime (minutes)",
        ylabel="Share in each bar",
        xlim=(0, 120),
    )
    marks.percent_ticks(picture.ax.yaxis)
    edges, truth = np.arange(0.0, 121, 4), _overtime_moments(_MEAN_REPAIR)[0]
    picture.ax.axvline(truth, label="truth", zorder=3, **TRUTH_LINE)

    def sample(rng: np.random.Generator) -> dict[tuple[int, int], tuple[Floats, Floats]]:
        work = rng.gamma(_REPAIRS, size=(studies, few[-1]))  # in units of the mean repair
        noise, answers = rng.normal(size=studies), {}
        for m in sizes:
            fitted = rng.gamma(m, _MEAN_REPAIR / m, studies)  # the mean of m observations
            exact, variance = _overtime_moments(fitted)
            days = np.maximum(fitted[:, None] * work - _DAY, 0)
            for n in few:
                answers[m, n] = exact, days[:, :n].mean(axis=1)
            for n in many:  # the mean of so many runs is as good as normal
                answers[m, n] = exact, np.maximum(exact + noise * np.sqrt(variance / n), 0)
        return answers

    def draw(answers: dict[tuple[int, int], tuple[Floats, Floats]], m: int, n: int) -> str:
        ax, (exact, estimates) = picture.ax, answers[m, n]
        grey, blue = (np.histogram(x, edges)[0] / studies for x in (exact, estimates))
        ax.set_ylim(0, 0.5)
        marks.bars(ax, edges, grey, color=BACKDROP, label="with endless runs")
        outline = np.repeat(edges, 2)[1:-1], np.repeat(blue, 2)
        ax.plot(*outline, color=ESTIMATE, linewidth=2, label="with N runs")
        return (
            f"Standard errors: input {exact.std():.1f}, Monte Carlo "
            f"{np.std(estimates - exact):.1f}, total {estimates.std():.1f} minutes"
        )

    controls = {
        "m": slider("Observations m", sizes, 40),
        "n": slider("Runs N", few + many, 2000),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def two_tails(*, rng: Seed = None) -> Explorer:
    """Where do a gamma and a lognormal distribution part, if both are fitted to one sample?"""
    sizes, limits = [20, 40, 200, 2000], [30, 45, 60, 75, 90, 105, 120]
    # The logarithms of the two populations have the same mean and variance.
    populations = {
        "gamma": stats.gamma(6, scale=5),
        "lognormal": stats.lognorm(
            np.sqrt(special.polygamma(1, 6)), scale=5 * np.exp(special.digamma(6))
        ),
    }
    families = {"gamma": stats.gamma, "lognormal": stats.lognorm}
    picture = Picture(
        "Two fits agree where the data are, and part beyond them",
        alt="Left: a histogram of unloading times under two similar fitted densities. Right: "
        "the chance of a longer time, on a log scale. The two fits run together at first, and "
        "then the gamma falls far below the lognormal.",
        panels=2,
        xlabel="Unloading time (minutes)",
        xlim=(0, 125),
    )
    left, right = picture.axes
    left.set(ylabel="Density", ylim=(0, 0.06))
    right.set(yscale="log", ylabel="Chance of a longer time", ylim=(1e-8, 2))
    right.set_yticks([1e-8, 1e-6, 1e-4, 1e-2, 1])
    x, edges = np.linspace(0.5, 125, 150), np.arange(0.0, 126, 10)

    def sample(rng: np.random.Generator) -> dict[tuple[str, int], Any]:
        found = {}
        for source, population in populations.items():
            times = population.rvs(sizes[-1], random_state=rng)
            for m in sizes:
                curves = {}
                for name, family in families.items():
                    fit = family.fit(times[:m], floc=0)
                    curves[name] = (
                        family.pdf(x, *fit),
                        family.sf(x, *fit),
                        family.sf(limits, *fit),
                    )
                found[source, m] = times[:m], curves, population.sf(x)
        return found

    def draw(found: dict[tuple[str, int], Any], limit: int, m: int, source: str) -> str:
        times, curves, true_tail = found[source, m]
        marks.density(left, times, edges, color=BACKDROP, label="observations")
        odds = []
        for (name, (density, tail, chances)), rival in zip(
            curves.items(), RIVALS, strict=False
        ):
            chance = chances[limits.index(limit)]
            left.plot(x, density, linewidth=2, label=f"{name} fit", **rival)
            right.plot(x, tail, linewidth=2, **rival)
            right.plot(limit, chance, "o", color=rival["color"])
            odds.append(f"{name} 1 in {float(f'{1 / chance:.2g}'):,.8g}")
        right.plot(x, true_tail, label="truth", **TRUTH_LINE)
        return f"Over {limit} minutes: {', '.join(odds)}; observed {np.sum(times > limit)} of {m:,}"

    controls = {
        "limit": slider("Limit (minutes)", limits, 90),
        "m": slider("Observations m", sizes, 40),
        "source": choice("True family", populations),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
