"""Judges for lesson 00b."""

import math

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import (
    STANDARD_ERRORS,
    follows_distribution,
    matches_formula,
    name_the_mistake,
    numbers,
)
from mclearn.exercises._check.verdict import Answer, Wrong, exercise


@exercise
def exponential_wait(answer: Answer, rng: Generator) -> None:
    mistakes: dict[str, Answer] = {
        "Your waits are negative. The logarithm is below zero, so change its sign.": (
            lambda u, rate: np.log(1 - u) / rate
        ),
        "A higher rate means shorter waits. Divide by `rate`.": (
            lambda u, rate: -np.log(1 - u) * rate
        ),
        "That has the right distribution, but it does not solve F(x) = u. Use `1 - u`.": (
            lambda u, rate: -np.log(u) / rate
        ),
        "That is the CDF itself. You need its inverse, which turns `u` into a wait.": (
            lambda u, rate: 1 - np.exp(-rate * u)
        ),
        "Use the natural logarithm, `np.log`.": lambda u, rate: -np.log10(1 - u) / rate,
    }
    cases = [(np.array([0.1, 0.5, 0.9]), 0.2), (rng.random(5), 3.0)]
    matches_formula(answer, lambda u, rate: -np.log(1 - u) / rate, cases, mistakes)


@exercise
def period(answer: Answer, rng: Generator) -> None:
    def right(a: int, c: int, m: int, seed: int) -> int:
        state, steps = (a * seed + c) % m, 1
        while state != seed:
            state, steps = (a * state + c) % m, steps + 1
        return steps

    cases = [(5, 3, 16, 7), (3, 0, 16, 1), (7, 0, 31, 2), (9, 4, 64, 5), (1, 0, 8, 3)]
    mistakes = {
        "You are one short. Count the step that lands back on the seed.": (
            lambda *case: right(*case) - 1
        ),
        "You are one over. The seed starts and ends the cycle; count it once.": (
            lambda *case: right(*case) + 1
        ),
        "`m` is the longest period possible, and many generators fall short. Count the steps.": (
            lambda a, c, m, seed: m
        ),
    }
    matches_formula(answer, right, cases, mistakes)


@exercise
def lifetimes(answer: Answer, rng: Generator) -> None:
    n = 20_000
    for scale, shape in [(8000.0, 3.0), (2.5, 0.7)]:
        mistakes = {
            "To undo a power of `shape`, raise to the power `1 / shape`.": (
                stats.weibull_min(1 / shape, scale=scale).cdf
            ),
            "Your draws are `scale` squared times too small: multiply by it, do not divide.": (
                stats.weibull_min(shape, scale=1 / scale).cdf
            ),
            "Take the root first and multiply by `scale` afterwards.": (
                stats.weibull_min(shape, scale=scale ** (1 / shape)).cdf
            ),
            "Python reads `** 1 / shape` as a power of 1. Write `** (1 / shape)`.": (
                stats.expon(scale=scale / shape).cdf
            ),
            "These are exponential draws: `shape` has had no effect.": (
                stats.expon(scale=scale).cdf
            ),
        }
        cdf = stats.weibull_min(shape, scale=scale).cdf
        result = answer(n, scale, shape, rng)
        if (
            isinstance(result, np.ndarray)
            and result.dtype.kind == "f"
            and np.isnan(result).all()
        ):
            raise Wrong(
                "Your lifetimes are `nan`, not a number. The logarithm is negative: change its "
                "sign inside brackets, before you take the power."
            )
        follows_distribution(result, n, cdf, mistakes)


@exercise
def outcome_from_uniform(answer: Answer, rng: Generator) -> None:
    def right(u: float, probabilities: Floats) -> int:
        return int(np.searchsorted(np.cumsum(probabilities), u))

    def first_above(u: float, probabilities: Floats) -> int:
        return next((k for k, p in enumerate(probabilities) if u < p), len(probabilities) - 1)

    mistakes = {
        "You are one too high. The outcomes are counted from 0.": lambda u, p: right(u, p) + 1,
        "You are one too low. Return the first outcome whose CDF is above `u`.": (
            lambda u, p: right(u, p) - 1
        ),
        "You compare `u` with each probability alone. Compare it with their running total.": (
            first_above
        ),
        "Your comparison is the wrong way round. Stop when `cdf` is above `u`.": (
            lambda u, p: 0 if p[0] < u else len(p) - 1
        ),
        "That makes all the outcomes equally likely. Each needs a piece as long as its "
        "probability.": lambda u, p: int(u * len(p)),
        "That has the right distribution, but the inverse transform gives the small outcomes "
        "to the small values of `u`.": lambda u, p: right(1 - u, p),
    }
    # No u lies on a step of a CDF, so that < and <= are both right.
    cases = [
        (u, np.array(probabilities))
        for probabilities in ([0.5, 0.3, 0.2], [0.1, 0.2, 0.05, 0.4, 0.25])
        for u in (0.62, 0.07, 0.23, 0.33, 0.45, 0.78, 0.97)
    ]
    matches_formula(answer, right, cases, mistakes)


@exercise
def arch_by_rejection(answer: Answer, rng: Generator) -> None:
    n = 20_000
    result = answer(n, rng)
    if isinstance(result, list | np.ndarray) and 100 < np.asarray(result, object).size < n:
        raise Wrong("You returned too few draws. Go on proposing until `n` have been accepted.")
    mistakes: dict[str, Answer] = {
        "Your draws are uniform. Keep only the points that lie under the curve.": (
            stats.uniform.cdf
        ),
        "You kept the points above the curve. Keep those under it.": (
            lambda x: 3 * x - 6 * x**2 + 4 * x**3
        ),
        "Your point's height is `x` itself. Draw a second uniform number for it.": (
            stats.uniform(0, 0.75).cdf
        ),
    }
    follows_distribution(result, n, stats.beta(2, 2).cdf, mistakes)


