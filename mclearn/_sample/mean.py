"""The error of a mean (lesson 01)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from mclearn._estimate import Estimate
from mclearn._support.doubts import FOR_A_MEAN, warn_constant, warn_if_dependent, warn_if_skewed
from mclearn._support.inputs import as_fraction, as_sample, check_choice
from mclearn._support.moments import standardize
from mclearn._support.multipliers import t_multiplier, z_multiplier


def estimate_mean(y: ArrayLike, *, method: str = "t", confidence: float = 0.95) -> Estimate:
    """Estimate E[Y] from independent runs, as mean ± k·s/√n.

    The multiplier k comes from Student's "t" distribution, the "normal" distribution, or the
    "chebyshev" inequality. All three use s in place of σ, so none is a guarantee.
    Warns if the sample is constant, too skewed for its size, or visibly dependent.
    """
    check_choice(method, "method", ("t", "normal", "chebyshev"))
    confidence = as_fraction(confidence, "confidence")
    mean, s, z = standardize(as_sample(y))
    n = len(z)
    if s == 0:
        warn_constant(n)
    elif method != "chebyshev":
        warn_if_skewed(float(np.mean(z * z * z)), n, n)
    warn_if_dependent(z, FOR_A_MEAN)

    se = s / math.sqrt(n)
    if method == "t":
        k = t_multiplier(confidence, n - 1)
    elif method == "normal":
        k = z_multiplier(confidence)
    else:
        k = 1 / math.sqrt(1 - confidence)
    return Estimate(mean, se, mean - k * se, mean + k * se, confidence, n, method)
