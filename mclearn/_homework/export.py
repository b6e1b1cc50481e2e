"""`mclearn export`: fill one column of a platform's gradebook with a set's totals."""

import re
from collections import Counter
from pathlib import Path

from mclearn._homework.handback.gradebooks import Gradebook, Row
from mclearn._homework.intake.download import clean_text
from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.marking.marks import totals
from mclearn._homework.publish import publish
from mclearn._homework.shared.course import Entry, write
from mclearn._homework.shared.origin import platform

EXCUSED = ("ex", "excused", "exempt")


def export(root: Path, path: Path, name: str, heading: str | None, output: Path) -> None:
    course = open_course(root)
    name = course.find_set(name)
    book = Gradebook(path)
    column = book.column(heading, name)
    ours = output.resolve().parent == course.root and output.name in (
        "marks.csv",
        "by_hand.csv",
    )
    if ours or output.is_dir() or (output.exists() and output.samefile(path)):
        raise ValueError(f"--output={output} would replace another file; name a new one")
    publish(course)
    entries = _latest([e for _, e in sorted(course.entries.items()) if e.set == name])
    if not entries:
        raise ValueError(f"no work on {name} is graded yet; run `mclearn grade` first")

    marks = totals(course, entries)
    matches = {entry.id: _match(entry, book) for entry in entries}
    claims = Counter(row.index for rows, _ in matches.values() for row in rows)
    filled, left, remarks = {}, [], []
    for entry in entries:
        (rows, how), (total, out_of) = matches[entry.id], marks[entry.id]
        who = f"{entry.student} ({entry.file})"
        if len(rows) != 1:
            left.append(f"{who}: {len(rows) or 'no'} rows fit by {how}")
        elif claims[rows[0].index] > 1:
            left.append(f"{who}: other work fits the same row")
        elif total is None:
            left.append(f"{who}: {'still needs marking' if entry.graded else 'not graded'}")
        else:
            index = rows[0].index
            old, most = book.cell(index, column), book.out_of(index, column)
            if old.casefold() in EXCUSED:
                left.append(f"{who}: excused in the gradebook")
            elif book.platform == "Moodle" and most is not None and total > most:
                left.append(f"{who}: Moodle would skip {total:g}, which is above {most:g}")
            else:
                filled[index] = new = book.table.number(total)
                if most not in (None, out_of):
                    remarks.append(
                        f"The column is out of {most:g}, but {name} is out of {out_of:g}."
                    )
                if old and not _same_number(old, total):
                    remarks.append(f"{who}: {old} became {new}")
                if how == "name":
                    remarks.append(f"{who}: matched by name, to {rows[0].name}")
                if entry.late:
                    remarks.append(f"{who}: late; no penalty is taken")
    left += [
        f"{e.student} ({e.file}): not graded, as {e.notes[0]}"
        for refused in course.refused.values()
        for e in refused
        if all(e.account != other.account for other in entries)
    ]

    data = book.table.with_column(column, filled)
    if output.exists() and output.read_bytes() != data:
        print(f"Kept the old {output.name} as {course.back_up(output)}.")
    write(output, data)
    print(f"{book.platform} gradebook, column {book.headings[column]!r}.")
    print(f"Filled {len(filled)} of {len(book.rows)} rows, and wrote {output}.")
    idle = [
        r.name or min(r.other_ids, default=r.account) for r in book.rows if not claims[r.index]
    ]
    for title, lines in ("Check", remarks), ("Left alone", left), ("Rows with no work", idle):
        if lines:
            print(f"{title}:", *dict.fromkeys(lines), sep="\n  ")


def _latest(entries: list[Entry]) -> list[Entry]:
    """Format 1 made a new student of each attempt."""
    return [
        a
        for a in entries
        if not any(
            (b.account, b.label) == (a.account, a.label) and b.order > a.order for b in entries
        )
    ]


def _match(entry: Entry, book: Gradebook) -> tuple[list[Row], str]:
    """The rows that could be this student's, and the kind of evidence."""
    system, _, own_id = entry.account.partition(":")
    if system in ("file", "Canvas anonymous"):
        return [], "name, since the file does not say whose it is"
    if system == book.platform != "Brightspace":  # whose downloads and gradebooks share no id
        rows = [row for row in book.rows if row.account == entry.account]
        # Moodle numbers the students afresh in each assignment.
        if system == "Moodle" and not entry.student.endswith(own_id):
            rows = [
                row for row in rows if not row.name or _words(row.name) == _words(entry.student)
            ]
            return rows, "id and name (is this the worksheet of this assignment?)"
        return rows, "id"
    if platform(entry.account) in ("name", "Gradescope", "Blackboard"):
        ids = {own_id.casefold(), entry.label.casefold() if system == "Gradescope" else ""}
        if rows := [row for row in book.rows if ids & row.other_ids]:
            return rows, "id"
    return [row for row in book.rows if _words(row.name) == _words(entry.student)], "name"


def _words(name: str) -> list[str]:
    """The same for "Lee, Ann" and "ann lee"."""
    return sorted(re.findall(r"\w+", clean_text(name).casefold()))


def _same_number(text: str, number: float) -> bool:
    try:
        return float(text.replace(",", ".")) == number
    except ValueError:
        return False
