"""`mclearn grade`: take a download of submissions to marks and feedback."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from mclearn._homework.intake import students
from mclearn._homework.intake.attempts import Choice, choose, note_strays
from mclearn._homework.intake.collect import collect, layouts_found, register
from mclearn._homework.intake.repair import repair
from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.marking.by_hand import SHEET, take_marks, write_sheet
from mclearn._homework.marking.doubts import attempt_in_doubt, why_passed_over
from mclearn._homework.marking.execute import Runner, Scores, troubles, was_slow
from mclearn._homework.marking.marks import MARKS
from mclearn._homework.marking.record import record, with_hidden_tests
from mclearn._homework.publish import publish, uninterrupted, write_records
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course, Entry, digest
from mclearn._homework.shared.decisions import Decisions

RULES = 2  # raise this when a notebook could earn other marks, so that it is run again
WAITING = "grading stopped before this file; run `mclearn grade` on it again"


class Job(NamedTuple):
    entry: Entry
    sent: NotebookNode
    to_run: NotebookNode
    digest: str
    stands: bool  # a rival is run only to see whether it would earn other marks


Result = tuple[NotebookNode, Scores] | RuntimeError


def grade(
    root: Path, download: Path, *, timeout: int, reveal: str | None, jobs: int, replace: bool
) -> None:
    course = open_course(root)
    decisions = Decisions(course)
    course.reveal = reveal or course.reveal
    _check_folders(course, download)
    blanks = {name: notebooks.read(course.blank(name)) for name in course.sets()}
    attempts = collect(download, blanks)
    if not attempts:
        raise ValueError(f"{download} holds no files; name the download of the submissions")
    register(course, download, attempts)
    groups = students.identify(course, attempts, decisions)
    note_strays(attempts)
    print(f"Layout: {layouts_found(attempts)}.")

    with uninterrupted():
        take_marks(course)  # first, because these marks were given to the answers as they were
        choices = [choose(course, theirs, decisions, replace) for theirs in groups]
        refused = students.left_over(
            [attempt.entry for attempt in attempts if not attempt.notebook],
            [
                a.entry
                for c in choices
                for a in ([c.stands] if c.stands else c.passed_over + c.rivals)
            ],
        )
        course.refused[str(download.resolve())] = refused
        to_do = [
            job
            for choice in choices
            for job in _plan(course, choice, blanks, timeout, decisions)
        ]
        write_sheet(course, decisions)
        write_records(course, decisions)
    for entry in refused:
        _report(entry)
    try:
        _run_all(course, to_do, Runner(timeout), jobs)
    except KeyboardInterrupt:
        with uninterrupted():
            publish(course, decisions, pages=False)
        raise
    waiting = publish(course, decisions)

    standing = [course.entries.get(theirs[0].entry.key) for theirs in groups]
    done = sum(bool(entry and entry.graded) for entry in standing)
    print(f"\n{done} graded, {len(groups) + len(refused) - done} not graded.")
    print(f"Marks are in {root / MARKS}, and feedback pages in {root / 'feedback'}.")
    if waiting:
        print(f"Still to mark: fill in the mark column of {root / SHEET}, then run this again.")
    for (name, question), count in Counter((r["set"], r["question"]) for r in waiting).items():
        print(f"  {name}, {question}: {count} to mark")
    for entry in filter(None, standing):
        if doubt := attempt_in_doubt(course, entry, decisions):
            print(f"In doubt, so not exported: {entry}: {doubt.why}")


def _check_folders(course: Course, download: Path) -> None:
    inside = download.is_dir() and download.resolve().is_relative_to(course.root)
    if inside or course.root.is_relative_to(download.resolve()):
        raise ValueError(
            f"{download} overlaps the course folder, which grading writes to; keep them apart"
        )


def _plan(
    course: Course,
    choice: Choice,
    blanks: dict[str, NotebookNode],
    timeout: int,
    decisions: Decisions,
) -> Iterator[Job]:
    """The jobs for one student's work. What has been run before is not run again."""
    for attempt in choice.passed_over:
        print(f"{attempt.entry}: {why_passed_over(course, attempt.entry, decisions)}")
    for attempt in filter(None, [choice.stands, *choice.rivals]):
        entry, before, stands = attempt.entry, choice.before, attempt is choice.stands
        assert attempt.notebook
        sent, notes = repair(attempt.notebook, blanks[entry.set])
        master = course.notebook("source", entry.set).read_bytes()
        wanted = digest(notebooks.as_bytes(sent), master, RULES)
        entry.notes += notes
        by_hand = [cell for cell in sent.cells if notebooks.kind(cell) == "written"]
        entry.written = digest([notebooks.content(cell) for cell in by_hand])

        # The time limit is part of the result only for a notebook that ran into it.
        run_before = wanted, digest(wanted, timeout)
        result = course.notebook("autograded", entry.set, entry.id)
        if not stands and entry.graded in run_before:
            continue
        if stands and before and before.graded in run_before and result.exists():
            entry.graded, entry.feedback = before.graded, before.feedback
            entry.run_notes, entry.automatic = before.run_notes, before.automatic
            _report(entry)
            continue
        if decisions.dropped(entry):
            continue
        entry.graded, entry.automatic, entry.run_notes = "", None, [WAITING]
        if stands:
            course.page(entry).unlink(missing_ok=True)
            if before and before.work != entry.work:
                entry.run_notes.insert(0, f"replaces an earlier version, from {before.file}")
        to_run = with_hidden_tests(sent, notebooks.parse(master))
        yield Job(entry, sent, to_run, wanted, stands)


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
            if job.stands:
                record(course, book, entry, job.sent, ran, scores)
            entry.automatic = float(sum(scores.values()))
            entry.run_notes += troubles(ran) + (
                [] if any(scores.values()) else ["passed no check"]
            )
            entry.graded = (
                digest(job.digest, timeout) if was_slow(entry.run_notes) else job.digest
            )
        course.save()  # so that an interrupted batch goes on from here
    if job.stands:
        _report(entry)


def _report(entry: Entry) -> None:
    outcome = f"graded {entry.set}" if entry.graded else "NOT GRADED"
    print(f"{entry}: {outcome}{', late' * entry.late}", flush=True)
    for note in entry.notes + entry.run_notes:
        print(f"  {note}")
