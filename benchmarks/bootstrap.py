"""Time `bootstrap` beside SciPy and arch, and measure its memory and its growth with n.

Every rival makes the same kind of interval. SciPy runs both unbatched, which is its default,
and in batches. The speed-up is against the fastest rival, on each one's best time.
"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from arch.bootstrap import CircularBlockBootstrap, IIDBootstrap
from scipy import stats
from timing import peak_megabytes, race

from mclearn import bootstrap

N, B = 2000, 9999


def spread(y: np.ndarray) -> float:
    """A statistic with no `axis`, which every library must call once for each resample."""
    return np.abs(y - y.mean()).mean()


class Job(NamedTuple):
    name: str
    statistic: Callable[..., Any]
    method: str
    target: float
    block_size: int | None = None


JOBS = [
    Job("mean", np.mean, "percentile", 2.5),
    Job("mean", np.mean, "bca", 2.5),
    Job("median", np.median, "percentile", 100),
    Job("median", np.median, "bca", 100),
    Job("block mean", np.mean, "percentile", 30, block_size=45),
    Job("std, takes axis", np.std, "percentile", 1),
    Job("std, takes axis", np.std, "bca", 1),
    Job("spread, no axis", spread, "bca", 1),
]


def ours(job: Job, y: np.ndarray, count: int = B) -> Callable[[], object]:
    options = {"n_resamples": count, "method": job.method, "block_size": job.block_size}
    return partial(bootstrap, y, job.statistic, rng=0, **options)


def rivals(job: Job, y: np.ndarray) -> dict[str, Callable[[], object]]:
    def arch() -> object:
        if job.block_size:
            sampler = CircularBlockBootstrap(job.block_size, y, seed=0)
        else:
            sampler = IIDBootstrap(y, seed=0)
        return sampler.conf_int(job.statistic, reps=B, method=job.method)

    if job.block_size:
        return {"arch": arch}  # SciPy has no blocks
    scipy = partial(
        stats.bootstrap, (y,), job.statistic, n_resamples=B, method=job.method, rng=0
    )
    return {"SciPy": scipy, "batched": partial(scipy, batch=50), "arch": arch}


def compare(job: Job, y: np.ndarray, longer: np.ndarray) -> str:
    calls = {"mclearn": ours(job, y)} | rivals(job, y)
    best = {name: timing.best for name, timing in race(calls, rounds=7).items()}
    line = f"{job.name:16}{job.method:11}"
    for name in ("mclearn", "SciPy", "batched", "arch"):
        cell = (
            f"{1000 * best[name]:.1f} /{peak_megabytes(calls[name]):6.1f}"
            if name in best
            else "-"
        )
        line += f"{cell:>16}"
    own = best.pop("mclearn")
    grown = race({"longer": ours(job, longer)}, rounds=4)["longer"].best
    line += f"{min(best.values()) / own:9.1f}x{job.target:7g}x"
    return line + f"{grown / own:9.1f}x /{peak_megabytes(ours(job, longer)):5.1f}"


def main() -> None:
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(0)
    y, longer, million = (rng.normal(size=n) for n in (N, 10 * N, 10**6))
    print(
        f"n = {N:,}, B = {B:,}. Each cell is ms / peak MB; the last is the growth in time / MB."
    )
    print(
        f"{'statistic':16}{'interval':11}{'mclearn':>16}{'SciPy':>16}{'SciPy batched':>16}"
        f"{'arch':>16}{'speed-up':>10}{'target':>8}{'at 10 n':>17}"
    )
    for job in JOBS:
        print(compare(job, y, longer), flush=True)
    for count in (99, 999):
        peak = peak_megabytes(ours(JOBS[1], million, count))
        print(f"BCa mean of a million values, B = {count}: {peak:.0f} MB (target: under 200)")


if __name__ == "__main__":
    main()
