"""Time `simulate` on one worker and on two, and `estimate_chain_mean` beside ArviZ."""

import warnings
from functools import partial

import numpy as np
from scipy import signal
from timing import race

from mclearn import estimate_chain_mean, simulate


def morning(rng: np.random.Generator) -> float:
    """A queue of 500 customers, in plain Python."""
    wait = total = 0.0
    for _ in range(500):
        wait = max(wait + rng.exponential(0.8) - rng.exponential(), 0.0)
        total += wait
    return total / 500


def main() -> None:
    warnings.simplefilter("ignore")
    import arviz

    studies = {f"{k}": partial(simulate, morning, 10_000, workers=k, rng=0) for k in (1, 2)}
    first = race({"2": studies["2"]}, rounds=1)["2"].best
    one, two = (timing.best for timing in race(studies, rounds=3).values())
    print(
        f"simulate: {one:.2f} s on one worker, {two:.2f} s on two: {one / two:.2f}x (target 1.6)"
    )
    print(f"the first call with two, which starts them: {first:.2f} s, {one / first:.2f}x")

    chains = signal.lfilter([1], [1, -0.9], np.random.default_rng(0).normal(size=(4, 250_000)))
    calls = {
        "estimate_chain_mean, with R-hat": partial(estimate_chain_mean, chains),
        "ArviZ rhat": partial(arviz.rhat, chains),
        "ArviZ mcse": partial(arviz.mcse, chains),
    }
    for name, timing in race(calls).items():
        print(f"{name}: {1000 * timing.best:.0f} ms for a million values")


if __name__ == "__main__":
    main()
