"""Judges for lesson 04b."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mclearn._bootstrap.intervals import Limits, basic, normal, percentile
from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula
from mclearn.exercises._check.verdict import Answer, exercise
from mclearn.exercises._lessons.bootstrap import ANY_QUANTILE_RULE, TWO_TAILS
from mclearn.exercises._lessons.mean import ALWAYS_95, ONE_SIDED

Mistakes = dict[str, Callable[[float, Floats, float], Limits]]


def _cases(rng: Generator) -> list[tuple[float, Floats, float]]:
    """Skewed replicates, whose mean is not the estimate."""
    return [(30.0, 25 + rng.gamma(4, size=20_000), c) for c in (0.95, 0.8)]


@exercise
def normal_limits(answer: Answer, rng: Generator) -> None:
    def right(value: float, replicates: Floats, confidence: float) -> Limits:
        return normal(value, replicates.std(), confidence)

    mistakes: Mistakes = {
        "Centre the interval on the estimate, not on the mean of the replicates.": (
            lambda value, replicates, c: right(replicates.mean(), replicates, c)
        ),
        "Do not divide by √B. The replicates' standard deviation is already the standard error.": (
            lambda value, replicates, c: normal(
                value, replicates.std() / len(replicates) ** 0.5, c
            )
        ),
        ONE_SIDED: lambda value, replicates, c: right(value, replicates, 2 * c - 1),
        ALWAYS_95: lambda value, replicates, c: right(value, replicates, 0.95),
    }
    matches_formula(answer, right, _cases(rng), mistakes)


@exercise
def basic_interval(answer: Answer, rng: Generator) -> None:
    mistakes: Mistakes = {
        "That is the percentile interval. Mirror its limits about the estimate.": (
            lambda value, replicates, c: percentile(replicates, c)
        ),
        "The mirror swaps the limits: the upper quantile gives the lower limit.": (
            lambda *case: basic(*case)[::-1]
        ),
        "Mirror about the estimate, not about the mean of the replicates.": (
            lambda value, replicates, c: basic(replicates.mean(), replicates, c)
        ),
        TWO_TAILS: (lambda value, replicates, c: basic(value, replicates, 2 * c - 1)),
        ALWAYS_95: lambda value, replicates, c: basic(value, replicates, 0.95),
    }
    matches_formula(answer, basic, _cases(rng), mistakes, rtol=ANY_QUANTILE_RULE)


@exercise
def log_basic_interval(answer: Answer, rng: Generator) -> None:
    def on_log_scale(value: float, replicates: Floats, confidence: float) -> Limits:
        return basic(np.log(value), np.log(replicates), confidence)

    def right(value: float, replicates: Floats, confidence: float) -> Limits:
        return tuple(np.exp(on_log_scale(value, replicates, confidence)))

    mistakes: Mistakes = {
        "Those are the limits of the logarithm. Turn them back with `np.exp`.": on_log_scale,
        "That is the ordinary basic interval. Take logarithms before you mirror.": basic,
        "That is the percentile interval. Mirror the limits while they are logarithms.": (
            lambda value, replicates, c: percentile(replicates, c)
        ),
        TWO_TAILS: lambda value, replicates, c: right(value, replicates, 2 * c - 1),
        ALWAYS_95: lambda value, replicates, c: right(value, replicates, 0.95),
    }
    matches_formula(answer, right, _cases(rng), mistakes, rtol=ANY_QUANTILE_RULE)
