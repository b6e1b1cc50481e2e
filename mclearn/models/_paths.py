"""Simulate share prices a batch at a time, and report the mean of their payoffs."""

from collections.abc import Callable, Iterator

import numpy as np

from mclearn._estimate import Estimate, warn
from mclearn._support.batches import batch_sizes
from mclearn._support.inputs import (
    Floats,
    Seed,
    as_count,
    as_fraction,
    as_generator,
    check_fits,
)
from mclearn._support.progress import progress
from mclearn._support.running import Running
from mclearn.models._contract import Contract


class Study:
    """`n` paths of the option's share, each seen on so many evenly spaced `dates`."""

    def __init__(
        self, option: Contract, dates: int, n: int, confidence: float, rng: Seed
    ) -> None:
        self.option, self.dates = option, dates
        self.n = as_count(n, "n", minimum=2)
        self.confidence, self.rng = as_fraction(confidence, "confidence"), as_generator(rng)

    def paths(self) -> Iterator[Floats]:
        """Batches of log(S / S_0), a path to a column."""
        with progress(self.n, "paths") as bar:
            for size in batch_sizes(self.n, self.dates):
                yield self.option.log_paths(self.rng.standard_normal((self.dates, size)))
                bar.update(size)

    def price(self, payoff: Callable[[Floats], Floats], method: str = "plain") -> Estimate:
        if self.option.is_certain:
            return self.exact(payoff(self.option.log_paths(np.zeros((self.dates, 1))))[0])
        return self.report(
            sum((Running.of(payoff(x)) for x in self.paths()), Running()), method
        )

    def exact(self, price: float) -> Estimate:
        return Estimate(price, 0, price, price, self.confidence, self.n, "exact")

    def report(self, payoffs: Running, method: str = "plain") -> Estimate:
        if payoffs.mean > 0:
            return payoffs.estimate(self.confidence, method)
        warn(
            f"none of the {self.n:,} paths paid, so the price and its error come out as zero, "
            f"and both are too low. All that this shows is that fewer than about 3 paths in "
            f"{self.n:,} pay. Use more paths, or importance sampling"
        )
        return Estimate(0, 0, 0, 0, self.confidence, self.n, method)


def as_dates(value: int, name: str) -> int:
    dates = as_count(value, name)
    check_fits(dates, name, bytes_each=64)  # a batch holds at least one whole path
    return dates
