"""The explorers and exercises of lesson 06."""

import re

import numpy as np
import pytest
from helpers import assert_hint, cells, solution, worked_solutions
from scipy import stats

from mclearn import explore
from mclearn.models import turbine

LESSON, _ = worked_solutions()["planned_runs"]


def numbers(text):
    return [float(x.replace(",", "")) for x in re.findall(r"-?\d[\d,]*(?:\.\d+)?", text)]


def test_the_pilot_explorer_agrees_with_two_stage_studies_made_in_full():
    _, too_few, kept = np.array(numbers(explore.pilot_size(rng=0).summary)) / 100
    rng, trials = np.random.default_rng(1), 2000
    mu = turbine.true_mean(turbine.wear)
    sigma = turbine.true_mean(lambda t: (turbine.wear(t) - mu) ** 2) ** 0.5
    s = turbine.wear(turbine.simulate(trials * 50, rng)).reshape(trials, 50).std(1, ddof=1)
    plans = np.ceil((1.96 * s / (sigma / 15)) ** 2).astype(int)
    errors = np.array([turbine.wear(turbine.simulate(n, rng)).mean() - mu for n in plans])
    for shown, found in (
        (too_few, np.mean(s < sigma)),
        (kept, np.mean(abs(errors) < sigma / 15)),
    ):
        assert abs(shown - found) < 4 * (2 * found * (1 - found) / trials) ** 0.5 + 0.005


def test_the_single_study_stops_near_the_formula():
    tolerance, stop, formula, _ = numbers(explore.stopping_point(rng=0).summary)
    assert formula == round((1.959964 * 178.4587 / tolerance) ** 2)
    # The length is proportional to s², whose relative error is below √(2/N) for this output.
    assert abs(stop / formula - 1) < 4 * (2 / formula) ** 0.5


def test_the_three_stored_intervals_contain_the_truth_as_the_text_says():
    (cell,) = (cell for cell in cells(LESSON, "code") if '"ours: ' in cell.source)
    ours, *package = "".join(output.text for output in cell.outputs).splitlines()
    mean, half_width, *_ = numbers(ours)
    assert abs(mean - turbine.MEAN) <= half_width
    for low, high in (numbers(re.search(r"\[.*\]", line)[0]) for line in package):
        assert low <= turbine.MEAN <= high


def test_the_merged_example_is_that_of_the_four_runs():
    assert solution("merge_batches")((2, 3, 2), (2, 11, 8)) == (4, 7, 4 * np.var([2, 4, 9, 13]))


def test_the_explorer_stops_at_zero_as_often_as_theory_says():
    stopped = int(explore.early_stops(output="failure (rare)", rng=0).summary.split()[0])
    law = stats.binom(400, 0.99**50)
    assert abs(stopped - law.mean()) < 4 * law.std()


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("planned_runs", " * pilot.mean()", "", "absolute tolerance"),
        ("planned_runs", "ddof=1", "", "divides by N"),
        ("planned_runs", "np.ceil", "np.floor", "round up"),
        ("merge_batches", " + between", "", "between their means"),
        (
            "merge_batches",
            "(n_a * mean_a + n_b * mean_b) / n",
            "(mean_a + mean_b) / 2",
            "weight",
        ),
        ("stopping_run", "s > 0 and ", "", "0 ± 0"),
        ("stopping_run", "abs(", "(", "negative"),
        ("stopping_run", "range(min_n,", "range(2,", "before `min_n`"),
        ("stopping_run", "return n\n", "return n - 1\n", "One short"),
        ("stopping_run", "ddof=1", "", "divides by N"),
    ],
)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)
