"""Write docs/glossary.md from the "New terms" table that closes each lesson."""

import re
from pathlib import Path
from typing import NamedTuple

import nbformat

from refresh import LESSONS

PAGE = Path(__file__).parents[1] / "docs" / "glossary.md"
OPENING = """\
# Glossary

Every term that the course defines, with the lesson that explains it. The formulas are on the \
[formula sheet](formulas.md).

<!-- `make refresh` writes this page. Edit the "New terms" table of the lesson instead. -->

| Term | Symbol | Also called | Meaning | Lesson |
|---|---|---|---|---|
"""


class Term(NamedTuple):
    name: str
    symbol: str
    other_names: str
    meaning: str


def terms(lesson: Path) -> list[Term]:
    cells = nbformat.read(lesson, as_version=4).cells
    table = "\n".join(cell.source for cell in cells if cell.source.startswith("## New terms"))
    rows = re.findall(r"^\|(.*)\|$", table, re.M)[2:]  # after the header and its rule
    return [Term(*(part.strip() for part in row.split("|"))) for row in rows]


def page() -> str:
    rows = [
        (*term, f"[{lesson.name.partition('_')[0]}](../notebooks/{lesson.name})")
        for lesson in LESSONS
        for term in terms(lesson)
    ]
    rows.sort(key=lambda row: re.sub(r"[^\w ]", "", row[0]).casefold())
    return OPENING + "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
