"""Put a student's work into a fresh copy of the release, so that what is graded is sound."""

import copy
from collections import defaultdict

from nbformat import NotebookNode

from mclearn._homework.intake.names import NAME_LINE
from mclearn._homework.shared.notebooks import NEW_CELL, SEED_LINE, grade_id, kind

Cells = list[NotebookNode]


def repair(sent: NotebookNode, blank: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The notebook to grade, and a note on each thing that had to be put right."""
    notebook = copy.deepcopy(blank)
    frame = [cell for cell in notebook.cells if kind(cell) != "free"]
    theirs, added = _match(sent, frame)
    notes, deleted, edited = _other_term(sent, blank), [], []
    free = {cell.source.strip() for cell in blank.cells}
    spare = {
        k: [c for c in cells if c.source.strip() not in free and not NAME_LINE.match(c.source)]
        for k, cells in added.items()
    }

    for k, cell in enumerate(frame):
        name = grade_id(cell)
        if not theirs[k]:
            deleted.append(name)
        if kind(cell) == "answer":
            # Not the stub, which would undo an answer given in a cell of the student's own.
            missing = "# This cell was missing from the submission."
            cell.source = theirs[k][0].source if theirs[k] else missing
        elif kind(cell) == "written":
            own = [c for c in theirs[k] if _says_something(c, cell)]
            before, after = _beside(k, frame, spare, anywhere=not own)
            if before or after:
                notes.append(
                    f"took {'more of ' * bool(own)}the answer to {name} from other cells"
                )
            elif not own:
                notes.append(f"{name} is blank")
                continue
            _join(cell, before + own + after)
            moved = [id(c) for c in before + after if c.cell_type != "code"]
            for cells in added.values():
                cells[:] = [c for c in cells if id(c) not in moved]
        elif theirs[k] and theirs[k][0].source.strip() != cell.source.strip():
            edited.append(name)

    for names, what in ((deleted, "deleted"), (edited, "edited read-only")):
        if names:
            notes.append(f"restored {what} cells: {', '.join(names)}")
    notebook.cells = added[-1] + [c for k, cell in enumerate(frame) for c in (cell, *added[k])]
    return notebook, notes


def _says_something(cell: NotebookNode, stub: NotebookNode) -> bool:
    return cell.source.strip() not in ("", stub.source.strip()) or "attachments" in cell


def _beside(
    k: int, frame: Cells, spare: dict[int, Cells], anywhere: bool
) -> tuple[Cells, Cells]:
    """The student's own cells before and after a written answer, which may be part of it."""
    before = spare.pop(k - 1, []) if anywhere or kind(frame[k - 1]) == "text" else []
    after = spare.pop(k, [])
    if anywhere and not before + after:  # better that a person looks than that we give 0
        after = [c for cells in spare.values() for c in cells if _prose(c)]
    return before, after


def _prose(cell: NotebookNode) -> str:
    """A cell's words, or "" if it holds code. Some students write in comments."""
    if cell.cell_type != "code":
        return str(cell.source)
    lines = cell.source.strip().splitlines()
    if all(line.lstrip().startswith("#") or not line.strip() for line in lines):
        return "\n".join(line.lstrip("# \t") for line in lines)
    return ""


def _join(answer: NotebookNode, parts: Cells) -> None:
    """Put these cells' text and pictures into the answer's cell, where the marker looks."""
    texts, pictures = [], {}
    for number, part in enumerate(parts):
        text = _prose(part) or (part.source and f"````python\n{part.source}\n````")
        for name, picture in part.get("attachments", {}).items():
            unique = f"{number}-{name}" if name in pictures else name
            pictures[unique] = picture
            text = text.replace(f"attachment:{name}", f"attachment:{unique}")
        texts.append(text)
    answer.source = "\n\n".join(texts)
    if pictures:
        answer.attachments = pictures


def _match(sent: NotebookNode, frame: Cells) -> tuple[dict[int, Cells], dict[int, Cells]]:
    """By place in the frame: the student's copies of that cell, and the cells added after it."""
    by_name = {grade_id(cell): k for k, cell in enumerate(frame)}
    by_id = {cell.id: k for k, cell in enumerate(frame)}
    by_text = {
        cell.source.strip(): k for k, cell in enumerate(frame) if kind(cell) != "written"
    }
    theirs: dict[int, Cells] = defaultdict(list)
    added: dict[int, Cells] = defaultdict(list)
    last = -1
    for position, cell in enumerate(sent.cells):
        text = cell.source.strip()
        k = by_name.get(grade_id(cell), by_id.get(cell.id, by_text.get(text)))
        if k is not None and kind(frame[k]) == "written":
            theirs[k].append(cell)
            last = k
        elif k is not None and (not theirs[k] or _is_stub(theirs[k][0], frame[k])):
            theirs[k], last = [cell], k
        elif (text and text not in by_text) or "attachments" in cell:
            # This includes a copy of a read-only cell, which may have been put to other use.
            own = NEW_CELL[cell.cell_type](cell.source, id=f"added-{position}")
            if "attachments" in cell:
                own.attachments = cell.attachments
            added[last].append(own)
    return theirs, added


def _is_stub(cell: NotebookNode, released: NotebookNode) -> bool:
    return kind(released) == "answer" and cell.source.strip() == released.source.strip()


def _other_term(sent: NotebookNode, blank: NotebookNode) -> list[str]:
    def seeds(notebook: NotebookNode) -> set[str]:
        return {seed for cell in notebook.cells for seed in SEED_LINE.findall(cell.source)}

    others = sorted(seeds(sent) - seeds(blank))
    return [f"it has term seed {seed}; graded on this term's numbers" for seed in others]
