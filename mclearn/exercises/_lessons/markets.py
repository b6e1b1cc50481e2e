"""Judges for lesson 05."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula, near_truth
from mclearn.exercises._check.verdict import Answer, exercise
from mclearn.exercises._lessons.bootstrap import ROOT, SHUFFLED
from mclearn.models.markets import expected_shortfall, minimum_variance_weight, value_at_risk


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
def shortfall(answer: Answer, rng: Generator) -> None:
    def worst(losses: Floats, count: int) -> float:
        return float(np.sort(losses)[-count:].mean())

    mistakes: dict[str, Answer] = {
        "That is the value at risk, where the tail begins. Average over the tail.": value_at_risk,
        "That averages the gains. The worst losses are the largest.": (
            lambda losses, p: -expected_shortfall(-losses, p)
        ),
        "You gave the loss on the edge a whole place. It gets only the part that is left.": (
            lambda losses, p: worst(losses, math.ceil((1 - p) * len(losses)))
        ),
        "You left out the loss on the edge. It gets the part of a place that is left.": (
            lambda losses, p: worst(losses, math.floor((1 - p) * len(losses)))
        ),
    }
    cases = [(np.array([3.0, 0, 4, 1, 2]), 0.75), (rng.normal(size=47), 0.9)]
    matches_formula(answer, expected_shortfall, cases, mistakes)
