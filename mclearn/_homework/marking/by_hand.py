"""by_hand.csv: the answers that need a person, and the way that person's marks come back.

The gradebook is the one record. A typed mark moves into it, and an empty cell changes nothing,
so this sheet and nbgrader's formgrader can be used side by side.
"""

import re
from typing import Any

from nbgrader.api import MissingEntry

from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course, Entry, digest, write
from mclearn._homework.shared.decisions import Decisions
from mclearn._homework.shared.tables import as_number, from_csv, to_csv

SHEET = "by_hand.csv"
READ = ("id", "set", "question", "mark", "comment")
COLUMNS = (
    *("student", "id", "set", "question", "status", "out_of", "mark", "comment"),
    *("recorded_mark", "recorded_comment", "answer", "version"),
)
PICTURE = "[a picture: see the feedback page]"
LONGEST_ANSWER = 30_000  # about what a spreadsheet's cell holds


def take_marks(course: Course) -> None:
    """Move what was typed into the gradebook: all of it, or none if a row is faulty."""
    path = course.root / SHEET
    if not path.exists():
        return
    with course.gradebook() as book:
        changes: dict[tuple[Any, str], object] = {}
        stray: list[str] = []
        for number, row in from_csv(path, READ):
            where = f"{path}, row {number}"
            try:
                typed = _typed(course, book, row, where, stray)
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
    if stray:
        print(*stray, f"The sheet as you saved it is kept as {course.back_up(path)}.", sep="\n")


def _typed(
    course: Course, book: Any, row: dict[str, str], where: str, stray: list[str]
) -> dict[tuple[Any, str], object]:
    """The changes that one row asks for. What was typed in the wrong column is told in `stray`."""
    key = row["set"], row["set"], row["id"]
    answer = row["question"].removesuffix("-check")  # checks hold no comment
    mark, comment = row["mark"], row["comment"]
    was_mark, was_comment = course.sheet.get(_place(row), ["", ""])

    edited = row.get("recorded_mark", "")
    if edited and not mark and as_number(edited) != as_number(was_mark):
        now = book.find_grade(row["question"], *key).manual_score
        if now is None:
            mark = edited
            stray.append(
                f"{where}: took {edited} from recorded_mark. Next time, type under mark."
            )
        elif (
            as_number(edited) != now
        ):  # a new mark, or a copy of the sheet from before this one
            raise ValueError(
                f"{where}: recorded_mark says {edited}, but the gradebook has {now:g}; type the "
                "mark that you want under mark, or empty that cell"
            )
    edited = row.get("recorded_comment", "")
    if edited and not comment and _letters(edited) != _letters(was_comment):
        now = book.find_comment(answer, *key).manual_comment
        if not now:
            comment = edited
            stray.append(f"{where}: took the comment from recorded_comment.")
        elif _letters(edited) != _letters(now):
            stray.append(
                f"{where}: recorded_comment was edited. To change it, type under comment."
            )

    typed: dict[tuple[Any, str], object] = {}
    if mark:
        grade = book.find_grade(row["question"], *key)
        typed[grade, "manual_score"] = _mark(mark, grade.max_score, where)
        # The sheet may have been open while a newer answer arrived.
        typed[grade, "needs_manual_grade"] = not _shows_this_answer(course, row)
    if comment:
        typed[book.find_comment(answer, *key), "manual_comment"] = comment
    return typed


def _shows_this_answer(course: Course, row: dict[str, str]) -> bool:
    entry = course.entries.get(f"{row['set']}/{row['id']}")
    if not row.get("version") or not entry:
        return True
    cells = _cells(course, entry)
    return row["version"] == _version(cells, row["question"])


def _cells(course: Course, entry: Entry) -> dict[str, Any]:
    notebook = notebooks.read(course.notebook("submitted", entry.set, entry.id))
    return {notebooks.grade_id(cell): cell for cell in notebook.cells}


def _version(cells: dict[str, Any], question: str) -> str:
    """It starts with a letter, or a spreadsheet might take it for a number."""
    cell = cells.get(question.removesuffix("-check"), cells[question])
    return "v" + digest(notebooks.content(cell))[:6]


def _place(row: dict[str, Any]) -> str:
    return f"{row['set']}/{row['id']}/{row['question']}"


def _letters(text: str) -> str:
    """What is left of a text in any encoding that a spreadsheet might save it in."""
    return re.sub("[^A-Za-z0-9]", "", text)


def _mark(text: str, most: float, where: str) -> float:
    mark = as_number(text)
    if not 0 <= mark <= most:
        raise ValueError(
            f"{where}: mark={text!r} is not allowed; use a number from 0 to {most:g}"
        )
    return mark


def write_sheet(course: Course, decisions: Decisions) -> list[dict[str, Any]]:
    """Write the sheet, and return the rows that still need a mark."""
    rows = []
    with course.gradebook() as book:
        for _, entry in sorted(course.entries.items()):
            if not entry.graded or decisions.dropped(entry):
                continue
            cells = _cells(course, entry)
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
                        "answer": "" if automatic else _as_text(cells[grade.name]),
                        "version": _version(cells, grade.name),
                    }
                )
    rows.sort(key=lambda row: (row["set"], row["question"]))  # one question is marked at a time
    write(course.root / SHEET, to_csv(COLUMNS, rows))
    course.sheet = {
        _place(row): [str(row["recorded_mark"]), row["recorded_comment"] or ""] for row in rows
    }
    return [row for row in rows if row["status"] in ("to mark", "changed since marked")]


def _as_text(cell: Any) -> str:
    text, count = re.subn(r"!\[[^\]]*\]\((attachment|data):[^)]*\)", PICTURE, cell.source)
    unseen = PICTURE if cell.get("attachments") and not count else ""
    return (text + unseen)[:LONGEST_ANSWER]


def _status(grade: Any) -> str:
    if grade.manual_score is None:
        return "to mark" if grade.needs_manual_grade else "blank"
    return "changed since marked" if grade.needs_manual_grade else "marked"
