"""Judges for lesson 15."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula, near_truth, numbers
from mclearn.exercises._check.verdict import Answer, Wrong, exercise
from mclearn.exercises._lessons.bootstrap import LOWER_FIRST

ONE_FIT = (
    "All your studies use the same fit, so they show only the Monte Carlo error. Fit the mean "
    "to a fresh resample each time, drawn with replacement."
)


@exercise
def fitted_quantiles(answer: Answer, rng: Generator) -> None:
    def levels(data: Floats) -> Floats:
        return (np.arange(len(data)) + 0.5) / len(data)

    def right(data: Floats) -> Floats:
        return np.asarray(stats.expon.ppf(levels(data), scale=data.mean()))

    mistakes: dict[str, Callable[[Floats], Any]] = {
        "Your times are negative. The logarithm is below zero, so it needs a minus sign.": (
            lambda data: -right(data)
        ),
        "Multiply by the mean. It is the rate that you would divide by.": (
            lambda data: right(data) / data.mean() ** 2
        ),
        "Your quantiles fall as `p` rises. Take the logarithm of `1 - p`.": (
            lambda data: right(data)[::-1]
        ),
        "Fit the mean of the data. An exponential's median is smaller than its mean.": (
            lambda data: right(data) * np.median(data) / data.mean()
        ),
        "Those are the data's own quantiles. Use the formula for the fitted exponential.": (
            lambda data: np.quantile(data, levels(data))
        ),
    }
    cases = [(np.array([10.0, 25, 50, 65, 150]),), (rng.exponential(7, 30),)]
    matches_formula(answer, right, cases, mistakes)


@exercise
def refitted_answers(answer: Answer, rng: Generator) -> None:
    m, n, count = 25, 60, 2000
    data = rng.permutation(stats.expon.ppf((np.arange(m) + 0.5) / m, scale=20))
    means, outputs = [], []

    def model(mean: Any, runs: Any, rng: Generator) -> Floats:
        if np.ndim(mean):
            raise Wrong(
                "The model takes one number, the fitted mean, and you gave it an array."
            )
        if runs != n:
            raise Wrong("Ask the model for `n` runs in each study.")
        y = rng.exponential(1 + mean**2, n)
        means.append(mean)
        outputs.append(y.mean())
        return y

    result = answer(data, model, n, count, rng)
    if not means:
        raise Wrong("Put each fit through the model: call `model(mean, n, rng)`.")
    if np.shape(result) == (count, n):
        raise Wrong("A replicate is one number. Take the mean of the model's runs.")
    replicates = numbers(result, (count,))
    if len(outputs) != count or not np.allclose(replicates, outputs):
        raise Wrong("Each replicate should be the mean of the runs from one call of the model.")
    if np.ptp(means) < 1e-9:
        raise Wrong(ONE_FIT)
    se = data.std() / math.sqrt(m)
    mistakes = {"Fit the mean of each resample, and not its median.": np.median(data) + 0.4}
    near_truth(np.mean(means), data.mean(), 3 * se / math.sqrt(count), mistakes)
    mistakes = {
        "A resample has `len(data)` values. `n` is the number of runs.": se * math.sqrt(m / n)
    }
    near_truth(np.std(means), se, 1.1 * se / math.sqrt(2 * count), mistakes)


@exercise
def planned_error(answer: Answer, rng: Generator) -> None:
    def right(input_se: float, growth: float, s: float, n: int) -> float:
        return math.sqrt(input_se**2 / growth + s**2 / n)

    mistakes: dict[str, Callable[[float, float, float, int], float]] = {
        "Standard errors do not add. Add their squares, and take the root.": (
            lambda se, growth, s, n: se / math.sqrt(growth) + s / math.sqrt(n)
        ),
        "Square each standard error before you add them.": (
            lambda se, growth, s, n: math.sqrt(se / math.sqrt(growth) + s / math.sqrt(n))
        ),
        "That is the total variance. Take its square root.": lambda *case: right(*case) ** 2,
        "Four times the data halves the input error. Divide by the root of `growth`.": (
            lambda se, growth, s, n: right(se, growth**2, s, n)
        ),
        "More data make the input error smaller. Divide it by the root of `growth`.": (
            lambda se, growth, s, n: right(se, 1 / growth, s, n)
        ),
        "`s` is the spread of single runs. Divide it by the root of `n`.": (
            lambda se, growth, s, n: right(se, growth, s, 1)
        ),
    }
    matches_formula(
        answer, right, [(8, 4, 30, 100), (18, 10, 52, 50), (3, 1, 40, 25)], mistakes
    )


@exercise
def shortage_limits(answer: Answer, rng: Generator) -> None:
    m, n, count, many = 100, 1000, 1000, 20_000
    gaps = rng.permutation(stats.expon.ppf((np.arange(m) + 0.5) / m, scale=45))
    limits = numbers(answer(gaps, n, count, rng), (2,))
    if limits[0] > limits[1]:
        raise Wrong(LOWER_FIRST)
    means = rng.choice(gaps, (many, m)).mean(axis=1)

    def shares(fitted: Floats, failures: int = 9) -> Floats:
        return rng.binomial(n, stats.gamma.cdf(300, failures, scale=fitted)) / n

    right = shares(means)
    wrong = {
        ONE_FIT: shares(np.full(many, gaps.mean())),
        "Eight failures only use up the spares. It is the ninth that finds none.": (
            shares(means, 8)
        ),
        "That is the chance that the spares last. They run out if the total is below 300.": (
            1 - right
        ),
        "Every trip runs short. Give `rng.exponential` the mean, and add nine gaps.": (
            shares(1 / means)
        ),
    }
    # A limit's rank is binomial, and the slope of the quantiles turns that into its error.
    stray = math.sqrt(0.025 * 0.975 / count)
    for limit, level in ((limits[1], 0.975), (limits[0], 0.025)):
        below, truth, above = np.quantile(right, [level - 2 * stray, level, level + 2 * stray])
        # Only the upper limit tells these mistakes apart.
        mistakes = {h: float(np.quantile(x, level)) for h, x in wrong.items() if level > 0.5}
        near_truth(limit, truth, 1.1 * (above - below) / 4, mistakes)


@exercise
def tail_chances(answer: Answer, rng: Generator) -> None:
    def chances(data: Floats, limit: float, **fixed: float) -> Floats:
        families = stats.gamma, stats.lognorm
        return np.array([f.sf(limit, *f.fit(data, **fixed)) for f in families])

    def right(data: Floats, limit: float) -> Floats:
        return chances(data, limit, floc=0)

    mistakes: dict[str, Callable[[Floats, float], Any]] = {
        "That is the chance of a shorter time. `sf` gives the chance of a longer one.": (
            lambda *case: 1 - right(*case)
        ),
        "Pass `floc=0`, or SciPy also fits the point where the distribution starts.": chances,
        "Return the gamma's chance first.": lambda *case: right(*case)[::-1],
    }
    cases = [(rng.gamma(6, 5, 40), 70), (rng.lognormal(2, 0.5, 60), 20)]
    matches_formula(answer, right, cases, mistakes)
