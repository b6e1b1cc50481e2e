"""Judges for lesson 09."""

import math

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn.exercises._check.judging import follows_distribution, near_truth, numbers
from mclearn.exercises._check.verdict import Answer, Wrong, exercise


@exercise
def uniform_integral(answer: Answer, rng: Generator) -> None:
    n = 100_000
    for a, b in [(1.0, 4.0), (-3.0, 2.0)]:
        height, square = ((b**k - a**k) / (k * (b - a)) for k in (3, 5))
        mistakes = {
            "That is the mean height. Multiply it by the width, `b - a`.": height,
            "Your points lie between 0 and 1. Draw them between `a` and `b`.": (b - a) / 3,
            "You divided by the width. An area is the mean height times it.": height / (b - a),
        }
        se = (b - a) * math.sqrt((square - height**2) / n)
        near_truth(answer(np.square, a, b, n, rng), (b - a) * height, se, mistakes)


@exercise
def half_line_integral(answer: Answer, rng: Generator) -> None:
    n = 100_000
    for rate in (2.0, 4.0):
        mistakes = {
            "That is the plain mean of g(x). Divide each value by the density.": 1 / (rate + 1),
            "You multiplied by the density. Divide by it.": 1 / (rate + 2),
        }
        se = math.sqrt((1 / (2 * rate - 1) - 1 / rate**2) / n)
        near_truth(
            answer(lambda x, rate=rate: np.exp(-rate * x), n, rng), 1 / rate, se, mistakes
        )


@exercise
def ball_volume(answer: Answer, rng: Generator) -> None:
    n = 100_000
    for dim in (3, 5):
        cube, volume = 2**dim, math.pi ** (dim / 2) / math.gamma(dim / 2 + 1)
        share = volume / cube
        mistakes = {
            "That is the share of the cube inside the ball. Multiply by the cube's volume.": share,
            "The cube's volume is 2 to the power `dim`, not 2 times `dim`.": 2 * dim * share,
            "You counted the points outside the ball.": cube - volume,
        }
        near_truth(
            answer(dim, n, rng), volume, math.sqrt(volume * (cube - volume) / n), mistakes
        )


@exercise
def copula_uniforms(answer: Answer, rng: Generator) -> None:
    n = 20_000
    for rho in (0.6, -0.8):
        u = numbers(answer(rho, n, rng), (n, 2))
        narrow = math.sqrt(rho**2 + (1 - rho**2) ** 2)
        mistakes = {
            "These are still normal. Pass each through `stats.norm.cdf`.": stats.norm.cdf,
            "The second normal is too narrow. Its own noise is scaled by the root of 1 − ρ².": (
                lambda v, narrow=narrow: stats.norm.cdf(stats.norm.ppf(v.clip(0, 1)) / narrow)
            ),
        }
        for column in u.T:
            follows_distribution(column, n, stats.uniform.cdf, mistakes)
        found = np.corrcoef(stats.norm.ppf(u.clip(1e-12, 1 - 1e-12)).T)[0, 1]
        if abs(found - rho) > 6 * (1 - rho**2) / math.sqrt(n):
            raise Wrong(
                f"Both columns are uniform, but with rho = {rho} the normals behind them have "
                f"correlation {found:.2f}. Mix `rho` times the first normal into the second."
            )
