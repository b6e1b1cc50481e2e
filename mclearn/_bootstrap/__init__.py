"""The bootstrap. Start at `estimate`."""

from mclearn._bootstrap.estimate import BootstrapEstimate

__all__ = ["BootstrapEstimate"]  # stored pickles look for it here
