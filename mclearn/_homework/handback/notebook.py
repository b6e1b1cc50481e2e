"""Feedback as a notebook, for Canvas, which returns any file under the name of the one sent."""

import html
import re
from typing import Any

from nbformat import NotebookNode, v4

from mclearn._homework.handback.markup import INLINE_FORMULA
from mclearn._homework.shared.notebooks import NEW_CELL, as_bytes

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def as_notebook(report: dict[str, Any]) -> bytes:
    """It is made from what the page shows, so it can reveal no more."""
    cells = [v4.new_markdown_cell(_summary(report))]
    for shown in report["cells"]:
        if written := shown.get("written"):
            cells.append(NEW_CELL[written.cell_type](written.source))
            if "attachments" in written:
                cells[-1].attachments = written.attachments
        if shown.get("code"):
            outputs = [_output(output) for output in shown["outputs"]]
            cells.append(v4.new_code_cell(shown["code"], outputs=outputs))
        lines = []
        if problem := shown.get("problem"):
            reason = _literal(problem["reason"])
            lines.append(f"> **{problem['outcome']}: {problem['marks']} points.** {reason}")
        if shown["comment"]:
            lines.append(f"> **Comment:** {_literal(shown['comment'])}")
        if lines:
            cells.append(v4.new_markdown_cell("\n>\n".join(lines)))
    for position, cell in enumerate(cells):
        cell.id = f"feedback-{position}"
    return as_bytes(v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL}))


def _summary(report: dict[str, Any]) -> str:
    total = f"{report['total']:g} of {report['out_of']:g}."
    if report["provisional"]:
        total = f"**Provisional total: {total}** Answers worth {report['waiting']:g} points "
        total += "are still to be marked by hand."
    else:
        total = f"**Total: {total}**"
    rows = [
        f"| {_literal(p['title'])} | {p['outcome']} | {p['marks']} |"
        for p in report["problems"]
    ]
    title = f"# Feedback on {_literal(report['entry'].set)}"
    return "\n".join(
        [title, "", total, "", "| Problem | Result | Points |", "|---|---|---|", *rows]
    )


def _literal(text: str) -> str:
    """Markdown that shows every character as it was typed, but typesets formulas."""
    typed = re.compile(rf"{INLINE_FORMULA.pattern}|[\\`*_\[\]|~#$<>&\n]", re.S)

    def escape(found: re.Match[str]) -> str:
        if len(found[0]) > 1:
            return found[0].replace("\n", " ")
        special = {"\n": "<br>", "$": "<span>$</span>"}
        return special.get(found[0]) or (
            html.escape(found[0]) if found[0] in "<>&" else "\\" + found[0]
        )

    return typed.sub(escape, text)


def _output(shown: dict[str, Any]) -> NotebookNode:
    return v4.new_output("display_data", data=shown["bundle"] | {"text/plain": shown["text"]})
