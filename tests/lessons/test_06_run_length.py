"""The explorers and exercises of lesson 06."""

import pytest
from helpers import assert_hint
from scipy import stats

from mclearn import explore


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
