"""Bring the sheets and the feedback pages into line with the gradebook."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from typing import Any

from mclearn._homework.handback.feedback import write_feedback
from mclearn._homework.marking.by_hand import take_marks, write_sheet
from mclearn._homework.marking.doubts import write_decisions
from mclearn._homework.marking.marks import write_marks
from mclearn._homework.shared.course import Course
from mclearn._homework.shared.decisions import Decisions


def publish(
    course: Course, decisions: Decisions, *, pages: bool = True
) -> list[dict[str, Any]]:
    """Take in what was typed, and write all that follows from the gradebook.

    Returns the rows of the sheet that still need a mark.
    """
    with uninterrupted():
        take_marks(course)
        waiting = write_sheet(course, decisions)
    try:
        if pages:
            write_feedback(course)
    finally:
        write_records(course, decisions)
    for line in decisions.idle():
        print(line)
    return waiting


def write_records(course: Course, decisions: Decisions) -> None:
    with uninterrupted():
        write_marks(course, decisions)
        write_decisions(course, decisions)


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the files and the gradebook agree again."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = []
    usual = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        raise KeyboardInterrupt
