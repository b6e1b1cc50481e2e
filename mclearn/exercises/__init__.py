"""Instant checks of the lessons' exercises. Reading this package will spoil the answers."""

from mclearn.exercises import (  # noqa: F401 (importing a module registers its judges)
    _bootstrap,
    _integration,
    _markets,
    _mean,
    _options,
    _probability,
    _random_numbers,
    _run_length,
    _variance,
    _variance_reduction,
)
from mclearn.exercises._check import Verdict, check

__all__ = ["Verdict", "check"]
