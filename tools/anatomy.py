"""The parts of a lesson: its core and Extras, and their words, tasks, questions and figures."""

import itertools
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

DIVIDER = "## If you have more time"
EXTRA = "## Extra: "
ASSUMED = "## From your probability course"
CLOSING = ("## The map of the course", ASSUMED, "## New terms")
OUR_ANSWER = "# Our answer"
STANDS_ALONE = "<!-- review -->"  # in a question that needs nothing around it
QUESTION = re.compile(r"\*\*(Predict|Test yourself):\*\*")
FOLD = re.compile(r"<details><summary>(.*?)</summary>(.*?)</details>", re.S)
COMMENT = re.compile(r"<!--.*?-->", re.S)

Cells = list[NotebookNode]


class Option(NamedTuple):
    answer: str
    reply: str

    @property
    def right(self) -> bool:
        return self.reply.startswith("✓")


def opens(cell: NotebookNode, *headings: str) -> bool:
    return cell.cell_type == "markdown" and cell.source.startswith(headings)


def number(lesson: Path) -> str:
    return lesson.name.partition("_")[0]


def builds_on(notebook: NotebookNode, numbers: Sequence[str]) -> set[str]:
    """Which of these lessons it names, singly or as in "lessons 01 to 03b"."""
    line = re.search(r"\*\*Builds on:\*\*(.*)", "\n".join(c.source for c in notebook.cells))[1]
    spans = re.findall(r"\b(\d\db?)\b(?: to (\d\db?))?", re.sub(r"\(.*?\)", "", line))
    return {n for first, last in spans for n in numbers if first <= n <= (last or first)}


def core(notebook: NotebookNode) -> Cells:
    """From the title to the end of the summary."""
    ends = (DIVIDER, EXTRA, *CLOSING)
    return list(itertools.takewhile(lambda cell: not opens(cell, *ends), notebook.cells))


def extras(notebook: NotebookNode) -> dict[str, Cells]:
    """The cells of each Extra, by its title."""
    found: dict[str, Cells] = {}
    for cell in itertools.takewhile(lambda cell: not opens(cell, *CLOSING), notebook.cells):
        if opens(cell, EXTRA):
            found[cell.source.splitlines()[0].removeprefix(EXTRA)] = []
        if found:
            found[next(reversed(found))].append(cell)
    return found


def is_question(cell: NotebookNode) -> bool:
    return cell.cell_type == "markdown" and bool(QUESTION.match(cell.source))


def questions(notebook: NotebookNode) -> Cells:
    return list(filter(is_question, notebook.cells))


def options(question: NotebookNode) -> list[Option]:
    folds = FOLD.findall(COMMENT.sub("", question.source))
    return [Option(answer, reply.strip()) for answer, reply in folds]


def task(cell: NotebookNode) -> str | None:
    """The name of the function that this cell asks for."""
    found = cell.cell_type == "code" and re.search(r"^check\((\w+)", cell.source, re.M)
    return found[1] if found else None


def is_explorer(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and cell.source.startswith("explore.")


def is_figure(cell: NotebookNode) -> bool:
    return any("image/png" in output.get("data", {}) for output in cell.get("outputs", []))


def is_collapsed(cell: NotebookNode) -> bool:
    """Plotting code is a chore, and our answer to a task would spoil it."""
    ours = cell.cell_type == "code" and cell.source.startswith(OUR_ANSWER)
    return ours or (is_figure(cell) and not is_explorer(cell))


def words(cells: Iterable[NotebookNode]) -> int:
    """Words of Markdown outside the folds. A question's options count, but not the replies."""
    total = 0
    for cell in cells:
        if cell.cell_type == "markdown":
            text = FOLD.sub(r" \1 " if is_question(cell) else " ", COMMENT.sub("", cell.source))
            total += sum(word != "|" for word in text.split())
    return total
