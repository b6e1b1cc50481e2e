"""Error bars for Monte Carlo simulation: the methods that the course teaches."""

from mclearn._bootstrap.estimate import bootstrap
from mclearn._estimate import Estimate, ReliabilityWarning
from mclearn._expectation.controls import control_variates
from mclearn._expectation.estimate import expectation
from mclearn._expectation.integrals import integrate
from mclearn._importance.estimate import importance_sampling
from mclearn._run_length.rules import sequential, two_stage
from mclearn._sample.coverage import coverage
from mclearn._sample.mean import estimate_mean
from mclearn._sample.probability import estimate_probability
from mclearn._sample.quantile import estimate_quantile
from mclearn._sample.variance import estimate_std, estimate_variance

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
