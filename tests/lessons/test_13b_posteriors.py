"""The explorer and exercises of lesson 13b, and the answer to its opening question."""

import re

import numpy as np
import pytest
from helpers import assert_hint, cells, solution, worked_solutions
from scipy import stats

from mclearn import explore
from mclearn.explore._lessons import posteriors
from mclearn.models import turbine

CHANCE = "np.exp(min(0, log_there - log_here))"
CUT = "chains[:, :n], chains[:, n:]"
OTHERS = "*= np.prod(1 - damage_chance(undamaged, middle, width))"


def lesson_function(name):
    return solution("posterior_chances").__globals__[name]


def stored(pattern):
    path, _ = worked_solutions()["posterior_chances"]
    text = "".join(out.get("text", "") for cell in cells(path, "code") for out in cell.outputs)
    return np.array(re.findall(pattern, text), dtype=float)


@pytest.mark.parametrize(
    "name, old, new, words",
    [
        ("posterior_chances", " / np.sum(products)", "", "add up to 1"),
        ("posterior_chances", "prior * ", "", "left out the prior"),
        ("posterior_chances", "sum(products)", "sum(likelihood)", "sum of the products"),
        ("rhat_of_halves", f"np.vstack([{CUT}])", "chains; n *= 2", "whole chains"),
        ("rhat_of_halves", "np.sqrt", "", "square root"),
        ("rhat_of_halves", "ddof=1", "ddof=0", "ddof=1"),
        ("rhat_of_halves", "var(ddof=1)", "var()", "of the means"),
        ("rhat_of_halves", "axis=1, ddof=1", "axis=1", "of each half"),
        ("rhat_of_halves", "axis=1", "axis=0", "down the columns"),
        ("rhat_of_halves", "(n - 1) / n", "1 - 0.5 / n", "length of a half"),
        ("rhat_of_halves", CUT, "chains[:, ::2], chains[:, 1::2]", "every second"),
        ("credible_limits", "chains[:, warmup:]", "chains", "Leave out"),
        ("credible_limits", "[:, warmup:]", "[0, warmup:]", "only the first"),
        ("credible_limits", "[:, warmup:]", "[warmup:]", "second index"),
        ("credible_limits", "0.025, 0.975", "0.05, 0.95", "90%"),
        ("credible_limits", "(kept,", "(kept.mean(axis=1),", "chains' means"),
        ("shuttle_height", "not allowed", "False", "outside its range"),
        ("shuttle_height", OTHERS, "*= 1", "evidence too"),
        ("shuttle_height", "1 - ", "", "chance of no damage"),
        ("gibbs_chain", "np.sqrt", "", "the variance"),
        ("gibbs_chain", ", np.sqrt(1 - rho**2)", "", "deviation 1"),
        ("gibbs_chain", "rho * x,", "rho * (chain[-1][0] if chain else 0),", "latest value"),
        ("gibbs_chain", "(rho * ", "(", "times the other"),
        ("gibbs_chain", "rho * y", "0", "should have the mean"),
        ("chance_to_move", "min(0,", "min(9,", "exceed 1"),
        ("chance_to_move", "log_there - log_here", "log_here - log_there", "upside down"),
        ("chance_to_move", CHANCE, "min(1, log_there / log_here)", "divided"),
        ("chance_to_move", "np.exp", "", "Finish with"),
        ("chance_to_move", CHANCE, "min(1, np.exp(log_there) / np.exp(log_here))", "to zero"),
    ],
)
def test_usual_mistakes_earn_their_hints(name, old, new, words):
    assert_hint(name, old, new, words)


def test_the_short_formula_is_close_to_the_blade():
    u = np.full((1000, 8), 0.5)
    u[:, [1, 3]] = np.random.default_rng(0).random((1000, 2))
    short = lesson_function("temperature")(0.25 + 0.5 * u[:, 3], 1500 + 1000 * u[:, 1])
    assert short == pytest.approx(turbine.from_uniforms(u), abs=6)


def test_the_stored_posterior_agrees_with_simulated_sensor_readings():
    """Keep the blades whose noisy reading is near 1700 K. This needs no likelihood."""
    rng, n = np.random.default_rng(0), 2_000_000
    coating, gas = rng.uniform(0.25, 0.75, n), rng.uniform(1500, 2500, n)
    readings = lesson_function("temperature")(coating, gas) + rng.normal(0, 30, n)
    kept = coating[np.abs(readings - 1700) < 3]
    ((value, se),) = stored(r"mean (\S+) mm, se (\S+)")
    assert abs(value - kept.mean()) < 4 * np.hypot(se, stats.sem(kept)) + 0.0005
    assert stored(r"no chain: (\S+)") == pytest.approx(kept.mean(), abs=0.003)
    (limits,) = stored(r"interval: (\S+) to (\S+)")
    assert limits == pytest.approx(np.quantile(kept, [0.025, 0.975]), abs=0.015)


