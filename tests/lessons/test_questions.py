"""Questions answer back, and cannot be guessed from their form."""

import math
import re
from collections import Counter

import pytest
from helpers import cells, read

import anatomy
import embed
from refresh import LESSONS

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def questions(*paths):
    """The options of each question."""
    markdown = (cell for path in paths for cell in cells(path, "markdown"))
    return [anatomy.options(cell) for cell in markdown if anatomy.is_question(cell)]


def place(options):
    return [option.right for option in options].index(True)


def stands_out(options, by):
    """Is the right option alone in being the longest (`by=max`), or the shortest?"""
    lengths = [len(re.sub("<.*?>", "", option.answer)) for option in options]
    return lengths[place(options)] == by(lengths) and lengths.count(by(lengths)) == 1


@each_lesson
def test_each_has_one_right_option_and_a_reply_to_every_option(path):
    for options in questions(path):
        assert len(options) in (3, 4), options
        assert sorted(option.reply[:2] for option in options) == [
            "✓ ",
            *["✗ "] * len(options[1:]),
        ]
        assert len({option.answer for option in options}) == len(options)
        for answer, reply in options:
            assert len(reply.split()) >= 6, reply
            assert not re.search(r"[$`*]", answer), "Markdown is not rendered in a summary"


@each_lesson
def test_each_is_a_cell_of_its_own_and_no_other_fold_hides_an_answer(path):
    for cell in cells(path, "markdown"):
        if anatomy.is_question(cell):
            assert anatomy.COMMENT.sub("", cell.source).strip().endswith("</details>")
        else:
            assert not anatomy.QUESTION.search(cell.source), cell.source
            for title, _ in anatomy.FOLD.findall(cell.source):
                assert re.match("Hint$|Solution$|Going deeper: ", title)


@each_lesson
def test_neither_place_nor_length_gives_a_lessons_answers_away(path):
    asked = questions(path)
    half, places = math.ceil(len(asked) / 2), Counter(map(place, asked))
    assert len(places) >= 3 and max(places.values()) <= half
    assert sum(stands_out(options, max) for options in asked) <= half


@each_lesson
def test_a_core_has_questions_for_the_review_page_and_each_has_a_name_of_its_own(path):
    asked, core = anatomy.questions(read(path)), anatomy.core(read(path))
    alone = [cell for cell in asked if anatomy.STANDS_ALONE in cell.source]
    assert len(alone) >= 2 and all(cell in core for cell in alone)
    pointing = r"your simulation|next (section|cell)|(figure|table|cell) (above|below)|explorer"
    assert not [cell.source for cell in alone if re.search(pointing, cell.source, re.I)]
    assert len({embed.question_id(path, cell) for cell in asked}) == len(asked)


def test_no_rule_of_thumb_does_well_on_the_course():
    """Guessing gets a third right. Three standard errors above that is no longer chance."""
    asked = questions(*LESSONS)

    def by_chance(n):
        return n / 3 + 3 * math.sqrt(n * 2 / 9)

    assert max(Counter(map(place, asked)).values()) <= by_chance(len(asked))
    for by in (max, min):
        assert sum(stands_out(options, by) for options in asked) <= by_chance(len(asked))
    noes = [o for q in asked for o in q if re.match(r"(No|Not|Never|None|Nothing)\b", o.answer)]
    assert sum(option.right for option in noes) <= by_chance(len(noes))
