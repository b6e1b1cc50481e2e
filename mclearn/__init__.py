"""Error bars for Monte Carlo simulation: the methods that the course teaches."""

from mclearn._coverage import coverage
from mclearn._estimate import Estimate, ReliabilityWarning
from mclearn._mean import estimate_mean
from mclearn._probability import estimate_probability
from mclearn._quantile import estimate_quantile
from mclearn._variance import estimate_std, estimate_variance

__all__ = [
    "Estimate",
    "ReliabilityWarning",
    "coverage",
    "estimate_mean",
    "estimate_probability",
    "estimate_quantile",
    "estimate_std",
    "estimate_variance",
]
