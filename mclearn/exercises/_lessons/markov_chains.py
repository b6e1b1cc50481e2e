"""Judges for lesson 13."""

import math

import numpy as np
from numpy.random import Generator
from scipy import integrate, stats

from mclearn._support.inputs import Floats
from mclearn.exercises._check.judging import (
    follows_distribution,
    matches_formula,
    name_the_mistake,
    near_truth,
    numbers,
)
from mclearn.exercises._check.verdict import Answer, Wrong, exercise

UPSIDE_DOWN = "The ratio is upside down. The proposed height goes on top."


@exercise
def accepts(answer: Answer, rng: Generator) -> None:
    mistakes: dict[str, Answer] = {
        "You never move downhill. Do so with a probability equal to the ratio of the heights.": (
            lambda here, there, u: there > here
        ),
        UPSIDE_DOWN: lambda here, there, u: u < here / there,
        "The comparison is the wrong way round. Accept when `u` is below the ratio.": (
            lambda here, there, u: u > there / here
        ),
        "That is the rule of rejection sampling. Divide by the present height first.": (
            lambda here, there, u: u < there
        ),
        "That is the chance to move. Use `u` to turn it into `True` or `False`.": (
            lambda here, there, u: min(1, there / here)
        ),
        "That is the ratio of the heights. Compare `u` with it.": (
            lambda here, there, u: there / here
        ),
    }
    heights = [(3.0, 1.0), (3.0, 2.0), (1.0, 2.0), (0.02, 0.01), (0.01, 0.03)]
    cases = [(here, there, u) for here, there in heights for u in (0.2, 0.45, 0.6, 0.9)]
    matches_formula(answer, lambda here, there, u: u < there / here, cases, mistakes)


