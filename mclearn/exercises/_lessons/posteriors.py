"""Judges for lesson 13b."""

import math

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import (
    follows_distribution,
    matches_formula,
    name_the_mistake,
    numbers,
)
from mclearn.exercises._check.verdict import Answer, Wrong, exercise

# Launch temperatures in °F: Dalal, Fowlkes and Hoadley (1989), as in the R package vcd.
DAMAGED = np.array([53, 57, 58, 63, 70, 70, 75])
UNDAMAGED = np.array([66, 67, 67, 67, 68, 69, 70, 70, 72, 73, 75, 76, 76, 78, 79, 81])


@exercise
def posterior_chances(answer: Answer, rng: Generator) -> None:
    def right(prior: Floats, likelihood: Floats) -> Floats:
        return prior * likelihood / np.sum(prior * likelihood)

    mistakes: dict[str, Answer] = {
        "Those are the products. Divide them by their sum, so that they add up to 1.": (
            lambda prior, likelihood: prior * likelihood
        ),
        "You left out the prior. Multiply each likelihood by its prior probability.": (
            lambda prior, likelihood: likelihood / likelihood.sum()
        ),
        "Divide by the sum of the products, not by the sum of the likelihoods.": (
            lambda prior, likelihood: prior * likelihood / likelihood.sum()
        ),
    }
    cases = [
        (np.array([0.25, 0.5, 0.25]), np.array([0.4, 0.16, 0.08])),
        (rng.dirichlet(np.ones(5)), rng.random(5)),
    ]
    matches_formula(answer, right, cases, mistakes)


