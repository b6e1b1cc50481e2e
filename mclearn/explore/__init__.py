"""The course's explorers: pictures with sliders. `__all__` lists them.

To build your own, use `Explorer`, `Picture`, `slider` and `choice`. Still figures are in `plots`.
"""

from mclearn.explore._kit import warnings as _warnings
from mclearn.explore._kit.explorer import Explorer as Explorer
from mclearn.explore._kit.explorer import choice as choice
from mclearn.explore._kit.explorer import slider as slider
from mclearn.explore._kit.picture import Picture as Picture
from mclearn.explore._lessons.bootstrap import bootstrap_against_truth, single_resamples
from mclearn.explore._lessons.bootstrap_intervals import five_intervals, resamples_or_runs
from mclearn.explore._lessons.comparing_designs import (
    best_of_many,
    shared_inputs,
    small_denominator,
)
from mclearn.explore._lessons.drawing import inverse_transform
from mclearn.explore._lessons.events import event_steps, rush_hour
from mclearn.explore._lessons.fitted_inputs import runs_or_data, two_tails
from mclearn.explore._lessons.greeks_and_barriers import (
    barrier_steps,
    bridge_touches,
    delta_bump,
)
from mclearn.explore._lessons.importance_sampling import leaning_proposal, shifted_proposal
from mclearn.explore._lessons.integration import density_bias, mean_height
from mclearn.explore._lessons.long_run import autocorrelation_sum, batch_intervals, queue_warmup
from mclearn.explore._lessons.many_dimensions import dimension_race, empty_cells, linked_inputs
from mclearn.explore._lessons.markets import block_length, portfolio_weight, series_and_resample
from mclearn.explore._lessons.markov_chains import (
    metropolis_step_size,
    metropolis_walk,
    separated_modes,
)
from mclearn.explore._lessons.mean import (
    error_against_n,
    hundred_intervals,
    mean_shape,
    mean_spread,
)
from mclearn.explore._lessons.multilevel import coupled_paths, steps_or_runs
from mclearn.explore._lessons.options import replicating_portfolio, share_paths
from mclearn.explore._lessons.posteriors import scattered_chains
from mclearn.explore._lessons.probability import (
    coverage_curves,
    probability_intervals,
    rare_event,
)
from mclearn.explore._lessons.quantiles import quantile_interval
from mclearn.explore._lessons.random_numbers import blade_histogram
from mclearn.explore._lessons.run_length import early_stops, pilot_size, stopping_point
from mclearn.explore._lessons.sensitivity import index_intervals, slice_means
from mclearn.explore._lessons.value_at_risk import loss_tail, simulated_losses, twenty_losses
from mclearn.explore._lessons.variance import variance_bias, variance_spread
from mclearn.explore._lessons.variance_reduction import (
    antithetic_pairs,
    control_slope,
    strata_of_one_input,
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
    "five_intervals",
    "resamples_or_runs",
    "portfolio_weight",
    "series_and_resample",
    "block_length",
    "twenty_losses",
    "simulated_losses",
    "loss_tail",
    "pilot_size",
    "stopping_point",
    "early_stops",
    "antithetic_pairs",
    "control_slope",
    "strata_of_one_input",
    "leaning_proposal",
    "shifted_proposal",
    "replicating_portfolio",
    "share_paths",
    "delta_bump",
    "barrier_steps",
    "bridge_touches",
    "mean_height",
    "density_bias",
    "empty_cells",
    "dimension_race",
    "linked_inputs",
    "shared_inputs",
    "small_denominator",
    "best_of_many",
    "metropolis_walk",
    "metropolis_step_size",
    "separated_modes",
    "scattered_chains",
    "queue_warmup",
    "autocorrelation_sum",
    "batch_intervals",
    "event_steps",
    "rush_hour",
    "steps_or_runs",
    "coupled_paths",
    "runs_or_data",
    "two_tails",
    "slice_means",
    "index_intervals",
]

_warnings.show_plainly()
