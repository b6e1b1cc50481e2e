"""Work out whose each file is, and which set it answers. The files are only read."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from mclearn._commands.homework import notebooks
from mclearn._commands.homework.course import Entry, digest

Work = tuple[Entry, NotebookNode]
LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini")
ADDED = r"\(\d+\)|[ -]+Copy ?\d*$| copy( \d+)?$|^Copy of |_\d+_assignsubmission_file_?$"
NAME_LINE = re.compile(r"\*\*Name:\*\*[ \t]*(\S.*)")


def collect(folder: Path, blanks: dict[str, NotebookNode]) -> tuple[list[Work], list[Entry]]:
    """One notebook for each student and set, and an entry for each file that was refused."""
    found: dict[tuple[str, str], list[Work]] = defaultdict(list)
    refused, paths = [], {}
    for path in _files(folder):
        relative = path.relative_to(folder)
        name = _name_in(relative, list(blanks))
        entry = Entry(name, student_id(name), "", _text(relative.as_posix()))
        paths[entry.file] = path
        try:
            if ".ipynb" not in path.name.lower():
                raise ValueError("it is not a notebook (.ipynb); unpack it if it is an archive")
            notebook = notebooks.read(path)
            entry.set = _which_set(notebook, blanks)
            _use_typed_name(entry, notebook)
        except (ValueError, OSError) as error:
            entry.notes.append(str(error))
            refused.append(entry)
        else:
            found[entry.set, entry.id].append((entry, notebook))
    return [_latest(work, paths) for _, work in sorted(found.items())], refused


def student_id(name: str) -> str:
    """A name that is safe as a folder. The digest keeps apart names that differ by an accent."""
    if not name:
        return ""
    plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall(r"[a-z0-9]+", plain))[:40] or "student"
    return f"{stem}-{digest(name.casefold().encode())[:6]}"


def _files(folder: Path) -> Iterator[Path]:
    def stop(error: OSError) -> None:
        raise error  # a folder that we cannot list would otherwise be passed over in silence

    for parent, folders, files in os.walk(folder, onerror=stop, followlinks=True):
        folders[:] = sorted(name for name in folders if not LITTER.fullmatch(name))
        yield from (Path(parent, name) for name in sorted(files) if not LITTER.fullmatch(name))


def _text(name: str) -> str:
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _name_in(relative: Path, sets: list[str]) -> str:
    """The first part of the path that says more than the set's name and "(1)"."""
    titles = [re.escape(name).replace("_", "[ _-]") for name in sets] + [
        r"(hw|homework)[ _]?\d+"
    ]
    title = rf"(?<![^\W_])({'|'.join(titles)})(?![^\W_])"
    for part in (*relative.parts[:-1], re.sub(r"(?i)\.ipynb.*|\.\w+$", "", relative.name)):
        rest = re.sub(title, " ", re.sub(ADDED, " ", _text(part)), flags=re.I)
        if name := " ".join(rest.replace("_", " ").split()).strip(" -."):
            return name
    return ""


def _use_typed_name(entry: Entry, notebook: NotebookNode) -> None:
    lines = (NAME_LINE.match(cell.source) for cell in notebook.cells)
    typed = next((" ".join(_text(line[1]).split()) for line in lines if line), "")
    if not entry.student:
        if not typed:
            raise ValueError(
                "neither its path nor its Name line says whose it is; put it in a folder "
                "named after the student"
            )
        entry.student, entry.id = typed, student_id(typed)
    elif typed and not any(
        word in entry.student.casefold() for word in typed.casefold().split()
    ):
        entry.notes.append(f"the notebook gives the name {typed}")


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


def _latest(work: list[Work], paths: dict[str, Path]) -> Work:
    if len(work) == 1:
        return work[0]
    # Unpacking can give every file the same time; "(1)" then marks the later one.
    work.sort(key=lambda w: (int(paths[w[0].file].stat().st_mtime), len(w[0].file), w[0].file))
    entry, notebook = work[-1]
    others = ", ".join(other.file for other, _ in work[:-1])
    entry.notes.append(f"sent {len(work)} files; graded the newest, and not {others}")
    return entry, notebook
