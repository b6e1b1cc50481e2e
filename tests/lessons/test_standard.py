"""The parts of the standard in docs/contributing.md that a machine can check."""

import re

import pytest
from helpers import cells, read

import glossary
import study_time
from refresh import LESSONS

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
FORM = "10_your_own_model"  # a form to fill in, with no explorers or exercises
COINAGES = r"small world|wobbl|clean (stud|run)|\blean(s|ed|ing)?\b|rehears"


def prose(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    return re.sub(r"```.*?```|`[^`\n]*`|<!--.*?-->", "", text, flags=re.S)


def plain(term):
    """Capitals and a plural's s make no difference."""
    return term.strip().casefold().removesuffix("s")


def bold_terms(path):
    """Bold marks a term, unless it is a label, a sentence or the explorers' button."""
    bold = re.findall(r"\*\*(.+?)\*\*", prose(path).partition("## New terms")[0])
    return {plain(words) for words in bold if words[-1] not in ".:?!" and words != "New sample"}


def slides(path):
    """The first cell of each slide."""
    return [cell for cell in read(path).cells if cell.metadata.slideshow.slide_type == "slide"]


@each_lesson
def test_opens_with_what_it_builds_on_and_its_time(path):
    opening = "\n".join(cell.source for cell in read(path).cells[:3])
    assert "**Builds on:**" in opening
    assert study_time.STATED.findall(opening) == [str(study_time.minutes(read(path)))]
    assert "minutes (an estimate)" in opening


@each_lesson
def test_closes_in_the_usual_order(path):
    closing = re.findall(r"^## (.*)", prose(path), re.M)[-4:]
    assert closing == ["Summary", "New terms", "Further reading", "Sources"]
    assert "](https://" in prose(path).partition("## Further reading")[2]


@each_lesson
def test_has_two_explorers(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    assert len(set(re.findall(r"explore\.(\w+)\(", code))) >= 2 or path.stem == FORM


@each_lesson
def test_its_new_terms_are_bold_where_they_are_explained(path):
    assert {plain(term.name) for term in glossary.terms(path)} - bold_terms(path) == set()


@each_lesson
def test_its_bold_terms_are_in_the_glossary_by_then(path):
    known = {
        plain(name)
        for lesson in LESSONS[: LESSONS.index(path) + 1]
        for term in glossary.terms(lesson)
        for name in [term.name, *term.other_names.split(",")]
    }
    assert bold_terms(path) - known == set()


def test_no_term_is_defined_twice():
    names = [plain(term.name) for path in LESSONS for term in glossary.terms(path)]
    assert {name for name in names if names.count(name) > 1} == set()


def test_the_glossary_is_up_to_date():
    assert glossary.PAGE.read_text("utf-8") == glossary.page(), "run make refresh"


@each_lesson
def test_uses_no_private_word_for_a_standard_one(path):
    shown = [
        output.get("text") or output.data["text/plain"]
        for cell in cells(path, "code")
        for output in cell.outputs
    ]
    assert not re.search(COINAGES, "\n".join([prose(path), *shown]), re.I)


@each_lesson
def test_every_slide_has_a_heading_or_is_a_figure(path):
    for cell in slides(path):
        figure = any("image/png" in out.get("data", {}) for out in cell.get("outputs", []))
        heading = cell.cell_type == "markdown" and cell.source.startswith("#")
        assert figure or heading, cell.source[:60]


@each_lesson
def test_the_deck_fits_a_lecture(path):
    assert len(slides(path)) <= 30
