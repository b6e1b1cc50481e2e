"""Judges for lesson 14."""

import numpy as np
from numpy.random import Generator

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula
from mclearn.exercises._check.verdict import Answer, exercise


@exercise
def budget_rmse(answer: Answer, rng: Generator) -> None:
    def right(c: float, variance: float, steps: int, budget: int) -> float:
        return float(np.sqrt((c / steps) ** 2 + variance * steps / budget))

    mistakes: dict[str, Answer] = {
        "That is the MSE. Take its square root.": lambda c, v, m, b: right(c, v, m, b) ** 2,
        "Add the squares of the bias and the standard error, and then take the square root.": (
            lambda c, v, m, b: c / m + np.sqrt(v * m / b)
        ),
        "The budget counts time steps. It pays for only `budget / steps` runs.": (
            lambda c, v, m, b: right(c, v, m, b * m)
        ),
        "Square the bias before you add it to the variance.": (
            lambda c, v, m, b: np.sqrt(c / m + v * m / b)
        ),
        "That is the standard error alone. Include the bias.": (
            lambda c, v, m, b: right(0, v, m, b)
        ),
    }
    matches_formula(answer, right, [(0.6, 8, 2, 100), (3, 200, 16, 64_000)], mistakes)


@exercise
def runs_per_level(answer: Answer, rng: Generator) -> None:
    def unrounded(variances: Floats, costs: Floats, se: float) -> Floats:
        return np.sqrt(variances / costs) * np.sqrt(variances * costs).sum() / se**2

    def right(variances: Floats, costs: Floats, se: float) -> Floats:
        return np.ceil(unrounded(variances, costs, se))

    mistakes: dict[str, Answer] = {
        "Round up with `np.ceil`: a level needs a whole number of runs.": unrounded,
        "Round up, not down, or the standard error will be too large.": (
            lambda v, c, se: np.floor(unrounded(v, c, se))
        ),
        "Divide by the square of `se`.": lambda v, c, se: right(v, c, se**0.5),
        "A costly level should get fewer runs: use the square root of V / C, not of V × C.": (
            lambda v, c, se: np.ceil(unrounded(v, c, se) * c)
        ),
        "The runs are proportional to the square root of V / C, not to V / C itself.": (
            lambda v, c, se: np.ceil(unrounded(v, c, se) * np.sqrt(v / c))
        ),
        "λ needs the sum over all the levels.": lambda v, c, se: np.ceil(v / se**2),
    }
    # No count is near a whole number, so the order of the arithmetic cannot change it.
    cases = [
        (np.array([50, 3.0]), np.array([1, 3.0]), 0.7),
        (np.array([161, 2.4, 1.3, 0.7]), np.array([1, 3, 6, 12.0]), 0.3),
    ]
    matches_formula(answer, right, cases, mistakes)


@exercise
def cooling_corrections(answer: Answer, rng: Generator) -> None:
    def output(increments: Floats, h: float) -> Floats:
        x = np.full(increments.shape[1], 2.0)
        for row in increments:
            x = x - x * h + row
        return x**2

    def fine(w: Floats) -> Floats:
        return output(w, 1 / len(w))

    def pairs(w: Floats) -> Floats:
        return w[0::2] + w[1::2]

    def right(w: Floats) -> Floats:
        return fine(w) - fine(pairs(w))

    mistakes: dict[str, Answer] = {
        "The sign is wrong: subtract the coarse output from the fine one.": lambda w: -right(w),
        "That is the fine output alone. Subtract the coarse one.": fine,
        "A coarse step is twice as long as a fine one, so it needs its own h.": (
            lambda w: fine(w) - output(pairs(w), 1 / len(w))
        ),
        "A coarse increment is the sum of two fine ones. You use only one of them.": (
            lambda w: fine(w) - fine(w[0::2])
        ),
        "A coarse increment is the sum of two fine ones, not their average.": (
            lambda w: fine(w) - fine(pairs(w) / 2)
        ),
    }
    cases = [(rng.normal(0, steps**-0.5, (steps, n)),) for steps, n in ((4, 3), (16, 50))]
    matches_formula(answer, right, cases, mistakes)
