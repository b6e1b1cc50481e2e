"""Instant checks of the lessons' exercises. Reading this package will spoil the answers."""

from mclearn.exercises import _lessons  # noqa: F401 (importing it registers the judges)
from mclearn.exercises._check.verdict import Verdict, check

__all__ = ["Verdict", "check"]
