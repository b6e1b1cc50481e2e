"""The explorers and exercises of lesson 04b."""

import re

import pytest
from helpers import assert_hint, first_typical_seed, stated_seed
from scipy import stats

from mclearn import explore
from mclearn.models import turbine


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("normal_limits", "np.std(replicates)", "stats.sem(replicates)", "Do not divide"),
        ("normal_limits", "(1 + confidence) / 2", "confidence", "one-sided"),
        (
            "basic_interval",
            "2 * estimate - q_high, 2 * estimate - q_low",
            "q_low, q_high",
            "Mirror",
        ),
        ("basic_interval", "q_low, q_high =", "q_high, q_low =", "swaps"),
        ("basic_interval", "(1 - confidence) / 2", "1 - confidence", "two tails"),
        ("log_basic_interval", "np.exp", "", "Turn them back"),
        (
            "log_basic_interval",
            "2 * centre - q_high), np.exp(2 * centre - q_low",
            "q_low), np.exp(q_high",
            "percentile",
        ),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_the_opening_sample_follows_its_stated_rule():
    def counts(seed):
        wear = turbine.wear(turbine.simulate(30, seed))
        return wear.mean(), stats.skew(wear)

    assert stated_seed("04b_bootstrap_intervals") == first_typical_seed(counts)


def test_a_hundred_times_the_resamples_cut_the_monte_carlo_error_tenfold():
    explorer = explore.resamples_or_runs(rng=0)
    explorer.controls["count"].value = 5000
    few, many = map(float, re.findall(r"\d+\.\d", explorer.summary))
    # Each is the standard deviation of 20 values, so the log of their ratio has se 1/√19.
    assert 10 / 2.5 < few / many < 10 * 2.5
