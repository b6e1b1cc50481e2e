"""Judges for lesson 05."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula, near_truth
from mclearn.exercises._check.verdict import Answer, exercise
from mclearn.exercises._lessons.bootstrap import ROOT, SHUFFLED
from mclearn.models.markets import minimum_variance_weight


@exercise
def weight_mse(answer: Answer, rng: Generator) -> None:
    n, count = 150, 2000
    pair = 0.005 * rng.multivariate_normal([0, 0], [[2, 1.2], [1.2, 1]], n)
    weight = minimum_variance_weight(pair)

    def squared_errors(rows: Any) -> Floats:
        return np.array([minimum_variance_weight(pair[r, [0, 1]]) - weight for r in rows]) ** 2

    squares = squared_errors(rng.integers(n, size=(count, n, 1)))
    truth = squares.mean()
    mistakes = {
        SHUFFLED: 0.0,
        ROOT: math.sqrt(truth),
        "Resampling each column by itself destroys their correlation. Draw whole rows.": (
            squared_errors(rng.integers(n, size=(200, n, 2))).mean()
        ),
    }
    got = answer(pair, count, rng)
    se = squares.std() * math.sqrt(2 / count)  # the truth is simulated too
    near_truth(got, truth, se, mistakes)


@exercise
def block_rows(answer: Answer, rng: Generator) -> None:
    def joined(starts: Any, q: int) -> Any:
        return (starts[:, None] + np.arange(q)).ravel()

    mistakes: dict[str, Answer] = {
        "A block that runs past the last row must wrap round to row 0. Use `% n`.": (
            lambda starts, q, n, m: joined(starts, q)[:m]
        ),
        "Wrap round at `n`, the length of the data, not at `m`.": (
            lambda starts, q, n, m: joined(starts, q)[:m] % m
        ),
        "A block has q rows, so it ends at start + q − 1, not at start + q.": (
            lambda starts, q, n, m: joined(starts, q + 1)[:m] % n
        ),
        "Cut the surplus from the end, not from the beginning.": (
            lambda starts, q, n, m: joined(starts, q)[-m:] % n
        ),
    }
    cases = [(np.array([8, 2]), 4, 10, 6), (rng.integers(40, 50, size=5), 12, 50, 55)]
    matches_formula(answer, lambda starts, q, n, m: joined(starts, q)[:m] % n, cases, mistakes)


@exercise
def thinning_cost(answer: Answer, rng: Generator) -> None:
    def factor(phi: float) -> float:
        return (1 + phi) / (1 - phi)

    def right(phi: float, step: int) -> float:
        return math.sqrt(step * factor(phi**step) / factor(phi))

    mistakes: dict[str, Answer] = {
        "That is the ratio of the variances. Take its square root.": (
            lambda phi, step: right(phi, step) ** 2
        ),
        "That is upside down. Put the error of the thinned series on top.": (
            lambda phi, step: 1 / right(phi, step)
        ),
        "The thinned series is shorter too: it has only N / step values.": (
            lambda phi, step: right(phi, step) / math.sqrt(step)
        ),
        "Neighbours in the thinned series were `step` apart, so their correlation is not φ.": (
            lambda phi, step: math.sqrt(step)
        ),
        "The values that are kept are less dependent, but not independent. Use φ to a power.": (
            lambda phi, step: math.sqrt(step / factor(phi))
        ),
    }
    matches_formula(answer, right, [(0.5, 2), (0.7, 10), (0.9, 5)], mistakes)
