"""Time rivals side by side, and measure the memory that a call needs."""

import time
import tracemalloc
from collections.abc import Callable, Mapping
from statistics import median
from typing import NamedTuple


class Timing(NamedTuple):
    """Seconds for one call."""

    best: float
    median: float


def race(rivals: Mapping[str, Callable[[], object]], rounds: int = 5) -> dict[str, Timing]:
    """Time each rival `rounds` times. They take turns, so that noise hits them alike."""
    seconds: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds):
        for name, call in rivals.items():
            start = time.perf_counter()
            call()
            seconds[name].append(time.perf_counter() - start)
    return {name: Timing(min(times), median(times)) for name, times in seconds.items()}


def peak_megabytes(call: Callable[[], object]) -> float:
    """The most that Python and NumPy hold at once during the call, beyond what they held."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
