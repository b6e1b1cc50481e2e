"""Lesson 10 is a form to fill in, so it must work on more than its own example."""

import re
import warnings

import numpy as np
import pytest
from helpers import cells

from refresh import LESSONS

(LESSON,) = (path for path in LESSONS if path.stem == "10_your_own_model")
PROSE = "\n".join(cell.source for cell in cells(LESSON, "markdown"))
CHANGES = CHANCE, QUEUE, TWELVE, DOLLAR = re.findall(r"```python\n(.*?)```", PROSE, re.S)
EXPONENTIAL = "SOURCE = lambda n, rng: [rng.exponential() for _ in range(n)]\nPILOT = 1000\n"
SERIES = "SOURCE = np.convolve(rng.normal(size=2000), np.ones(5), 'valid')\nTOLERANCE = 1\n"
VALUES, SIZES = (
    f"neighbours have correlated {what} (raise BLOCK_SIZE)" for what in ("values", "sizes")
)
PROJECT_MEAN = 123.081387  # by quadrature of the CDF of the slowest of the three tasks


def filled_in(settings, until="NOT READY TO REPORT"):
    """Run the lesson with these lines added to step 1, up to the cell that holds `until`."""
    names = {}
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        for cell in cells(LESSON, "code"):
            exec(cell.source.replace("trials=500", "trials=trials"), names)
            if "\nSOURCE = " in cell.source:
                exec(f"trials = 500\n{settings}", names)
            if until in cell.source:
                return names
    raise AssertionError(f"no cell holds {until!r}")


def outcome(settings):
    """The form's result, and its doubts."""
    names = filled_in(settings)
    return names["result"], [doubt for doubt, applies in names["doubts"].items() if applies]


def test_both_forms_of_the_example_have_the_true_mean():
    names = filled_in("", until="def project_days")
    days = names["project_days"](np.random.default_rng(0).random((100_000, 5)))
    assert abs(days.mean() - PROJECT_MEAN) < 4 * days.std() / 100_000**0.5
    assert PROJECT_MEAN in names["result"]  # or the text would have to say that it misses


@pytest.mark.parametrize(
    ("count", "report", "quoted", "rounding", "doubts"),
    [
        (1, "chance that the project duration exceeds 130 days", 0.29, 0.005, []),
        (2, "mean of the morning's average wait", 2.8, 0.05, []),
        (
            3,
            "mean of the project duration",
            1523 / 12,
            0,
            ["there are too few runs for the tails", "the tolerance was not met"],
        ),
        (4, "standard deviation of the dollar's daily return", 0.59, 0.005, [SIZES]),
    ],
)
def test_the_suggested_changes_work_when_added_in_turn(
    count, report, quoted, rounding, doubts, capsys
):
    result, found = outcome("".join(CHANGES[:count]))
    assert f"We estimate the {report} at" in capsys.readouterr().out
    assert abs(result.value - quoted) < 4 * result.se + rounding
    assert found == doubts


@pytest.mark.parametrize("change", CHANGES, ids=["chance", "queue", "twelve", "dollar"])
def test_a_suggested_change_does_not_depend_on_those_before_it(change):
    names = filled_in("del SOURCE, OUTPUT, UNIT, QUESTION, TOLERANCE\n" + change, "SOURCE = ")
    assert {"SOURCE", "OUTPUT", "UNIT", "QUESTION", "TOLERANCE"} <= set(names)


def test_twelve_results_ask_for_as_many_as_the_text_says(capsys):
    filled_in(TWELVE, until="plan on")
    assert re.search(
        r"12 runs give ±7\.6; for ±2, plan on 2(0[5-9]|1[0-4])\n", capsys.readouterr().out
    )


def test_the_dollars_spread_is_passed_only_with_long_blocks():
    (single, doubts), (short, short_doubts), (long, long_doubts) = (
        outcome(f"{DOLLAR}BLOCK_SIZE, trials = {block}, 3") for block in (1, 83, 250)
    )
    assert SIZES in doubts and (short_doubts, long_doubts) == ([SIZES], [])
    assert single.high - single.value == pytest.approx(0.016, abs=0.0005)
    assert short.se / single.se == pytest.approx(2.8, abs=0.2)  # "nearly three times"
    assert long.se / single.se == pytest.approx(4, abs=0.3)


