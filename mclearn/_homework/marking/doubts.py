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
    live = [other for other in attempts if not decisions.dropped(other)]
    owners = {decisions.on_attempt(other, "belongs_to") for other in live}
    if len(owners) > 1:
        given_away = next(e for e in live if decisions.on_attempt(e, "belongs_to"))
        return _due(course, given_away)
    if not any(other is entry for other in front):
        return _due(course, front[0])
    if any((e.automatic, e.written) != (entry.automatic, entry.written) for e in front):
        files = " or ".join(
            other.file + f" of {other.sent}" * bool(other.sent) for other in front
        )
        return Doubt(f"nothing tells whether {files} counts, and they differ; {CHOOSE}", front)
    if decisions.on(entry) == "use":
        return None
    if later := _unreadable_since(course, entry, decisions):
        cure = f"grade a sound copy, or type drop beside it in {DECISIONS}"
        return Doubt(f"{later.file} came later, but {later.notes[0]}; {cure}", [later])
    if entry.stray and not entry.tied:
        return Doubt(
            f"{sent_astray(entry)}; type use or drop beside it in {DECISIONS}", [entry]
        )
    return None


def _due(course: Course, entry: Entry) -> Doubt:
    where = course.download_of(entry)
    return Doubt(f"by {DECISIONS}, {entry.file} is due to be graded; grade {where}", [entry])


def _unreadable_since(course: Course, entry: Entry, decisions: Decisions) -> Entry | None:
    """A later file of this student's that could not be graded, and may be meant for this set."""
    for other in (e for refused in course.refused.values() for e in refused):
        if other.account == entry.account and other.downloads and not decisions.dropped(other):
            theirs = (e for e in course.entries.values() if e.account == entry.account)
            earlier = [e for e in theirs if (e.order, e.shown) < (other.order, other.shown)]
            last = max(earlier, key=lambda e: (e.order, e.shown), default=None)
            meant = other.stray == entry.set if other.stray else last is entry
            if meant and any(e is entry for e in earlier):
                return other
    return None


def never_graded(course: Course, decisions: Decisions) -> list[Doubt]:
    """Work of students who have none that stands, as after a drop is taken back."""
    waiting = (others for key, others in course.others.items() if key not in course.entries)
    return [_due(course, front[0]) for e in waiting if (front := contenders(e, decisions))]


def bars_export(course: Course, entry: Entry, decisions: Decisions) -> Doubt | None:
    return attempt_in_doubt(course, entry, decisions) or _chosen_blindly(entry, decisions)


def _chosen_blindly(entry: Entry, decisions: Decisions) -> Doubt | None:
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
                cure = f"in {DECISIONS}, drop it or {'move' if chosen else 'give'} use to it"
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
    doubts = set_aside(course, decisions) + never_graded(course, decisions)
    for _, entry in sorted(course.entries.items()):
        if doubt := bars_export(course, entry, decisions):
            doubts.append(doubt)
    decisions.write(
        [(entry, doubt.why) for doubt in doubts for entry in doubt.attempts], course.unplaced
    )