def test_the_healthy_chains_are_safely_below_the_limit_for_rhat():
    ours, packages = stored(r"(?:our R-hat|package's): (\S+)")
    assert max(ours, packages) <= 1.005


def test_the_worn_blade_passes_rhat_and_is_missed_until_the_prior_is_widened():
    narrow, wide = stored(r"R-hat (\S+), coating (\S+) to (\S+)")
    assert max(narrow[0], wide[0]) <= 1.01
    assert wide[1] < 0.1 < wide[2] < narrow[1]


def test_the_shuttles_chains_agree_on_the_interval_that_the_lesson_quotes():
    corners = np.array([[45, 3], [45, 18], [75, 3], [75, 18]])
    height, rng = solution("shuttle_height"), np.random.default_rng(0)
    draws = lesson_function("run_chains")(height, corners, [7, 6], rng)
    risk = lesson_function("damage_chance")(31, draws[:, :, 0], draws[:, :, 1])
    assert solution("rhat_of_halves")(risk[:, 2000:]) <= 1.01
    # From a grid of 401 by 381 points.
    assert solution("credible_limits")(risk, 2000) == pytest.approx([0.702, 1], abs=0.03)


@pytest.mark.parametrize("widths, limit", [((1, 20), 0.7), ((0.1, 20), 0.7), ((1, 40), 0.6)])
def test_the_shuttles_lower_limit_depends_on_the_widest_width_allowed(widths, limit):
    chance = lesson_function("damage_chance")
    middle, width = np.meshgrid(np.linspace(40, 80, 200), np.linspace(*widths, 200))
    middle, width = middle.reshape(-1, 1), width.reshape(-1, 1)
    damaged = np.array([53, 57, 58, 63, 70, 70, 75])
    undamaged = np.array([66, 67, 67, 67, 68, 69, 70, 70, 72, 73, 75, 76, 76, 78, 79, 81])
    heights = chance(damaged, middle, width).prod(axis=1)
    heights *= (1 - chance(undamaged, middle, width)).prod(axis=1)
    risk = chance(31, middle, width).ravel()
    order = np.argsort(risk)
    low = np.interp(0.025, np.cumsum(heights[order]) / heights.sum(), risk[order])
    assert low == pytest.approx(limit, abs=0.01)


def test_the_explorer_has_the_lessons_height_and_rhat():
    for x in (0.3, 2400), (0.4, 2400), (0.2, 2400), (0.3, 2600):
        assert posteriors._height(*x) == pytest.approx(lesson_function("blade_height")(x))
    chains = np.random.default_rng(0).normal(size=(4, 20)).cumsum(axis=1)
    for rhat in posteriors._rhat_of_halves, lesson_function("r_hat"):
        assert rhat(chains) == pytest.approx(solution("rhat_of_halves")(chains))
        assert rhat(np.array([[1, 2, 3, 5, 6, 7]])) == pytest.approx(np.sqrt(2 / 3 + 8))


def test_scattered_chains_come_to_agree_and_small_steps_take_longer():
    explorer = explore.scattered_chains(rng=0)

    def rhat(steps, size):
        explorer.controls["steps"].value, explorer.controls["size"].value = steps, size
        return float(explorer.summary.split()[-1])

    assert rhat(50, "as in the lesson") > 1.1 and "do not agree" in repr(explorer)
    assert rhat(20_000, "as in the lesson") <= 1.01 and "come to agree" in repr(explorer)
    assert rhat(500, "five times smaller") > rhat(500, "as in the lesson")


@pytest.mark.parametrize("rho", [0.6, 0.99])
def test_gibbs_finds_its_target_and_forgets_at_the_rate_rho_squared(rho):
    n, phi = 50_000, rho**2
    x, y = solution("gibbs_chain")(rho, n, np.random.default_rng(0)).T
    assert np.corrcoef(x[1:], x[:-1])[0, 1] == pytest.approx(
        phi, abs=4 * np.sqrt((1 - phi**2) / n)
    )
    ess = n * (1 - phi) / (1 + phi)  # that of x; the product's is larger
    assert np.mean(x * y) == pytest.approx(rho, abs=4 * np.sqrt((1 + phi) / ess))


def test_our_gibbs_chain_is_the_students():
    ours, students = lesson_function("gibbs"), solution("gibbs_chain")
    first, second = (f(0.6, 50, np.random.default_rng(0)) for f in (ours, students))
    assert first == pytest.approx(second)
