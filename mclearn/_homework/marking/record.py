"""Put one student's result into nbgrader's folders and its gradebook."""

import copy
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import MissingEntry

from mclearn._homework.marking.execute import Scores
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course, Entry, write
from mclearn._homework.shared.engine import quiet_database


def with_hidden_tests(notebook: NotebookNode, master: NotebookNode) -> NotebookNode:
    checks = {notebooks.grade_id(c): c.source for c in master.cells}
    whole = copy.deepcopy(notebook)
    for cell in whole.cells:
        if notebooks.kind(cell) == "check":
            cell.source = checks[notebooks.grade_id(cell)]
    return whole


def record(
    course: Course,
    book: Any,
    entry: Entry,
    sent: NotebookNode,
    ran: NotebookNode,
    scores: Scores,
) -> None:
    """The gradebook goes first: once the old notebook is gone, no change can be seen."""
    path = course.notebook("submitted", entry.set, entry.id)
    old = _answers(notebooks.read(path)) if path.exists() else {}
    new, blank = _answers(sent), _answers(notebooks.read(course.blank(entry.set)))
    cells = {notebooks.grade_id(cell): cell for cell in sent.cells}

    work = _submission(book, entry)
    for grade in work.grades:
        name, answer = grade.name, grade.name.removesuffix("-check")
        if notebooks.kind(cells[name]) == "check":
            grade.auto_score = scores.get(name, 0.0)
        else:  # a task has no cell of the student's own, so it is never blank
            unanswered = new[name] == blank[name] and not cells[name].metadata.nbgrader.get(
                "task"
            )
            grade.auto_score = 0.0 if unanswered else None
        if grade.manual_score is None:
            grade.needs_manual_grade = grade.auto_score is None
        elif old.get(answer) != new.get(answer):
            grade.needs_manual_grade = True
    for comment in work.comments:
        comment.auto_comment = (
            "No response." if new[comment.name] == blank[comment.name] else None
        )
    book.db.commit()

    write(path, notebooks.as_bytes(sent))
    write(course.notebook("autograded", entry.set, entry.id), notebooks.as_bytes(ran))


def _answers(notebook: NotebookNode) -> dict[str, object]:
    return {notebooks.grade_id(cell): notebooks.content(cell) for cell in notebook.cells}


def _submission(book: Any, entry: Entry) -> Any:
    try:
        return book.find_submission_notebook(entry.set, entry.set, entry.id)
    except MissingEntry:
        book.update_or_create_student(entry.id)
        with quiet_database():
            book.add_submission(entry.set, entry.id)
        return book.find_submission_notebook(entry.set, entry.set, entry.id)
