"""The Review page holds every question that stands alone. Its script chooses ten of them."""

import html
import re
from pathlib import Path

import nbformat
from docutils.nodes import make_id

import anatomy
import embed
from refresh import LESSONS

OPENING = """\
# Review

Questions from the lessons that you have begun. Those that you missed come first, and then those \
that you have not seen for longest.

<div id="review-questions">

"""


def questions(lesson: Path) -> list[str]:
    found, heading = [], ""
    for cell in anatomy.core(nbformat.read(lesson, as_version=4)):
        if anatomy.opens(cell, "# ", "## ", "### "):
            heading = cell.source.splitlines()[0].strip("# ")
        if anatomy.is_question(cell) and anatomy.STANDS_ALONE in cell.source:
            name = embed.question_id(lesson, cell)
            words = html.escape(re.sub("[$`*]", "", heading))
            # Out of its lesson, there is nothing to predict.
            cell.source = re.sub(
                rf"^{anatomy.QUESTION.pattern} (.)", lambda m: m[2].upper(), cell.source
            )
            cell.source += (
                f'\n\n<p class="source"><a href="notebooks/{lesson.stem}.html#{make_id(heading)}">'
                f"Lesson {anatomy.number(lesson)}: {words}</a></p>"
            )
            found.append(embed.question_html(cell, name, lesson.stem))
    return found


def page() -> str:
    return (
        OPENING + "\n\n".join(q for path in LESSONS for q in questions(path)) + "\n\n</div>\n"
    )
