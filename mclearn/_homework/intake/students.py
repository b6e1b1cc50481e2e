"""Give each attempt to a student of the course."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from mclearn._homework.intake.collect import Attempt
from mclearn._homework.intake.names import could_be_same
from mclearn._homework.shared.course import Course, Entry, digest
from mclearn._homework.shared.decisions import Decisions
from mclearn._homework.shared.origin import PER_ASSIGNMENT, PLAIN, platform


def student_id(name: str) -> str:
    """A name that is safe as a folder. The digest keeps apart names that differ by an accent."""
    plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall(r"[a-z0-9]+", plain))[:40] or "student"
    return f"{stem}-{digest(name.casefold().encode())[:6]}"


def identify(
    course: Course, attempts: list[Attempt], decisions: Decisions
) -> list[list[Attempt]]:
    """Give each notebook its student's id, and group them by student and set."""
    known = sorted(course.entries.values(), key=lambda entry: -entry.order)
    known += [entry for others in course.others.values() for entry in others]
    by_student = defaultdict(list)
    # Files that the course already knows by name go first, so that they keep their ids.
    files = {(entry.set, entry.file) for entry in known}
    usable = [attempt for attempt in attempts if attempt.notebook]
    for attempt in sorted(usable, key=lambda a: (a.entry.set, a.entry.file) not in files):
        entry = attempt.entry
        entry.id = _find_id(entry, known, decisions)
        if not entry.label:  # or the next file with any Name line would pass for this student's
            entry.label = next((e.label for e in known if e.key == entry.key), "")
        known = [entry, *(e for e in known if e.key != entry.key or e.work)]
        by_student[entry.key].append(attempt)

    moved = {attempt.entry.code: attempt.entry.key for attempt in usable}
    for key, entry in list(course.entries.items()):
        if moved.get(entry.code, key) != key and decisions.on_attempt(entry, "belongs_to"):
            del course.entries[key]
    for key, others in course.others.items():
        others[:] = [entry for entry in others if moved.get(entry.code, key) == key]
    for attempt in usable:
        if not decisions.on(attempt.entry, "belongs_to"):
            _note_namesakes(attempt.entry, known)
    return [theirs for _, theirs in sorted(by_student.items())]


def _find_id(entry: Entry, known: list[Entry], decisions: Decisions) -> str:
    taken = {other.id for other in known if other.set == entry.set}
    this_set = [
        other
        for other in known
        if other.set == entry.set
        and (other.account == entry.account or other.work in ("", entry.work))
        and _may_join(entry, other, known, decisions)
    ]
    for other in this_set:
        alike = labels_agree(entry, other) or entry.order == other.order
        if other.code == entry.code and alike:
            return other.id
        if other.work == entry.work and _was_misread(other.file, entry.file):
            other.account = entry.account
            return other.id
    # Format 1 recorded no `work`, and named some students otherwise.
    for other in this_set:
        same_file = not other.work and other.file == entry.file
        if same_file and (other.account == entry.account or _names_agree(entry, other)):
            return other.id
    for other in this_set:
        if other.account == entry.account and labels_agree(entry, other):
            return other.id

    system = platform(entry.account)
    candidates = [
        other.id
        for other in known
        if other.account == entry.account
        and (system not in PER_ASSIGNMENT or other.student == entry.student)
        and (system not in PLAIN or labels_agree(entry, other))
    ]
    first = entry.student if system == "name" else f"{entry.student} {entry.account}"
    fresh = [first, f"{first} {entry.label}", f"{first} {entry.label} {entry.file}"]
    everyone = {other.id for other in known}
    candidates += [name for name in map(student_id, fresh) if name not in everyone]
    candidates.append(student_id(f"{fresh[-1]} {entry.set} {entry.work}"))
    return next(name for name in candidates if name not in taken)


def _may_join(entry: Entry, other: Entry, known: list[Entry], decisions: Decisions) -> bool:
    """Work that is given to someone else leaves the sender's, who keeps the id and its marks."""
    theirs = (e for e in known if e.id == other.id and e.set == other.set)
    live = [e for e in theirs if not decisions.dropped(e)]
    owners = {decisions.on_attempt(e, "belongs_to") for e in live}
    owner = decisions.on_attempt(entry, "belongs_to")
    return owners <= {owner} or (not owner and "" in owners)


def _was_misread(old: str, new: str) -> bool:
    """Format 2 read the names in a zip from Windows as cp437."""
    return old != new and old == new.encode("cp850", "backslashreplace").decode("cp437")


def _names_agree(new: Entry, old: Entry) -> bool:
    return platform(new.account) != "name" or could_be_same(new.label, old.label)


def labels_agree(a: Entry, b: Entry) -> bool:
    if platform(a.account) == "name":
        return could_be_same(a.label, b.label)
    if platform(a.account) == "Canvas":
        # A surname may change. But "lee_2027_101_a" and "ek_2027_102_a" only look like Canvas.
        first, second = (re.sub(r"[\W_]", "", entry.label) for entry in (a, b))
        return first[-2:] == second[-2:] or first[:3] == second[:3] or not (first and second)
    return a.label == b.label or not (a.label and b.label)


def _note_namesakes(entry: Entry, known: list[Entry]) -> None:
    """A platform's ids tell its students apart. Anything less leaves a doubt."""
    for other in known:
        if other.set != entry.set or other.id == entry.id:
            continue
        systems = {platform(entry.account), platform(other.account)}
        told_apart = len(systems) == 1 and not systems & set(PLAIN)
        namesake = not told_apart and other.student.casefold() == entry.student.casefold()
        if namesake or other.account == entry.account:
            entry.notes.append(
                f"may be the same student as {other.student} ({other.file}); both are graded"
            )
            return


def left_over(unusable: list[Entry], graded: Iterable[Entry]) -> list[Entry]:
    """A student's other files become a note. One who sent only such files gets one row."""
    owners = defaultdict(list)
    for entry in graded:
        owners[entry.account].append(entry)
    refused: dict[str, Entry] = {}
    for entry in sorted(unusable, key=lambda e: (_is_paperwork(e), ".ipynb" not in e.file)):
        theirs = owners[entry.account] or [refused.setdefault(entry.account, entry)]
        for owner in theirs:
            if owner is entry:
                entry.id = student_id(entry.student)
            elif not _is_paperwork(entry):
                owner.notes.append(f"also sent {entry.file}, but {entry.notes[0]}")
    return list(refused.values())


def _is_paperwork(entry: Entry) -> bool:
    """A receipt, or the rest of a repository."""
    if platform(entry.account) == "GitHub Classroom":
        return ".ipynb" not in entry.file
    return bool(re.search(r"_attempt_[\d-]+\.txt$|/metadata\.yml$|(^|/)README\S*$", entry.file))
