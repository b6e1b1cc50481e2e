"""`mclearn grade`: take a download of submissions to marks and feedback."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from mclearn._homework.intake import students
from mclearn._homework.intake.collect import Attempt, collect, layouts_found
from mclearn._homework.intake.repair import repair
from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.marking.by_hand import SHEET, take_marks, write_sheet
from mclearn._homework.marking.execute import Runner, Scores, troubles, was_slow
from mclearn._homework.marking.marks import MARKS, write_marks
from mclearn._homework.marking.record import record, with_hidden_tests
from mclearn._homework.publish import publish, uninterrupted
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course, Entry, digest

RULES = 2  # raise this when a notebook could earn other marks, so that it is run again
WAITING = "grading stopped before this file; run `mclearn grade` on it again"


class Job(NamedTuple):
    entry: Entry
    sent: NotebookNode
    to_run: NotebookNode
    digest: str


Result = tuple[NotebookNode, Scores] | RuntimeError


def grade(
    root: Path, download: Path, *, timeout: int, reveal: str | None, jobs: int, replace: bool
) -> None:
    course = open_course(root)
    course.reveal = reveal or course.reveal
    _check_folders(course, download)
    blanks = {name: notebooks.read(course.blank(name)) for name in course.sets()}
    attempts = collect(download, blanks)
    if not attempts:
        raise ValueError(f"{download} holds no files; name the download of the submissions")
    chosen, refused = students.choose(course, attempts)
    print(f"Layout: {layouts_found(attempts)}.")

    with uninterrupted():
        take_marks(course)  # first, because these marks were given to the answers as they were
        course.refused[str(download.resolve())] = refused
        planned = (_plan(course, a, blanks[a.entry.set], timeout, replace) for a in chosen)
        to_do = [job for job in planned if job]
        write_sheet(course)
        write_marks(course)
    for entry in refused:
        _report(entry)
    try:
        _run_all(course, to_do, Runner(timeout), jobs)
    except KeyboardInterrupt:
        with uninterrupted():
            publish(course, pages=False)
        raise
    waiting = publish(course)

    done = sum(bool(course.entries[attempt.entry.key].graded) for attempt in chosen)
    print(f"\n{done} graded, {len(chosen) + len(refused) - done} not graded.")
    print(f"Marks are in {root / MARKS}, and feedback pages in {root / 'feedback'}.")
    if waiting:
        print(f"Still to mark: fill in the mark column of {root / SHEET}, then run this again.")
    for (name, question), count in Counter((r["set"], r["question"]) for r in waiting).items():
        print(f"  {name}, {question}: {count} to mark")


def _check_folders(course: Course, download: Path) -> None:
    inside = download.is_dir() and download.resolve().is_relative_to(course.root)
    if inside or course.root.is_relative_to(download.resolve()):
        raise ValueError(
            f"{download} overlaps the course folder, which grading writes to; keep them apart"
        )


def _plan(
    course: Course, attempt: Attempt, blank: NotebookNode, timeout: int, replace: bool
) -> Job | None:
    """Enter the attempt in the course, and return the job of running it if it needs that."""
    entry, before = attempt.entry, course.entries.get(attempt.entry.key)
    assert attempt.notebook
    # Format 1 recorded no `work`.
    other = before and (before.work != entry.work if before.work else before.file != entry.file)
    if before and other and not replace:
        empty = attempt.untouched and not before.untouched
        if empty or (
            students.is_outdated(entry, before) and attempt.untouched >= before.untouched
        ):
            why = "is untouched" if empty else "is older"
            print(f"{entry.student} ({entry.file}): {why}, so {before.file} stands")
            print("  to grade it all the same, add --replace")
            return None

    sent, notes = repair(attempt.notebook, blank)
    master = course.notebook("source", entry.set).read_bytes()
    wanted = digest(notebooks.as_bytes(sent), master, RULES)
    entry.notes += notes
    entry.untouched = attempt.untouched
    course.entries[entry.key] = entry
    if before:
        entry.earlier = sorted(
            {*entry.earlier, *before.earlier, before.work} - {entry.work, ""}
        )
        # The time limit is part of the result only for a notebook that ran into it.
        result = course.notebook("autograded", entry.set, entry.id)
        if before.graded in (wanted, digest(wanted, timeout)) and result.exists():
            entry.graded, entry.feedback = before.graded, before.feedback
            entry.run_notes = before.run_notes
            _report(entry)
            return None
        if other:
            entry.run_notes.append(f"replaces an earlier version, from {before.file}")
    entry.run_notes.append(WAITING)
    course.page(entry).unlink(missing_ok=True)
    return Job(entry, sent, with_hidden_tests(sent, notebooks.parse(master)), wanted)


def _run_all(course: Course, to_do: list[Job], runner: Runner, jobs: int) -> None:
    def run(job: Job) -> Result:
        try:
            return runner.run(job.to_run)
        except RuntimeError as error:
            return error

    crowded = min(jobs, len(to_do)) > 1
    with ThreadPoolExecutor(jobs) as pool, course.gradebook() as book:
        try:
            again = []
            for job, result in zip(to_do, pool.map(run, to_do), strict=True):
                if crowded and (isinstance(result, Exception) or was_slow(troubles(result[0]))):
                    again.append(job)  # the other jobs may have slowed it
                else:
                    _finish(course, book, job, result, runner.timeout)
            for job in again:
                _finish(course, book, job, pool.submit(run, job).result(), runner.timeout)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            runner.stop()


def _finish(course: Course, book: Any, job: Job, result: Result, timeout: int) -> None:
    entry = job.entry
    with uninterrupted():
        entry.run_notes.remove(WAITING)
        if isinstance(result, Exception):
            entry.run_notes.append(str(result))
        else:
            ran, scores = result
            record(course, book, entry, job.sent, ran, scores)
            entry.run_notes += troubles(ran) + (
                [] if any(scores.values()) else ["passed no check"]
            )
            entry.graded = (
                digest(job.digest, timeout) if was_slow(entry.run_notes) else job.digest
            )
        course.save()  # so that an interrupted batch goes on from here
    _report(entry)


def _report(entry: Entry) -> None:
    outcome = f"graded {entry.set}" if entry.graded else "NOT GRADED"
    print(f"{entry.student} ({entry.file}): {outcome}{', late' * entry.late}", flush=True)
    for note in entry.notes + entry.run_notes:
        print(f"  {note}")
