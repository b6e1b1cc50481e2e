"""Whether the graded work is certainly the attempt that counts."""

from typing import NamedTuple

from mclearn._homework.intake.attempts import contenders
from mclearn._homework.shared.course import Course, Entry
from mclearn._homework.shared.decisions import DECISIONS, Decisions
from mclearn._homework.shared.origin import platform

CHOOSE = f"type use beside one in {DECISIONS}"


class Doubt(NamedTuple):
    why: str  # and how to settle it
    attempts: list[Entry]


def attempt_in_doubt(course: Course, entry: Entry, decisions: Decisions) -> Doubt | None:
    attempts = course.attempts(entry.key)
    front = contenders(attempts, decisions)
    if not front:
        return None
    owner = decisions.on_attempt(entry, "belongs_to")
    to_move = [
        other
        for other in attempts
        if decisions.on_attempt(other, "belongs_to") != owner and not decisions.dropped(other)
    ]
    if to_move or not any(other is entry for other in front):
        due = (to_move or front)[0]
        download = course.download_of(due)
        return Doubt(f"by {DECISIONS}, {due.file} is due to be graded; grade {download}", [due])
    if any((e.automatic, e.written) != (entry.automatic, entry.written) for e in front):
        files = " or ".join(
            other.file + f" of {other.sent}" * bool(other.sent) for other in front
        )
        return Doubt(f"nothing tells whether {files} counts, and they differ; {CHOOSE}", front)
    if entry.stray and decisions.on(entry) != "use":
        return Doubt(
            f"{sent_astray(entry)}; type use or drop beside it in {DECISIONS}", [entry]
        )
    return None


def chosen_blindly(entry: Entry, decisions: Decisions) -> Doubt | None:
    """Format 2 took one of several files, in an unknown order, and kept no record of the rest."""
    several = entry.earlier and any(note.startswith("sent ") for note in entry.notes)
    unordered = platform(entry.account) in ("Moodle", "GitHub Classroom")
    if several and unordered and not entry.downloads and not decisions.on(entry):
        cure = f"grade its download again, or type use beside it in {DECISIONS}"
        return Doubt(f"it is one of several files, in an unknown order; {cure}", [entry])
    return None


def set_aside(course: Course, decisions: Decisions) -> list[Doubt]:
    """Work that holds up no mark, but that the instructor may want to count."""
    found = []
    for key, stands in course.entries.items():
        chosen = decisions.on_attempt(stands) == "use"
        for entry in course.others.get(key, []):
            since = chosen and entry.downloads[:1] > stands.downloads[:1]
            if (entry.stray or since) and not decisions.on(entry):
                why = (
                    sent_astray(entry)
                    if entry.stray
                    else "it came after the work that you chose"
                )
                cure = f"type use or drop beside it in {DECISIONS}"
                found.append(Doubt(f"{why}, so it replaces no mark; {cure}", [entry]))
    return found


def why_passed_over(course: Course, entry: Entry, decisions: Decisions) -> str:
    stands = course.entries.get(entry.key)
    if not stands or decisions.dropped(entry):
        return f"is dropped in {DECISIONS}"
    if decisions.on_attempt(stands) == "use":
        return f"{stands.file} stands, as {DECISIONS} says; move the word use to change that"
    if entry.stray:
        return f"{sent_astray(entry)}, so {stands.file} stands; to count it, see {DECISIONS}"
    why = "is untouched" if entry.untouched else "is older"
    return f"{why}, so {stands.file} stands\n  to grade it all the same, add --replace"


def sent_astray(entry: Entry) -> str:
    return f"it answers {entry.set}, but came in a download of {entry.stray}"


def write_decisions(course: Course, decisions: Decisions) -> None:
    doubts = set_aside(course, decisions)
    for _, entry in sorted(course.entries.items()):
        if doubt := attempt_in_doubt(course, entry, decisions) or chosen_blindly(
            entry, decisions
        ):
            doubts.append(doubt)
    decisions.write(
        [(entry, doubt.why) for doubt in doubts for entry in doubt.attempts], course.unplaced
    )
