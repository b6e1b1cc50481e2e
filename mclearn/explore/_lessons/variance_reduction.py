"""Explorers for lesson 07, variance reduction."""

import numpy as np

from mclearn._support.inputs import Floats, Seed
from mclearn.explore._kit import marks
from mclearn.explore._kit.explorer import Explorer, choice, slider
from mclearn.explore._kit.picture import Picture
from mclearn.explore._kit.style import (
    BACKDROP,
    ESTIMATE,
    MISS,
    OUTLINE,
    RIVALS,
    THEORY,
    TRUTH,
    TRUTH_LINE,
)
from mclearn.models import turbine

__all__ = ["antithetic_pairs", "control_slope", "leaning_proposal"]

COLUMNS = {"gas temperature": 1, "coating thickness": 3, "metal conductivity": 4}
LEANS: list[float] = [1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50]


def antithetic_pairs(*, rng: Seed = None) -> Explorer:
    """What happens to antithetic pairs as the output turns from a slope into a bowl?"""
    picture = Picture(
        "Mirrored pairs cancel a slope, but not a bowl",
        alt="Left: a parabola, with three mirrored pairs joined by chords. Right: the errors of "
        "plain and antithetic studies. The antithetic errors are the smaller on a slope, and the "
        "larger on a symmetric bowl.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel="Uniform u", ylabel="Output (u − c)²", xlim=(0, 1), ylim=(-0.03, 1.03))
    right.set(xlabel="Error (plain standard errors)", ylabel="Density", xlim=(-4, 4))
    right.set_ylim(0, 1.3)
    x, edges, n = np.linspace(0, 1, 61), np.linspace(-4, 4, 41), 100
    chords = np.array([0.03, 0.97, np.nan, 0.2, 0.8, np.nan, 0.37, 0.63])

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
        # With v = u − ½ the output is v² + (1 − 2c)·v + a constant. A pair cancels the v.
        v = rng.random((3000, n)) - 0.5
        bowl = v**2 - 1 / 12
        return v.mean(axis=1), bowl.mean(axis=1), bowl[:, : n // 2].mean(axis=1)

    def draw(errors: tuple[Floats, Floats, Floats], c: float) -> str:
        slope, bowl, paired = errors
        plain = bowl + (1 - 2 * c) * slope
        even, odd = 1 / 180, (1 - 2 * c) ** 2 / 12  # the variances of the two parts
        rho, se = (even - odd) / (even + odd), np.sqrt((even + odd) / n)
        left.plot(x, (x - c) ** 2, color=TRUTH, linewidth=1.5)
        left.plot(chords, (chords - c) ** 2, "o-", color=ESTIMATE, ms=4, lw=1, label="a pair")
        middles = ((chords[::3] - c) ** 2 + (chords[1::3] - c) ** 2) / 2
        left.plot([0.5] * 3, middles, "D", color=MISS, ms=4, label="its mean")
        marks.density(right, plain / se, edges, color=BACKDROP, label="plain studies")
        marks.density(right, paired / se, edges, label="antithetic studies", **OUTLINE)
        return (
            f"ρ = {rho:+.2f}: the error is {paired.std() / plain.std():.2f} times the plain "
            f"one; √(1 + ρ) = {np.sqrt(1 + rho):.2f}"
        )

    controls = {"c": slider("Lowest point c", np.arange(11) / 20, 0.0, "{:.2f}")}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def control_slope(*, rng: Seed = None) -> Explorer:
    """How much of a control's luck should be subtracted, and which control is worth having?"""
    picture = Picture(
        "The best coefficient is the slope of the regression line",
        alt="Left: blade temperature against a control, with a line of slope b. Right: the spread "
        "left after the correction, a valley whose floor is where the line fits the cloud.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel="Control C (its uniform)", ylabel="Temperature Y (K)", xlim=(0, 1))
    left.set_ylim(850, 2000)
    right.set(xlabel="Coefficient b (K)", ylabel="Spread left (K)", xlim=(-600, 1200))
    right.set_ylim(0, 450)
    right.axhline(turbine.SD, label="spread with no control", **TRUTH_LINE)
    slopes, ends = np.arange(-600, 1201, 25), np.array([0, 1])

    def sample(rng: np.random.Generator) -> tuple[Floats, Floats]:
        u = rng.random((5000, 8))
        return u, turbine.from_uniforms(u)

    def draw(runs: tuple[Floats, Floats], b: int, control: str) -> str:
        c, y = runs[0][:, COLUMNS[control]], runs[1]
        (var_y, cov), (_, var_c) = np.cov(y, c)
        spreads = np.sqrt(var_y - 2 * slopes * cov + slopes**2 * var_c)
        spread = spreads[slopes == b][0]
        left.plot(c[:300], y[:300], ".", color=ESTIMATE, ms=3, label="one run")
        left.plot(ends, y.mean() + b * (ends - 0.5), color=MISS, lw=2.5, label="your b")
        right.plot(slopes, spreads, color=THEORY, linewidth=2, label="spread at every b")
        right.plot(b, spread, "o", color=MISS, ms=8, clip_on=False)
        return (
            f"Correlation {cov / np.sqrt(var_y * var_c):+.2f}. With b = {b}, Y − b(C − ½) has "
            f"standard deviation {spread:.0f} K"
        )

    controls = {
        "b": slider("Coefficient b", slopes.tolist(), 100),
        "control": choice("Control", COLUMNS),
    }
    return Explorer(picture, draw, controls, sample=sample, rng=rng)


def leaning_proposal(*, rng: Seed = None) -> Explorer:
    """How hard should the proposal lean towards failure?"""
    studies, n, limit = 50, 1000, 1950
    truth = turbine.true_probability(limit)
    picture = Picture(
        "Lean until failures are common, and no further",
        alt="Left: the temperatures drawn, which move past the limit as the proposal leans. "
        "Right: 50 weighted estimates, which gather at the truth for a middling lean and "
        "scatter for too little or too much.",
        panels=2,
    )
    left, right = picture.axes
    left.set(xlabel="Temperature drawn (K)", ylabel="Share of runs", xlim=(1000, 2100))
    left.set_ylim(0, 0.5)
    marks.percent_ticks(left.yaxis)
    right.set(xlabel="Study number", ylabel="Estimate ÷ truth", xlim=(0, studies + 1))
    right.set_ylim(-0.1, 3.1)
    left.axvline(limit, color=MISS, label=f"limit, {limit} K")
    right.axhline(1, label="truth", **TRUTH_LINE)
    edges = np.linspace(1000, 2100, 45)

    def sample(rng: np.random.Generator) -> dict[float, tuple[Floats, Floats, str]]:
        u, results = rng.random((studies * n, 8)), {}
        flat = 1 - rng.random((studies * n, 4))
        for a in LEANS:
            powers = np.array([a, 3 * a - 2, a, a])  # the gas temperature matters most
            v = flat ** (1 / powers)
            u[:, [0, 1]], u[:, [3, 6]] = v[:, :2], 1 - v[:, 2:]
            y = turbine.from_uniforms(u)
            terms = ((y > limit) / np.prod(powers * flat / v, axis=1)).reshape(studies, n)
            ess = terms.sum(axis=1) ** 2 / np.maximum((terms**2).sum(axis=1), 1e-300)
            words = (
                f"a = {a:g}: {np.mean(y > limit):.1%} of runs fail; typical effective sample "
                f"size {np.median(ess):.0f} of {n:,}"
            )
            results[a] = np.histogram(y, edges)[0] / y.size, terms.mean(axis=1) / truth, words
        return results

    def draw(results: dict[float, tuple[Floats, Floats, str]], a: float) -> str:
        shares, ratios, words = results[a]
        study, off = np.arange(1, studies + 1), ratios > 3
        marks.bars(left, edges, shares, color=RIVALS[1]["color"], label="proposal")
        right.plot(study[~off], ratios[~off], ".", color=ESTIMATE, label="one study")
        right.plot(study[off], np.full(off.sum(), 3), "^", color=ESTIMATE, label="off the top")
        return words

    controls = {"a": slider("Lean a", LEANS, 2, "{:g}")}
    return Explorer(picture, draw, controls, sample=sample, rng=rng)
