"""Can this proposal stand in for this target? What the two densities tell us beforehand."""

import warnings
from typing import Any

import numpy as np

from mclearn._support.distributions import draw, family, is_discrete, is_univariate, log_density
from mclearn._support.inputs import Floats

_FAR = np.array([1e-30, 1e-60])  # two tail probabilities that no study will reach
# Densities that are not over all of space, each with those that share its surface.
_SURFACES = [
    {"dirichlet"},
    {"wishart", "invwishart"},
    {"vonmises_fisher"},
    {"uniform_direction"},
]


def paired(targets: list[Any], proposals: list[Any]) -> tuple[list[Any], list[Any]]:
    """Both as lists of one length, in which each target can be compared with its proposal."""

    def described(parts: list[Any]) -> list[str]:
        rng = np.random.default_rng(0)
        kinds = ["discrete" if is_discrete(part) else "continuous" for part in parts]
        widths = [1 if is_univariate(part) else draw(part, 1, rng).size for part in parts]
        return [kind for kind, width in zip(kinds, widths, strict=True) for _ in range(width)]

    if described(targets) != described(proposals):
        raise ValueError(
            f"target has the inputs {described(targets)}, but proposal has "
            f"{described(proposals)}; give both the same inputs, in the same form"
        )
    families = family(targets[0]), family(proposals[0])
    for surface in _SURFACES:
        if (families[0] in surface) != (families[1] in surface):
            raise ValueError(
                f"target is {families[0]} and proposal is {families[1]}, whose densities are over "
                "different spaces; use a proposal of the target's own family"
            )
    targets, proposals = (
        [_within_one_turn(part) for part in parts] for parts in (targets, proposals)
    )
    if len(targets) == len(proposals):
        return targets, proposals
    return (
        ([_Joint(targets)], proposals) if len(targets) > 1 else (targets, [_Joint(proposals)])
    )


class _Joint:
    """Independent inputs, as one multivariate distribution."""

    def __init__(self, parts: list[Any]) -> None:
        self._parts = parts

    def rvs(self, size: int, random_state: np.random.Generator) -> Floats:
        return np.column_stack([draw(part, size, random_state) for part in self._parts])

    def logpdf(self, x: Floats) -> Floats:
        return np.sum(list(map(log_density, self._parts, x.T)), axis=0)


class _Angle:
    """SciPy's von Mises density repeats for ever, although its draws lie between −π and π."""

    def __init__(self, circular: Any) -> None:
        self._circular, self.rvs = circular, circular.rvs

    def support(self) -> tuple[float, float]:
        return -np.pi, np.pi

    def logpdf(self, x: Floats) -> Floats:
        return np.where(np.abs(x) <= np.pi, self._circular.logpdf(x), -np.inf)

    def ppf(self, p: Floats) -> Floats:
        """Only ever used to spread trial points over the support."""
        return np.pi * (2 * p - 1)

    def isf(self, p: Floats) -> Floats:
        return -self.ppf(p)


def _within_one_turn(part: Any) -> Any:
    if family(part) != "vonmises":
        return part
    if not np.isclose(np.ptp(part.cdf([-np.pi, np.pi])), 1):
        raise ValueError(
            "a von Mises distribution with a scale does not match its own draws; leave scale out"
        )
    return _Angle(part)


def missed_values(target: Any, proposal: Any) -> Floats:
    """Search for values that the target can take and the proposal cannot."""
    if is_univariate(target) and is_univariate(proposal):
        tails = np.geomspace(1e-12, 0.01, 40)
        x = target.ppf(np.r_[np.linspace(0.01, 0.99, 200), tails, 1 - tails])
        steps = np.ptp(x) * np.geomspace(1e-9, 1, 100)
        first, last = proposal.support()
        low, high = target.support()
        beyond = np.r_[first - steps, last + steps]
        if is_discrete(
            target
        ):  # its values need not be whole, but lie whole steps apart or are listed
            listed = getattr(getattr(target, "dist", target), "xk", np.empty(0))
            x = np.r_[x, x[0] + np.round(beyond - x[0]), listed - listed[:1] + low]
        else:
            x = np.r_[x, beyond]
            x = x[(low < x) & (x < high)]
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
