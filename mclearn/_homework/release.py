"""Turn masters into this term's student notebooks."""

import base64
import mimetypes
import re
import tempfile
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode
from nbgrader.converters import GenerateAssignment
from nbgrader.utils import compute_checksum

from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import RECORD, Course, write
from mclearn._homework.shared.engine import convert
from mclearn._support.inputs import as_count
from mclearn.exercises._check.cells import seal

# The markers are matched loosely here, to catch a mistyped one that nbgrader would pass over.
LEFT_OVER = re.compile(
    r"^\W*(begin|end)[ _]+(solution|hidden[ _]+test|mark[ _]+scheme)", re.I | re.M
)
SEALED = re.compile(r"\s*#+ *SEALED\b", re.I)
LINKED_PICTURE = re.compile(r'(!\[[^\]]*\]\(|<img [^>]*?src=")(?![a-z]+:)([^\s)"]+)')


def release(root: Path, seed: int | None, masters: list[Path] | None, *, replace: bool) -> None:
    course = _open_or_start(root, seed)
    sources = {path.stem: _seeded(path, course.seed) for path in _find(masters)}
    old = {n: course.notebook("source", n) for n in sources if course.blank(n).exists()}
    same = {n for n, path in old.items() if path.exists() and path.read_bytes() == sources[n]}
    if changed := [] if replace else sorted(set(old) - same):
        raise ValueError(
            f"the master of {', '.join(changed)} differs from the one released; add --replace "
            "to release it again, or name only the new sets with --masters"
        )
    for name in sources.keys() - same:
        _generate(name, sources[name], None)  # a faulty master stops us before anything changes

    course.save()
    for name, source in sources.items():
        target = course.notebook("release", name)
        if name in same and target.exists():
            print(f"{name}: already released; left as it is")
            continue
        if name not in same:
            course.gradebook().close()  # makes it, if this is the first set
            blank = _generate(name, source, course.db_url)
            for path in (course.notebook("source", name), target):
                if path.exists():
                    print(f"{name}: kept the old file as {course.back_up(path)}")
            write(course.blank(name), blank)
            write(course.notebook("source", name), source)
        write(target, course.blank(name).read_bytes())
        print(f"{name}: wrote {root / target.relative_to(course.root)}")
    print(f"Hand out only what is in {root / 'release'}. The other folders hold the solutions.")


def _open_or_start(root: Path, seed: int | None) -> Course:
    if (root / RECORD).exists():
        course = Course.open(root)
        if seed not in (None, course.seed):
            raise ValueError(
                f"--seed={seed}, but {root} was released with {course.seed}; leave --seed out, "
                "or use a new folder for a new term"
            )
        return course
    if root.exists() and any(not path.name.startswith(".") for path in root.iterdir()):
        raise ValueError(f"{root} holds other files; name a new or empty folder for the course")
    if seed is None:
        raise ValueError("a new course needs a term seed; add one, such as --seed 2027")
    return Course(root, as_count(seed, "--seed", minimum=0))


def _find(masters: list[Path] | None) -> list[Path]:
    here = Path("notebooks", "homework")
    found = []
    for path in masters or [here if here.is_dir() else Path(__file__).parents[3] / here]:
        inside = [p for p in sorted(path.glob("[!.]*.ipynb")) if p.stem != "template"]
        if not (inside or path.is_file()):
            raise ValueError(
                f"there is no master at {path}; the masters are in notebooks/homework of the "
                "course's repository, so name that folder, or your own, with --masters"
            )
        found += inside or [path]
    names = [path.stem for path in found]
    for path in found:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*", path.stem):
            raise ValueError(f"rename {path}, using only A-Z, a-z, digits, _ and -")
        if names.count(path.stem) > 1:
            raise ValueError(f"two masters are called {path.stem}; rename one")
    return found


def _seeded(path: Path, seed: int) -> bytes:
    try:
        master = notebooks.read(path)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error
    lines = 0
    for cell in master.cells:
        if cell.cell_type == "markdown":
            _attach_pictures(cell, path)
        if notebooks.kind(cell) == "given":
            cell.source, count = notebooks.SEED_LINE.subn(f"TERM_SEED = {seed}", cell.source)
            lines += count
    if lines != 1:
        raise ValueError(
            f"{path} needs the line `TERM_SEED = 0` once, in a read-only code cell; "
            "start from template.ipynb"
        )
    return notebooks.as_bytes(master)


def _attach_pictures(cell: NotebookNode, master: Path) -> None:
    """Students get the notebook alone, so a picture in a file beside it has to move inside."""

    def attach(match: re.Match[str]) -> str:
        path = master.parent / unquote(match[2])
        kind = mimetypes.guess_type(path.name)[0]
        if kind not in notebooks.PICTURE_TYPES or not path.is_file():
            raise ValueError(f"{master} shows {match[2]}, but there is no picture at {path}")
        pictures = cell.setdefault("attachments", {})
        name = f"picture-{len(pictures)}{path.suffix}"
        pictures[name] = {kind: base64.b64encode(path.read_bytes()).decode()}
        return f"{match[1]}attachment:{name}"

    cell.source = LINKED_PICTURE.sub(attach, cell.source)


def _generate(name: str, source: bytes, db_url: str | None) -> bytes:
    """The student's copy, recorded in the gradebook if there is one.

    It is made in a scratch folder, because nbgrader deletes a release when it fails.
    """
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        write(root / "source" / name / f"{name}.ipynb", source)
        try:
            convert(
                GenerateAssignment,
                root,
                db_url or "sqlite://",
                name,
                GenerateAssignment={"no_database": not db_url},
                SaveCells={"enabled": bool(db_url)},
            )
        except ValueError as error:
            raise ValueError(f"cannot release {name}: {error}") from error
        blank = notebooks.read(root / "release" / name / f"{name}.ipynb")
    for cell in blank.cells:
        if marker := LEFT_OVER.search(cell.source):
            raise ValueError(
                f"cannot release {name}: nbgrader did not recognise `{marker[0].strip()}` in "
                f"cell {notebooks.grade_id(cell) or cell.id}; spell it as template.ipynb does"
            )
        if notebooks.kind(cell) == "check" and SEALED.match(cell.source):
            _seal(cell)
        # A model answer's pictures would outlast its text.
        pictures = cell.pop("attachments", {})
        if shown := {k: v for k, v in pictures.items() if k in unquote(cell.source)}:
            cell.attachments = shown
    return notebooks.as_bytes(blank)


def _seal(cell: NotebookNode) -> None:
    """Make the check a collapsed cell whose hints cannot be read before they are earned."""
    problem = notebooks.grade_id(cell).removesuffix("-check")
    cell.source = (
        f"# Run this cell to check `{problem}`.\n"
        "from mclearn.exercises.homework import run_sealed\n"
        f'run_sealed(globals(), "{seal(cell.source)}")'
    )
    cell.metadata.jupyter = {"source_hidden": True}
    cell.metadata.nbgrader.checksum = compute_checksum(cell)
