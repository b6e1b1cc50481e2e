"""The error of a mean when each run depends on the last (lessons 12 and 13)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from mclearn._estimate import Estimate
from mclearn._sample.chain_doubts import ALTERNATING, lag_one, split_rhat, warn_if_doubtful
from mclearn._support.doubts import warn_constant
from mclearn._support.inputs import Floats, as_array, as_count, as_fraction, check_choice
from mclearn._support.moments import standardize
from mclearn._support.multipliers import t_interval

_SHORTEST = 10


@dataclass(frozen=True, repr=False)
class ChainEstimate(Estimate):
    """An Estimate with `ess`, the effective sample size, and `rhat`, which should be near 1."""

    ess: float
    rhat: float

    def _words(self) -> tuple[str, str]:
        value, rest = super()._words()
        return value, f"{rest}, ess {self.ess:,.0f}, R-hat {self.rhat:.2f}"


def estimate_chain_mean(
    y: ArrayLike,
    *,
    method: str = "geyer",
    warmup: int = 0,
    batches: int = 20,
    confidence: float = 0.95,
) -> ChainEstimate:
    """Estimate the long-run mean of a series, or of independent chains, one to a row.

    The first `warmup` values of each chain are left out. "geyer" adds up the autocorrelations
    until they sink into noise. "batch-means" cuts the values into about `batches` stretches,
    and treats their means as independent. A series that alternates strongly gets batch means.

    `ess` is the number of independent runs that would give the same standard error. `rhat` is
    the rank-normalised split R-hat. Warns if a chain is stuck, drifts, disagrees with the
    others or is too short. No test can see a region that no chain has visited.
    """
    check_choice(method, "method", ("geyer", "batch-means"))
    confidence, batches = (
        as_fraction(confidence, "confidence"),
        as_count(batches, "batches", minimum=2),
    )
    chains = _as_chains(y, as_count(warmup, "warmup", minimum=0))
    mean, s, z = standardize(chains.ravel())
    n, z = chains.size, z.reshape(chains.shape)
    if s == 0:
        warn_constant(n)
        return ChainEstimate(mean, 0, mean, mean, confidence, n, method, 1.0, 1.0)

    least = 1 / math.log10(n)  # noise alone can bring tau to zero
    if n >= 10 * batches and lag_one(z) < ALTERNATING:
        # Here tau is truly small, and Geyer's sum is a small difference of large, noisy terms.
        method, least = "batch-means", 1 / n
    tau, degrees_of_freedom = geyer(z) if method == "geyer" else batch_means(z, batches)
    tau = max(tau, least)
    estimate = t_interval(
        mean, s * math.sqrt(tau / n), degrees_of_freedom, confidence, n, method
    )
    rhat = split_rhat(chains)
    warn_if_doubtful(z, n / tau, rhat, batches if method == "batch-means" else 0)
    return ChainEstimate(**vars(estimate), ess=n / tau, rhat=rhat)


def geyer(z: Floats) -> tuple[float, float]:
    """The integrated autocorrelation time, 1 + 2(ρ₁ + ρ₂ + …), and its degrees of freedom."""
    rho = autocorrelations(z)
    # For a reversible chain, the sums of neighbouring pairs are positive and decreasing.
    pairs = rho[: len(rho) // 2 * 2].reshape(-1, 2).sum(axis=1)
    kept = max(int(np.argmax(np.append(pairs, 0) <= 0)), 1)
    tau = 2 * np.minimum.accumulate(pairs[:kept]).sum() - 1
    # Subtracting the sample mean makes each of the lags on both sides too low by about tau/n.
    share = 4 * kept / z.size
    return float(tau) / max(1 - share, 0.2), max(1 / share, 2)


def autocorrelations(z: Floats) -> Floats:
    """At every lag, averaged over the chains. A Fourier transform does all the sums at once."""
    n = z.shape[1]
    size = fft.next_fast_len(2 * n, real=True)
    spectrum = fft.rfft(z, size)
    sums = fft.irfft((spectrum.real**2 + spectrum.imag**2).sum(axis=0), size)[:n]
    return sums / sums[0]


def batch_means(z: Floats, batches: int) -> tuple[float, float]:
    """The same two numbers, from the variance of the means of long stretches."""
    each = math.ceil(batches / len(z))
    length = z.shape[1] // each
    if length < 1:
        raise ValueError(f"batches={batches} is more than the {z.size:,} values; use fewer")
    means = z[:, -each * length :].reshape(-1, length).mean(axis=1)
    return length * float(means.var(ddof=1)), len(means) - 1


def _as_chains(y: ArrayLike, warmup: int) -> Floats:
    array = as_array(y, "y").astype(float, copy=False)
    chains = np.atleast_2d(array[:, 0] if array.shape[1:] == (1,) else array)
    if chains.ndim > 2 or len(chains) > max(chains.shape[1], 1) or not len(chains):
        raise ValueError(
            f"y has shape {array.shape}; pass one series, or one row a chain. If the chains are "
            "in columns, pass y.T"
        )
    if chains.shape[1] - warmup < _SHORTEST:
        raise ValueError(
            f"y has {chains.shape[1]:,} values a chain and warmup={warmup:,}; at least "
            f"{_SHORTEST} must be left, so run for longer"
        )
    return chains[:, warmup:]
