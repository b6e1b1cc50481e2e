"""Explorers for lesson 13, Markov chain Monte Carlo."""

import math
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from mclearn._estimate import ReliabilityWarning
from mclearn._sample.chains import ChainEstimate, estimate_chain_mean
from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import BACKDROP, ESTIMATE, RIVALS, TRUTH_LINE

STEP_SIZES: list[float] = [0.1, 0.2, 0.5, 1, 2.4, 5, 10, 20, 50]
GAPS = [0, 2, 4, 6, 8, 10, 12, 16, 20]
# In units of the gap, whose modes are at -0.5 and 0.5.
STARTS = {"far apart": [-0.75, 0.75, -0.25, 0.25], "all on the right": [0.5] * 4}


def metropolis_walk(*, rng: Seed = None) -> Explorer:
    """What does the Metropolis algorithm do at each step, and what do the steps add up to?"""
    counts = [*range(1, 21), 50, 100, 200, 500, 1000, 2000, 5000]
    picture = Picture(
        "Step by step, the positions of the chain build up the target",
        alt="Left: a bell, with the chain's position and its latest proposal. Right: a histogram "
        "of all the positions so far, which comes to match the bell.",
        panels=2,
        xlim=(-6, 6),
    )
    left, right = picture.axes
    left.set(xlabel="x, at the latest step", ylabel="Height h(x)", ylim=(-0.06, 1.1))
    right.set(xlabel="x, at all the steps so far", ylabel="Density", ylim=(0, 0.8))
    grid, edges = np.linspace(-6, 6, 121), np.linspace(-6, 6, 31)
    left.plot(grid, np.exp(-(grid**2) / 2), label="target", **TRUTH_LINE)
    right.plot(grid, np.exp(-(grid**2) / 2) / math.sqrt(2 * math.pi), **TRUTH_LINE)

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats]:
        return _metropolis(_bell, 0, 1.5, counts[-1], rng)

    def draw(walk: tuple[Floats, Floats], steps: int) -> str:
        chain, proposals = walk
        x, y = chain[steps - 2] if steps > 1 else 0.0, proposals[steps - 1]
        left.plot(x, _bell(x), "o", color=ESTIMATE, ms=8, label="position before the step")
        shown = np.clip(y, -5.8, 5.8)
        left.plot(shown, _bell(y), "D", color=RIVALS[1]["color"], ms=6, label="proposed")
        marks.density(right, chain[:steps], edges)
        return (
            f"step {steps:,}: from {x:.2f}, propose {y:.2f}; the chance to move is "
            f"{min(1, _bell(y) / _bell(x)):.0%}; it {'moves' if chain[steps - 1] == y else 'stays'}"
        )

    controls = {"steps": slider("Step number", counts, 2000)}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def metropolis_step_size(*, rng: Seed = None) -> Explorer:
    """How large should the steps of the Metropolis algorithm be?"""
    length, shown = 10_000, 300
    picture = Picture(
        "Steps that are too small or too large both waste the chain",
        alt="Left: the trace plot of a chain. Right: the effective sample size for each step "
        "size. It peaks near a step size of 2.4, and is far lower at both ends.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel=f"Step number (first {shown})", ylabel="x", xlim=(0, shown), ylim=(-4, 4))
    right.set(xscale="log", xlabel="Step size", ylabel="Effective sample size")
    right.set(xlim=(0.07, 70), ylim=(0, 3000))
    marks.plain_ticks(right.xaxis, [0.1, 0.5, 2.4, 10, 50])

    def sample(rng: np.random.Generator) -> tuple[list[Floats], list[float]]:
        chains = [_metropolis(_bell, 0, size, length, rng)[0] for size in STEP_SIZES]
        return chains, [_quietly(chain).ess for chain in chains]

    def draw(found: tuple[list[Floats], list[float]], size: float) -> str:
        (chains, ess), k = found, STEP_SIZES.index(size)
        left.plot(chains[k][:shown], color=ESTIMATE, linewidth=1)
        right.plot(STEP_SIZES, ess, "o-", color=BACKDROP, ms=4, label="all step sizes")
        right.plot(size, ess[k], "o", color=ESTIMATE, ms=8, label="this step size")
        return (
            f"step size {size:g}: {np.mean(np.diff(chains[k]) != 0):.0%} accepted; "
            f"{length:,} steps are worth {ess[k]:,.0f} independent draws"
        )

    controls = {"size": slider("Step size", STEP_SIZES, 2.4, "{:g}")}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def separated_modes(*, rng: Seed = None) -> Explorer:
    """When do chains stop crossing between two modes, and when does R-hat notice?"""
    length, warmup = 2000, 200
    picture = Picture(
        "R-hat sees two distant modes only if the chains start in both",
        alt="Two trace plots of four chains each. Chains that start far apart stay in two "
        "separate bands. Chains that all start in one mode stay in one band, and look healthy.",
        panels=2,
        xlabel="Step number",
        ylabel="x",
        xlim=(0, length),
        ylim=(-16, 16),
    )
    picture.figure.subplots_adjust(top=0.77)
    for ax, name in zip(picture.axes, STARTS, strict=True):
        ax.set_title(f"starts: {name}", size=10)

    def sample(rng: np.random.Generator) -> int:
        return int(rng.integers(2**32))  # a frame's chains are quick, and all frames' are not

    def draw(seed: int, gap: int, size: str) -> str:
        rng, height = np.random.default_rng([seed, gap]), partial(_two_bells, gap=gap)
        found = []
        for ax, starts in zip(picture.axes, STARTS.values(), strict=True):
            chains = [_metropolis(height, gap * x, float(size), length, rng)[0] for x in starts]
            for chain, rival in zip(chains, RIVALS, strict=False):
                ax.plot(range(0, length, 10), chain[::10], color=rival["color"], linewidth=0.7)
            ax.axhline(gap / 4, label="true mean", **TRUTH_LINE)
            result = _quietly(np.array(chains)[:, warmup:])
            found.append(f"mean {result.value:.1f}, R-hat {result.rhat:.2f}")
        return f"true mean {gap / 4:.1f}.  Left: {found[0]}.  Right: {found[1]}"

    controls = {
        "gap": slider("Gap between modes", GAPS, 20),
        "size": choice("Step size", ["2.4", "20"]),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def _bell(x: float) -> float:
    return math.exp(-x * x / 2)


def _two_bells(x: float, gap: float) -> float:
    return _bell(x + gap / 2) + 3 * _bell(x - gap / 2)


def _metropolis(
    height: Callable[[float], float], x: float, size: float, n: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The position after each step, and what each step proposed."""
    chain, proposals, here = [], [], height(x)
    for jump, u in zip(rng.normal(0, size, n).tolist(), rng.random(n).tolist(), strict=True):
        proposals.append(x + jump)
        if u * here < (there := height(x + jump)):
            x, here = x + jump, there
        chain.append(x)
    return np.array(chain), np.array(proposals)


def _quietly(chains: Floats) -> ChainEstimate:
    """Bad chains are the subject of these pictures, so a warning would add nothing."""
    with warnings.catch_warnings(action="ignore", category=ReliabilityWarning):
        return estimate_chain_mean(chains)
