"""What nbval cannot see in the stored notebooks."""

import base64
import copy
import re

import nbformat
import pytest
from helpers import RELEASES, cells, read, released, touches_edge, worked_solutions

import anatomy
import prose
import refresh
from mclearn import explore

each_lesson = pytest.mark.parametrize("path", refresh.LESSONS, ids=lambda path: path.stem)


def outputs(path):
    return [output for cell in cells(path, "code") for output in cell.outputs]


@each_lesson
def test_was_run_in_order_from_a_fresh_kernel(path):
    nbformat.validate(read(path))
    counts = [cell.execution_count for cell in cells(path, "code")]
    assert counts == list(range(1, len(counts) + 1))


@each_lesson
def test_holds_no_widget_state_and_nothing_of_one_machine(path):
    cleaned = copy.deepcopy(read(path))
    refresh.clean(cleaned)
    assert cleaned == read(path)
    assert not re.search(
        r"vnd\.jupyter\.widget|ipykernel_|site-packages", path.read_text("utf-8")
    )


@each_lesson
def test_no_cell_is_excused_from_nbval(path):
    for cell in cells(path, "code"):
        assert not re.search("nbval|raises-exception", f"{cell.source} {cell.metadata}", re.I)


@each_lesson
def test_the_prose_quotes_only_numbers_that_the_cells_back(path):
    assert prose.unbacked(read(path)) == []


@each_lesson
def test_figures_have_alt_text_and_are_not_cut_off(path):
    figures = [output for output in outputs(path) if "image/png" in output.get("data", {})]
    assert figures
    for figure in figures:
        assert len(figure.metadata["image/png"]["alt"]) > 30
        assert not touches_edge(base64.b64decode(figure.data["image/png"])), figure.data[
            "text/plain"
        ]


@each_lesson
def test_exercises_are_blank_and_each_has_a_hint_and_a_solution(path):
    exercises = list(filter(anatomy.task, read(path).cells))
    names = set(map(anatomy.task, exercises))
    assert names == {name for name, (lesson, _) in worked_solutions().items() if lesson == path}
    assert path.read_text("utf-8").count("<summary>Hint</summary>") == len(names)
    for cell in exercises:
        assert "not attempted" in cell.outputs[-1].data["text/plain"]


@each_lesson
def test_links_lead_to_lessons_and_include_the_neighbours(path):
    links = set(re.findall(r"\]\((\w+\.ipynb)\)", path.read_text("utf-8")))
    names = [lesson.name for lesson in refresh.LESSONS]
    here = names.index(path.name)
    assert links <= set(names)
    assert links >= set(names[max(here - 1, 0) : here + 2] if here else names) - {path.name}
    assert all(f"]({page}.md)" in path.read_text("utf-8") for page in ("glossary", "formulas"))


def test_every_explorer_is_in_a_lesson_or_was_released():
    code = "\n".join(cell.source for path in refresh.LESSONS for cell in cells(path, "code"))
    kept = released(RELEASES[-1], "interface")["controls"]
    assert set(explore.__all__) <= {*re.findall(r"explore\.(\w+)\(", code), *kept}
