"""Take a folder of submissions through nbgrader, one student at a time."""

from collections import Counter
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import MissingEntry
from nbgrader.converters import Autograde
from nbgrader.preprocessors import CheckCellMetadata, LimitOutput, SaveAutoGrades

from mclearn._commands.homework import notebooks
from mclearn._commands.homework.by_hand import SHEET, take_marks, write_sheet
from mclearn._commands.homework.collect import collect
from mclearn._commands.homework.course import Course, Entry, digest, write
from mclearn._commands.homework.engine import convert
from mclearn._commands.homework.execute import Contained, troubles
from mclearn._commands.homework.feedback import write_feedback
from mclearn._commands.homework.marks import MARKS, write_marks
from mclearn._commands.homework.repair import repair


def grade(root: Path, folder: Path, timeout: int, reveal: str | None) -> None:
    course = Course.open(root)
    course.reveal = reveal or course.reveal
    _check_folders(course, folder)
    blanks = {name: notebooks.read(course.blank(name)) for name in course.sets()}
    work, refused = collect(folder, blanks)
    if not work and not refused:
        raise ValueError(f"{folder} holds no files; name the folder with the submissions")
    take_marks(course)  # first, because these marks were given to the answers as they were
    write_sheet(course)
    course.refused[str(folder.resolve())] = refused

    for entry, sent in work:
        notebook, notes = repair(sent, blanks[entry.set])
        entry.notes += notes
        _autograde(course, entry, notebook, timeout)
        course.entries[f"{entry.set}/{entry.id}"] = entry
        course.save()  # so that an interrupted batch goes on from here
        _report(entry)
    for entry in refused:
        _report(entry)

    take_marks(course)  # any that were typed while the batch ran
    waiting = write_sheet(course)
    for entry in course.entries.values():
        try:
            if entry.graded:
                write_feedback(course, entry)
        except ValueError as error:
            print(f"{entry.student}: no feedback page for {entry.set}: {error}")
    write_marks(course)

    done = sum(bool(entry.graded) for entry, _ in work)
    print(f"\n{done} graded, {len(work) + len(refused) - done} not graded.")
    print(f"Marks are in {root / MARKS}, and feedback pages in {root / 'feedback'}.")
    if waiting:
        print(f"Still to mark: fill in the mark column of {root / SHEET}, then run this again.")
    for (name, question), count in Counter((r["set"], r["question"]) for r in waiting).items():
        print(f"  {name}, {question}: {count} to mark")


def _check_folders(course: Course, folder: Path) -> None:
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; unpack the submissions into one")
    if folder.resolve().is_relative_to(course.root) or course.root.is_relative_to(
        folder.resolve()
    ):
        raise ValueError(
            f"{folder} overlaps the course folder, which grading writes to; keep them apart"
        )
    if not course.sets() or not (course.root / "gradebook.db").exists():
        raise ValueError(
            f"{course.root} has no released set or no gradebook.db; run `release`, or restore "
            "the folder from a backup"
        )


def _autograde(course: Course, entry: Entry, notebook: NotebookNode, timeout: int) -> None:
    data = notebooks.as_bytes(notebook)
    master = course.notebook("source", entry.set).read_bytes()
    wanted = digest(data, master)
    result = course.notebook("autograded", entry.set, entry.id)
    before = course.entries.get(f"{entry.set}/{entry.id}")
    # The time limit is part of the result only for a notebook that ran into it.
    if before and before.graded in (wanted, digest(wanted, timeout)) and result.exists():
        entry.graded, entry.feedback = before.graded, before.feedback
        entry.run_notes = before.run_notes
        return

    settled = _settled(course, entry, notebook)
    submitted = course.notebook("submitted", entry.set, entry.id)
    if before and submitted.exists() and submitted.read_bytes() != data:
        entry.run_notes.append(f"replaces an earlier version, from {before.file}")
    write(submitted, data)
    course.page(entry).unlink(missing_ok=True)
    steps = [Contained, LimitOutput, SaveAutoGrades, CheckCellMetadata]
    try:
        convert(
            Autograde,
            course.root,
            course.db_url,
            entry.set,
            entry.id,
            Autograde={"autograde_preprocessors": steps},
            Execute={"timeout": timeout},
        )
    except ValueError as error:
        entry.run_notes.append(str(error))
        return

    entry.run_notes += troubles(nbformat.read(result, as_version=4))
    slow = any("ran out of time" in note or "be stopped" in note for note in entry.run_notes)
    entry.graded = digest(wanted, timeout) if slow else wanted
    with course.gradebook() as book:
        grades = book.find_submission_notebook(entry.set, entry.set, entry.id).grades
        for mark in grades:
            if mark.name in settled:  # nbgrader reopens every mark that was given by hand
                mark.needs_manual_grade = False
        if not any(mark.auto_score for mark in grades):
            entry.run_notes.append("passed no check")
        book.db.commit()


def _settled(course: Course, entry: Entry, notebook: NotebookNode) -> set[str]:
    """The questions with a mark by hand whose answer is the same in this notebook."""
    path = course.notebook("submitted", entry.set, entry.id)
    try:
        with course.gradebook() as book:
            grades = book.find_submission_notebook(entry.set, entry.set, entry.id).grades
            marked = [
                g.name
                for g in grades
                if g.manual_score is not None and not g.needs_manual_grade
            ]
        old = {notebooks.grade_id(cell): cell.source for cell in notebooks.read(path).cells}
    except (MissingEntry, FileNotFoundError):
        return set()
    new = {notebooks.grade_id(cell): cell.source for cell in notebook.cells}
    answers = {name: name.removesuffix("-check") for name in marked}
    return {name for name, answer in answers.items() if old.get(answer) == new.get(answer)}


def _report(entry: Entry) -> None:
    outcome = f"graded {entry.set}" if entry.graded else "NOT GRADED"
    print(f"{entry.student or 'Unknown student'} ({entry.file}): {outcome}", flush=True)
    for note in entry.notes + entry.run_notes:
        print(f"  {note}")