@exercise
def bell_by_envelope(answer: Answer, rng: Generator) -> None:
    n = 50_000

    def throw(c: float) -> Floats:
        result = answer(n, c, rng)
        if not isinstance(result, list | np.ndarray):
            raise Wrong("Return the array of accepted draws, `x[accepted]`.")
        if len(result) == 0:
            raise Wrong(
                "No dart was accepted. Its height `y` is the envelope times a uniform number."
            )
        return numbers(result, (np.asarray(result, object).size,))

    def rate(top: Answer) -> float:
        """The acceptance rate, if a dart's height is uniform up to `top(x)`."""
        x = np.linspace(-10, 10, 4001)
        chance = np.minimum(1, np.exp(-(x**2) / 2) / top(x))
        return float(np.average(chance, weights=stats.laplace.pdf(x)))

    se = 0.5 / math.sqrt(n)  # no share has a larger one
    if np.ptp([len(throw(1.65)) / n for _ in range(3)]) > 10 * se:
        raise Wrong("Your darts share one uniform number. Draw `n` of them: `rng.random(n)`.")
    for c in (1.65, 4.0):
        draws, truth = throw(c), math.sqrt(2 * math.pi) / (2 * c)
        mistakes = {
            "Your darts go up to 1, as in the box. Multiply by the envelope at `x`.": (
                rate(np.ones_like)
            ),
            "Your envelope is too low. Multiply it by `c`.": rate(lambda x: np.exp(-abs(x))),
            "The envelope must fall on both sides. Use `np.abs(x)`.": (
                rate(lambda x, c=c: c * np.exp(-x))
            ),
            "You kept the darts above the bell. Keep those under it.": 1 - truth,
        }
        share = len(draws) / n
        if abs(share - truth) > STANDARD_ERRORS * se:
            name_the_mistake(
                hint for hint, p in mistakes.items() if abs(share - p) <= STANDARD_ERRORS * se
            )
            raise Wrong(
                f"With `c = {c}` you accept {share:.0%} of the darts, where {truth:.0%} should "
                "be. Each height `y` must be uniform between 0 and the envelope at `x`."
            )
        follows_distribution(draws, len(draws), stats.norm.cdf, {})


@exercise
def box_muller(answer: Answer, rng: Generator) -> None:
    def point(r: Floats, angle: Floats) -> tuple[Floats, Floats]:
        return r * np.cos(angle), r * np.sin(angle)

    def distance(u: Floats) -> Floats:
        return stats.rayleigh.ppf(u)

    turn = 2 * np.pi
    mistakes: dict[str, Answer] = {
        "That is the square of the distance. Take its square root.": (
            lambda u, v: point(distance(u) ** 2, turn * v)
        ),
        "Your distances are too short. The factor 2 belongs under the root.": (
            lambda u, v: point(distance(u) / math.sqrt(2), turn * v)
        ),
        "That has the right distribution, but it does not solve F(r) = u. Use `1 - u`.": (
            lambda u, v: point(distance(1 - u), turn * v)
        ),
        "Your angles cover half a turn. A whole turn is `2 * np.pi`.": (
            lambda u, v: point(distance(u), np.pi * v)
        ),
        "NumPy's angles are in radians, so a whole turn is `2 * np.pi`.": (
            lambda u, v: point(distance(u), 360 * v)
        ),
        "The angle needs its own uniform number, `v`.": (
            lambda u, v: point(distance(u), turn * u)
        ),
    }
    cases = [(np.array([0.5, 0.9]), np.array([0.1, 0.7])), (rng.random(3), rng.random(3))]
    matches_formula(answer, lambda u, v: point(distance(u), turn * v), cases, mistakes)


@exercise
def correlated_air(answer: Answer, rng: Generator) -> None:
    def weighted(second: Answer) -> Answer:
        return lambda z1, z2, rho, mean, sd: mean + sd * (rho * z1 + second(rho) * z2)

    right = weighted(lambda rho: math.sqrt(1 - rho**2))
    mistakes: dict[str, Answer] = {
        "Your weights add up to 1. It is their squares that must.": (
            weighted(lambda rho: 1 - rho)
        ),
        "The weight of `z2` is the square root of `1 - rho**2`.": (
            weighted(lambda rho: 1 - rho**2)
        ),
        "Square `rho` under the root.": weighted(lambda rho: math.sqrt(1 - rho)),
        "The weights are swapped. `rho` goes with `z1`, which the gas shares.": (
            lambda z1, z2, *others: right(z2, z1, *others)
        ),
        "That is still a standard normal. Multiply by `sd`, and add `mean`.": (
            lambda z1, z2, rho, mean, sd: right(z1, z2, rho, 0, 1)
        ),
        "Multiply by `sd` first, and add `mean` afterwards.": (
            lambda z1, z2, rho, mean, sd: right(z1, z2, rho, mean * sd, sd)
        ),
    }
    cases = [
        (np.array([2.0, -1.0]), np.array([-0.5, 1.5]), 0.6, 700.0, 20.0),
        (rng.normal(size=5), rng.normal(size=5), -0.3, 5.0, 2.0),
    ]
    matches_formula(answer, right, cases, mistakes)
