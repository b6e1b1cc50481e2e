"""Can this proposal stand in for this target? What the two densities tell us beforehand."""

import warnings
from typing import Any

import numpy as np

from mclearn._support.distributions import draw, is_discrete, is_univariate, log_density
from mclearn._support.inputs import Floats

_FAR = np.array([1e-30, 1e-60])  # two tail probabilities that no study will reach


def check_alike(targets: list[Any], proposals: list[Any]) -> None:
    def described(parts: list[Any]) -> list[str]:
        rng = np.random.default_rng(0)
        kinds = ["discrete" if is_discrete(part) else "continuous" for part in parts]
        widths = [1 if is_univariate(part) else draw(part, 1, rng).size for part in parts]
        return [kind for kind, width in zip(kinds, widths, strict=True) for _ in range(width)]

    if described(targets) != described(proposals) or len(targets) != len(proposals):
        raise ValueError(
            f"target has the inputs {described(targets)}, but proposal has "
            f"{described(proposals)}; give both the same inputs, in the same form"
        )


def missed_values(target: Any, proposal: Any) -> Floats:
    """Search for values that the target can take and the proposal cannot."""
    if is_univariate(target) and is_univariate(proposal):
        tails = np.geomspace(1e-12, 0.01, 40)
        x = target.ppf(np.r_[np.linspace(0.01, 0.99, 200), tails, 1 - tails])
        steps = np.ptp(x) * np.geomspace(1e-9, 1, 100)
        first, last = proposal.support()
        low, high = target.support()
        x = np.r_[x, first - steps, last + steps]
        x = np.round(x) if is_discrete(target) else x[(low < x) & (x < high)]
        x = x[np.isfinite(x)]
    else:
        x = draw(target, 500, np.random.default_rng(0))
    return x[np.isfinite(log_density(target, x)) & (log_density(proposal, x) == -np.inf)]


def thin_tailed(target: Any, proposal: Any, x: Floats, log_terms: Floats) -> bool:
    """Do the weights have infinite variance, in a tail where the outputs matter?

    The draws `x` seldom show this, since the trouble lies where the proposal hardly goes.
    """
    if not is_univariate(target) or is_discrete(target):
        return False
    average = np.logaddexp.reduce(log_terms) - np.log(len(x))
    for outermost, quantile in ((x.argmin(), target.ppf), (x.argmax(), target.isf)):
        if log_terms[outermost] > average:
            with warnings.catch_warnings(action="ignore"):  # not every tail can be computed
                far = quantile(_FAR)
                log_w = log_density(target, far) - log_density(proposal, far)
                # A tail adds about w times its probability to the variance. That must shrink.
                nearer, further = log_w + np.log(_FAR)
            if np.isfinite(nearer) and further > nearer:
                return True
    return False
