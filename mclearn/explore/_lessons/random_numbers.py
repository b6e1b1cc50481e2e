"""Explorers and the drawing for lesson 00, random numbers and a first simulation."""

import numpy as np
from matplotlib.patches import Rectangle
from scipy import stats

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, INTERVAL, MISS, TRUTH, TRUTH_LINE
from mclearn.models import turbine


def inverse_transform(*, rng: Seed = None) -> Explorer:
    """Where do evenly spread uniforms land, when they go through an inverse CDF?"""
    picture = Picture(
        "Draws crowd together where the CDF is steep",
        alt="Left: uniform numbers travel across to a CDF and drop to the x axis. Right: the "
        "histogram of where they land, under the true density.",
        panels=2,
        xlabel="Draw x",
        xlim=(0, 20),
    )
    left, right = picture.axes
    left.set(ylabel="Uniform u = F(x)", ylim=(0, 1.02))
    right.set(ylabel="Density", ylim=(0, 0.3))
    x = np.linspace(0, 20, 401)
    fine = np.linspace(0, 100, 10_001)
    humps = [stats.norm(5, 1.2), stats.norm(14, 1.8)]
    shapes = {
        "exponential": stats.expon.pdf(fine, scale=5),
        "normal": stats.norm.pdf(fine, 10, 2.5),
        "two humps": (humps[0].pdf(fine) + humps[1].pdf(fine)) / 2,
    }

    def draw(uniforms: Floats, n: int, target: str) -> str:
        pdf, u = shapes[target], uniforms[:n]
        cdf = np.cumsum(pdf) / pdf.sum()
        draws = np.interp(u, cdf, fine)  # reading the table backwards inverts the CDF
        # Each path runs across from the u axis and then down; NaN lifts the pen.
        path_x = np.outer(draws[:40], [0, 1, 1, np.nan]).ravel()
        path_u = np.outer(u[:40], [1, 1, 0, np.nan]).ravel()
        left.plot(path_x, path_u, color=INTERVAL, linewidth=0.7, label="first 40 draws")
        newest = {"color": MISS, "label": "newest draw"}
        left.plot([0, draws[-1], draws[-1]], [u[-1], u[-1], 0], **newest)
        left.plot(x, np.interp(x, fine, cdf), color=TRUTH, label="CDF and density")
        marks.density(right, draws, np.linspace(0, 20, 21), label="all draws")
        right.plot(x, np.interp(x, fine, pdf), color=TRUTH)
        return (
            f"N = {n:,}: the newest uniform number, u = {u[-1]:.3f}, became x = {draws[-1]:.2f}"
        )

    controls = {
        "n": slider("Draws N", [*range(1, 10), *marks.steps(10, 10_000)], 1000),
        "target": choice("Distribution", shapes),
    }
    return Explorer(picture, draw, controls, sample=lambda rng: rng.random(10_000), rng=rng)


def blade_histogram(*, rng: Seed = None) -> Explorer:
    """What settles as a study grows, and what does not shrink?"""
    few = 100
    picture = Picture(
        "More runs make the histogram smoother, but no narrower",
        alt=f"Two histograms of blade temperatures, of {few} runs and of N runs. The first is "
        "ragged. For large N the second is smooth, and just as wide.",
        panels=2,
        xlabel="Metal temperature (K)",
        ylabel="Share of runs in a bin",
        xlim=(850, 2050),
        ylim=(0, 0.2),
        yticks=[0, 0.05, 0.1, 0.15, 0.2],
    )
    picture.figure.subplots_adjust(top=0.78)  # room for the panels' titles
    for ax, name in zip(picture.axes, (f"The first {few} runs", "N runs"), strict=True):
        marks.percent_ticks(ax.yaxis)
        ax.set_title(name, size=10)
    edges = np.arange(850.0, 2051, 50)
    true_shares = -np.diff([turbine.true_probability(edge) for edge in edges])

    def draw(runs: Floats, n: int) -> str:
        for ax, size in zip(picture.axes, (few, n), strict=True):
            marks.bars(ax, edges, np.histogram(runs[:size], edges)[0] / size, label="sample")
            ax.plot(edges[:-1] + 25, true_shares, label="population", **TRUTH_LINE)
        y = runs[:n]
        return (
            f"N = {n:,}: mean {y.mean():.0f} K, standard deviation {y.std(ddof=1):.0f} K, "
            f"hottest {y.max():.0f} K"
        )

    controls = {"n": slider("Runs N", marks.steps(20, 100_000), 10_000)}
    return Explorer(
        picture, draw, controls, sample=lambda rng: turbine.simulate(100_000, rng), rng=rng
    )


def blade() -> Picture:
    """A cut through the blade's wall, with the temperature across it at the nominal inputs."""
    picture = Picture(
        "The coating and the cooling air keep the metal cooler than the gas",
        alt="Four layers from left to right: hot gas, coating, metal and cooling air. The "
        "temperature falls from 1500 K to 600 K across them. A dot marks the metal's hot side.",
        xlabel="Through the wall, in the direction of heat flow (not to scale)",
        ylabel="Temperature (K)",
        xlim=(0, 10),
        ylim=(500, 1950),
        xticks=[],
        yticks=[600, 900, 1200, 1500],
    )
    picture.figure.subplots_adjust(bottom=0.1)  # no legend to make room for
    ax = picture.ax
    layers = [
        (0, 2.5, "#FBE3D0", "hot gas", "h_gas, t_gas"),
        (2.5, 2.1, "#FFF6CC", "coating", "k_coat, l_coat"),
        (4.6, 2.9, BACKDROP, "metal", "k_metal, l_metal"),
        (7.5, 2.5, "#DCEEFA", "cooling air", "h_cool, t_cool"),
    ]
    for start, width, colour, name, inputs in layers:
        ax.add_patch(Rectangle((start, 500), width, 1450, color=colour, linewidth=0))
        ax.text(start + width / 2, 1790, name, ha="center", weight="bold")
        ax.text(start + width / 2, 1630, inputs, ha="center", size=9)

    metal = float(turbine.metal_temperature())
    flux = (1500 - metal) / (1 / 3000 + 0.0005 / 1)
    profile = [1500, 1500, 1500 - flux / 3000, metal, 600 + flux / 1000, 600, 600]
    ax.plot([0, 1.9, 2.5, 4.6, 7.5, 8.1, 10], profile, color=TRUTH)
    ax.plot(4.6, metal, "o", color=ESTIMATE, markersize=8)
    ax.text(4.8, metal + 70, "T, the output", color=TRUTH)
    ax.annotate("heat", (3.9, 750), (0.6, 750), va="center", arrowprops={"arrowstyle": "->"})
    picture.summary = f"At the nominal inputs the metal's hot side is at T = {metal:.1f} K"
    return picture
