"""Judges for lesson 07."""

import math

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import follows_distribution, matches_formula, numbers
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
        "You added the correction. The control's error, times b, must be subtracted.": (
            corrected(lambda y, c: -slope(y, c))
        ),
        "That is the plain mean. Measure the control from its true mean, not its sample mean.": (
            corrected(lambda y, c: 0)
        ),
        "The coefficient is the covariance over the control's variance, not the correlation.": (
            corrected(lambda y, c: np.corrcoef(y, c)[0, 1])
        ),
        "Divide the covariance by the control's variance, not by its standard deviation.": (
            corrected(lambda y, c: slope(y, c) * c.std(ddof=1))
        ),
        "Your slope is that of `c` on `y`. Divide by the variance of the control.": (
            corrected(lambda y, c: slope(c, y))
        ),
        "Nearly. `np.cov` divides by N − 1 and `np.var` by N; give `np.var` `ddof=1`.": (
            corrected(lambda y, c: np.cov(y, c)[0, 1] / c.var())
        ),
        "You left out the control's true mean: its error is `c.mean() - true_mean`.": (
            lambda y, c, mean: y.mean() - slope(y, c) * c.mean()
        ),
    }
    cases = [(np.exp(c), c, 1.5) for c in (3 * rng.random(6), 3 * rng.random(50))]
    matches_formula(answer, corrected(slope), cases, mistakes)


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


@exercise
def stratified_se(answer: Answer, rng: Generator) -> None:
    def right(y: Floats, ddof: int = 1) -> float:
        return math.sqrt(y.var(axis=1, ddof=ddof).mean() / y.size)

    mistakes: dict[str, Answer] = {
        "That is the plain s/√N, which counts the variance between the strata too.": (
            lambda y: stats.sem(y.ravel())
        ),
        "You used the spread between the strata's means. That part causes no error.": (
            lambda y: stats.sem(y.mean(axis=1))
        ),
        "A stratum is a row, so take each variance along `axis=1`.": lambda y: right(y.T),
        "Average the variances of the strata, not their standard deviations.": (
            lambda y: y.std(axis=1, ddof=1).mean() / math.sqrt(y.size)
        ),
        "Divide by the number of all the runs, `y.size`, not by the number of strata.": (
            lambda y: right(y) * math.sqrt(y.shape[1])
        ),
        "That is the variance of the estimate. Take its square root.": lambda y: right(y) ** 2,
        DIVISOR: lambda y: right(y, ddof=0),
    }
    cases = [
        (((np.arange(k)[:, None] + rng.random((k, each))) / k) ** 3,)
        for k, each in ((2, 3), (10, 40))
    ]
    matches_formula(answer, right, cases, mistakes)


@exercise
def opening_time(answer: Answer, rng: Generator) -> None:
    def study(*jobs: Floats, flaw: str = "") -> tuple[float, float]:
        days, total = np.maximum(jobs[0], jobs[1]) + jobs[2], np.sum(jobs, axis=0)
        b = stats.linregress(total, days).slope
        b = {"sign": -b, "one": 1, "plain": 0}.get(flaw, b)
        corrected = days - b * (total - (total.mean() if flaw == "sample" else 15))
        spread = (days if flaw == "se" else corrected).std(ddof=1)
        return corrected.mean(), spread / (1 if flaw == "root" else math.sqrt(len(days)))

    flaws = {
        "sign": "You added the correction. The control's error, times b, must be subtracted.",
        "one": "That takes b = 1. Estimate the best b from the runs.",
        "plain": "That is the plain estimate. Correct each run with the sum of the three jobs.",
        "sample": "Measure the control from its true mean, 4 + 6 + 5, not its sample mean.",
        "se": "Your estimate is right. Take its standard error from the corrected runs too.",
        "root": "That is the spread of the corrected runs. Divide it by √N.",
    }
    mistakes: dict[str, Answer] = {
        hint: lambda *jobs, flaw=flaw: study(*jobs, flaw=flaw) for flaw, hint in flaws.items()
    }
    # The jobs run a little long, so that the correction is never too small to see.
    cases = [tuple(rng.exponential(1.2 * mean, n) for mean in (4, 6, 5)) for n in (2000, 5000)]
    matches_formula(answer, study, cases, mistakes, rtol=1e-3)  # any ddof will do


@exercise
def breaking_chance(answer: Answer, rng: Generator) -> None:
    def summary(scores: Floats) -> tuple[float, float]:
        return float(np.mean(scores)), stats.sem(scores)

    def right(z1: Floats, limit: float) -> tuple[float, float]:
        return summary(stats.norm.sf(limit - z1))

    def as_hits(z1: Floats, limit: float) -> tuple[float, float]:
        p, _ = right(z1, limit)
        return p, math.sqrt(p * (1 - p) / len(z1))

    mistakes: dict[str, Answer] = {
        "That is the chance that the beam holds. The second load must be above `limit - z1`.": (
            lambda z1, limit: summary(stats.norm.cdf(limit - z1))
        ),
        "A larger first load leaves less for the second to do. Subtract `z1` from `limit`.": (
            lambda z1, limit: right(-z1, limit)
        ),
        "That standard error is for scores of 0 and 1. Use the spread of your chances.": as_hits,
        "That is the standard deviation of the chances. Divide it by √N.": (
            lambda z1, limit: (right(z1, limit)[0], right(z1, limit)[1] * math.sqrt(len(z1)))
        ),
        DIVISOR: lambda z1, limit: (
            right(z1, limit)[0],
            stats.sem(stats.norm.sf(limit - z1), ddof=0),
        ),
    }
    cases = [(np.array([2.5, -0.5, 1.0]), 4.0), (rng.normal(size=200), 2.0)]
    matches_formula(answer, right, cases, mistakes)
