"""The explorers and exercises of lesson 13."""

import re

import numpy as np
import pytest
from helpers import assert_hint, solution
from scipy import stats

from mclearn import explore
from mclearn.exercises import check
from mclearn.explore._lessons import markov_chains

RULE = "u < height_there / height_here"


def numbers(text):
    return [float(x) for x in re.findall(r"-?\d+\.?\d*", text.replace(",", ""))]


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("accepts", RULE, "height_there > height_here", "never move downhill"),
        ("accepts", RULE, "u < height_here / height_there", "upside down"),
        ("accepts", "u <", "u >", "wrong way round"),
        ("accepts", " / height_here", "", "rejection sampling"),
        ("accepts", RULE, "min(1, height_there / height_here)", "chance to move"),
        ("accepts", "u < ", "", "Compare `u`"),
        ("metropolis_chain", "step_size * ", "", "Multiply by `step_size`"),
        ("metropolis_chain", "y = x + ", "y = ", "add the jump"),
        ("metropolis_chain", "rng.normal()", "rng.random()", "to the right"),
        ("metropolis_chain", "rng.random() <", "1 <", "must always move"),
        ("metropolis_chain", "height(y) / height(x)", "height(x) / height(y)", "upside down"),
        ("metropolis_chain", "rng.random() <", "0.5 <", "new uniform number"),
        ("metropolis_chain", "  chain.append", "      chain.append", "after a rejection"),
        ("share_moved", "!= 0", "== 0", "stayed"),
        ("share_moved", "!= 0", "> 0", "to the left"),
        ("share_moved", "np.mean", "np.sum", "number of moves"),
        ("share_moved", "np.mean", "1 / len(chain) * np.sum", "one step fewer"),
        ("photon_share", "chain > limit", "chain", "mean energy"),
        ("photon_share", "chain > limit", "chain < limit", "below the limit"),
        ("photon_share", "1.0", "0.0", "Start where"),
        ("photon_share", "1.8", "0.05", "step size"),
        ("photon_share", "result.se", "np.std(chain > limit) / n**0.5", "independent"),
        ("hastings_chain", " * y / x", "", "plain Metropolis"),
        ("hastings_chain", "* y / x", "* x / y", "upside down"),
        ("hastings_chain", "* y / x", "* (y / x) ** 2", "once"),
        ("hastings_chain", "height(y) / height(x)", "height(x) / height(y)", "runs away"),
        ("hastings_chain", "height(y) / height(x) * ", "", "ignores the target"),
        ("row_transitions", "1 - table[i].sum()", "0", "add up to 1"),
        ("row_transitions", "0.5 * ", "", "probability 1/2"),
        ("row_transitions", "heights[j] / heights[i]", "heights[i] / heights[j]", "upside"),
        ("row_transitions", "min(1,", "min(99,", "exceed 1"),
        ("row_transitions", "return table", "return table.T", "swapped"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_the_row_of_places_keeps_its_target():
    heights = np.array([1.0, 5, 2, 3])
    assert heights @ solution("row_transitions")(heights) == pytest.approx(heights)


def test_the_walk_reports_the_ratio_of_normal_densities():
    explorer = explore.metropolis_walk(rng=0)
    for step in (1, 2, 3, 4):
        explorer.controls["steps"].value = step
        _, x, y, chance = numbers(explorer.summary)
        expected = min(1, stats.norm.pdf(y) / stats.norm.pdf(x))
        assert chance / 100 == pytest.approx(expected, abs=0.02)  # x and y are rounded


def test_acceptance_rates_match_their_formula_and_a_middle_step_is_best():
    explorer, ess = explore.metropolis_step_size(rng=0), {}
    for size in (0.1, 2.4, 50):
        explorer.controls["size"].value = size
        _, accepted, n, ess[size] = numbers(explorer.summary)
        rate = 2 / np.pi * np.arctan(2 / size)
        se = np.sqrt(2 * rate * (1 - rate) / n)  # doubled, as acceptances are correlated
        assert accepted / 100 == pytest.approx(rate, abs=4 * se + 0.005)
    assert ess[2.4] > 5 * max(ess[0.1], ess[50])


def test_distant_modes_trap_small_steps_and_not_large_ones():
    explorer = explore.separated_modes(rng=0)
    truth, apart, apart_rhat, together, together_rhat = numbers(explorer.summary)
    assert truth == 0.75 * 10 - 0.25 * 10
    assert abs(apart) <= 0.2 and abs(together - 10) <= 0.2  # se 0.025, and rounding
    assert apart_rhat > 1.5 and together_rhat < 1.02
    explorer.controls["size"].value = "20"
    _, apart, _, together, _ = numbers(explorer.summary)
    assert (apart, together) == pytest.approx((5, 5), abs=4 * 0.7)


def test_the_explorers_chain_has_the_normal_distribution():
    rng = np.random.default_rng(0)
    chain, _ = markov_chains._metropolis(markov_chains._bell, 0, 2.4, 50_000, rng)
    assert stats.kstest(chain[::25], "norm").pvalue > 1e-4


def test_our_chain_is_the_students():
    students = solution("metropolis_chain")
    ours, bell = students.__globals__["metropolis"], students.__globals__["bell"]
    first, second = (f(bell, 3.0, 2.4, 200, np.random.default_rng(0)) for f in (ours, students))
    assert first == pytest.approx(second)


@pytest.mark.parametrize("step_size", ["0.7", "1.0", "4.0"])
def test_any_sensible_step_size_passes_on_the_photons(step_size):
    assert check(solution("photon_share", "1.8", step_size))


def test_a_wrong_table_is_shown_by_its_worst_entry():
    assert_hint("row_transitions", "0.5 * ", "0.3 * ", "])[")


def test_deleting_the_repeats_lowers_the_peak():
    rng = np.random.default_rng(0)
    chain, _ = markov_chains._metropolis(markov_chains._bell, 0, 2.4, 200_000, rng)
    moves = chain[1:][np.diff(chain) != 0]
    assert np.mean(np.abs(moves) < 0.5) < np.mean(np.abs(chain) < 0.5) - 0.02


@pytest.mark.parametrize("correction, faults", [(" * y / x", 3), ("", 2)])
def test_steps_that_multiply_lose_one_fault_without_the_correction(correction, faults):
    walk = solution("hastings_chain", " * y / x", correction)
    chain = walk(walk.__globals__["third_fault"], 3.0, 50_000, np.random.default_rng(0))
    assert stats.kstest(chain[::25], stats.gamma(faults).cdf).pvalue > 1e-4


def test_the_correction_is_the_ratio_of_the_proposals_densities():
    back, there = stats.lognorm(1, scale=7).pdf(2), stats.lognorm(1, scale=2).pdf(7)
    assert back / there == pytest.approx(7 / 2)
