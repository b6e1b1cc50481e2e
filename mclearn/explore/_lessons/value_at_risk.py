"""Explorers for lesson 05b, value at risk and expected shortfall."""

import math

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from mclearn._bootstrap.fast_resampling import replicates
from mclearn._bootstrap.statistic import Statistic
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, MISS, RIVALS, THEORY
from mclearn.models import markets

_QUARTER = markets.YEAR // 4  # the lesson's block length
_CURRENCIES = {"GBP": "pounds", "USD": "dollars", "JPY": "yen"}
_BODY = {"color": BACKDROP, "alpha": 1, "label": "the other years"}
_TAIL = {"color": RIVALS[1]["color"], "alpha": 1, "label": "the worst share 1 − p"}


def _log_returns(daily: Floats, days: int, count: int, rng: np.random.Generator) -> Floats:
    """The log returns of `count` periods of `days` days, built from blocks of a quarter."""
    return days * replicates(daily, Statistic(np.mean, daily), count, days, _QUARTER, rng)


def _mark_measures(ax: Axes, losses: Floats, p: float) -> tuple[float, float]:
    var, es = markets.value_at_risk(losses, p), markets.expected_shortfall(losses, p)
    ax.axvline(var, color=ESTIMATE, linewidth=2, label="VaR")
    ax.axvline(es, color=MISS, linewidth=2, linestyle="-.", label="ES")
    return var, es


def twenty_losses(*, rng: Seed = None) -> Explorer:
    """Where do the two measures lie among twenty real losses? Nothing here is random."""
    daily, year = markets.returns("GBP"), markets.dates()[1:].astype("datetime64[Y]")
    totals = [daily[year == each].sum() for each in np.unique(year)[-20:]]
    losses = np.sort(np.round(-100 * np.expm1(totals)))
    heights = np.array([np.sum(losses[: i + 1] == loss) for i, loss in enumerate(losses)])
    picture = Picture(
        "VaR is where the tail begins, and ES is the mean of the tail",
        alt="A histogram of twenty yearly losses, with one square for each year. The worst "
        "years are coloured. The VaR line passes through the last year before them, and the "
        "ES line through their mean.",
        xlabel="Loss in one year (%); a negative loss is a gain",
        ylabel="Number of years",
        xlim=(-10, 25),
        ylim=(0, 4),
        yticks=range(5),
    )

    def draw(_: None, p: float) -> str:
        ax, kept = picture.ax, round(20 * p)
        for part, style in ((slice(kept), _BODY), (slice(kept, None), _TAIL)):
            ax.bar(losses[part], 1, 1, heights[part] - 1, edgecolor="white", **style)
        var, es = _mark_measures(ax, losses, p)
        return (
            f"p = {p:.0%}: the tail holds {20 - kept} of 20 years; VaR {var:.0f}%, ES {es:.1f}%"
        )

    levels = [0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
    return Explorer(picture, draw, {"p": slider("Level p", levels, 0.9, "{:.0%}")}, rng=rng)


def simulated_losses(*, rng: Seed = None) -> Explorer:
    """Where do the two measures lie among years that are built from resampled days?"""
    count, edges = 20_000, np.arange(-35.0, 41)
    picture = Picture(
        "Thousands of simulated years fill the tail of the histogram",
        alt="A bell-shaped histogram of simulated yearly losses. Its right tail is coloured. "
        "The VaR line stands where the colour begins, and the ES line further to the right.",
        xlabel="Loss in one year (%); a negative loss is a gain",
        ylabel="Number of years",
        xlim=(-30, 35),
        ylim=(0, 1400),
    )

    def sample(rng: np.random.Generator) -> dict[str, Floats]:
        return {
            name: -100 * np.expm1(_log_returns(markets.returns(name), markets.YEAR, count, rng))
            for name in _CURRENCIES
        }

    def draw(found: dict[str, Floats], p: float, currency: str) -> str:
        ax, losses = picture.ax, found[currency]
        heights, edge = np.histogram(losses, edges)[0], markets.value_at_risk(losses, p)
        marks.bars(ax, np.minimum(edges, edge), heights, **_BODY)
        marks.bars(ax, np.maximum(edges, edge), heights, **_TAIL)
        var, es = _mark_measures(ax, losses, p)
        return (
            f"p = {100 * p:g}%: the tail holds {round((1 - p) * count):,} of {count:,} years; "
            f"VaR {var:.1f}%, ES {es:.1f}%"
        )

    controls = {
        "p": slider("Level p", [0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999], 0.9, "{:.1%}"),
        "currency": choice("Currency held", _CURRENCIES, shown_as=_CURRENCIES),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def loss_tail(*, rng: Seed = None) -> Explorer:
    """Over what horizon, and how far into the tail, does a normal model match history?"""
    count, horizons = 40_000, [1, 5, 21, 63, 126, markets.YEAR]
    picture = Picture(
        "The normal model errs most on rare losses over short horizons",
        alt="The chance of a worse fall, on a log axis, in two panels. For one day the "
        "bootstrap's curve lies far to the right of the normal one in the tail; for a year "
        "the two are close.",
        panels=2,
        xlabel="Fall (standard deviations)",
        yscale="log",
        xlim=(0, 7),
        ylim=(5e-4, 0.6),
    )
    picture.figure.subplots_adjust(top=0.78, wspace=0.25)
    picture.ax.set_ylabel("Chance of a worse fall")
    picture.axes[1].set_title("Over a year", size=10)
    chances, x = np.geomspace(5e-4, 0.5, 100), np.linspace(0, 4, 41)
    for ax in picture.axes:
        marks.percent_ticks(ax.yaxis)
        ax.plot(x, special.ndtr(-x), "--", color=THEORY, linewidth=2, label="normal model")
    history = {currency: markets.returns(currency) for currency in _CURRENCIES}

    def sample(rng: np.random.Generator) -> dict[tuple[str, int], Floats]:
        return {
            (currency, days): np.sort(_log_returns(daily, days, count, rng))
            for currency, daily in history.items()
            for days in horizons
        }

    def draw(totals: dict[tuple[str, int], Floats], days: int, p: float, currency: str) -> str:
        mean, sd = history[currency].mean(), history[currency].std(ddof=1)
        span = f"{days} day{'s' * (days > 1)}"
        picture.ax.set_title(f"Over {span}", size=10)
        for ax, m in zip(picture.axes, (days, markets.YEAR), strict=True):
            falls = m * mean - totals[currency, m][(chances * count).astype(int)]
            curve = {"color": ESTIMATE, "linewidth": 2, "label": "block bootstrap"}
            ax.plot(falls / (sd * math.sqrt(m)), chances, **curve)
            ax.axhline(1 - p, color=BACKDROP, linewidth=1, label="1 − p")
        ours = totals[currency, days][round((1 - p) * count)]
        normal = days * mean - special.ndtri(p) * sd * math.sqrt(days)
        return (
            f"{100 * p:g}% value at risk over {span}: bootstrap "
            f"{-math.expm1(ours):.2%}, normal model {-math.expm1(normal):.2%}"
        )

    controls = {
        "days": slider("Horizon in days", horizons, 1),
        "p": slider("Level p", [0.9, 0.95, 0.975, 0.99, 0.995, 0.999], 0.999, "{:.1%}"),
        "currency": choice("Currency held", _CURRENCIES, shown_as=_CURRENCIES),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
