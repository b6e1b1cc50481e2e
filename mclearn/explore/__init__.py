"""The course's explorers: pictures with sliders. `__all__` lists them.

To build your own, use `Explorer`, `Picture`, `slider` and `choice`. Still figures are in `plots`.
"""

from mclearn.explore import _warnings
from mclearn.explore._explorer import Explorer as Explorer
from mclearn.explore._explorer import choice as choice
from mclearn.explore._explorer import slider as slider
from mclearn.explore._mean import error_against_n, hundred_intervals, mean_shape, mean_spread
from mclearn.explore._picture import Picture as Picture
from mclearn.explore._probability import coverage_curves, probability_intervals, rare_event
from mclearn.explore._random_numbers import blade_histogram, inverse_transform
from mclearn.explore._variance import quantile_interval, variance_bias, variance_spread

__all__ = [
    "inverse_transform",
    "blade_histogram",
    "mean_spread",
    "mean_shape",
    "hundred_intervals",
    "error_against_n",
    "rare_event",
    "probability_intervals",
    "coverage_curves",
    "variance_bias",
    "variance_spread",
    "quantile_interval",
]

_warnings.show_plainly()
