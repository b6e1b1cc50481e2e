"""Explorers for lesson 05, bootstrapping market data."""

import math

import numpy as np
from scipy import signal, special

from mclearn._bootstrap.fast_resampling import replicates
from mclearn._bootstrap.resampling import draw_rows
from mclearn._bootstrap.statistic import Statistic
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, INTERVAL, MISS, THEORY, TRUTH_LINE
from mclearn.models import markets

__all__ = ["portfolio_weight", "block_length", "loss_tail"]


def portfolio_weight(*, rng: Seed = None) -> Explorer:
    """How firmly does a stretch of history fix the safest mix of dollars and pounds?"""
    count, lengths = 200, [20, 40, 60, 125, 250, 500, 1000, 2500]
    picture = Picture(
        "A short history leaves the safest mix in doubt",
        alt="Risk against the share held in dollars: one U-shaped curve for the data and paler "
        "ones for resamples. Their lowest points draw together as the history grows.",
        xlabel="Share held in dollars (the rest in pounds)",
        ylabel="Daily standard deviation",
        xlim=(-0.5, 1),
        ylim=(0, 0.008),
    )
    marks.percent_ticks(picture.ax.xaxis)
    marks.percent_ticks(picture.ax.yaxis)
    pair = markets.returns("USD", "GBP")
    weights = np.r_[np.linspace(-0.5, 1, 31), np.nan]  # the NaN parts one curve from the next

    def risk(days: Floats, weight: Floats | float) -> Floats:
        (xx, xz), (_, zz) = np.cov(days.T)
        return np.sqrt(weight**2 * xx + 2 * weight * (1 - weight) * xz + (1 - weight) ** 2 * zz)

    def sample(rng: np.random.Generator) -> dict[int, tuple[Floats, Floats, Floats]]:
        found = {}
        for n in lengths:
            histories = [pair[-n:], *pair[-n:].take(draw_rows(n, count, n, 1, rng), axis=0)]
            best = np.array([markets.minimum_variance_weight(days) for days in histories])
            curves = np.array([risk(days, weights) for days in histories[:21]])
            found[n] = best, curves, np.array(list(map(risk, histories[:21], best)))
        return found

    def draw(found: dict[int, tuple[Floats, Floats, Floats]], n: int) -> str:
        ax, (best, curves, least) = picture.ax, found[n]
        pale = {"color": INTERVAL, "linewidth": 0.6, "label": "20 resamples"}
        ax.plot(np.tile(weights, 20), curves[1:].ravel(), **pale)
        ax.plot(weights, curves[0], color=ESTIMATE, linewidth=2.5, label="the data")
        ax.plot(best[1:21], least[1:], "o", color=MISS, ms=3.5, label="a resample's safest mix")
        return (
            f"The last {n:,} days: hold {best[0]:.0%} in dollars, "
            f"with se {100 * best[1:].std(ddof=1):.1f} percentage points"
        )

    controls = {"n": slider("Days of history N", lengths, 60)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def block_length(*, rng: Seed = None) -> Explorer:
    """How long should a block be? Each of these lengths divides the length of the series."""
    n, studies = 1000, 500
    lengths, memories = [1, 2, 5, 10, 25, 50, 100, 200, 500], [0.0, 0.3, 0.5, 0.7, 0.9]
    picture = Picture(
        "Short blocks lose the memory; long blocks are too few",
        alt="The block bootstrap's standard error over the true one, against block length. It "
        "rises towards 1 as blocks grow, then sags and scatters when few blocks are left.",
        xlabel="Block length q (the series has 1,000 values)",
        ylabel="Bootstrap se ÷ true se",
        xscale="log",
        xlim=(0.85, 600),
        ylim=(0, 1.4),
    )
    marks.plain_ticks(picture.ax.xaxis, lengths)

    def sample(rng: np.random.Generator) -> dict[float, tuple[Floats, Floats]]:
        shocks, lags, found = rng.normal(size=(studies, n + 100)), np.arange(1, n), {}
        for phi in memories:
            x = signal.lfilter([1], [1, -phi], shocks)[:, -n:]
            truth = np.sqrt((1 + 2 * np.sum((1 - lags / n) * phi**lags)) / (1 - phi**2) / n)
            mean = x.mean(axis=1, keepdims=True)
            running = np.cumsum(np.hstack([x, x[:, : lengths[-1]]]) - mean, axis=1)
            # A resample adds up n/q independent block sums, so its variance is known exactly.
            sums = (running[:, q : q + n] - running[:, :n] for q in lengths)
            squares = np.array([np.einsum("ij,ij->i", s, s) for s in sums])
            se = np.sqrt(squares / np.c_[lengths]) / n
            caught = np.mean(np.abs(mean.T) <= 1.96 * se, axis=1)
            found[phi] = np.quantile(se / truth, [0.1, 0.5, 0.9], axis=1), caught
        return found

    def draw(found: dict[float, tuple[Floats, Floats]], q: int, phi: float) -> str:
        ax, ((low, middle, high), caught), k = picture.ax, found[phi], lengths.index(q)
        ax.fill_between(
            lengths, low, high, color=INTERVAL, alpha=0.4, lw=0, label="80% of series"
        )
        ax.plot(lengths, middle, color=ESTIMATE, linewidth=2, label="typical series")
        ax.plot(q, middle[k], "o", color=MISS, ms=8, label="your q")
        ax.axhline(1, label="truth", **TRUTH_LINE)
        return (
            f"φ = {phi}, q = {q}: se is typically {middle[k]:.2f} of the truth; "
            f"±1.96 se covers {caught[k]:.0%} of {studies}"
        )

    controls = {
        "q": slider("Block length q", lengths, 1),
        "phi": slider("Memory φ", memories, 0.7),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def loss_tail(*, rng: Seed = None) -> Explorer:
    """Over what horizon, and how far into the tail, does a normal model match history?"""
    count, horizons = 40_000, [1, 5, 21, 63, 126, markets.YEAR]
    picture = Picture(
        "The normal model errs most on rare losses over short horizons",
        alt="The chance of exceeding a loss, on a log axis. For one day the bootstrap's curve "
        "lies far above the normal one in the tail; for a year the two are close.",
        xlabel="Fall in log value (standard deviations of the normal model)",
        ylabel="Chance of a worse fall",
        yscale="log",
        xlim=(0, 7),
        ylim=(5e-4, 0.6),
    )
    marks.percent_ticks(picture.ax.yaxis)
    chances, x = np.geomspace(5e-4, 0.5, 100), np.linspace(0, 4, 41)
    picture.ax.plot(x, special.ndtr(-x), color=THEORY, linewidth=2, label="normal model")
    history = {currency: markets.returns(currency) for currency in ("GBP", "USD", "JPY")}

    def sample(rng: np.random.Generator) -> dict[tuple[str, int], Floats]:
        totals = {}
        for currency, daily in history.items():
            mean, block = Statistic(np.mean, daily), math.isqrt(len(daily))
            for days in horizons:
                means = replicates(daily, mean, count, days, block, rng)
                totals[currency, days] = np.sort(days * means)
        return totals

    def draw(totals: dict[tuple[str, int], Floats], days: int, p: float, currency: str) -> str:
        ax, worst_first, daily = picture.ax, totals[currency, days], history[currency]
        centre, sd = days * daily.mean(), math.sqrt(days) * daily.std(ddof=1)
        falls = (centre - worst_first[(chances * count).astype(int)]) / sd
        ax.plot(falls, chances, color=ESTIMATE, linewidth=2, label="block bootstrap")
        ax.axhline(1 - p, color=BACKDROP, linewidth=1, label="1 − p")
        ours, normal = worst_first[round((1 - p) * count)], centre - special.ndtri(p) * sd
        return (
            f"{100 * p:g}% value at risk over {days} day{'s' * (days > 1)}: bootstrap "
            f"{-math.expm1(ours):.2%}, normal model {-math.expm1(normal):.2%}"
        )

    controls = {
        "days": slider("Horizon in days", horizons, 1),
        "p": slider("Level p", [0.9, 0.95, 0.975, 0.99, 0.995, 0.999], 0.999, "{:.1%}"),
        "currency": choice("Currency held", history),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
