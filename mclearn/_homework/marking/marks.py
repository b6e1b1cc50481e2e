"""marks.csv: a row for each student and set, and one for each file that was not graded."""

from typing import Any

from mclearn._homework.marking.doubts import attempt_in_doubt
from mclearn._homework.shared.course import Course, Entry, digest, write
from mclearn._homework.shared.decisions import Decisions
from mclearn._homework.shared.origin import PLAIN, platform
from mclearn._homework.shared.tables import to_csv

MARKS = "marks.csv"
# Instructors build on these columns: add new ones at the end, and never rename one.
COLUMNS = (
    *("student", "id", "set", "status", "automatic", "by_hand", "total", "out_of"),
    *("file", "feedback", "notes", "account", "sent", "late", "identity"),
)


def write_marks(course: Course, decisions: Decisions) -> None:
    entries = [entry for _, entry in sorted(course.entries.items())]
    entries += [entry for refused in course.refused.values() for entry in refused]
    with course.gradebook() as book:
        data = to_csv(COLUMNS, [_decided(course, book, entry, decisions) for entry in entries])
    path = course.root / MARKS
    if path.exists() and digest(path.read_bytes()) != course.marks_digest:
        print(
            f"{MARKS} had been edited, and your copy is kept as {course.back_up(path)}. "
            "Marks count only when they are typed into by_hand.csv."
        )
    write(path, data)
    course.marks_digest = digest(data)
    course.save()


def totals(course: Course, entries: list[Entry]) -> dict[str, tuple[Any, Any]]:
    """By id: the total, or None until it is complete, and what it is out of."""
    with course.gradebook() as book:
        rows = {entry.id: _row(course, book, entry) for entry in entries}
    return {key: (row.get("total"), row.get("out_of")) for key, row in rows.items()}


def _decided(
    course: Course, book: Any, entry: Entry, decisions: Decisions
) -> dict[str, object]:
    row = _row(course, book, entry)
    told = decisions.on(entry, "belongs_to")
    row["identity"] = course.identities.get(told, told) or course.identities.get(
        entry.id, entry.id
    )
    if doubt := attempt_in_doubt(course, entry, decisions):
        notes = "; ".join([doubt.why, *entry.notes, *entry.run_notes])
        return row | {"status": "in doubt", "total": None, "notes": notes}
    return row | {"status": "dropped", "total": None} if decisions.dropped(entry) else row


def _row(course: Course, book: Any, entry: Entry) -> dict[str, object]:
    row = vars(entry) | {"notes": "; ".join(entry.notes + entry.run_notes), "feedback": ""}
    row["automatic"] = None
    row["late"] = "late" if entry.late else ""
    if platform(entry.account) in PLAIN:
        row["account"] = ""
    if not entry.graded:
        return row | {"status": "not graded"}
    work = book.find_submission_notebook(entry.set, entry.set, entry.id)
    by_hand = float(sum(g.score for g in work.grades if g.manual_score is not None))
    waiting = any(grade.needs_manual_grade for grade in work.grades)
    page = course.page(entry)
    return row | {
        "status": "needs marking" if waiting else "complete",
        "automatic": work.score - by_hand,
        "by_hand": by_hand,
        "total": None if waiting else work.score,  # a partial total would pass for a low one
        "out_of": work.max_score,
        "feedback": page.relative_to(course.root).as_posix() if page.exists() else "",
    }
