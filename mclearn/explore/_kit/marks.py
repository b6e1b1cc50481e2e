"""Marks that several figures share. Each is a single artist or two, so it redraws quickly."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator
from numpy.typing import ArrayLike

from mclearn._estimate import Estimate
from mclearn._support.inputs import Floats
from mclearn.explore._kit.style import ESTIMATE, INTERVAL, MISS


def steps(low: int, high: int) -> list[int]:
    """Round numbers from `low` to `high`, about evenly spaced on a log scale."""
    rounds = {m * 10**e // 10 for m in (10, 15, 20, 30, 40, 50, 70) for e in range(10)}
    return sorted({low, high} | {n for n in rounds if low < n < high})


def bars(ax: Axes, edges: Floats, heights: ArrayLike, **style: Any) -> None:
    style = {"color": ESTIMATE, "alpha": 0.75, "linewidth": 0, **style}
    ax.fill_between(np.repeat(edges, 2)[1:-1], np.repeat(heights, 2), **style)


def density(ax: Axes, values: ArrayLike, edges: Floats, **style: Any) -> None:
    """A histogram of total area 1. Values off the edges count, although they do not show."""
    counts, _ = np.histogram(values, edges)
    bars(ax, edges, counts / np.size(values) / np.diff(edges), **style)


def segments(ax: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any) -> None:
    """Many vertical strokes as one line, broken by NaNs."""
    x, low, high = np.broadcast_arrays(x, low, high)
    y = np.column_stack([low, high, np.full(len(x), np.nan)])
    ax.plot(np.repeat(x, 3), y.ravel(), solid_capstyle="butt", **style)


def intervals(ax: Axes, values: Floats, low: Floats, high: Floats, truth: float) -> int:
    """Draw one interval for each study, and return how many contain the truth."""
    study = np.arange(1, len(values) + 1)
    caught = (low <= truth) & (truth <= high)
    segments(ax, study[caught], low[caught], high[caught], color=INTERVAL, label="contains it")
    miss = {"color": MISS, "linewidth": 2.6, "label": "misses it"}
    segments(ax, study[~caught], low[~caught], high[~caught], **miss)
    ax.plot(study[caught], values[caught], ".", color=ESTIMATE, markersize=3, label="estimate")
    ax.plot(study[~caught], values[~caught], "D", color=MISS, markersize=2.8)
    return int(caught.sum())


def name_rows(ax: Axes, names: Sequence[str]) -> None:
    """Make room for `rows`, with the first name at the top."""
    ax.set_yticks(range(len(names)), names)
    ax.set_ylim(len(names) - 0.4, -0.6)


def rows(ax: Axes, estimates: Sequence[Estimate]) -> None:
    """One horizontal interval for each estimate."""
    values, low, high = np.array([(e.value, e.low, e.high) for e in estimates]).T
    heights = np.arange(len(values))
    ax.hlines(heights, low, high, color=INTERVAL, linewidth=7, label="interval")
    ax.plot(values, heights, "o", color=ESTIMATE, markersize=6, label="estimate")


def plain_ticks(axis: Any, ticks: Sequence[float] | None = None) -> None:
    """Label a log axis 1,000 and 0.01, not with powers of ten."""
    if ticks is not None:
        axis.set_ticks(ticks)
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:,.10g}"))
    axis.set_minor_locator(NullLocator())


def percent_ticks(axis: Any) -> None:
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{100 * x:,.6g}%"))
    axis.set_minor_locator(NullLocator())
