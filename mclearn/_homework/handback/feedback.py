"""A feedback page for each student, showing what the instructor allows of the hidden tests."""

import base64
import re
from pathlib import Path
from typing import Any

import jinja2
import nbformat
from nbformat import NotebookNode

from mclearn._homework.handback import markup
from mclearn._homework.shared.course import Course, Entry, digest, write
from mclearn._homework.shared.notebooks import PICTURE_TYPES, grade_id, kind

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["plain"] = markup.plain


def write_feedback(course: Course) -> None:
    """Write each page that is missing, out of date, or not the one that we wrote."""
    with course.gradebook() as book:
        for entry in course.entries.values():
            path = course.page(entry)
            if not entry.graded:
                path.unlink(missing_ok=True)
                continue
            marks, comments = _marks(book, entry)
            shown = entry.graded, entry.student, course.reveal, sorted(marks.items())
            facts = digest(shown, sorted(comments.items()))
            if path.exists() and digest(facts, path.read_bytes()) == entry.feedback:
                continue
            template = _TEMPLATES.get_template("feedback.html.j2")
            page = template.render(report(course, book, entry)).encode(errors="replace")
            write(path, page)
            entry.feedback = digest(facts, page)


def _marks(
    book: Any, entry: Entry
) -> tuple[dict[str, tuple[float, float, str]], dict[str, str]]:
    work = book.find_submission_notebook(entry.set, entry.set, entry.id)
    marks = {g.name: (g.score, g.max_score, _state(g)) for g in work.grades}
    return marks, {c.name: c.manual_comment for c in work.comments if c.manual_comment}


def _state(grade: Any) -> str:
    if grade.needs_manual_grade:
        return "waiting"
    return "automatic" if grade.manual_score is None else "by hand"


def report(course: Course, book: Any, entry: Entry) -> dict[str, Any]:
    """All that the student may see, for the page and for the notebook alike."""
    marks, comments = _marks(book, entry)
    notebook = nbformat.read(course.notebook("autograded", entry.set, entry.id), as_version=4)
    cells, problems, heading = [], [], ""
    for cell in notebook.cells:
        name, its_kind = grade_id(cell), kind(cell)
        shown: dict[str, Any] = {"kind": its_kind, "comment": comments.get(name, "")}
        if its_kind == "text":
            heading = (re.findall(r"^##+ (.*)", cell.source, re.M) or [heading])[-1]
        if its_kind == "check":
            shown["code"] = cell.source if course.reveal == "tests" else ""
            shown["outputs"] = _outputs(cell, whole=True) if course.reveal == "tests" else []
        elif cell.cell_type == "code":
            shown |= {"code": cell.source, "outputs": _outputs(cell, whole=False)}
        else:
            shown["written"] = cell
            shown["text"] = markup.markdown(cell, trusted=its_kind == "text")
        if name in marks:
            title = re.sub(r"\s*\([\d.]+ points?\)$", "", heading) or name
            shown["problem"] = _problem(title, cell, *marks[name], course.reveal)
            problems.append(shown["problem"])
        cells.append(shown)
    return dict(
        entry=entry,
        cells=cells,
        problems=problems,
        total=sum(score for score, _, state in marks.values() if state != "waiting"),
        out_of=sum(most for _, most, _ in marks.values()),
        waiting=sum(most for _, most, state in marks.values() if state == "waiting"),
        provisional=any(state == "waiting" for *_, state in marks.values()),
    )


def _problem(
    title: str, cell: NotebookNode, score: float, most: float, state: str, reveal: str
) -> dict[str, Any]:
    errors = [out for out in cell.get("outputs", []) if out.output_type == "error"]
    reason = ""
    if state == "waiting":
        look, outcome = "waiting", "… Not marked yet"
    elif state == "by hand":
        look, outcome = "marked", "✎ Marked by hand"
    elif kind(cell) != "check":
        look, outcome = "failed", "✗ No answer"
    elif score == most and not errors:
        look, outcome = "passed", "✓ Passed"
    else:
        look, outcome = ("marked", "Partly passed") if score else ("failed", "✗ Not passed")
        if any(error.ename == "CellTimeoutError" for error in errors):
            reason = "It ran out of time."
        elif errors and reveal != "nothing":
            reason = errors[0].evalue.removeprefix("not yet: ")
    return {
        "id": grade_id(cell),
        "title": title,
        "look": look,
        "outcome": outcome,
        "reason": reason,
        "marks": f"{'–' if state == 'waiting' else format(score, 'g')} of {most:g}",
    }


def _outputs(cell: NotebookNode, *, whole: bool) -> list[dict[str, Any]]:
    """Pictures and plain text only: any other output could carry a script."""
    shown = []
    for output in cell.outputs:
        data = dict(output.get("data", {}))
        bundle = {name: data[name] for name in (*PICTURE_TYPES, "text/latex") if name in data}
        if "image/svg+xml" in data:  # the one picture that a notebook stores as text
            data["image/svg+xml"] = base64.b64encode(data["image/svg+xml"].encode()).decode()
        if output.output_type == "error":
            lines = output.traceback if whole else [f"{output.ename}: {output.evalue}"]
            text = "\n".join(lines)
        else:
            text = output.get("text") or data.get("text/plain", "")
        shown.append(
            {
                "bundle": bundle,
                "picture": markup.picture_address(data),
                "formula": markup.plain(data.get("text/latex", "")),
                "text": re.sub(r"\x1b\[[\d;]*m", "", text),
            }
        )
    return shown
