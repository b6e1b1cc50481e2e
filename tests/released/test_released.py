"""What was released keeps working. The data files here were written by commit 8aaf6e5."""

import json
import pickle
from functools import cache
from pathlib import Path

import interface
import pytest

from mclearn import Estimate, ReliabilityWarning

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text("utf-8"))
LESSON_CODE = json.loads((HERE / "lesson_code.json").read_text("utf-8"))
today = cache(interface.describe)


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_released_name_takes_the_same_arguments(name):
    then, now = RELEASED["names"][name], today()["names"][name]
    assert [parameter for parameter in now if parameter in then] == then
    for added in set(now) - set(then):
        assert " KEYWORD_ONLY " in added  # the last space comes before its default


@pytest.mark.parametrize("explorer", RELEASED["controls"])
def test_a_released_explorer_keeps_its_controls_and_their_values(explorer):
    for control, values in RELEASED["controls"][explorer].items():
        assert set(values) <= set(today()["controls"][explorer][control])


def test_stored_results_load_whole():
    mean, resampled, stopped, weighted, verdict, warning = pickle.loads(
        (HERE / "results.pickle").read_bytes()
    )
    assert all(isinstance(r, Estimate) for r in (mean, resampled, stopped, weighted))
    assert repr(mean) == "1395 (se 13), 95% interval [1368, 1421], n = 200, method: t"
    assert len(resampled.replicates) == 199 and resampled.mse == pytest.approx(180.411329)
    assert stopped.converged and stopped.n == 5000
    assert repr(weighted).endswith("ess 350")
    assert verdict and isinstance(warning, ReliabilityWarning)


@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
@pytest.mark.parametrize("lesson", LESSON_CODE)
def test_a_students_copy_of_a_released_lesson_still_runs(lesson, capsys):
    namespace = {}
    for cell in LESSON_CODE[lesson]:
        exec(cell, namespace)
    assert capsys.readouterr().out
