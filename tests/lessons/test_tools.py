"""The checks on the lessons can fail, and refreshing a lesson is safe."""

import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import prose
import refresh

ROOT = Path(__file__).parents[2]


def lesson(text, printed):
    code = new_code_cell("run()", outputs=[new_output("stream", text=printed)])
    return new_notebook(cells=[new_markdown_cell("## One"), code, new_markdown_cell(text)])


@pytest.mark.parametrize(
    ("text", "printed", "drifted"),
    [
        ("It covers 63.3%.", "0.6334", "0.6351"),
        ("It covers $63\\%$.", "63.3%", "63.6%"),
        ("The mean is 1384 K.", "mean 1384.07", "mean 1384.6"),
        ("It takes about 700,000 runs.", "714,296", "760,000"),
        ("The price is 2.90.", "2.9046", "2.9064"),
        ("One miss in 5%.", "0.05", "5"),
    ],
)
def test_prose_that_drifts_from_its_cell_is_caught(text, printed, drifted):
    assert prose.unbacked(lesson(text, printed)) == []
    assert len(prose.unbacked(lesson(text, drifted))) == 1


def test_a_number_from_another_section_backs_nothing():
    assert prose.unbacked(lesson("## Two\nIt is 17.8.", "17.8"))


def test_a_check_comment_is_computed():
    assert not prose.unbacked(lesson("It is 17.8. <!-- check: 178.46 / sqrt(100) -->", ""))
    assert prose.unbacked(lesson("It is 17.8. <!-- check: 178.46 / sqrt(400) -->", ""))


def test_nbval_fails_a_lesson_with_one_changed_number(tmp_path):
    text = (ROOT / "notebooks/02_probability.ipynb").read_text("utf-8")
    assert text.count("Wald 63.3%") == 1  # in the text form of an explorer
    (tmp_path / "changed.ipynb").write_text(text.replace("Wald 63.3%", "Wald 63.4%"), "utf-8")
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", tmp_path]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert " 1 failed" in run.stdout and "63.4%" in run.stdout


def test_refresh_stores_a_still_and_then_changes_nothing(tmp_path):
    path = tmp_path / "lesson.ipynb"
    code = "from mclearn import *\nfrom mclearn import explore\n"
    code += "estimate_mean([1, 1])\nexplore.mean_spread(rng=1)"
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), path)
    assert refresh.refresh(path)
    warning, still = nbformat.read(path, 4).cells[0].outputs
    assert warning.text.startswith("ReliabilityWarning: all 2 values")
    assert set(still.data) == {"image/png", "text/plain"}
    assert not refresh.refresh(path)


def test_refresh_leaves_a_failing_lesson_as_it_was(tmp_path):
    path = tmp_path / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        refresh.refresh(path)
    assert path.read_bytes() == before


def test_the_conda_environment_lists_the_same_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "environment.yml").read_text("utf-8").splitlines()
    listed = {line.strip(" -") for line in lines if ">=" in line}
    assert listed == {*project["dependencies"], "python" + project["requires-python"]}
