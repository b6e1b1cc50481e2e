"""Importance sampling: draw where it matters, and correct by weights (lesson 07b)."""

import math
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mclearn._estimate import Estimate, warn
from mclearn._importance.proposals import missed_values, paired, thin_tailed
from mclearn._support.batches import batch_sizes
from mclearn._support.calls import OnBatches
from mclearn._support.distributions import as_distributions, draw, log_density
from mclearn._support.doubts import FOR_A_MEAN, ROUNDING, too_skewed, warn_if_dependent
from mclearn._support.inputs import (
    Floats,
    Seed,
    as_count,
    as_fraction,
    as_generator,
    check_fits,
    check_function,
)
from mclearn._support.multipliers import t_interval
from mclearn._support.progress import progress
from mclearn._support.running import Running

_FEWEST = 30  # effective runs, below which the variance is a guess


@dataclass(frozen=True, repr=False)
class WeightedEstimate(Estimate):
    """An Estimate with `ess`, the effective sample size (Σ|w·f|)² / Σ(w·f)²."""

    ess: float

    def _words(self) -> tuple[str, str]:
        value, rest = super()._words()
        return value, f"{rest}, ess {self.ess:,.0f}"


def importance_sampling(
    f: Callable[[Floats], ArrayLike],
    target: Any,
    proposal: Any,
    n: int,
    *,
    confidence: float = 0.95,
    rng: Seed = None,
) -> WeightedEstimate:
    """Estimate E[f(X)] for X from `target`, by the mean of w·f over draws from `proposal`.

    The weight w is the target's density over the proposal's. Each is a scipy.stats
    distribution (continuous, discrete, multivariate or a Mixture), or a list of them for
    independent inputs. `f(x)` gets m draws, one a row if there are several inputs, and returns
    m numbers. It sees only draws that the target could make.

    The result's `ess` counts the runs that carry the estimate: with equal weights and an
    event, it is the number of hits. Warns if it is tiny, or if the weights are heavy-tailed.

    The proposal must reach every value of the target. With one input it may leave out values
    at which `f` is zero, and `f` is then tried on some hundreds of them to check.
    """
    check_function(f, "f", "lambda x: x > 4")
    targets = as_distributions(target, "target")
    proposals = as_distributions(proposal, "proposal")
    n, confidence = as_count(n, "n", minimum=2), as_fraction(confidence, "confidence")
    rng, listed = as_generator(rng), isinstance(target, list | tuple)
    check_fits(n, "n", bytes_each=64)
    targets, proposals = paired(targets, proposals)
    on_batches = OnBatches(f, "f")

    def outputs(draws: list[Floats]) -> Floats:
        x = np.column_stack(draws) if listed else draws[0]
        return on_batches(x) if len(x) else np.empty(0)

    for p, q in zip(targets, proposals, strict=True):
        missed = missed_values(p, q)
        if len(missed) and (len(targets) > 1 or np.any(matter := outputs([missed.copy()]))):
            example = missed[0 if len(targets) > 1 else np.flatnonzero(matter)[0]]
            raise ValueError(
                f"proposal never draws {np.round(example, 6)}, but target can, so the estimate "
                "would be biased; use a proposal that covers all of the target"
            )

    # The terms w·f are kept as logs and signs: a product of densities soon underflows.
    logs, signs, thin = [], [], False
    with progress(n, "runs") as bar:
        for size in batch_sizes(n, len(targets)):
            draws = [draw(q, size, rng) for q in proposals]
            log_w = np.sum(list(map(_log_weights, targets, proposals, draws)), axis=0)
            possible, y = log_w > -np.inf, np.zeros(size)
            y[possible] = outputs([x[possible] for x in draws])
            with np.errstate(divide="ignore"):
                logs.append(log_w + np.log(np.abs(y)))
            signs.append(np.sign(y))
            if len(logs) == 1:
                thin = any(map(thin_tailed, targets, proposals, draws, logs * len(draws)))
                warn_if_dependent(y[possible] if possible.any() else y, FOR_A_MEAN)
            bar.update(size)
    return _summarise(np.concatenate(logs), np.concatenate(signs), thin, confidence)


def _summarise(logs: Floats, signs: Floats, thin: bool, confidence: float) -> WeightedEstimate:
    n, top, method = len(logs), float(logs.max()), "importance sampling"
    if top == -math.inf:
        warn(
            f"none of the {n:,} runs had both a weight and an output other than zero, so the "
            "error comes out as a false zero. Move the proposal to where f matters"
        )
        return WeightedEstimate(0.0, 0.0, 0.0, 0.0, confidence, n, method, 0.0)
    if not math.log(sys.float_info.min) < top < math.log(sys.float_info.max):
        raise ValueError(
            f"the largest weighted output is about 1e{top / math.log(10):.0f}, which a float "
            "cannot hold; move the proposal nearer to the target, or rescale f"
        )
    sizes, scale = np.exp(logs - top), math.exp(top)
    terms, ess = Running.of(signs * sizes), float(sizes.sum() ** 2 / (sizes @ sizes))
    if thin:
        warn(
            "the proposal's tails are so much thinner than the target's that the weights have "
            "infinite variance, and the interval cannot be trusted. Use a wider proposal"
        )
    elif ess < min(_FEWEST, n / 3):
        warn(
            f"the effective sample size is only {ess:.1f} of {n:,} runs, so the interval cannot "
            "be trusted. Move the proposal to where f matters, widen it, or make more runs"
        )
    elif terms.spread <= ROUNDING * (1 + abs(top)):
        warn(
            "all the weighted outputs are equal, so the error comes out as almost zero. That is "
            "right only if the proposal is exactly proportional to f times the target"
        )
    elif too_skewed(terms.skewness, n):
        warn(
            f"the weighted outputs are heavy-tailed (skewness {terms.skewness:.1f}), so the "
            "interval may miss more often than it says. Use a proposal with wider tails, or "
            "make more runs"
        )
    se = scale * max(terms.se, ROUNDING * (1 + abs(top)))
    estimate = t_interval(scale * terms.mean, se, n - 1, confidence, n, method)
    return WeightedEstimate(**asdict(estimate), ess=ess)


def _log_weights(target: Any, proposal: Any, x: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        log_w = log_density(target, x) - log_density(proposal, x)
    bad = np.flatnonzero(np.isnan(log_w) | (log_w == np.inf))
    if bad.size:
        raise ValueError(
            f"target and proposal give no finite weight at the draw {x[bad[0]]}; use densities "
            "that are finite there"
        )
    return log_w
