"""The result of every method, and the warning that goes with a doubtful one."""

import html
import inspect
import math
import warnings
from dataclasses import dataclass
from typing import NoReturn


@dataclass(frozen=True, repr=False)
class Estimate:
    """A number with its error bar.

    `value` is the estimate and `se` its standard error. The interval from `low` to `high` was
    made from `n` runs by `method`, which aims to contain the truth in a share `confidence` of
    all studies. `truth in estimate` says whether this one did.
    """

    value: float
    se: float
    low: float
    high: float
    confidence: float
    n: int
    method: str

    def __post_init__(self) -> None:
        for name in ("value", "se", "low", "high", "confidence"):
            number = float(getattr(self, name))
            if math.isnan(number):
                raise ValueError(f"{name} is nan; an Estimate needs a number there")
            object.__setattr__(self, name, number)
        if self.low > self.high:
            raise ValueError(f"low={self.low} is above high={self.high}; swap them")

    def __contains__(self, truth: float) -> bool:
        return bool(self.low <= truth <= self.high)

    def __float__(self) -> float:
        return self.value

    def __format__(self, spec: str) -> str:
        """`f"{estimate:.3f}"` writes the value alone, and `f"{estimate}"` all of it."""
        return format(self.value, spec) if spec else repr(self)

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError(
            "an Estimate allows no arithmetic or ordering, since its error bar would not follow. "
            "Use .value for the number alone. For an error bar on the result, use "
            "estimate_difference or estimate_ratio on the runs, or bootstrap the whole calculation"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = __abs__ = _refuse
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = __lt__ = __le__ = __gt__ = __ge__ = (
        _refuse
    )

    def __repr__(self) -> str:
        return " ".join(self._words())

    def _repr_html_(self) -> str:
        value, rest = self._words()
        return f"<b>{value}</b> {html.escape(rest)}"

    def _words(self) -> tuple[str, str]:
        value, se, low, high = (
            _rounded(x, self.se) for x in (self.value, self.se, self.low, self.high)
        )
        interval = f"{100 * self.confidence:.10g}% interval [{low}, {high}]"
        return value, f"(se {se}), {interval}, n = {self.n:,}, method: {self.method}"


def _rounded(x: float, se: float) -> str:
    """Write x down to the second digit of se: the digits beyond it are noise."""
    if x == 0 or not math.isfinite(x) or not 0 < se < math.inf:
        return f"{x + 0.0:.15g}"
    decimals = 1 - _exponent(se)
    x = round(x, decimals) + 0.0  # adding zero turns -0.0 into 0.0
    if -6 <= decimals <= 9 and abs(x) < 1e15:
        return f"{x:.{max(decimals, 0)}f}"
    return f"{x:.{min(max(_exponent(x) + decimals, 0), 16)}e}" if x else "0"


def _exponent(x: float) -> int:
    """The power of ten of x's first digit, once x is rounded to two digits."""
    return int(f"{x:.1e}".partition("e")[2])


class ReliabilityWarning(UserWarning):
    """The result came back, but its error bar may not mean what it says."""


def warn(reason: str) -> None:
    """Warn about a result, pointing at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("mclearn."):
        frame, level = frame.f_back, level + 1
    warnings.warn(reason, ReliabilityWarning, stacklevel=level)
