"""Write notebooks/glossary.md from the "New terms" table that closes each lesson."""

import re
from pathlib import Path
from typing import NamedTuple

import nbformat

import anatomy
from refresh import LESSONS

PAGE = Path(__file__).parents[1] / "notebooks" / "glossary.md"
OPENING = """\
# Glossary

Every term that the course defines or assumes, with the lesson that explains it. \
The formulas are on the [formula sheet](formulas.md).

<!-- `make refresh` writes this page. Edit the "New terms" table of the lesson instead. -->
"""


class Term(NamedTuple):
    name: str
    symbol: str
    other_names: str
    meaning: str


def terms(lesson: Path, heading: str = "## New terms") -> list[Term]:
    cells = nbformat.read(lesson, as_version=4).cells
    table = "\n".join(cell.source for cell in cells if anatomy.opens(cell, heading))
    rows = re.findall(r"^\|(.*)\|$", table, re.M)[2:]  # after the header and its rule
    return [Term(*(part.strip() for part in row.split("|"))) for row in rows]


def entry(term: Term, lesson: Path) -> str:
    """A paragraph, since a table would not fit a phone."""
    symbol = f", {term.symbol}" if term.symbol else ""
    others = f" (also: {term.other_names})" if term.other_names else ""
    link = f"[Lesson {anatomy.number(lesson)}]({lesson.name})"
    return f"\n**{term.name}**{symbol}{others}. {term.meaning} {link}\n"


def page() -> str:
    found = [(term, lesson) for lesson in LESSONS for term in terms(lesson)]
    found += [(term, LESSONS[0]) for term in terms(LESSONS[0], anatomy.ASSUMED)]
    found.sort(key=lambda pair: re.sub(r"[^\w ]", "", pair[0].name).casefold())
    return OPENING + "".join(entry(*pair) for pair in found)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
