"""Judges for lesson 16."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import matches_formula, near_truth, numbers
from mclearn.exercises._check.verdict import Answer, Wrong, exercise

Pair = tuple[float, float]


@exercise
def row_index(answer: Answer, rng: Generator) -> None:
    def right(table: Floats) -> float:
        return table.mean(axis=1).var() / table.var()

    mistakes: dict[str, Callable[[Floats], float]] = {
        "That is the index of the columns' input. `axis=1` gives the mean of each row.": (
            lambda table: right(table.T)
        ),
        "That is the variance of the row means. Divide it by that of the whole table.": (
            lambda table: table.mean(axis=1).var()
        ),
        "That is the share that is left within the rows. Use the variance of their means.": (
            lambda table: 1 - right(table)
        ),
        "That is a ratio of standard deviations. An index is a ratio of variances.": (
            lambda table: math.sqrt(right(table))
        ),
        "The table is the whole population, so leave out `ddof=1`.": (
            lambda table: table.mean(axis=1).var(ddof=1) / table.var(ddof=1)
        ),
    }
    cases = [(np.array([[20.0, 24], [22, 38]]),), (rng.uniform(10, 50, (3, 5)),)]
    matches_formula(answer, right, cases, mistakes)


@exercise
def row_total(answer: Answer, rng: Generator) -> None:
    def right(table: Floats) -> float:
        return table.var(axis=0).mean() / table.var()

    mistakes: dict[str, Callable[[Floats], float]] = {
        "That is the total of the columns' input. `axis=0` gives each column's variance.": (
            lambda table: right(table.T)
        ),
        "That is what the other input explains. Take the variances first, then their mean.": (
            lambda table: 1 - right(table)
        ),
        "That is the first-order index. Use the variance within each column.": (
            lambda table: 1 - right(table.T)
        ),
        "Average the columns' variances. You have added them up.": (
            lambda table: right(table) * table.shape[1]
        ),
        "The table is the whole population, so leave out `ddof=1`.": (
            lambda table: table.var(axis=0, ddof=1).mean() / table.var()
        ),
    }
    # On the bus's own table, several of these mistakes give the same number.
    cases = [(np.array([[20.0, 24, 31], [22, 38, 45]]),), (rng.uniform(10, 50, (3, 5)),)]
    matches_formula(answer, right, cases, mistakes)


def _d(y: Floats, z: Floats) -> float:
    return float(np.mean((y - z) ** 2))


def _indices(a: Floats, b: Floats, c: Floats) -> Pair:
    return 1 - _d(b, c) / _d(a, b), _d(a, c) / _d(a, b)


@exercise
def both_indices(answer: Answer, rng: Generator) -> None:
    mistakes: dict[str, Callable[[Floats, Floats, Floats], Pair]] = {
        "A and B have changed places. C shares the picked input with B, the rest with A.": (
            lambda a, b, c: _indices(b, a, c)
        ),
        "Your `first` is the share that freezing the input leaves. Subtract it from 1.": (
            lambda a, b, c: (_d(b, c) / _d(a, b), _d(a, c) / _d(a, b))
        ),
        "The total index is itself a share that is left. Do not subtract it from 1.": (
            lambda a, b, c: (1 - _d(b, c) / _d(a, b), 1 - _d(a, c) / _d(a, b))
        ),
        "Return the first-order index first.": lambda *runs: _indices(*runs)[::-1],
    }
    cases = []
    for j in (0, 1):
        a, b = rng.random((2, 3, 500))
        cases.append(tuple(map(_model, (a, b, _mixed(a, b, j)))))
    matches_formula(answer, _indices, cases, mistakes)


def _model(u: Floats) -> Floats:
    """Its three terms have variances 3, 1/3 and 1."""
    if np.shape(u)[:1] != (3,):
        raise Wrong("Give `model` a table with a row for each input: `rng.random((d, n))`.")
    x = 2 * np.asarray(u) - 1
    return 10 + 3 * x[0] + x[1] + 3 * x[1] * x[2]


def _mixed(a: Floats, b: Floats, j: int) -> Floats:
    c = a.copy()
    c[j] = b[j]
    return c


@exercise
def total_with_error(answer: Answer, rng: Generator) -> None:
    n = 10_000
    for j, first, total in [(1, 1 / 13, 4 / 13), (0, 9 / 13, 9 / 13)]:
        # The delta method for a ratio of two means, on a study ten times as large.
        a, b = rng.random((2, 3, 10 * n))
        top, bottom = ((_model(a) - _model(x)) ** 2 for x in (_mixed(a, b, j), b))
        se = float(np.std(top - total * bottom) / bottom.mean() / math.sqrt(n))

        index, error = numbers(answer(_model, 3, j, n, rng), (2,))
        mistakes = {
            "Your runs A and C are the same. Start from `a.copy()`, and change row `j`.": 0.0,
            "That compares C with B. For the total index, only input `j` may differ.": 1
            - first,
            "That is twice the index. Divide by D for A and B, which is twice the variance.": (
                2 * total
            ),
        }
        if first != total:
            mistakes["That is the first-order index. Return the total index."] = first
        near_truth(index, total, 1.2 * se, mistakes)

        if abs(error / se - 1) > 0.35:  # 200 resamples give it to 5%
            if error < se / 10:
                raise Wrong(
                    "The index is right, but its standard error is far too small. It is the "
                    "standard deviation of the replicates, with no further division. Draw "
                    "each resample afresh, with replacement."
                )
            raise Wrong(
                f"The index is right, but its standard error is {error:.2g}, where about "
                f"{se:.2g} is right. In each of 200 resamples, keep the triples together: "
                "use the same `n` positions for A, B and C."
            )
