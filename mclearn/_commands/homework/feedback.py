"""nbgrader's feedback page, showing only as much of the hidden tests as the instructor allows."""

from typing import Any

from nbconvert.preprocessors import CSSHTMLHeaderPreprocessor
from nbformat import NotebookNode, v4
from nbgrader.converters import GenerateFeedback
from nbgrader.preprocessors import ClearHiddenTests, GetGrades, NbGraderPreprocessor
from traitlets import List, Unicode

from mclearn._commands.homework.course import Course, Entry, digest
from mclearn._commands.homework.engine import convert
from mclearn._commands.homework.notebooks import grade_id, kind


class Redact(NbGraderPreprocessor):
    reveal = Unicode("reasons").tag(config=True)
    unmarked = List(Unicode()).tag(config=True)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if grade_id(cell) in self.unmarked:
            cell.metadata.nbgrader.comment = "Not marked yet."
        if kind(cell) == "check" and self.reveal != "tests":
            # A traceback quotes the lines around it, so it goes with the hidden source.
            errors = [out for out in cell.outputs if out.output_type == "error"]
            cell.outputs = [v4.new_output("stream", text=self._outcome(errors))]
        return cell, resources

    def _outcome(self, errors: list[NotebookNode]) -> str:
        if not errors:
            return "Passed."
        if any(error.ename == "CellTimeoutError" for error in errors):
            return "Not passed: it ran out of time."
        if self.reveal == "nothing":
            return "Not passed."
        return "Not passed: " + errors[0].evalue.removeprefix("not yet: ")


def write_feedback(course: Course, entry: Entry) -> None:
    """Write the page, unless nothing that it shows has changed."""
    with course.gradebook() as book:
        work = book.find_submission_notebook(entry.set, entry.set, entry.id)
        marks = sorted((grade.name, grade.score) for grade in work.grades)
        comments = sorted((comment.name, comment.comment) for comment in work.comments)
        unmarked = sorted(
            g.name for g in work.grades if g.auto_score is None and g.manual_score is None
        )
    shown = digest(entry.graded, course.reveal, marks, comments, unmarked)
    if shown == entry.feedback and course.page(entry).exists():
        return
    steps = [GetGrades, Redact, ClearHiddenTests, CSSHTMLHeaderPreprocessor]
    convert(
        GenerateFeedback,
        course.root,
        course.db_url,
        entry.set,
        entry.id,
        GenerateFeedback={"preprocessors": steps},
        ClearHiddenTests={"enabled": course.reveal != "tests"},
        Redact={"reveal": course.reveal, "unmarked": unmarked},
    )
    entry.feedback = shown