@exercise
def metropolis_chain(answer: Answer, rng: Generator) -> None:
    n, step_size = 20_000, 5.0

    def walk(height: Answer) -> Floats:
        result = answer(height, 3.0, step_size, n, rng)
        if isinstance(result, list | np.ndarray) and 100 < np.asarray(result, object).size < n:
            raise Wrong("The chain is too short. Record the position after a rejection too.")
        return numbers(result, (n,))

    jumps = np.diff(walk(lambda x: 7.0))  # on flat ground, the steps are the proposed jumps
    if not jumps.all():
        raise Wrong(
            "Where two heights are equal, the chain must always move, and yours did not. Accept "
            "when a uniform number is below the ratio of the heights."
        )
    mistakes: dict[str, Answer] = {
        "Your jumps have standard deviation 1. Multiply by `step_size`.": stats.norm.cdf,
        "Propose a point near the present position: add the jump to `x`.": (
            stats.norm(0, step_size * math.sqrt(2)).cdf
        ),
        "Your jumps all go to the right. Draw them with `rng.normal`.": (
            stats.uniform(0, step_size).cdf
        ),
    }
    follows_distribution(jumps[::2], n // 2, stats.norm(0, step_size).cdf, mistakes)

    chain = walk(lambda x: 7 * np.exp(-((x - 3) ** 2) / 8))
    if np.abs(chain - 3).max() > 20:
        raise Wrong(f"Your chain runs away from the target. Is this why? {UPSIDE_DOWN}")
    apart = chain[::25]  # as good as independent
    if stats.kstest(apart, stats.norm(3, 2).cdf).pvalue < 1e-6 or abs(chain.std() - 2) > 0.15:
        raise Wrong(
            f"On a bell with standard deviation 2, your chain has {chain.std():.2f}. Compare a "
            "new uniform number, at every step, with `height(y) / height(x)`."
        )


@exercise
def share_moved(answer: Answer, rng: Generator) -> None:
    mistakes: dict[str, Answer] = {
        "That is the share of steps at which the chain stayed.": (
            lambda chain: np.mean(np.diff(chain) == 0)
        ),
        "A move to the left counts too. Look for differences that are not zero.": (
            lambda chain: np.mean(np.diff(chain) > 0)
        ),
        "That is the number of moves. Return their share of the steps.": (
            lambda chain: np.sum(np.diff(chain) != 0)
        ),
        "There is one step fewer than there are positions.": (
            lambda chain: np.sum(np.diff(chain) != 0) / len(chain)
        ),
    }
    cases = [(np.array([2.0, 2, 5, 4, 4, 1]),), (rng.normal(size=10).repeat(4),)]
    matches_formula(answer, lambda chain: np.mean(np.diff(chain) != 0), cases, mistakes)


@exercise
def photon_share(answer: Answer, rng: Generator) -> None:
    def area(start: float, power: int = 2) -> float:
        return integrate.quad(lambda x: x**power / math.expm1(2 * x), start, 30)[0]

    n = 20_000
    for limit in (2.0, 1.1):
        truth = area(limit) / area(0)
        independent = math.sqrt(truth * (1 - truth) / n)
        try:
            share, se = numbers(answer(limit, n, rng), (2,))
        except Wrong as error:
            if isinstance(error.__cause__, ZeroDivisionError):
                raise Wrong(f"{error}. Start where the height is above zero.") from None
            raise
        if 0 <= share <= 1 and se > 6 * independent:
            raise Wrong(
                f"Your standard error is {se:.2g}, and {3 * independent:.1g} is within reach. "
                "Choose a step size at which about half of the proposals are accepted."
            )
        mistakes = {
            "That is the mean energy. Average the comparison `chain > limit`.": (
                area(0, power=3) / area(0)
            )
        }
        if limit == 2:  # at the other limit, the two shares are too alike to tell apart
            mistakes["That is the share below the limit. Return the share above it."] = (
                1 - truth
            )
        near_truth(share, truth, np.clip(1.2 * se, 3 * independent, 7 * independent), mistakes)
        if se < 1.4 * independent:
            raise Wrong(
                "That standard error treats the positions as independent. Take it from "
                "`estimate_chain_mean`."
            )


@exercise
def row_transitions(answer: Answer, rng: Generator) -> None:
    def moves(h: Floats, cap: float = 1) -> Floats:
        neighbours = np.eye(len(h), k=1) + np.eye(len(h), k=-1)
        return neighbours / 2 * np.minimum(cap, h / h[:, None])

    def with_stays(table: Floats) -> Floats:
        return table + np.diag(1 - table.sum(axis=1))

    mistakes: dict[str, Answer] = {
        "Each row must add up to 1. A rejected proposal means that the chain stays.": moves,
        "Each neighbour is proposed with probability 1/2.": lambda h: with_stays(2 * moves(h)),
        UPSIDE_DOWN: lambda h: with_stays(moves(1 / h)),
        "The chance to accept cannot exceed 1.": lambda h: with_stays(moves(h, np.inf)),
        "Rows and columns are swapped. Row `i` holds the steps that start at `i`.": (
            lambda h: with_stays(moves(h)).T
        ),
    }
    cases = [(np.array([1.0, 2, 3]),), (rng.uniform(1, 9, size=5),)]
    matches_formula(answer, lambda h: with_stays(moves(h)), cases, mistakes)


@exercise
def hastings_chain(answer: Answer, rng: Generator) -> None:
    n, asked = 20_000, []

    def height(x: float) -> float:
        asked.append(x)
        if not 1e-6 < x < 1e6:  # a correct chain never proposes this
            raise Wrong(
                "Your chain runs away from the target. The ratio needs `height(y) / height(x)`, "
                "with the proposed height on top."
            )
        return 7 * x**4 * math.exp(-x) + 1e-300  # a gamma with mean 5, and never zero

    result = answer(height, 5.0, n, rng)
    if not asked:
        raise Wrong(
            "Your chain ignores the target. The ratio needs `height(y) / height(x)` too."
        )
    chain = numbers(result, (n,))
    mistakes = {
        "That is the plain Metropolis rule. Multiply the ratio by the correction.": 4.0,
        "The correction is upside down. The way back goes on top, which gives `y / x`.": 3.0,
    }
    if abs(chain.mean() - 5) > 0.25:  # about seven standard errors
        name_the_mistake(hint for hint, m in mistakes.items() if abs(chain.mean() - m) < 0.25)
        raise Wrong(
            f"On a target with mean 5, your chain has the mean {chain.mean():.3g}. Multiply the "
            "ratio of the heights by the correction, once."
        )
    follows_distribution(chain[::25], n // 25, stats.gamma(5).cdf, {})
