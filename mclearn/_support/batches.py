"""How many runs to make at a time."""

from collections.abc import Iterator

BATCH = 16_384  # runs at a time: enough to hide Python's overhead, few enough for the cache


def batch_sizes(n: int, dim: int) -> Iterator[int]:
    """Split n runs into batches of a few megabytes at the most."""
    rows = min(BATCH, power_of_two(max(2**20 // dim, 1)))
    return (min(rows, n - start) for start in range(0, n, rows))


def power_of_two(limit: int) -> int:
    return 1 << (limit.bit_length() - 1)
