"""Measure how often each nominal 95% holds, and print the tables of docs/reliability.md.

Each cell has a seed of its own, made from its name, so the tables can be reproduced.
"""

import argparse
import warnings
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from scipy import signal, special, stats
from tqdm import tqdm

import mclearn as mc
from mclearn.models import options

Trial = Callable[[np.random.Generator], bool]  # one study: did it keep its promise?
Cell = tuple[str, str, str]  # table, row, column
PHI, RARE = 0.7, 0.01
CHAINS = [("AR(1)", phi, 1000) for phi in (-0.9, -0.5, 0, 0.7, 0.95)]
CHAINS += [("queue", 0, n) for n in (10_000, 100_000)]


class Output(NamedTuple):
    law: Any
    from_uniform: Callable[[np.ndarray], np.ndarray]
    dependent: bool = False
    phi: float = PHI

    def draw(self, n: int, rng: np.random.Generator) -> np.ndarray:
        y = self.from_uniform(rng.random(n))
        if self.dependent:  # AR(1) with variance 1, started in its steady state
            y[1:] *= np.sqrt(1 - self.phi**2)
            y = signal.lfilter([1], [1, -self.phi], y)
        return y


class Queue(NamedTuple):
    """The waits at one server, with arrivals at rate 1, started in the steady state."""

    busy: float = 0.8
    dependent: bool = True

    @property
    def law(self) -> Any:
        def quantile(p: float) -> float:
            return scale * np.log(self.busy / (1 - p))

        scale = self.busy / (1 - self.busy)  # the mean of the waits that are not zero
        variance = self.busy * (2 - self.busy) * scale**2
        return SimpleNamespace(
            mean=lambda: self.busy * scale,
            var=lambda: variance,
            std=lambda: variance**0.5,
            median=lambda: quantile(0.5),
            ppf=quantile,
            sf=lambda x: self.busy * np.exp(-x / scale),
        )

    def draw(self, n: int, rng: np.random.Generator) -> np.ndarray:
        first = rng.exponential(self.busy / (1 - self.busy)) * (rng.random() < self.busy)
        walk = np.cumsum(
            np.r_[first, rng.exponential(self.busy, n - 1) - rng.exponential(1, n - 1)]
        )
        return walk - np.minimum(np.minimum.accumulate(walk), 0)


OUTPUTS: dict[str, Any] = {
    "normal": Output(stats.norm(), special.ndtri),
    "uniform": Output(stats.uniform(), lambda u: u),
    "exponential": Output(stats.expon(), lambda u: -np.log1p(-u)),
    "lognormal": Output(stats.lognorm(1), lambda u: np.exp(special.ndtri(u))),
    "rare event": Output(stats.bernoulli(RARE), lambda u: 1.0 * (u > 1 - RARE)),
    "AR(1)": Output(stats.norm(), special.ndtri, dependent=True),
    "queue": Queue(),
}


