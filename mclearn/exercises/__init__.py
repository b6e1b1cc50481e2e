"""Instant checks of the lessons' exercises. Reading this package will spoil the answers."""

from mclearn.exercises import _mean, _probability, _random_numbers, _variance  # noqa: F401
from mclearn.exercises._check import Verdict, check

__all__ = ["Verdict", "check"]
