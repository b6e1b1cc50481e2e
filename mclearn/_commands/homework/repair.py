"""Put a student's work into a fresh copy of the release, so that nbgrader gets a sound file.

nbgrader restores an edited check by itself, but not a deleted read-only cell or lost metadata.
"""

import copy
from collections import defaultdict

from nbformat import NotebookNode

from mclearn._commands.homework.notebooks import NEW_CELL, SEED_LINE, grade_id, kind


def repair(sent: NotebookNode, blank: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The notebook to grade, and a note on each thing that had to be put right."""
    notebook = copy.deepcopy(blank)
    frame = [cell for cell in notebook.cells if kind(cell) != "free"]
    theirs, added = _match(sent, frame)
    released = {cell.source for cell in blank.cells}
    notes, deleted, edited = _other_term(sent, blank), [], []

    for k, cell in enumerate(frame):
        name = grade_id(cell)
        if k not in theirs:
            deleted.append(name)
        if kind(cell) == "answer":
            # Not the stub, which would undo an answer given in a cell of the student's own.
            cell.source = theirs.get(k, "# This cell was missing from the submission.")
        elif kind(cell) == "written":
            if theirs.get(k, "").strip() not in ("", cell.source.strip()):
                cell.source = theirs[k]
                continue
            nearby = [
                other.source
                for other in added[k - 1] + added[k]
                if other.cell_type != "code" and other.source not in released
            ]
            if nearby:
                cell.source = "\n\n".join(nearby)
                notes.append(f"took the answer to {name} from the cells beside it")
            else:
                notes.append(f"{name} is blank")
        elif theirs.get(k, cell.source).strip() != cell.source.strip():
            edited.append(name)

    for names, what in ((deleted, "deleted"), (edited, "edited read-only")):
        if names:
            notes.append(f"restored {what} cells: {', '.join(names)}")
    notebook.cells = added[-1] + [c for k, cell in enumerate(frame) for c in (cell, *added[k])]
    return notebook, notes


def _match(
    sent: NotebookNode, frame: list[NotebookNode]
) -> tuple[dict[int, str], dict[int, list[NotebookNode]]]:
    """By place in the frame: the student's text of that cell, and the cells added after it."""
    by_name = {grade_id(cell): k for k, cell in enumerate(frame)}
    by_id = {cell.id: k for k, cell in enumerate(frame)}
    by_text = {
        cell.source.strip(): k for k, cell in enumerate(frame) if kind(cell) != "written"
    }
    theirs: dict[int, str] = {}
    added = defaultdict(list)
    last = -1
    for position, cell in enumerate(sent.cells):
        text = cell.source.strip()
        k = by_name.get(grade_id(cell), by_id.get(cell.id, by_text.get(text)))
        if k is not None and (k not in theirs or theirs[k].strip() == frame[k].source.strip()):
            if k in theirs and kind(frame[k]) not in ("answer", "written"):
                k = None  # a copy of a read-only cell, which may have been put to other use
            else:
                theirs[k], last = cell.source, k
                continue
        if k is not None and kind(frame[k]) == "written":
            theirs[k] += "\n\n" + cell.source
        elif text and text not in by_text:
            added[last].append(NEW_CELL[cell.cell_type](cell.source, id=f"added-{position}"))
    return theirs, added


def _other_term(sent: NotebookNode, blank: NotebookNode) -> list[str]:
    def seeds(notebook: NotebookNode) -> set[str]:
        return {seed for cell in notebook.cells for seed in SEED_LINE.findall(cell.source)}

    others = sorted(seeds(sent) - seeds(blank))
    return [f"it has term seed {seed}; graded on this term's numbers" for seed in others]
