"""Explorers for lesson 08, option pricing."""

import numpy as np

from mclearn._support.inputs import Floats, Seed
from mclearn._support.multipliers import t_multiplier
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, INTERVAL, MISS, RIVALS, TRUTH_LINE
from mclearn.models._contract import Contract

__all__ = ["share_paths", "delta_bump", "barrier_steps"]

SPOT, STRIKE, RATE, VOLATILITY, MATURITY = 100, 110, 0.05, 0.2, 0.5  # the lesson's call
BARRIER_CALL, LEVEL = Contract(100, 100, 0.1, 0.3, 0.2, 1), 95


def _call(spot: float = SPOT, strike: float = STRIKE, v: float = VOLATILITY) -> Contract:
    return Contract(spot, strike, RATE, v, MATURITY, 1)


def share_paths(*, rng: Seed = None) -> Explorer:
    """What do the volatility and the strike do to the price of a call?"""
    shown, dates, n = 30, 50, 20_000
    picture = Picture(
        "Volatility leaves the share's mean alone, but raises the call's price",
        alt="Thirty share prices fan out from 100 over half a year, beside a histogram of "
        "20,000 final prices. Those that end above the strike, and so pay, are blue.",
        panels=2,
        ylim=(30, 210),
    )
    left, right = picture.axes
    left.set(xlabel="Time (years)", ylabel="Share price (dollars)", xlim=(0, MATURITY))
    right.set(xlabel="Density", ylabel="Final price (dollars)", xlim=(0, 0.06))
    time = np.tile(np.r_[np.linspace(0, MATURITY, dates + 1), np.nan], (shown, 1))
    edges = np.arange(30, 211, 2.5)
    heights = np.repeat(edges, 2)[1:-1]

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats]:
        return rng.standard_normal((dates, shown)), rng.standard_normal((1, n))

    def draw(z: tuple[Floats, Floats], volatility: float, strike: float) -> str:
        call = _call(strike=strike, v=volatility)
        paths = SPOT * np.exp(call.log_paths(z[0]).T)
        lines = np.column_stack([np.full(shown, SPOT), paths, np.full(shown, np.nan)])
        growth = np.exp(call.log_paths(z[1])[0])
        density = np.repeat(np.histogram(SPOT * growth, edges)[0] / n / np.diff(edges), 2)
        pays, above = paths[:, -1] > strike, np.repeat(edges[:-1] >= strike, 2)
        for rows, bins, colour, label in (
            (~pays, ~above, BACKDROP, "pays nothing"),
            (pays, above, ESTIMATE, "pays"),
        ):
            left.plot(time[rows].ravel(), lines[rows].ravel(), color=colour, linewidth=0.7)
            right.fill_betweenx(heights[bins], density[bins], color=colour, lw=0, label=label)
        for ax in picture.axes:
            ax.axhline(strike, label="strike", **TRUTH_LINE)
        y = call.payoff(growth)
        return (
            f"Mean final price {SPOT * growth.mean():.1f}; {np.mean(y > 0):.0%} of paths pay; "
            f"call {y.mean():.2f} (se {y.std(ddof=1) / n**0.5:.2f})"
        )

    controls = {
        "volatility": slider(
            "Volatility", [v / 100 for v in range(10, 61, 5)], VOLATILITY, "{:.0%}"
        ),
        "strike": slider("Strike", range(80, 121, 5), STRIKE),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def delta_bump(*, rng: Seed = None) -> Explorer:
    """How small should the bump be, when a slope is found from two simulated prices?"""
    studies, n = 50, 5000
    bumps = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30]
    truth = (_call(SPOT + 1e-4).european_price() - _call(SPOT - 1e-4).european_price()) / 2e-4
    picture = Picture(
        "With common draws, a small bump costs no noise",
        alt="Fifty estimates of delta from fresh draws scatter ever more widely as the bump "
        "shrinks. Fifty from common draws stay close to the true delta.",
        xlabel="Study number",
        ylabel="Estimate of delta",
        xlim=(0, 2 * studies + 1),
        ylim=(0, 0.7),
    )
    number = np.arange(1, studies + 1)

    def sample(rng: np.random.Generator) -> dict[float, tuple[Floats, Floats]]:
        first, second = np.exp(_call().log_paths(rng.standard_normal((1, 2, studies, n)))[0])
        slopes = {}
        for h in bumps:
            up, down = _call(SPOT + h).payoff(first).mean(axis=1), _call(SPOT - h)
            fresh, common = (up - down.payoff(g).mean(axis=1) for g in (second, first))
            slopes[h] = fresh / (2 * h), common / (2 * h)
        return slopes

    def draw(slopes: dict[float, tuple[Floats, Floats]], bump: float) -> str:
        ax, (fresh, common) = picture.ax, slopes[bump]
        ax.plot(number, fresh, "D", ms=3, color=RIVALS[1]["color"], label="fresh draws")
        ax.plot(number + studies, common, ".", color=ESTIMATE, label="common draws")
        ax.axhline(truth, label="true delta", **TRUTH_LINE)
        lost = np.sum((fresh < 0) | (fresh > 0.7))
        note = f" ({lost} off the scale)" if lost else ""
        return (
            f"Scatter with fresh draws {fresh.std(ddof=1):.3f}{note}, "
            f"with common draws {common.std(ddof=1):.3f}"
        )

    controls = {"bump": slider("Bump h (dollars)", bumps, 1)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def barrier_steps(*, rng: Seed = None) -> Explorer:
    """Do more paths, or more time steps, bring a barrier option's interval to the truth?"""
    counts, sizes = np.array([1, 2, 5, 10, 20, 50, 100]), marks.steps(500, 40_000)
    truth = BARRIER_CALL.down_and_out_price(LEVEL)
    titles = {
        "look at each step": "More paths narrow the interval around the wrong price",
        "bridge the gaps": "Allow for what happens between steps, and the bias is gone",
    }
    picture = Picture(
        "",
        alt="Intervals for a barrier option's price at 1 to 100 time steps. Looking only at "
        "each step, they lie above the true price; with the gaps bridged, they centre on it.",
        xlabel="Time steps in a path",
        ylabel="Price (dollars)",
        xscale="log",
        xlim=(0.8, 125),
        ylim=(3.2, 7.6),
    )
    marks.plain_ticks(picture.ax.xaxis, list(counts))

    def sample(rng: np.random.Generator) -> dict[str, Floats]:
        """For each method and number of steps, the discounted payoff of every path."""
        x = BARRIER_CALL.log_paths(rng.standard_normal((counts[-1], sizes[-1])))
        payoff = BARRIER_CALL.payoff(np.exp(x[-1]))
        y = np.zeros((2, len(counts), sizes[-1]))
        x, pays = x[:, payoff > 0], payoff > 0  # no other path needs watching
        for i, gap in enumerate(counts[-1] // counts):
            for bridged in (0, 1):
                alive = BARRIER_CALL.survival(x[gap - 1 :: gap], LEVEL, bool(bridged))
                y[bridged, i, pays] = payoff[pays] * alive
        return dict(zip(titles, y, strict=True))

    def draw(payoffs: dict[str, Floats], n: int, method: str) -> str:
        ax, y = picture.ax, payoffs[method][:, :n]
        picture.title = titles[method]
        mean, half = y.mean(axis=1), t_multiplier(0.95, n - 1) * y.std(axis=1, ddof=1) / n**0.5
        caught = np.abs(mean - truth) <= half
        ax.axhline(truth, label="true price", zorder=3, **TRUTH_LINE)
        for rows, colour, width, label in (
            (caught, INTERVAL, 5, "catches it"),
            (~caught, MISS, 9, "misses it"),
        ):
            low, high = (mean - half)[rows], (mean + half)[rows]
            marks.segments(ax, counts[rows], low, high, color=colour, lw=width, label=label)
        ax.plot(counts, mean, ".", color=ESTIMATE, label="estimate")
        return (
            f"N = {n:,}, at 100 steps: error {mean[-1] - truth:+.2f}, "
            f"95% half-width {half[-1]:.2f}"
        )

    controls = {"n": slider("Paths N", sizes, 500), "method": choice("Method", titles)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
