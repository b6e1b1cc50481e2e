"""Lesson 10 is a form to fill in, so it must work on more than its own example."""

import re
import warnings

import pytest
from helpers import cells

from refresh import LESSONS

(LESSON,) = (path for path in LESSONS if path.stem == "10_your_own_model")
CHANCE, QUEUE, TWELVE = re.findall(
    r"```python\n(.*?)```", "\n".join(cell.source for cell in cells(LESSON, "markdown")), re.S
)
EXPONENTIAL = "SOURCE = lambda n, rng: [rng.exponential() for _ in range(n)]\nPILOT = 1000\n"
SERIES = "SOURCE = np.convolve(rng.normal(size=2000), np.ones(5), 'valid')\nTOLERANCE = 1\n"


def filled_in(settings):
    """Run the lesson with these lines added to step 1. Return its result and its doubts."""
    names = {}
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        for cell in cells(LESSON, "code"):
            exec(cell.source.replace("trials=500", "trials=trials"), names)
            if "\nSOURCE = " in cell.source:
                exec(f"trials = 500\n{settings}", names)
    return names["result"], [doubt for doubt, applies in names["doubts"].items() if applies]


@pytest.mark.parametrize("settings", [CHANCE, QUEUE], ids=["chance", "queue"])
def test_the_suggested_changes_reach_a_report(settings, capsys):
    result, doubts = filled_in(settings)
    assert doubts == []
    assert f"{result.n:,} runs" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("question", "truth"),  # of the standard exponential distribution
    [
        ("mean", 1),
        ("chance", 0.135335),
        ("standard deviation", 1),
        ("90% quantile", 2.302585),
        ("mean of the top tenth", 3.302585),
        ("long-run mean", 1),
    ],
)
def test_each_question_finds_a_known_answer(question, truth):
    result, _ = filled_in(f"{EXPONENTIAL}QUESTION, LIMIT, trials = {question!r}, 2, 3")
    assert abs(result.value - truth) < 4 * result.se


@pytest.mark.parametrize(
    ("settings", "doubt"),
    [
        (TWELVE, "the tolerance was not met"),
        ("SOURCE = np.zeros(100)", "the output never varied"),
        ("SOURCE = rng.lognormal(0, 2, 40)", "the interval failed its trial"),
        ("BUDGET = 6000", "the stopping rule gave up"),
        (SERIES, "the runs are not independent"),
    ],
)
def test_a_doubtful_study_is_not_passed_as_ready(settings, doubt, capsys):
    filled_in(settings)
    assert f"NOT READY TO REPORT: {doubt}" in capsys.readouterr().out


def test_a_study_is_topped_up_after_a_misleading_pilot():
    result, doubts = filled_in(
        "spreads = iter([1])\nSOURCE = lambda n, rng: rng.normal(0, next(spreads, 3), n)\n"
        "QUESTION, TOLERANCE = 'standard deviation', 0.02"
    )
    assert doubts == []
    assert result.high - result.value <= 0.02


def test_a_pandas_column_is_analysed_whole():
    result, doubts = filled_in("import pandas\nSOURCE = pandas.Series(rng.poisson(4, 900))")
    assert (result.n, doubts) == (900, [])
    assert abs(result.value - 4) < 4 * 2 / 30
