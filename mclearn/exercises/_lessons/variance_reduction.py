"""Judges for lesson 07."""

import math

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import (
    follows_distribution,
    matches_formula,
    near_truth,
    numbers,
)
from mclearn.exercises._check.verdict import Answer, Wrong, exercise
from mclearn.exercises._lessons.mean import DIVISOR


@exercise
def pair_se(answer: Answer, rng: Generator) -> None:
    def right(y: Floats, mirrored: Floats) -> float:
        return stats.sem((y + mirrored) / 2)

    mistakes: dict[str, Answer] = {
        "You treated all the runs as independent. Only the pairs are: average each pair first.": (
            lambda y, m: stats.sem(np.r_[y, m])
        ),
        "Divide by the root of the number of pairs, not of the number of runs.": (
            lambda y, m: right(y, m) / math.sqrt(2)
        ),
        "You added the two runs of each pair. Halve the sum.": lambda y, m: 2 * right(y, m),
        DIVISOR: lambda y, m: stats.sem((y + m) / 2, ddof=0),
    }
    cases = [(np.exp(u), np.exp(1 - u)) for u in (rng.random(5), rng.random(200))]
    matches_formula(answer, right, cases, mistakes)


@exercise
def controlled_mean(answer: Answer, rng: Generator) -> None:
    def slope(y: Floats, c: Floats) -> float:
        return stats.linregress(c, y).slope

    def corrected(b: Answer) -> Answer:
        return lambda y, c, mean: y.mean() - b(y, c) * (c.mean() - mean)

    mistakes = {
        "You added the correction. Luck that pushed the mean up must be subtracted.": (
            corrected(lambda y, c: -slope(y, c))
        ),
        "That is the plain mean. Measure the control from its true mean, not its sample mean.": (
            corrected(lambda y, c: 0)
        ),
        "The coefficient is the covariance over the control's variance, not the correlation.": (
            corrected(lambda y, c: np.corrcoef(y, c)[0, 1])
        ),
        "Your slope is that of `c` on `y`. Divide by the variance of the control.": (
            corrected(lambda y, c: slope(c, y))
        ),
        "Nearly. `np.cov` divides by N − 1 and `np.var` by N; give `np.var` `ddof=1`.": (
            corrected(lambda y, c: np.cov(y, c)[0, 1] / c.var())
        ),
        "You left out the control's true mean: its luck is `c.mean() - true_mean`.": (
            lambda y, c, mean: y.mean() - slope(y, c) * c.mean()
        ),
    }
    cases = [(np.exp(c), c, 1.5) for c in (3 * rng.random(6), 3 * rng.random(50))]
    matches_formula(answer, corrected(slope), cases, mistakes)


@exercise
def normal_tail(answer: Answer, rng: Generator) -> None:
    n = 100_000
    for limit in (3.0, 6.0):
        truth = stats.norm.sf(limit)
        se = math.sqrt((math.exp(limit**2) * stats.norm.sf(2 * limit) - truth**2) / n)
        result = answer(limit, n, rng)
        if numbers(result) > 1:
            raise Wrong(
                "That is above 1. The weight is the target's density over the proposal's."
            )
        mistakes = {
            "That is the share of the proposal's draws that hit. Weight each hit.": 0.5,
            "You averaged over the hits alone. The misses count too, as zeros.": 2 * truth,
            "No run hit. Draw from a normal that is centred on `limit`.": 0.0,
        }
        if abs(numbers(result) - 0.5) < 0.01:  # its noise is far above the weighted se
            result = 0.5
        near_truth(result, truth, se, mistakes)


@exercise
def stratified_uniforms(answer: Answer, rng: Generator) -> None:
    n = 2000
    u = np.sort(numbers(answer(n, rng), (n,)))
    if u[0] < 0 or u[-1] > 1:
        raise Wrong(
            "Some of your points lie outside 0 to 1. Count the strata from 0, and divide."
        )
    within = n * u - np.arange(n)
    if within.min() < -1e-9 or within.max() > 1 + 1e-9:
        raise Wrong("Some strata are empty. Point i belongs between i / n and (i + 1) / n.")
    if np.ptp(within) < 1e-6 or np.ptp(np.diff(u)) < 1e-9:
        raise Wrong("That is an even grid. Give each point a random place of its own.")
    follows_distribution(within, n, stats.uniform.cdf, {})
