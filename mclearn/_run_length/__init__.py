"""Stopping rules. Start at `rules`."""

from mclearn._run_length.rules import StoppedEstimate

__all__ = ["StoppedEstimate"]  # stored pickles look for it here
