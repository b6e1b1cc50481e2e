"""Importance sampling. Start at `estimate`."""

from mclearn._importance.estimate import WeightedEstimate

__all__ = ["WeightedEstimate"]  # stored pickles look for it here
