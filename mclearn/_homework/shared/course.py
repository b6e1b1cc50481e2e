"""A term's folder: a standard nbgrader course, and our own record of it in mclearn.json."""

import hashlib
import itertools
import json
import os
import re
import sysconfig
from dataclasses import asdict, dataclass, field
from pathlib import Path

from nbgrader.api import Gradebook

from mclearn._homework.shared.origin import Origin

# Every later release must open each format. Raise the number, and convert in `upgrade`.
FORMAT = 3
RECORD = "mclearn.json"


@dataclass
class Entry:
    """What became of one student's work on one set."""

    student: str
    id: str
    set: str
    file: str
    notes: list[str] = field(default_factory=list)  # about the file
    run_notes: list[str] = field(default_factory=list)  # about running it
    graded: str = ""  # a digest of what was graded, or empty if nothing was
    feedback: str = ""  # a digest of the feedback page, and of what it shows
    work: str = ""  # a digest of the notebook as it was sent
    earlier: list[str] = field(default_factory=list)  # in format 2, each replaced `work`
    untouched: bool = False
    modified: float = 0
    downloads: list[int] = field(default_factory=list)  # which of the course's held this work
    shown: list[int] = field(default_factory=list)  # the time and number of the last of them
    stray: str = ""  # the set that the rest of its download answers, if that is another
    tied: bool = False  # whether its own set was as common there, so it may not be astray
    automatic: float | None = None  # what its checks earned
    written: str = ""  # a digest of its answers to mark by hand
    # These six are as in an Origin.
    account: str = ""
    label: str = ""
    order: float = 0
    sent: str = ""
    late: bool = False
    returned_as: str = ""

    @property
    def key(self) -> str:
        return f"{self.set}/{self.id}"

    @property
    def code(self) -> str:
        """Names this attempt. The letter keeps a spreadsheet from taking it for a number."""
        return "a" + digest(self.set, self.account, self.work or self.file)[:10]

    def __str__(self) -> str:
        return f"{self.student} ({self.file})"

    def of(self, origin: Origin) -> "Entry":
        """A copy that belongs to this student."""
        facts = asdict(self) | asdict(origin)
        facts["student"] = facts.pop("name")
        return Entry(**facts)


@dataclass
class Course:
    root: Path
    seed: int
    reveal: str = "reasons"
    marks_digest: str = ""
    entries: dict[str, Entry] = field(default_factory=dict)  # by "set/id"
    others: dict[str, list[Entry]] = field(default_factory=dict)  # attempts that do not stand
    downloads: list[list[str]] = field(default_factory=list)  # the path and digest of each
    unplaced: dict[str, str] = field(
        default_factory=dict
    )  # why `export` found no row for a key
    identities: dict[str, str] = field(default_factory=dict)  # e-mail addresses, by id
    refused: dict[str, list[Entry]] = field(default_factory=dict)  # by download
    # What by_hand.csv showed as recorded, by "set/id/question", so that an edit there is seen.
    sheet: dict[str, list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.root = self.root.resolve()
        if set(str(self.root)) & set("[*?"):
            raise ValueError(
                f"nbgrader cannot use {self.root}; choose a path without [, * or ?"
            )

    @classmethod
    def open(cls, root: Path) -> "Course":
        path = root / RECORD
        if not path.is_file():
            raise ValueError(f"{root} is not a course; name the folder that `release` made")
        try:
            record = json.loads(path.read_bytes())
            version = record.pop("format")
            if version <= FORMAT:
                record["entries"] = {k: Entry(**e) for k, e in record["entries"].items()}
                for part in ("refused", "others"):
                    lists = record.get(part, {}).items()
                    record[part] = {k: [Entry(**e) for e in found] for k, found in lists}
                return cls(root, **record)
        except (json.JSONDecodeError, AttributeError, KeyError, TypeError) as error:
            raise ValueError(
                f"{path} is damaged ({error}); restore it from a backup"
            ) from error
        raise ValueError(
            f"{root} has format {version}, and this mclearn reads up to {FORMAT}; upgrade it"
        )

    def save(self) -> None:
        record = {"format": FORMAT} | asdict(self)
        del record["root"]  # so that the folder can be moved
        write(self.root / RECORD, json.dumps(record, indent=1).encode())

    def attempts(self, key: str) -> list[Entry]:
        """All that one student has sent for one set, with the work that stands first."""
        stands = [self.entries[key]] if key in self.entries else []
        return stands + self.others.get(key, [])

    def all_work(self) -> list[Entry]:
        lists = [self.entries.values(), *self.others.values(), *self.refused.values()]
        return [entry for entries in lists for entry in entries]

    def download_of(self, entry: Entry) -> str:
        """Where this work can be had. A newer download may have taken the same path."""
        paths = [path for path, _ in self.downloads]
        for number in reversed(entry.downloads):
            if paths[number] not in paths[number + 1 :]:
                return paths[number]
        return "a download that holds it, or drop it if you have none"

    def notebook(self, step: str, name: str, student: str = "") -> Path:
        """Where nbgrader keeps a set at a step, such as "source" or "submitted"."""
        return self.root / step / student / name / f"{name}.ipynb"

    def blank(self, name: str) -> Path:
        """Our own copy of a release, since the instructor may edit or move the other."""
        return self.root / "blanks" / f"{name}.ipynb"

    def sets(self) -> list[str]:
        return sorted(path.stem for path in (self.root / "blanks").glob("*.ipynb"))

    def find_set(self, name: str, argument: str = "--set") -> str:
        """A released set, by its name or the start of it, such as "hw02"."""
        found = [s for s in self.sets() if s == name] or [
            s for s in self.sets() if re.match(rf"{re.escape(name)}(?![^\W_])", s, re.I)
        ]
        if len(found) != 1:
            raise ValueError(
                f"{argument}={name!r} is not one set; use one of {', '.join(self.sets())}"
            )
        return found[0]

    def page(self, entry: Entry) -> Path:
        return self.notebook("feedback", entry.set, entry.id).with_suffix(".html")

    @property
    def db_url(self) -> str:
        return f"sqlite:///{self.root / 'gradebook.db'}"

    def gradebook(self) -> Gradebook:
        # To make a new one nbgrader runs `alembic`, which is on PATH only in an activated venv.
        path = os.environ.get("PATH", "")
        os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + path
        try:
            return Gradebook(self.db_url)
        finally:
            os.environ["PATH"] = path

    def back_up(self, path: Path) -> Path:
        """Copy a file to a name of its own under backups/."""
        inside = (
            path.relative_to(self.root) if path.is_relative_to(self.root) else Path(path.name)
        )
        stem = self.root / "backups" / inside.with_suffix("")
        names = (Path(f"{stem}.{k}{path.suffix}") for k in itertools.count(1))
        copy = next(name for name in names if not name.exists())
        write(copy, path.read_bytes())
        return copy


def write(path: Path, data: bytes) -> None:
    """Write a file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(data)
    try:
        partial.replace(path)
    except PermissionError as error:
        partial.unlink()
        raise OSError(f"cannot write {path}; close it in other programs, and rerun") from error


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
