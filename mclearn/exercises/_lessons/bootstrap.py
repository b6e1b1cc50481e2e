"""Judges for lesson 04."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._bootstrap.intervals import Limits, percentile
from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula, near_truth
from mclearn.exercises._check.verdict import Answer, exercise
from mclearn.exercises._lessons.mean import ALWAYS_95

SHUFFLED = (
    "Your resamples are all alike. Draw with replacement, afresh each time: without it, a "
    "resample is only a shuffle."
)
ROOT = "That is the root of the mean squared error. Return the mean squared error itself."
TWO_TAILS = "The misses are shared between two tails, so each gets `(1 - confidence) / 2`."
ANY_QUANTILE_RULE = 2e-3  # the rules for a quantile between two values differ by less than this


@exercise
def bootstrap_se(answer: Answer, rng: Generator) -> None:
    n, count = 20, 4000
    y = 50 + 40 * rng.permutation(stats.norm.ppf((np.arange(n) + 0.5) / n))
    of_mean = y.std() / math.sqrt(n)
    mistakes = {
        SHUFFLED: 0.0,
        "Do not divide by √B. The spread of the replicates is already the standard error.": (
            of_mean / math.sqrt(count)
        ),
        "That is the variance of the replicates. Take its square root.": of_mean**2,
        "That is the spread of single runs. Apply `statistic` to each resample.": y.std(),
    }
    near_truth(
        answer(y, np.mean, count, rng), of_mean, of_mean / math.sqrt(2 * count), mistakes
    )

    # A resample's maximum is at most the k-th smallest run with probability (k/n)ⁿ.
    chances = np.diff((np.arange(n + 1) / n) ** n)
    maximum = stats.rv_discrete(values=(np.sort(y), chances))
    variance, excess_kurtosis = maximum.stats(moments="vk")
    se = math.sqrt(variance * (excess_kurtosis + 2) / (4 * count))
    mistakes = {"That is right for the mean, but `statistic` can be something else.": of_mean}
    near_truth(answer(y, np.max, count, rng), math.sqrt(variance), se, mistakes)


@exercise
def tail_mean_mse(answer: Answer, rng: Generator) -> None:
    n, hot, count = 200, 50, 4000
    y = rng.permutation(stats.expon.ppf((np.arange(n) + 0.5) / n, 1000, 100))
    beta = np.sort(y)[-hot - 1 : -hot + 1].mean()
    # Given that k runs of a resample reach beta, their mean has variance Var(tail) / k.
    k = np.arange(1, n + 1)
    truth = y[y >= beta].var() * np.sum(stats.binom.pmf(k, n, hot / n) / k)
    mistakes = {
        SHUFFLED: 0.0,
        ROOT: math.sqrt(truth),
        "That is the error of the plain mean. Average only the runs that reach `beta`.": (
            y.var() / n
        ),
    }
    near_truth(answer(y, beta, count, rng), truth, truth * math.sqrt(2.3 / count), mistakes)


@exercise
def percentile_limits(answer: Answer, rng: Generator) -> None:
    mistakes: dict[str, Callable[[Floats, float], Limits]] = {
        TWO_TAILS: lambda replicates, c: percentile(replicates, 2 * c - 1),
        ALWAYS_95: lambda replicates, c: percentile(replicates, 0.95),
        "Return the lower limit first.": lambda *case: percentile(*case)[::-1],
        "`np.percentile` wants its levels in per cent. For fractions, use `np.quantile`.": (
            lambda replicates, c: tuple(np.percentile(replicates, [(1 - c) / 2, (1 + c) / 2]))
        ),
    }
    cases = [(25 + rng.gamma(4, size=20_000), c) for c in (0.95, 0.8)]
    matches_formula(answer, percentile, cases, mistakes, rtol=ANY_QUANTILE_RULE)


@exercise
def share_left_out(answer: Answer, rng: Generator) -> None:
    count = 4000
    for n in (4, 50):
        truth = (1 - 1 / n) ** n
        mistakes = {SHUFFLED: 0.0, "That is the share of runs that are drawn.": 1 - truth}
        # The binomial figure errs on the safe side, and allows for following one run only.
        near_truth(
            answer(n, count, rng), truth, math.sqrt(truth * (1 - truth) / count), mistakes
        )
