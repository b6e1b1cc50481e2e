"""The course's explorers: pictures with sliders. `__all__` lists them.

To build your own, use `Explorer`, `Picture`, `slider` and `choice`. Still figures are in `plots`.
"""

from mclearn.explore._kit import warnings as _warnings
from mclearn.explore._kit.explorer import Explorer as Explorer
from mclearn.explore._kit.explorer import choice as choice
from mclearn.explore._kit.explorer import slider as slider
from mclearn.explore._kit.picture import Picture as Picture
from mclearn.explore._lessons.bootstrap import (
    bootstrap_against_truth,
    resamples_or_runs,
    single_resamples,
)
from mclearn.explore._lessons.integration import density_bias, dimension_race, mean_height
from mclearn.explore._lessons.markets import block_length, loss_tail, portfolio_weight
from mclearn.explore._lessons.mean import (
    error_against_n,
    hundred_intervals,
    mean_shape,
    mean_spread,
)
from mclearn.explore._lessons.options import barrier_steps, delta_bump, share_paths
from mclearn.explore._lessons.probability import (
    coverage_curves,
    probability_intervals,
    rare_event,
)
from mclearn.explore._lessons.random_numbers import blade_histogram, inverse_transform
from mclearn.explore._lessons.run_length import early_stops, pilot_size, stopping_point
from mclearn.explore._lessons.variance import quantile_interval, variance_bias, variance_spread
from mclearn.explore._lessons.variance_reduction import (
    antithetic_pairs,
    control_slope,
    leaning_proposal,
)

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
    "single_resamples",
    "bootstrap_against_truth",
    "resamples_or_runs",
    "portfolio_weight",
    "block_length",
    "loss_tail",
    "pilot_size",
    "stopping_point",
    "early_stops",
    "antithetic_pairs",
    "control_slope",
    "leaning_proposal",
    "share_paths",
    "delta_bump",
    "barrier_steps",
    "mean_height",
    "density_bias",
    "dimension_race",
]

_warnings.show_plainly()
