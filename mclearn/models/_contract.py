"""The terms of an option, checked: its share's paths, its payoff and its exact prices."""

import math
import sys
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from mclearn._estimate import warn
from mclearn._support.inputs import Floats, as_number, check_choice


@dataclass(frozen=True)
class Contract:
    """A call or a put, together with the market in which it is priced."""

    spot: float
    strike: float
    rate: float
    volatility: float
    maturity: float
    sign: int  # +1 for a call, −1 for a put

    @property
    def discount(self) -> float:
        return math.exp(-self.rate * self.maturity)

    @property
    def log_drift(self) -> float:
        """The mean of log(S_T / S_0), when the share grows on average as money does."""
        return self.rate * self.maturity - self.log_sd**2 / 2

    @property
    def log_sd(self) -> float:
        return self.volatility * math.sqrt(self.maturity)

    @property
    def is_certain(self) -> bool:
        """Whether the shocks are nil, or too small to move a float."""
        return self.log_sd < sys.float_info.epsilon

    def log_paths(self, z: Floats) -> Floats:
        """Turn normal draws, a path to a column, into log(S / S_0) on evenly spaced dates."""
        dates = len(z)
        moves = self.log_drift / dates + self.log_sd / math.sqrt(dates) * z
        return np.cumsum(moves, axis=0, out=moves) if dates > 1 else moves

    def payoff(self, growth: Floats) -> Floats:
        """The discounted payoff, when the price that counts is `growth` times the spot."""
        return self.discount * np.maximum(self.sign * (self.spot * growth - self.strike), 0)

    def survival(self, x: Floats, level: float, continuous: bool) -> Floats:
        """The chance that each of these log paths never reached `level`."""
        edge = math.log(level) - math.log(self.spot)
        room = np.maximum(x - edge if level < self.spot else edge - x, 0)
        if not continuous or self.is_certain:  # a certain path goes one way only
            return room.all(axis=0).astype(float)
        # A Brownian bridge between distances a and b from the edge touches it with
        # probability exp(−2ab / the variance of a step).
        before = np.vstack([np.full(x.shape[1], abs(edge)), room[:-1]])
        return np.prod(-np.expm1(-2 * len(x) / self.log_sd**2 * before * room), axis=0)

    def lognormal_price(self, mean: float, sd: float) -> float:
        """The mean of `payoff`, when log(growth) is normal with this mean and sd."""
        forward = self.spot * math.exp(mean + sd**2 / 2)
        share = cash = 1.0
        if sd > 0:
            d = (math.log(self.spot) - math.log(self.strike) + mean) / sd
            share, cash = special.ndtr([self.sign * (d + sd), self.sign * d]).tolist()
        return self.discount * max(0.0, self.sign * (forward * share - self.strike * cash))

    def european_price(self) -> float:
        return self.lognormal_price(self.log_drift, self.log_sd)

    def down_and_out_price(self, level: float) -> float:
        """For a call that is always watched, with `level` below both spot and strike."""
        # The paths that touch the level mirror those of a share that starts beyond it.
        mirrored = replace(self, spot=level**2 / self.spot).european_price()
        weight = (level / self.spot) ** (2 * self.log_drift / self.log_sd**2)
        return self.european_price() - weight * mirrored

    def geometric_price(self, fixings: int) -> float:
        """The log of a geometric average is an average of normals, and so is normal itself."""
        mean = self.log_drift * (fixings + 1) / (2 * fixings)
        share_of_variance = (fixings + 1) * (2 * fixings + 1) / (6 * fixings**2)
        return self.lognormal_price(mean, self.log_sd * math.sqrt(share_of_variance))


def as_contract(
    spot: float, strike: float, rate: float, volatility: float, maturity: float, kind: str
) -> Contract:
    check_choice(kind, "kind", ("call", "put"))
    option = Contract(
        as_price(spot, "spot"),
        as_price(strike, "strike"),
        as_number(rate, "rate"),
        as_number(volatility, "volatility"),
        as_number(maturity, "maturity"),
        1 if kind == "call" else -1,
    )
    if volatility < 0:
        raise ValueError(
            f"volatility={volatility} is negative; use 0 or more, such as 0.2 for 20% a year"
        )
    if maturity < 0:
        raise ValueError(f"maturity={maturity} is negative; use the years left, 0 or more")
    if abs(option.rate * option.maturity) > 200 or option.log_sd > 200:
        raise ValueError(
            f"rate={rate}, volatility={volatility} and maturity={maturity} give prices beyond "
            "what a float can hold; use fractions a year, such as 0.05, and a time in years"
        )
    for name, value, usual in (("rate", rate, 1), ("volatility", volatility, 5)):
        if abs(value) >= usual:
            warn(f"{name}={value} means {value:,.0%} a year. For {value}%, use {value / 100:g}")
    return option


def as_price(value: float, name: str) -> float:
    price = as_number(value, name)
    if price <= 0:
        raise ValueError(f"{name}={value} is not a price; use a number above 0")
    return price