@exercise
def rhat_of_halves(answer: Answer, rng: Generator) -> None:
    def rhat(rows: Floats, ddof: tuple[int, int] = (1, 1), n: int = 0) -> float:
        n = n or rows.shape[1]
        between = rows.mean(axis=1).var(ddof=ddof[0])
        within = rows.var(axis=1, ddof=ddof[1]).mean()
        return np.sqrt((n - 1) / n + between / within)

    def halves(chains: Floats) -> Floats:
        return chains.reshape(2 * len(chains), -1)

    mistakes: dict[str, Answer] = {
        "That is the R-hat of the whole chains. Cut each one in two first.": rhat,
        "You worked down the columns. Each half is a row, so use `axis=1`.": (
            lambda c: rhat(halves(c).T, n=c.shape[1] // 2)
        ),
        "Take the square root at the end.": lambda c: rhat(halves(c)) ** 2,
        "Both variances need `ddof=1`.": lambda c: rhat(halves(c), ddof=(0, 0)),
        "The variance of the means needs `ddof=1` too.": lambda c: rhat(halves(c), (0, 1)),
        "The variance of each half needs `ddof=1` too.": lambda c: rhat(halves(c), (1, 0)),
        "After the cut, `n` is the length of a half.": lambda c: rhat(halves(c), n=c.shape[1]),
        "You took every second value. Cut each chain into a first and a second half.": (
            lambda c: rhat(np.vstack([c[:, ::2], c[:, 1::2]]))
        ),
    }
    cases = [(np.array([[1.0, 2, 4, 6], [0, 3, 5, 6]]),), (rng.normal(size=(4, 20)).cumsum(1),)]
    matches_formula(answer, lambda chains: rhat(halves(chains)), cases, mistakes)


@exercise
def credible_limits(answer: Answer, rng: Generator) -> None:
    def middle(values: Floats, tail: float = 0.025) -> Floats:
        return np.quantile(values, [tail, 1 - tail])

    mistakes: dict[str, Answer] = {
        "Leave out the first `warmup` positions of every chain.": lambda c, w: middle(c),
        "That uses only the first chain. Put the positions of all the chains together.": (
            lambda c, w: middle(c[0, w:])
        ),
        "That is a 90% interval. Cut off 2.5% at each end.": (
            lambda c, w: middle(c[:, w:], 0.05)
        ),
        "Take the quantiles of the positions themselves, not of the chains' means.": (
            lambda c, w: middle(c[:, w:].mean(axis=1))
        ),
    }
    cases = []
    for count, warmup in (4, 300), (3, 500):
        chains = 10 + rng.gamma(4, size=(count, 5000)) + np.arange(count)[:, None]
        chains[:, :warmup] += 20
        cases.append((chains, warmup))
    try:
        answer(*cases[0])
    except Wrong as error:
        if isinstance(error.__cause__, IndexError):  # as when `chains[warmup:]` leaves no rows
            raise Wrong(f"{error}. The steps are the second index: `chains[:, 5:]`.") from None
        raise
    # The rules for a quantile between two values differ by less than this tolerance.
    matches_formula(answer, lambda c, w: middle(c[:, w:]), cases, mistakes, rtol=2e-3)


@exercise
def shuttle_height(answer: Answer, rng: Generator) -> None:
    def height(combine: Answer, bounded: bool = True) -> Answer:
        def at(x: Floats) -> float:
            middle, width = x
            if bounded and not (40 <= middle <= 80 and 1 <= width <= 20):
                return 0.0
            return combine(
                *(1 / (1 + np.exp((t - middle) / width)) for t in (DAMAGED, UNDAMAGED))
            )

        return at

    def likelihood(damaged: Floats, undamaged: Floats) -> float:
        return damaged.prod() * (1 - undamaged).prod()

    mistakes = {
        "The height must be 0 if either unknown is outside its range.": (
            height(likelihood, bounded=False)
        ),
        "The undamaged flights are evidence too. Each brings the factor 1 − chance.": (
            height(lambda damaged, undamaged: damaged.prod())
        ),
        "For an undamaged flight, use the chance of no damage: 1 − chance.": (
            height(lambda damaged, undamaged: damaged.prod() * undamaged.prod())
        ),
        "The flights are independent, so multiply their probabilities; do not add them.": (
            height(lambda damaged, undamaged: damaged.sum() + (1 - undamaged).sum())
        ),
    }
    points = [(65, 4), (58, 12), (39, 19), (81, 19), (64, 0.9), (60, 21)]
    cases = [(np.array(point, dtype=float),) for point in points]
    matches_formula(answer, height(likelihood), cases, mistakes)


@exercise
def chance_to_move(answer: Answer, rng: Generator) -> None:
    def right(here: float, there: float) -> float:
        return np.exp(min(0, there - here))

    mistakes: dict[str, Answer] = {
        "A probability cannot exceed 1. A move uphill is always accepted.": (
            lambda here, there: np.exp(there - here)
        ),
        "The ratio is upside down. The proposed height goes on top.": (
            lambda here, there: right(there, here)
        ),
        "You divided the logarithms. The logarithm of a ratio is a difference.": (
            lambda here, there: min(1, there / here)
        ),
        "That is the logarithm of the chance. Finish with `np.exp`.": (
            lambda here, there: min(0, there - here)
        ),
    }
    matches_formula(answer, right, [(-1.0, -3.0), (-2.0, -0.5), (1.5, 1.0)], mistakes)
    underflow: dict[str, Answer] = {
        "Both heights were rounded to zero. Subtract the logarithms before you use `np.exp`.": (
            lambda here, there: 1
        )
    }
    matches_formula(answer, right, [(-2000.0, -2001.0)], underflow)


@exercise
def gibbs_chain(answer: Answer, rng: Generator) -> None:
    n = 10_000
    for rho in (0.8, -0.5):
        x, y = numbers(answer(rho, n, rng), (n, 2)).T
        sd = math.sqrt(1 - rho**2)
        # What is left of each draw, after its conditional mean, is independent of the past.
        for drawn, given, stale in [(x[1:], y[:-1], x[:-1]), (y[1:], x[1:], x[:-1])]:
            noise = drawn - rho * given
            if abs(noise.std() / sd - 1) > 0.04 or abs(noise.mean()) > 0.06 * sd:  # 5.6 se
                slips = {
                    "You gave `rng.normal` the variance. It needs the square root of that.": (
                        noise.std() / sd**2
                    ),
                    "Your draws have standard deviation 1. Given the other unknown, they must "
                    "vary less: use `np.sqrt(1 - rho**2)`.": noise.std(),
                    "Each draw must use the latest value of the other unknown.": (
                        np.std(drawn - rho * stale) / sd
                    ),
                    "The mean is `rho` times the other unknown.": np.std(drawn - given) / sd,
                }
                name_the_mistake(hint for hint, ratio in slips.items() if abs(ratio - 1) < 0.04)
                raise Wrong(
                    f"With `rho = {rho}`, each draw should have the mean `rho` times the other "
                    f"unknown, and the standard deviation {sd:.2f}. Yours differ from that mean by "
                    f"{noise.mean():.2f} on average, with standard deviation {noise.std():.2f}."
                )
            follows_distribution(noise, n - 1, stats.norm(0, sd).cdf, {})
