"""by_hand.csv: the answers that need a person, and the way that person's marks come back.

The gradebook is the one record. A typed mark moves into it, and an empty cell changes nothing,
so this sheet and nbgrader's formgrader can be used side by side.
"""

import math
from typing import Any

from nbgrader.api import MissingEntry

from mclearn._commands.homework import notebooks
from mclearn._commands.homework.course import Course, write
from mclearn._commands.homework.tables import from_csv, to_csv

SHEET = "by_hand.csv"
READ = ("id", "set", "question", "mark", "comment")
COLUMNS = (
    *("student", "id", "set", "question", "status", "out_of", "mark", "comment"),
    *("recorded_mark", "recorded_comment", "answer"),
)
LONGEST_ANSWER = 30_000  # about what a spreadsheet's cell holds


def take_marks(course: Course) -> None:
    """Move what was typed into the gradebook: all of it, or none if a row is faulty."""
    path = course.root / SHEET
    if not path.exists():
        return
    with course.gradebook() as book:
        changes: dict[tuple[Any, str], object] = {}
        for number, row in from_csv(path, READ):
            where = f"{path}, row {number}"
            key = row["question"], row["set"], row["set"], row["id"]
            typed: dict[tuple[Any, str], object] = {}
            try:
                if row["mark"]:
                    grade = book.find_grade(*key)
                    typed[grade, "manual_score"] = _mark(row["mark"], grade.max_score, where)
                    typed[grade, "needs_manual_grade"] = False
                if row["comment"]:
                    answer = row["question"].removesuffix("-check")  # checks hold no comment
                    typed[book.find_comment(answer, *key[1:]), "manual_comment"] = row[
                        "comment"
                    ]
            except MissingEntry:
                raise ValueError(
                    f"{where}: the gradebook has no question {row['question']!r} in "
                    f"{row['set']!r} for id {row['id']!r}; restore those three cells"
                ) from None
            if any(changes.setdefault(k, value) != value for k, value in typed.items()):
                raise ValueError(f"{where} contradicts an earlier row; delete one of them")
        for (record, name), value in changes.items():
            setattr(record, name, value)
        book.db.commit()


def _mark(text: str, most: float, where: str) -> float:
    try:
        mark = float(text.replace(",", "."))
    except ValueError:
        mark = math.nan
    if not 0 <= mark <= most:
        raise ValueError(
            f"{where}: mark={text!r} is not allowed; use a number from 0 to {most:g}"
        )
    return mark


def write_sheet(course: Course) -> list[dict[str, Any]]:
    """Write the sheet, and return the rows that still need a mark."""
    rows = []
    with course.gradebook() as book:
        for _, entry in sorted(course.entries.items()):
            if not entry.graded:
                continue
            notebook = notebooks.read(course.notebook("submitted", entry.set, entry.id))
            cells = {notebooks.grade_id(cell): cell for cell in notebook.cells}
            work = book.find_submission_notebook(entry.set, entry.set, entry.id)
            comments = {comment.name: comment.manual_comment for comment in work.comments}
            for grade in work.grades:
                automatic = notebooks.kind(cells[grade.name]) == "check"
                if automatic and grade.manual_score is None:
                    continue
                rows.append(
                    vars(entry)
                    | {
                        "question": grade.name,
                        "status": _status(grade),
                        "out_of": grade.max_score,
                        "recorded_mark": grade.manual_score,
                        "recorded_comment": comments.get(grade.name.removesuffix("-check")),
                        "answer": ""
                        if automatic
                        else cells[grade.name].source[:LONGEST_ANSWER],
                    }
                )
    rows.sort(key=lambda row: (row["set"], row["question"]))  # one question is marked at a time
    write(course.root / SHEET, to_csv(COLUMNS, rows))
    return [row for row in rows if row["status"] in ("to mark", "changed since marked")]


def _status(grade: Any) -> str:
    if grade.manual_score is None:
        return "to mark" if grade.needs_manual_grade else "blank"
    return "changed since marked" if grade.needs_manual_grade else "marked"
