"""Means and integrals with variance reduction. Start at `estimate`."""
