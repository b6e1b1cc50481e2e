"""Judges for lesson 06."""

import math

import numpy as np
from numpy.random import Generator

from mclearn._support.inputs import Floats
from mclearn._support.multipliers import z_multiplier
from mclearn.exercises._check.judging import matches_formula
from mclearn.exercises._check.verdict import Answer, exercise
from mclearn.exercises._lessons.mean import ALWAYS_95, DIVISOR, ONE_SIDED, ROUND_UP

Summary = tuple[int, float, float]


@exercise
def planned_runs(answer: Answer, rng: Generator) -> None:
    def exact(pilot: Floats, rtol: float, confidence: float, ddof: int = 1) -> float:
        return (z_multiplier(confidence) * pilot.std(ddof=ddof) / (rtol * pilot.mean())) ** 2

    mistakes = {
        "That treats `rtol` as an absolute tolerance. Multiply it by the pilot's mean.": (
            lambda y, r, c: math.ceil(exact(y, r, c) * y.mean() ** 2)
        ),
        DIVISOR: lambda y, r, c: math.ceil(exact(y, r, c, ddof=0)),
        ONE_SIDED: lambda y, r, c: math.ceil(exact(y, r, 2 * c - 1)),
        ALWAYS_95: lambda y, r, c: math.ceil(exact(y, r, 0.95)),
        ROUND_UP: lambda *case: math.floor(exact(*case)),
        ROUND_UP + " Use `np.ceil`.": exact,
    }
    cases = [
        (rng.normal(mean, 4, 20), rtol, confidence)
        for mean, rtol, confidence in [(20, 0.01, 0.95), (-10, 0.02, 0.9), (50, 0.005, 0.99)]
    ]
    matches_formula(answer, lambda *case: math.ceil(exact(*case)), cases, mistakes)


@exercise
def merge_batches(answer: Answer, rng: Generator) -> None:
    def merged(a: Summary, b: Summary, between: bool = True, weight: float = 0) -> Summary:
        n = a[0] + b[0]
        mean = a[1] + (b[1] - a[1]) * (weight or b[0] / n)
        return n, mean, sum(s + between * m * (centre - mean) ** 2 for m, centre, s in (a, b))

    mistakes = {
        "Your S has only the spread within the batches. Add that between their means.": (
            lambda a, b: merged(a, b, between=False)
        ),
        "The batches differ in size, so weight each mean by its count.": (
            lambda a, b: merged(a, b, weight=0.5)
        ),
        "Return S, the sum of the squared deviations, and not the variance.": (
            lambda a, b: (*merged(a, b)[:2], merged(a, b)[2] / (a[0] + b[0] - 1))
        ),
    }
    cases = [
        ((3, 2.0, 2.0), (5, 6.0, 10.0)),
        ((40, -1.5, 30.0), (1, 4.0, 0.0)),
        ((10, 0.25, 7.0), (90, 1.25, 80.0)),
    ]
    matches_formula(answer, merged, cases, mistakes)


@exercise
def stopping_run(answer: Answer, rng: Generator) -> None:
    def first(y: Floats, rtol: float, min_n: int, *, flaw: str = "") -> int:
        for n in range(2 if flaw == "minimum" else min_n, len(y) + 1):
            s, mean = y[:n].std(ddof=int(flaw != "divisor")), y[:n].mean()
            size = {"sign": mean, "absolute": 1}.get(flaw, abs(mean))
            if (s > 0 or flaw == "zero") and 1.96 * s / n**0.5 <= rtol * size:
                return n - 1 if flaw == "index" else n
        return len(y)

    flaws = {
        "zero": "You stopped at 0 ± 0. Go on while every run so far is the same.",
        "sign": "That fails when the mean is negative. Use its absolute value.",
        "absolute": "That is an absolute tolerance. Multiply `rtol` by the size of the mean.",
        "minimum": "You stopped before `min_n` runs.",
        "index": "One short: return the number of runs, not the last one's index.",
        "divisor": DIVISOR,
    }
    mistakes: dict[str, Answer] = {
        hint: lambda *case, flaw=flaw: first(*case, flaw=flaw) for flaw, hint in flaws.items()
    }
    wave = np.sin(np.arange(200))
    cases = [
        (np.r_[np.zeros(30), rng.random(170) < 0.5], 0.4, 10),
        (-5 + 2 * wave, 0.05, 10),
        (20 + wave, 0.1, 25),
        *((3 + wave, rtol, 5) for rtol in (0.06, 0.08, 0.1, 0.12)),
        (wave[:40], 0.1, 5),
    ]
    matches_formula(answer, first, cases, mistakes)
