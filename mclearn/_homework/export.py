"""`mclearn export`: fill one column of a platform's gradebook with a set's totals."""

from pathlib import Path

from mclearn._homework.handback.certainty import Outcome, certain_marks
from mclearn._homework.handback.columns import find_column
from mclearn._homework.handback.gradebooks import Gradebook, plain_id
from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.marking.by_hand import SHEET
from mclearn._homework.marking.doubts import never_graded, set_aside
from mclearn._homework.marking.marks import MARKS
from mclearn._homework.publish import publish, write_records
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import RECORD, Course, write
from mclearn._homework.shared.decisions import DECISIONS, Decisions


def export(root: Path, path: Path, name: str, heading: str | None, output: Path) -> None:
    course = open_course(root)
    name = course.find_set(name)
    book, decisions = Gradebook(path), Decisions(course)
    title = notebooks.read(course.blank(name)).cells[0].source.partition("\n")[0]
    column = find_column(book, heading, name, title)
    ours = [course.root / file for file in (MARKS, SHEET, DECISIONS, RECORD, "gradebook.db")]
    if (
        output.resolve() in ours
        or output.is_dir()
        or (output.exists() and output.samefile(path))
    ):
        raise ValueError(f"--output={output} would replace another file; name a new one")
    publish(course, decisions)
    entries = [entry for _, entry in sorted(course.entries.items()) if entry.set == name]
    if not entries and not any(key.startswith(f"{name}/") for key in course.others):
        raise ValueError(f"no work on {name} is graded yet; run `mclearn grade` first")

    outcome = certain_marks(course, entries, book, column, decisions)
    _remember(course, name, book, outcome)
    write_records(course, decisions)
    cells = {row.index: book.number(total) for row, (_, total) in outcome.marks.items()}
    data = book.table.with_column(column, cells)
    if output.exists() and output.read_bytes() != data:
        print(f"Kept the old {output.name} as {course.back_up(output)}.")
    write(output, data)
    print(f"{book.platform} gradebook, column {book.headings[column]!r}.")
    print(f"Filled {len(cells)} of {len(book.rows)} rows, and wrote {output}.")
    _report(course, name, book, outcome, decisions)


def _remember(course: Course, name: str, book: Gradebook, outcome: Outcome) -> None:
    """Who could not be placed, and the address that follows a Moodle student through the term."""
    elsewhere = {k: why for k, why in course.unplaced.items() if not k.startswith(f"{name}/")}
    course.unplaced = elsewhere | outcome.unplaced
    filled = [entry.id for entry, _ in outcome.marks.values()]
    for row, (entry, _) in outcome.marks.items():
        addresses = [each for each in row.other_ids if "@" in each]
        if book.platform == "Moodle" and addresses and filled.count(entry.id) == 1:
            course.identities[entry.id] = min(addresses)


def _report(
    course: Course, name: str, book: Gradebook, outcome: Outcome, decisions: Decisions
) -> None:
    remarks = outcome.remarks + [
        f"{entry}: {why}"
        for why, (entry,) in set_aside(course, decisions)
        if name in (entry.set, entry.stray)
    ]
    if any(plain_id(text := book.cell(r.index, "id")) != text.casefold() for r in book.rows):
        remarks.append(
            f"Ids such as 4101.0 are left so, and {book.platform} may not know them."
        )
    senders = {entry.account for entry in course.entries.values() if entry.set == name}
    left = outcome.left + [
        f"{entry}: not graded, as {entry.notes[0]}"
        for refused in course.refused.values()
        for entry in refused
        if entry.account not in senders and not decisions.dropped(entry)
    ]
    left += [f"{e}: {why}" for why, (e,) in never_graded(course, decisions) if e.set == name]
    idle = [
        row.name or min(row.other_ids, default=row.account)
        for row in book.rows
        if row not in outcome.claimed
    ]
    for title, lines in ("Check", remarks), ("Left alone", left), ("Rows with no work", idle):
        if lines:
            print(f"{title}:", *dict.fromkeys(lines), sep="\n  ")
