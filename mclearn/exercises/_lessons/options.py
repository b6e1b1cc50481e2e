"""Judges for lesson 08."""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy import stats

from mclearn.exercises._check.judging import near_truth, numbers
from mclearn.exercises._check.verdict import Answer, Wrong, exercise
from mclearn.models._contract import Contract

NO_DISCOUNT = "That is the payoff at maturity. Discount it to today: multiply by exp(−rT)."


@exercise
def put_price(answer: Answer, rng: Generator) -> None:
    n = 200_000
    for terms in [(100, 120, 0.05, 0.3, 2.0), (50, 52, -0.08, 0.4, 0.5)]:
        put = Contract(*terms, sign=-1)
        truth, mean, sd = put.european_price(), put.log_drift, put.log_sd
        mistakes = {
            "That is the call. A put pays when the share ends below the strike.": (
                replace(put, sign=1).european_price()
            ),
            NO_DISCOUNT: truth / put.discount,
            "Your share grows too fast. The drift of its log is r − v²/2, not r.": (
                put.lognormal_price(mean + sd**2 / 2, sd)
            ),
            "The shock grows with the square root of time: multiply it by v√T.": (
                put.lognormal_price(mean, put.volatility * put.maturity)
            ),
            "Nobody uses a put at a loss. Floor each payoff at zero, with `np.maximum`.": (
                put.discount * put.strike - put.spot
            ),
        }
        spread = put.payoff(np.exp(rng.normal(mean, sd, 10_000))).std()
        near_truth(answer(*terms, n, rng), truth, spread / math.sqrt(n), mistakes)


@exercise
def call_vega(answer: Answer, rng: Generator) -> None:
    n = 200_000
    call = Contract(100, 110, 0.05, 0.2, 0.5, 1)

    def slope(h: float) -> float:
        up, down = (replace(call, volatility=0.2 + x).european_price() for x in (h, -h))
        return (up - down) / (2 * h)

    se = 50 / math.sqrt(n)  # one path's slope has a standard deviation of about 50
    mistakes = {
        "The two volatilities are 2h apart, so divide by 2h.": 2 * slope(0.02),
        "That is the difference of the prices. Divide it by 2h.": 0.04 * slope(0.02),
        "The sign is wrong: subtract the price at v − h from that at v + h.": -slope(0.02),
    }
    # So small a bump makes fresh draws tens of thousands of times as noisy as common ones.
    if abs(numbers(answer(1e-7, n, rng))) > 100 * slope(0.02):
        raise Wrong(
            "With a tiny bump your answer is all noise. Draw `z` once, and use it for both prices."
        )
    near_truth(answer(0.02, n, rng), slope(0.02), se, mistakes)
    near_truth(answer(1e-4, n, rng), slope(1e-4), se, {})


@exercise
def far_call(answer: Answer, rng: Generator) -> None:
    n, z = 400_000, np.linspace(-10, 14, 4801)
    for strike, shift in [(150, 2.0), (200, 5.0)]:
        call = Contract(100, strike, 0.05, 0.2, 0.5, 1)
        truth, mean, sd = call.european_price(), call.log_drift, call.log_sd
        # The exact spread of a weighted payoff, as a sum over a fine grid.
        weight = np.exp(shift**2 / 2 - shift * z)
        square = np.trapezoid(
            call.payoff(np.exp(mean + sd * z)) ** 2 * weight * stats.norm.pdf(z), z
        )
        se = math.sqrt((square - truth**2) / n)
        result = answer(strike, shift, n, rng)
        if numbers(result) > 10 * truth:
            raise Wrong(
                "Far too high. You drew paying paths too often, so weight each payoff down: "
                "by the standard normal density over the shifted one, in that order."
            )
        if numbers(result) < truth / 10:
            raise Wrong(
                "Far too low. Draw `z` around `shift`, not around zero, and check the weight."
            )
        near_truth(result, truth, se, {NO_DISCOUNT: truth / call.discount})