def test_correlated_sizes_are_shown_but_do_not_hold_back_a_mean(capsys):
    _, doubts = outcome(f"{DOLLAR}QUESTION = 'mean'")
    assert "The sizes look independent: False" in capsys.readouterr().out
    assert doubts == []


def test_blocks_give_a_dependent_mean_its_true_error():
    result, doubts = outcome(f"{SERIES}BLOCK_SIZE = 45")
    assert doubts == []
    # Each shock enters five values. An se from 44 blocks is itself uncertain by a tenth.
    assert result.se == pytest.approx(5 / 2000**0.5, rel=0.4)


@pytest.mark.parametrize("draw", ["normal", "exponential", "lognormal"])
def test_independent_runs_seldom_fail_the_tests_of_independence(draw):
    test = filled_in("", until="def look_independent")["look_independent"]
    samples = getattr(np.random.default_rng(0), draw)(size=(1000, 2000))
    passed = [test("", y) and test("", abs(y - y.mean())) for y in samples]
    assert np.mean(passed) > 0.97


@pytest.mark.parametrize("block", [1, 10])
@pytest.mark.parametrize(
    ("question", "truth"),  # of the standard exponential distribution
    [
        ("mean", 1),
        ("chance", 0.135335),
        ("standard deviation", 1),
        ("median", 0.693147),
        ("90% quantile", 2.302585),
        ("mean of the top tenth", 3.302585),
    ],
)
def test_each_question_finds_a_known_answer(question, truth, block):
    result, _ = outcome(
        f"{EXPONENTIAL}QUESTION, LIMIT, BLOCK_SIZE, trials = {question!r}, 2, {block}, 3"
    )
    assert abs(result.value - truth) < 4 * result.se


def test_an_unknown_question_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match="'average'; choose one of .*'mean'"):
        filled_in("QUESTION = 'average'")


@pytest.mark.parametrize(
    ("settings", "doubt"),
    [
        ("SOURCE = np.zeros(100)", "the output never varied"),
        ("SOURCE = np.random.default_rng(0).lognormal(0, 3, 40)", "the coverage was too low"),
        ("BUDGET = 6000", "the stopping rule gave up"),
        (SERIES, VALUES),
        (f"{SERIES}BLOCK_SIZE = 500", "there are fewer than 15 blocks"),
    ],
)
def test_a_doubtful_study_is_not_passed_as_ready(settings, doubt, capsys):
    filled_in(settings)
    assert f"NOT READY TO REPORT: {doubt}" in capsys.readouterr().out


def test_a_study_is_topped_up_after_a_misleading_pilot():
    result, doubts = outcome(
        "spreads = iter([1])\nSOURCE = lambda n, rng: rng.normal(0, next(spreads, 3), n)\n"
        "QUESTION, TOLERANCE = 'standard deviation', 0.02"
    )
    assert doubts == []
    assert result.high - result.value <= 0.02


def test_a_pandas_column_is_analysed_whole():
    result, doubts = outcome("import pandas\nSOURCE = pandas.Series(rng.poisson(4, 900))")
    assert (result.n, doubts) == (900, [])
    assert abs(result.value - 4) < 4 * 2 / 30


@pytest.mark.parametrize(
    ("method", "number", "file"),
    re.findall(r"^\|[^|]*\|([^|]*)\|.*\[(\w+)\]\((\w+\.ipynb)\) \|$", PROSE, re.M),
)
def test_a_table_links_each_method_to_a_lesson_that_teaches_it(method, number, file):
    assert file.startswith(f"{number}_")
    lesson = LESSON.with_name(file)
    text = "\n".join(c.source for kind in ("markdown", "code") for c in cells(lesson, kind))
    for name in re.findall(r'(\w+)"?`', method) or [method.strip().removeprefix("a ")]:
        assert name.casefold() in text.casefold()