def sample_methods(name: str, n: int) -> Iterator[tuple[str, Callable[..., Any], float]]:
    """Each method that starts from a sample, as (row, function of sample and rng, truth)."""
    law, rare = OUTPUTS[name].law, name == "rare event"

    def plain(estimate: Callable[..., Any], **settings: Any) -> Callable[..., Any]:
        return lambda y, _: estimate(y, **settings)

    def resampled(statistic: Any, **settings: Any) -> Callable[..., Any]:
        return lambda y, rng: mc.bootstrap(y, statistic, n_resamples=999, rng=rng, **settings)

    for method in ("t", "normal", "chebyshev"):
        yield f"mean, {method}", plain(mc.estimate_mean, method=method), law.mean()
    limit = law.median()
    for method in ("wilson", "wald", "clopper-pearson"):
        estimate = plain(
            lambda y, method: mc.estimate_probability(y > limit, method=method), method=method
        )
        yield f"probability, {method}", estimate, law.sf(limit)
    for method in ("bonett", "chi2", "normal"):
        yield f"variance, {method}", plain(mc.estimate_variance, method=method), law.var()
    for p in () if rare else (0.5, 0.8):
        yield f"quantile {p}", plain(mc.estimate_quantile, p=p), law.ppf(p)
    for method in ("bca", "percentile", "basic", "normal", "studentized"):
        yield f"bootstrap mean, {method}", resampled(np.mean, method=method), law.mean()
    yield (
        "bootstrap mean, blocks of √n",
        resampled(np.mean, block_size=round(n**0.5)),
        law.mean(),
    )
    if not rare:
        yield "bootstrap median, bca", resampled(np.median), law.median()
    for method in ("geyer", "batch-means"):
        yield f"chain mean, {method}", plain(mc.estimate_chain_mean, method=method), law.mean()

    # The other study is normal, with the same spread. It has half the runs unless it is paired.
    def other(size: int, rng: np.random.Generator) -> np.ndarray:
        return rng.normal(0, law.std(), size)

    def gap(a: np.ndarray, b: np.ndarray, axis: int = -1) -> np.ndarray:
        return a.mean(axis) - b.mean(axis)

    def ratio(y: np.ndarray, rng: np.random.Generator) -> mc.Estimate:
        return mc.estimate_ratio(y, rng.uniform(0.5, 1.5, n))

    for row, method in {
        "difference, Welch": lambda y, rng: mc.estimate_difference(
            y, other(n // 2, rng), paired=False
        ),
        "difference, paired": lambda y, rng: mc.estimate_difference(
            y, other(n, rng), paired=True
        ),
        "bootstrap difference, bca": lambda y, rng: resampled(gap, paired=False)(
            (y, other(n // 2, rng)), rng
        ),
        "ratio": ratio,
    }.items():
        yield row, method, law.mean()


def euler(payoff: Any, level: int, n: int, rng: np.random.Generator) -> np.ndarray:
    """One level of an option on a share at 100, with r = 5%, volatility 20% and one year."""
    shocks = rng.normal(0, 2 ** (-level / 2), (2**level, n))
    paths = [shocks, shocks[::2] + shocks[1::2]] if level else [shocks]
    fine, *coarse = (payoff(100 * np.prod(1 + 0.05 / len(s) + 0.2 * s, axis=0)) for s in paths)
    return np.exp(-0.05) * (fine - sum(coarse))


PAYOFFS = {
    "call": (lambda s: np.maximum(s - 100, 0), options.black_scholes(100, 100, 0.05, 0.2, 1)),
    "digital, paying 10": (lambda s: 10.0 * (s > 100), 10 * np.exp(-0.05) * special.ndtr(0.15)),
}


def levels_within(name: str, atol: float, rng: Any) -> bool:
    payoff, truth = PAYOFFS[name]
    return abs(mc.multilevel(partial(euler, payoff), atol=atol, rng=rng).value - truth) <= atol


def designs(name: str, n: int) -> Iterator[tuple[str, Callable[..., Any]]]:
    """Each method that draws for itself, as (row, function of rng)."""
    f = OUTPUTS[name].from_uniform
    for design in ("plain", "antithetic", "stratified", "sobol"):
        yield (
            f"expectation, {design}",
            partial(mc.expectation, lambda u: f(u[:, 0]), 1, n, design=design),
        )

    def controlled(rng: np.random.Generator) -> mc.Estimate:
        u = rng.random(n)
        return mc.control_variates(f(u), np.sqrt(u), 2 / 3)

    shifted = stats.beta(1, 0.5)
    yield "control_variates", controlled
    yield "importance_sampling", partial(mc.importance_sampling, f, stats.uniform(), shifted, n)
    yield (
        "integrate, with a density",
        partial(mc.integrate, f, 0, 1, n, density=stats.norm(1, 1)),
    )


def contracts(strike: float, n: int) -> Iterator[tuple[str, Callable[..., Any], float]]:
    terms = (100, strike, 0.05, 0.2, 1)
    exact = options.black_scholes(*terms)
    yield "european", partial(options.european, *terms, n=n), exact
    # There is no formula, but this reference has under a thirtieth of the error on trial.
    reference = options.asian(*terms, fixings=12, n=1000 * n, rng=0).value
    yield "asian", partial(options.asian, *terms, fixings=12, n=n), reference
    mirrored = options.black_scholes(90**2 / 100, *terms[1:])
    out = exact - 0.9 ** (2 * 0.05 / 0.2**2 - 1) * mirrored
    yield (
        "barrier, continuous",
        partial(options.barrier, *terms, level=90, steps=4, continuous=True, n=n),
        out,
    )


def from_sample(output: Output, n: int, method: Any, truth: float, rng: Any) -> bool:
    return truth in method(output.draw(n, rng), rng)


def catches(study: Any, truth: float, rng: Any) -> bool:
    return truth in study(rng=rng)


def within(rule: Any, output: Output, atol: float, truth: float, rng: Any) -> bool:
    return abs(rule(output.draw, atol=atol, rng=rng).value - truth) <= atol


@cache
def cells() -> dict[Cell, Trial]:
    trials: dict[Cell, Trial] = {}
    for n in (30, 1000):
        for name, output in OUTPUTS.items():
            for row, method, truth in sample_methods(name, n):
                trials[f"From a sample of {n:,}", row, name] = partial(
                    from_sample, output, n, method, truth
                )
    for n in (128, 2048):
        for name, output in OUTPUTS.items():
            for row, study in () if output.dependent else designs(name, n):
                trials[f"From {n:,} evaluations", row, name] = partial(
                    catches, study, output.law.mean()
                )
    for rule in (mc.sequential, mc.two_stage):
        for share in (30, 100):
            for name, output in OUTPUTS.items():
                trial = partial(
                    within, rule, output, output.law.std() / share, output.law.mean()
                )
                trials["Stopping rules", f"{rule.__name__}, atol = σ/{share}", name] = trial
    for atol in (0.2, 0.05):
        for name in PAYOFFS:
            trials["Multilevel", f"multilevel, atol = {atol}", name] = partial(
                levels_within, name, atol
            )
    for strike in (100, 130):
        for n in (100, 5000):
            for row, study, truth in contracts(strike, n):
                trials["Option prices", row, f"strike {strike}, n = {n:,}"] = partial(
                    catches, study, truth
                )
    return trials


def measure(cell: Cell, trials: int) -> str:
    """The share of promises kept, and in brackets the share of studies that warned."""
    trial, rng = cells()[cell], np.random.default_rng(zlib.crc32(" ".join(cell).encode()))
    kept = warned = 0
    for _ in range(trials):
        with warnings.catch_warnings(record=True, action="always") as caught:
            kept += trial(rng)
        warned += bool(caught)
    share = f"{100 * kept / trials:.1f}"
    share = f"**{share}**" if kept < 0.92 * trials else share
    return f"{share} ({warned / trials:.0%})" if warned >= 0.05 * trials else share


def beside_arviz(case: tuple[str, float, int], trials: int) -> str:
    """One row: the coverage and the median width of our interval, and of mean ± 1.96 mcse."""
    import arviz

    name, phi, n = case
    output = OUTPUTS["queue"] if name == "queue" else OUTPUTS["AR(1)"]._replace(phi=phi)
    rng, found = np.random.default_rng(zlib.crc32(repr(case).encode())), []
    for _ in range(trials):
        y = output.draw(n, rng)
        with warnings.catch_warnings(record=True, action="always") as caught:
            ours = mc.estimate_chain_mean(y)
        halves = np.array([ours.high - ours.value, 1.96 * np.ravel(arviz.mcse(y[None]))[0]])
        found.append([*(abs(y.mean() - output.law.mean()) <= halves), *halves, bool(caught)])
    covers, theirs, *_, warned = np.mean(found, axis=0)
    half, their_half = np.median(found, axis=0)[2:4]
    label = name if name == "queue" else f"AR(1), φ = {phi}"
    return (
        f"| {label}, n = {n:,} | {100 * covers:.1f} ({warned:.0%}) | {100 * theirs:.1f} "
        f"| {2 * half:.3g} | {2 * their_half:.3g} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=2000)
    parser.add_argument("--only", default="", help="measure only rows with this in their name")
    args = parser.parse_args()
    chosen = [cell for cell in cells() if args.only in cell[1]]

    tables: dict[str, dict[str, dict[str, str]]] = {}
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(measure, trials=args.trials), chosen)
        bar = tqdm(results, total=len(chosen), unit=" cells", leave=False)
        for (table, row, column), result in zip(chosen, bar, strict=True):
            tables.setdefault(table, {}).setdefault(row, {})[column] = result

    for table, rows in tables.items():
        columns = list(dict.fromkeys(column for row in rows.values() for column in row))
        print(
            f"### {table}\n\n| Method | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}"
        )
        for row, found in rows.items():
            print(f"| {row} | {' | '.join(found.get(column, '–') for column in columns)} |")
        print()
    if args.only in "chain mean":
        print(
            "### Chains, beside ArviZ\n\n| Series | Ours | ArviZ | Our width | ArviZ's width |"
        )
        print("|---|--:|--:|--:|--:|")
        with ProcessPoolExecutor() as pool:
            print(*pool.map(partial(beside_arviz, trials=args.trials), CHAINS), sep="\n")


if __name__ == "__main__":
    main()
