"""decisions.csv: the instructor's last word on whose work it is, and which attempt counts.

The sheet itself is the record, so emptying a cell takes a decision back.
"""

from collections.abc import Iterable
from typing import Any

from mclearn._homework.shared.course import Course, Entry, write
from mclearn._homework.shared.origin import platform
from mclearn._homework.shared.tables import from_csv, to_csv

DECISIONS = "decisions.csv"
READ = ("student", "id", "set", "file", "decision", "belongs_to")
COLUMNS = (
    *("student", "id", "set", "file", "sent", "automatic"),
    *("doubt", "decision", "belongs_to", "attempt", "download"),
)
FITS_NOTHING = "this row fits no work, and does nothing; copy its cells from marks.csv"

Row = dict[str, Any]


class Decisions:
    """A row with a file is about that attempt. One without is about all of a student's work."""

    def __init__(self, course: Course) -> None:
        self.course, self.path = course, course.root / DECISIONS
        found = from_csv(self.path, READ) if self.path.exists() else []
        self._own_columns = [
            name for name in (found[0][1] if found else ()) if name and name not in COLUMNS
        ]
        typed = ("decision", "belongs_to", *self._own_columns)
        typed_rows = {n: row for n, row in found if any(row[name] for name in typed)}
        for number, row in typed_rows.items():
            row["decision"] = row["decision"].casefold()
            if row["decision"] not in ("", "use", "drop"):
                raise ValueError(
                    f"{self.path}, row {number}: decision={row['decision']!r} is not allowed; "
                    "type use or drop, or leave it empty"
                )
            if row["set"]:
                row["set"] = course.find_set(row["set"], f"{self.path}, row {number}: set")
        self._rows = [(n, tied) for n, row in typed_rows.items() for tied in self._tied(row)]

    def on_attempt(self, entry: Entry, column: str = "decision") -> str:
        return self._said(
            column, [(n, row) for n, row in self._rows if _is_attempt(row, entry)]
        )

    def on(self, entry: Entry, column: str = "decision") -> str:
        """What is said of this attempt, or else of its student in this set, or for the term."""
        rows = [(n, row) for n, row in self._rows if self._is_student(row, entry)]
        return (
            self.on_attempt(entry, column)
            or self._said(column, [(n, row) for n, row in rows if row["set"]])
            or self._said(column, rows)
        )

    def dropped(self, entry: Entry) -> bool:
        return self.on(entry) == "drop"

    def for_this_set(self, entry: Entry) -> bool:
        """Whether the owner was named for this very work, and not for the whole term."""
        return bool(self.on_attempt(entry, "belongs_to")) or any(
            row["set"] and row["belongs_to"] and self._is_student(row, entry)
            for _, row in self._rows
        )

    def _said(self, column: str, rows: list[tuple[int, Row]]) -> str:
        said = {row[column]: n for n, row in rows if row[column]}
        if len(said) > 1:
            first, second, *_ = sorted(said.values())
            raise ValueError(f"{self.path}, row {second} contradicts row {first}; delete one")
        return next(iter(said), "")

    def write(self, attempts: Iterable[tuple[Entry, str]], students: dict[str, str]) -> None:
        """Keep every typed row, and list these doubts about attempts, and about students by key."""
        doubts = [(entry, self._attempt_row(entry) | {"doubt": why}) for entry, why in attempts]
        doubts += [
            (entry, _student_row(entry) | {"doubt": students[key]})
            for key, entry in sorted(self.course.entries.items())
            if key in students
        ]
        kept = [self._renewed(tied) for _, row in self._rows for tied in self._tied(row)]
        new = []
        for entry, doubt in doubts:
            same = _is_attempt if doubt["file"] else self._is_student
            if row := next((row for row in kept if same(row, entry)), None):
                row["doubt"] = doubt["doubt"]
            else:
                new.append(doubt)
        data = to_csv([*COLUMNS, *self._own_columns], new + kept)
        if not self.path.exists() or self.path.read_bytes() != data:
            write(self.path, data)

    def idle(self) -> list[str]:
        """A line for each typed row that is about nothing in the course."""
        return [
            f"{DECISIONS}, the row for {row['file'] or row['student'] or row['id']!r}: "
            + FITS_NOTHING
            for _, row in self._rows
            if not self._fitting(row)
        ]

    def _fitting(self, row: Row) -> list[Entry]:
        everything = self.course.all_work()
        return [e for e in everything if _is_attempt(row, e) or self._is_student(row, e)]

    def _tied(self, row: Row) -> list[Row]:
        """A code ties a file's row to the work in marks.csv, and spares others of that name."""
        if not row["file"] or row.get("attempt"):
            return [row]
        stands_last = sorted(
            self._fitting(row), key=lambda e: (self.course.entries.get(e.key) is e, e.shown)
        )
        meant = {entry.key: entry for entry in stands_last if entry.work}
        return [row | self._attempt_row(entry) for entry in meant.values()] or [row]

    def _renewed(self, row: Row) -> Row:
        fitting = self._fitting(row)
        if fitting and row["file"] and row.get("attempt"):
            return row | self._attempt_row(fitting[0]) | {"doubt": ""}
        return {**row, "doubt": "" if fitting else FITS_NOTHING}

    def _attempt_row(self, entry: Entry) -> Row:
        paths = [self.course.downloads[number][0] for number in entry.downloads]
        return _student_row(entry) | {
            "file": entry.file,
            "sent": entry.sent,
            "automatic": entry.automatic,
            "attempt": entry.code if entry.work else "",
            "download": "; ".join(dict.fromkeys(paths)),
        }

    def _is_student(self, row: Row, entry: Entry) -> bool:
        if row["file"] or row["set"] not in ("", entry.set):
            return False
        if not row["id"]:
            return bool(row["student"].removeprefix("'").casefold() == entry.student.casefold())
        if row["id"] == entry.id or row["set"] or platform(entry.account) != "Moodle":
            return bool(row["id"] == entry.id)
        # On Moodle only the name lasts, and it is no guide if two students have it.
        named = {
            e.key: e for e in self.course.all_work() if e.student == entry.student
        }.values()
        sets = [e.set for e in named if e.set]
        return any(e.id == row["id"] for e in named) and len(sets) == len(set(sets))


def _student_row(entry: Entry) -> Row:
    return {"student": entry.student, "id": entry.id, "set": entry.set, "file": ""}


def _is_attempt(row: Row, entry: Entry) -> bool:
    if row.get("attempt") and row["file"]:  # a spreadsheet may have spoiled the file's name
        return row["attempt"] == entry.code
    file = row["file"].removeprefix("'").replace("\\", "/")
    return (
        bool(file)
        and file == entry.file
        and row["set"] in ("", entry.set)
        and (row["id"] in ("", entry.id) or not entry.id)
    )
