"""Open a course for marking. An older one is brought up to date, with its ids and marks."""

import contextlib
from pathlib import Path, PurePosixPath

from mclearn._homework.intake import names
from mclearn._homework.intake.layouts import CANVAS_QUIZ, Layouts
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course


def open_course(root: Path) -> Course:
    course = Course.open(root)
    if not course.sets() or not (course.root / "gradebook.db").exists():
        raise ValueError(
            f"{course.root} has no released set or no gradebook.db; run `release`, or restore "
            "the folder from a backup"
        )
    _read_paths_again(course)
    with course.gradebook() as book:
        for entry in course.entries.values():
            # Formats 1 and 2 kept neither of these.
            entry.shown = entry.shown or [int(entry.modified), -1]
            if entry.graded and entry.automatic is None:
                work = book.find_submission_notebook(entry.set, entry.set, entry.id)
                entry.automatic = float(sum(grade.auto_score or 0 for grade in work.grades))
    return course


def _read_paths_again(course: Course) -> None:
    """Format 1 kept no accounts, and format 2 took a Canvas quiz's question for the student."""
    layouts = Layouts([], "")
    for entry in course.entries.values():
        path = PurePosixPath(entry.file)
        quiz = entry.account.startswith("Canvas:") and CANVAS_QUIZ.fullmatch(path.name)
        if entry.account and not quiz:
            continue
        typed = ""
        with contextlib.suppress(OSError, ValueError):
            submitted = course.notebook("submitted", entry.set, entry.id)
            typed = names.typed_name(notebooks.read(submitted))
        found = layouts.origins(path)
        origin = found[0] if found else names.by_name(entry.student, typed)
        course.entries[entry.key] = entry.of(origin)
