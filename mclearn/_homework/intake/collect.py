"""Work out whose each file is, and which set it answers. The files are only read."""

import contextlib
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from mclearn._homework.intake import names
from mclearn._homework.intake.download import File, files_in
from mclearn._homework.intake.layouts import GRADESCOPE_LIST, Layouts
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course, Entry, digest
from mclearn._homework.shared.origin import PLAIN, Origin, platform

PLATFORMS_OWN = (GRADESCOPE_LIST, "index.html")


@dataclass(eq=False)
class Attempt:
    """One file of one student. If it has no `notebook`, its entry's first note says why."""

    entry: Entry
    notebook: NotebookNode | None
    file: str  # its entry may come to name another copy of the same work
    folder: str = ""  # where its platform's download begins


def collect(download: Path, blanks: dict[str, NotebookNode]) -> list[Attempt]:
    with files_in(download) as files:
        layouts = Layouts(files, download.resolve().name.removesuffix(".zip"))
        origins = {file: layouts.origins(file.path) for file in files}
        # Gradescope writes its list when the download is made.
        made = {f.path.parent: f.modified for f in files if f.path.name == GRADESCOPE_LIST}
        if any(origins.values()):
            files = [f for f in files if origins[f] or f.path.name not in PLATFORMS_OWN]
        read = {file: _read(file, blanks) for file in files}

    unclaimed = [file for file in files if not origins[file]]
    clues = [_clue(file, read[file]) for file in unclaimed]
    for file, origin in zip(unclaimed, names.origins(clues, list(blanks)), strict=True):
        origins[file] = [origin]
    for file, attempt in read.items():
        folder = layouts.folder(file.path)
        attempt.folder, attempt.entry.shown = (
            str(folder),
            [int(made.get(folder, file.modified))],
        )
    return [_owned(read[file], origin) for file in files for origin in origins[file]]


def register(course: Course, download: Path, attempts: list[Attempt]) -> None:
    """Number the download, and tell its entries. One that was graded before keeps its number."""
    listing = sorted((a.file, a.entry.work, int(a.entry.modified)) for a in attempts)
    facts = [str(download.resolve()), digest(listing)]
    if facts not in course.downloads:
        course.downloads.append(facts)
    number = course.downloads.index(facts)
    for attempt in attempts:
        attempt.entry.downloads = [number]
        attempt.entry.shown.append(number)


def layouts_found(attempts: list[Attempt]) -> str:
    found = {platform(attempt.entry.account) for attempt in attempts}
    plain = ["plain folders and files"] if found & set(PLAIN) else []
    return ", and ".join(sorted(found - set(PLAIN)) + plain)


def _read(file: File, blanks: dict[str, NotebookNode]) -> Attempt:
    entry = Entry("", "", "", str(file.path), modified=file.modified)
    name, notebook = file.path.name.lower(), None
    try:
        if ".ipynb" in name:
            notebook = notebooks.parse(file.read())
        elif name.endswith((".json", ".txt")) or not file.path.suffix:  # as browsers rename it
            with contextlib.suppress(ValueError):
                notebook = notebooks.parse(file.read())
        if notebook is None:
            raise ValueError("it is not a notebook (.ipynb); unpack it if it is an archive")
        entry.set = _which_set(notebook, blanks)
    except ValueError as error:
        entry.notes.append(str(error))
        return Attempt(entry, None, entry.file)
    entry.work = digest([notebooks.content(cell) for cell in notebook.cells])
    released = {cell.source.strip() for cell in blanks[entry.set].cells} | {""}
    entry.untouched = all(
        cell.source.strip() in released or names.NAME_LINE.match(cell.source)
        for cell in notebook.cells
    )
    return Attempt(entry, notebook, entry.file)


def _which_set(notebook: NotebookNode, blanks: dict[str, NotebookNode]) -> str:
    """The set whose fixed text the notebook shares. File names are not to be trusted."""
    sources = {cell.source.strip() for cell in notebook.cells}

    def shared(name: str) -> float:
        cells = [
            c for c in blanks[name].cells if notebooks.kind(c) in ("text", "given", "check")
        ]
        return sum(cell.source.strip() in sources for cell in cells) / len(cells)

    best = max(blanks, key=shared)
    if shared(best) < 1 / 3:
        raise ValueError(f"it is none of the released sets ({', '.join(blanks)})")
    return best


def _clue(file: File, attempt: Attempt) -> names.Clue:
    typed = names.typed_name(attempt.notebook) if attempt.notebook else ""
    counts = typed or not attempt.entry.untouched
    return names.Clue(file.path, attempt.entry.set, typed, attempt.entry.work if counts else "")


def _owned(attempt: Attempt, origin: Origin) -> Attempt:
    entry = attempt.entry.of(origin)
    if attempt.notebook and platform(origin.account) == "file":
        entry.notes.append("neither its path nor its Name line says for certain whose it is")
    elif platform(origin.account) == "name" and not names.could_be_same(
        origin.name, origin.label
    ):
        entry.notes.append(f"the notebook gives the name {origin.label}")
    return Attempt(entry, attempt.notebook, attempt.file, attempt.folder)
