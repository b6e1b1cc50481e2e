"""Explorers for lesson 08, option pricing."""

import numpy as np
from matplotlib.axes import Axes

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit.explorer import Explorer, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, TRUTH, TRUTH_LINE
from mclearn.models._contract import Contract

SPOT, STRIKE, RATE, VOLATILITY, MATURITY = 100, 110, 0.05, 0.2, 0.5  # the lesson's call


def lesson_call(spot: float = SPOT, strike: float = STRIKE, v: float = VOLATILITY) -> Contract:
    return Contract(spot, strike, RATE, v, MATURITY, 1)


def replicating_portfolio(*, rng: Seed = None) -> Explorer:
    """Which mix of shares and a loan pays what a call pays, when there are two outcomes?"""
    outcomes, ends = np.array([80, 120]), np.array([70, 130])
    picture = Picture(
        "",
        alt="The call's payoff is a bent line, and the portfolio's value a straight one. With "
        "the right shares and loan, they meet at both possible final prices, 80 and 120.",
        xlabel="Final share price (dollars)",
        ylabel="Value at maturity (dollars)",
        xlim=tuple(ends),
        ylim=(-25, 45),
    )
    picture.ax.axhline(0, color=BACKDROP, linewidth=0.7, zorder=0)
    for outcome in outcomes:
        picture.ax.axvline(outcome, color=BACKDROP, linewidth=0.7, zorder=0)

    def draw(_: None, shares: float, loan: float, strike: float) -> str:
        ax, corners = picture.ax, np.array([ends[0], strike, ends[1]])
        payoff, value = np.maximum(outcomes - strike, 0), shares * outcomes - loan
        picture.title = (
            "This portfolio pays what the call pays, at both possible prices"
            if np.allclose(value, payoff)
            else "This portfolio does not copy the call"
        )
        ax.plot(corners, np.maximum(corners - strike, 0), label="the call", **TRUTH_LINE)
        ax.plot(outcomes, payoff, "o", color=TRUTH, markerfacecolor="none", markersize=11)
        ax.plot(ends, shares * ends - loan, color=ESTIMATE, label="the portfolio")
        ax.plot(outcomes, value, "o", color=ESTIMATE, markersize=6)
        return (
            f"The call pays {payoff[0]:.0f} or {payoff[1]:.0f}. The portfolio pays "
            f"{value[0]:z.0f} or {value[1]:z.0f}, and costs {shares * SPOT - loan:z.0f} today"
        )

    controls = {
        "shares": slider("Shares a", [a / 20 for a in range(21)], 0.25, "{:.2f}"),
        "loan": slider("Loan L (dollars)", range(0, 81, 5), 20),
        "strike": slider("Strike", [90, 100, 110], STRIKE),
    }
    return Explorer(picture, draw, controls, rng=rng)


def share_paths(*, rng: Seed = None) -> Explorer:
    """What do the volatility and the strike do to the price of a call?"""
    shown, dates, n = 30, 50, 50_000
    picture = Picture(
        "More volatility: the same mean final price, but a more valuable call",
        alt="Two fans of thirty share prices, each ending in a histogram of final prices. The "
        "fan with more volatility is wider and reaches further above the strike, but the two "
        "means are level.",
        panels=2,
        xlabel="Time (years)",
        xlim=(0, 0.75),
        xticks=[0, 0.25, 0.5],
        ylim=(30, 210),
    )
    picture.ax.set_ylabel("Share price (dollars)")
    picture.figure.subplots_adjust(wspace=0.2)
    time = np.tile(np.r_[np.linspace(0, MATURITY, dates + 1), np.nan], (shown, 1))
    edges = np.arange(30, 211, 2.5)
    heights = np.repeat(edges, 2)[1:-1]

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats]:
        return rng.standard_normal((dates, shown)), rng.standard_normal((1, n))

    def fan(ax: Axes, z: tuple[Floats, Floats], call: Contract) -> tuple[float, Floats]:
        """Draw one panel, and return its mean final price and its discounted payoffs."""
        paths = SPOT * np.exp(call.log_paths(z[0]).T)
        lines = np.column_stack([np.full(shown, SPOT), paths, np.full(shown, np.nan)])
        growth = np.exp(call.log_paths(z[1])[0])
        density = np.repeat(np.histogram(SPOT * growth, edges)[0] / n / np.diff(edges), 2)
        tips = MATURITY + 4.2 * density  # the tallest histogram just fits beside the paths
        pays, above = paths[:, -1] > call.strike, np.repeat(edges[:-1] >= call.strike, 2)
        for rows, bins, colour, label in (
            (~pays, ~above, BACKDROP, "pays nothing"),
            (pays, above, ESTIMATE, "pays"),
        ):
            ax.plot(time[rows].ravel(), lines[rows].ravel(), color=colour, linewidth=0.7)
            ax.fill_betweenx(heights[bins], MATURITY, tips[bins], fc=colour, lw=0, label=label)
        mean, y = SPOT * growth.mean(), call.payoff(growth)
        ax.axhline(call.strike, label="strike", **TRUTH_LINE)
        ax.plot(MATURITY, mean, "D", color=TRUTH, markersize=4, label="mean final price")
        ax.text(0.02, 198, f"Volatility {call.volatility:.0%}")
        return mean, y

    def draw(z: tuple[Floats, Floats], volatility: float, strike: float) -> str:
        means, prices = [], []
        for ax, v in zip(picture.axes, (VOLATILITY, volatility), strict=True):
            mean, y = fan(ax, z, lesson_call(strike=strike, v=v))
            means.append(f"{mean:.1f}")
            prices.append(f"{y.mean():.2f} (se {y.std(ddof=1) / n**0.5:.2f})")
        return f"Mean final prices {' and '.join(means)}; calls {' and '.join(prices)}"

    controls = {
        "volatility": slider("Volatility", [v / 100 for v in range(10, 61, 5)], 0.4, "{:.0%}"),
        "strike": slider("Strike", range(80, 121, 5), STRIKE),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
