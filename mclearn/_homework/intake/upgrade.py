"""Open a course for marking. An older one is brought up to date, with its ids and marks."""

import contextlib
from pathlib import Path, PurePosixPath

from mclearn._homework.intake import names
from mclearn._homework.intake.layouts import Layouts
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course


def open_course(root: Path) -> Course:
    """Format 1 kept no accounts, but the path of each graded file still tells its own."""
    course = Course.open(root)
    if not course.sets() or not (course.root / "gradebook.db").exists():
        raise ValueError(
            f"{course.root} has no released set or no gradebook.db; run `release`, or restore "
            "the folder from a backup"
        )
    layouts = Layouts([], "")
    for entry in course.entries.values():
        if entry.account:
            continue
        typed = ""
        with contextlib.suppress(OSError, ValueError):
            submitted = course.notebook("submitted", entry.set, entry.id)
            typed = names.typed_name(notebooks.read(submitted))
        found = layouts.origins(PurePosixPath(entry.file))
        origin = found[0] if found else names.by_name(entry.student, typed)
        course.entries[entry.key] = entry.of(origin)
    return course
