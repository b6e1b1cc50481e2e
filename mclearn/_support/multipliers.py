"""How many standard errors wide an interval must be."""

from scipy import special

from mclearn._estimate import Estimate


def z_multiplier(confidence: float) -> float:
    """The z for which a standard normal lies within ±z with this probability."""
    return float(-special.ndtri((1 - confidence) / 2))


def t_multiplier(confidence: float, degrees_of_freedom: float) -> float:
    return float(-special.stdtrit(degrees_of_freedom, (1 - confidence) / 2))


def t_interval(
    value: float, se: float, degrees_of_freedom: float, confidence: float, n: int, method: str
) -> Estimate:
    half = t_multiplier(confidence, degrees_of_freedom) * se
    return Estimate(value, se, value - half, value + half, confidence, n, method)
