"""The explorers and exercises of lesson 13, and the answer to its opening question."""

import re

import numpy as np
import pytest
from helpers import assert_hint, cells, solution
from scipy import stats

from mclearn import explore
from mclearn.explore._lessons import markov_chains
from mclearn.models import turbine
from refresh import LESSONS

CHANCE = "np.exp(min(0, log_there - log_here))"
CUT = "chains[:, :half], chains[:, half:]"


def numbers(text):
    return [float(x) for x in re.findall(r"-?\d+\.?\d*", text.replace(",", ""))]


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("chance_to_move", "min(0,", "min(9,", "exceed 1"),
        ("chance_to_move", "log_there - log_here", "log_here - log_there", "upside down"),
        ("chance_to_move", CHANCE, "min(1, log_there / log_here)", "divided"),
        ("chance_to_move", "np.exp", "", "Finish with"),
        ("chance_to_move", CHANCE, "min(1, np.exp(log_there) / np.exp(log_here))", "to zero"),
        ("arch_by_rejection", "while len(kept) < n", "for _ in range(n)", "too few"),
        ("arch_by_rejection", "rng.random() <", "0 <", "uniform"),
        ("arch_by_rejection", "rng.random() <", "rng.random() >", "above the curve"),
        (
            "rhat_of_halves",
            "half = chains",
            "return r_hat(chains)\n    half = chains",
            "whole chains",
        ),
        ("rhat_of_halves", "np.sqrt", "", "square root"),
        ("rhat_of_halves", "ddof=1", "ddof=0", "ddof=1"),
        ("rhat_of_halves", "(half - 1) / half", "1 - 0.5 / half", "length of a half"),
        ("rhat_of_halves", CUT, "chains[:, ::2], chains[:, 1::2]", "every second"),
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


def test_the_stored_posterior_mean_agrees_with_simulated_sensor_readings():
    """Keep the blades whose noisy reading is near 1700 K. This needs no likelihood."""
    rng = np.random.default_rng(0)
    u = rng.random((500_000, 8))
    readings = turbine.from_uniforms(u) + rng.normal(0, 30, len(u))
    kept = 0.25 + 0.5 * u[np.abs(readings - 1700) < 5, 3]
    (path,) = (path for path in LESSONS if path.stem == "13_markov_chains")
    text = "".join(out.get("text", "") for cell in cells(path, "code") for out in cell.outputs)
    for name in ("four chains", "weighted draws"):
        value, se = numbers(re.search(f"{name}: (.*)", text)[1])[:2]
        assert abs(value - kept.mean()) < 4 * np.hypot(se, stats.sem(kept))
