"""Error bars for Monte Carlo simulation: the methods that the course teaches."""

from mclearn._bootstrap import bootstrap
from mclearn._control_variates import control_variates
from mclearn._coverage import coverage
from mclearn._estimate import Estimate, ReliabilityWarning
from mclearn._expectation import expectation
from mclearn._importance import importance_sampling
from mclearn._integrate import integrate
from mclearn._mean import estimate_mean
from mclearn._probability import estimate_probability
from mclearn._quantile import estimate_quantile
from mclearn._run_length import sequential, two_stage
from mclearn._variance import estimate_std, estimate_variance

__all__ = [
    "Estimate",
    "ReliabilityWarning",
    "bootstrap",
    "control_variates",
    "coverage",
    "estimate_mean",
    "estimate_probability",
    "estimate_quantile",
    "estimate_std",
    "estimate_variance",
    "expectation",
    "importance_sampling",
    "integrate",
    "sequential",
    "two_stage",
]
