"""Measure how often each nominal 95% holds, and print the tables of docs/reliability.md.

Each cell has a seed of its own, made from its name, so the tables can be reproduced.
"""

import argparse
import warnings
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy import signal, special, stats
from tqdm import tqdm

import mclearn as mc
from mclearn.models import options

Trial = Callable[[np.random.Generator], bool]  # one study: did it keep its promise?
Cell = tuple[str, str, str]  # table, row, column
PHI, RARE = 0.7, 0.01


class Output(NamedTuple):
    law: Any
    from_uniform: Callable[[np.ndarray], np.ndarray]
    dependent: bool = False

    def draw(self, n: int, rng: np.random.Generator) -> np.ndarray:
        y = self.from_uniform(rng.random(n))
        if self.dependent:  # AR(1) with variance 1, started in its steady state
            y[1:] *= np.sqrt(1 - PHI**2)
            y = signal.lfilter([1], [1, -PHI], y)
        return y


OUTPUTS = {
    "normal": Output(stats.norm(), special.ndtri),
    "uniform": Output(stats.uniform(), lambda u: u),
    "exponential": Output(stats.expon(), lambda u: -np.log1p(-u)),
    "lognormal": Output(stats.lognorm(1), lambda u: np.exp(special.ndtri(u))),
    "rare event": Output(stats.bernoulli(RARE), lambda u: 1.0 * (u > 1 - RARE)),
    "AR(1)": Output(stats.norm(), special.ndtri, dependent=True),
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

    leaning = stats.beta(1, 0.5)
    yield "control_variates", controlled
    yield "importance_sampling", partial(mc.importance_sampling, f, stats.uniform(), leaning, n)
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


if __name__ == "__main__":
    main()
