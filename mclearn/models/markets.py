"""Four currencies against the euro from 1999 to 2025, and measures of their risk.

Source: the European Central Bank's daily euro reference rates. The selection and the returns
are ours; `data/ecb_rates.txt` has the full credit.
"""

import math
from functools import cache
from importlib import resources

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mclearn._estimate import warn
from mclearn._support.inputs import Floats, as_array, as_fraction, as_sample, check_choice

__all__ = [
    "CURRENCIES",
    "YEAR",
    "dates",
    "expected_shortfall",
    "minimum_variance_weight",
    "rates",
    "returns",
    "value_at_risk",
]

CURRENCIES = ("USD", "JPY", "GBP", "CHF")
YEAR = 252  # trading days, by convention


def dates() -> NDArray[np.datetime64]:
    """The 6,913 days of `rates`, oldest first. Those of `returns` are `dates()[1:]`."""
    return _table()[0].copy()


def rates(*currencies: str) -> Floats:
    """Units of currency for one euro, a row for each day.

    One currency gives a plain array; several give a column each; none gives all `CURRENCIES`.
    """
    for currency in currencies:
        check_choice(currency, "currency", CURRENCIES)
    columns = [CURRENCIES.index(currency) for currency in currencies or CURRENCIES]
    return _table()[1].take(columns[0] if len(columns) == 1 else columns, axis=1)


def returns(*currencies: str) -> Floats:
    """Daily log returns, in euros, of holding the currencies. Interest is left out.

    The holder gains when a euro buys less, so a return is minus the change in the log rate.
    """
    rate = rates(*currencies)
    return np.log(rate[:-1] / rate[1:])


def minimum_variance_weight(returns: ArrayLike) -> float:
    """The share of the first of two assets in the mix whose return varies least.

    `returns` has a row for each day and two columns. A share outside 0 to 1 means borrowing
    one asset to buy more of the other.
    """
    table = as_array(returns, "returns").astype(float, copy=False)
    if table.ndim != 2 or table.shape[1] != 2 or len(table) < 2:
        raise ValueError(
            f"returns has shape {table.shape}; pass at least 2 rows and exactly 2 columns, "
            "such as np.column_stack([x, z])"
        )
    # (Var z − Cov(x, z)) / (Var x + Var z − 2 Cov(x, z)) = Cov(z, z − x) / Var(z − x)
    x, z = table.T
    gap = z - x
    unit = np.ptp(gap)
    if unit <= 1e-12 * np.abs(table).max():
        raise ValueError(
            "the two columns of returns move in step, so every mix has the same variance; "
            "pass two different assets, or more days"
        )
    gap = (gap - gap.mean()) / unit
    return float(np.sum((z - z.mean()) * gap) / np.sum(gap * gap) / unit)


def value_at_risk(losses: ArrayLike, p: float = 0.95) -> float:
    """The least of the losses that at least a share `p` of them do not exceed.

    A loss counts as positive, and a gain as negative. For an error bar, use
    `estimate_quantile` or `bootstrap`.
    """
    worst, _ = _tail(losses, p)
    return float(worst[0])


def expected_shortfall(losses: ArrayLike, p: float = 0.95) -> float:
    """The mean of the worst share 1 − p of the losses. A loss on the edge counts in part."""
    worst, places = _tail(losses, p)
    return float(worst[0] + np.sum(worst - worst[0]) / places)


def _tail(losses: ArrayLike, p: float) -> tuple[Floats, float]:
    """The value at risk, followed by the losses that rank above it; and (1 − p)·n."""
    sample, p = as_sample(losses, "losses").astype(float), as_fraction(p, "p")
    n = len(sample)
    places = (1 - p) * n
    if math.isclose(places, round(places), rel_tol=1e-9):
        places = round(places)  # in floats, (1 − 0.9) · 10 falls just short of 1
    if places < 1:
        warn(
            f"{n:,} losses cannot show their worst {100 * (1 - p):.6g}%, so this is merely the "
            "largest of them. Lower p, or use more losses"
        )
    edge = max(n - 1 - math.floor(places), 0)
    sample.partition(edge)
    return sample[edge:], places


@cache
def _table() -> tuple[NDArray[np.datetime64], Floats]:
    file = resources.files("mclearn.models") / "data" / "ecb_rates.csv"
    cells = np.loadtxt(file.read_text("ascii").splitlines(), str, delimiter=",", skiprows=1)
    return cells[:, 0].astype("datetime64[D]"), cells[:, 1:].astype(float)
