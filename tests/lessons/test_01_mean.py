"""The explorers and exercises of lesson 01."""

import pytest
from helpers import assert_hint

SLIPS = [
    ("standard_error", ", ddof=1", "", "divides by N"),
    ("standard_error", " / np.sqrt(len(y))", "", "spread of single runs"),
    ("standard_error", "np.sqrt(len(y))", "len(y)", "Divide s by √N"),
    ("mean_interval", "(1 + confidence) / 2", "confidence", "one-sided"),
    (
        "mean_interval",
        "t.ppf((1 + confidence) / 2, n - 1)",
        "norm.ppf(confidence)",
        "one-sided",
    ),
    ("mean_interval", "n - 1", "n", "degrees of freedom"),
    ("mean_interval", " / np.sqrt(n)", "", "spread of single runs"),
    ("runs_needed", "(1 + confidence) / 2", "confidence", "one-sided"),
    ("runs_needed", "np.ceil", "np.floor", "round up"),
    ("z_coverage", ", ddof=1", "", "divides by N"),
    ("z_coverage", "y.std(axis=1, ddof=1)", "1", "own s"),
    ("z_coverage", "<=", ">", "misses"),
]


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS)
def test_a_slip_earns_its_hint(name, old, new, words):
    assert_hint(name, old, new, words)
