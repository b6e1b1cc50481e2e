"""Which of a student's attempts at a set counts. Where the evidence ends, several may."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mclearn._homework.intake.collect import Attempt
from mclearn._homework.shared.course import Course, Entry
from mclearn._homework.shared.decisions import Decisions
from mclearn._homework.shared.origin import PLAIN, platform

COPYING = 60  # seconds: files this close in time may only have been copied together
# Their downloads hold just the active work, and a student can go back to an older attempt.
ACTIVE_ONLY = ("Gradescope", "Moodle", "GitHub Classroom")


class Choice(NamedTuple):
    """What to grade of one student's files: the work that stands, and any that might."""

    stands: Attempt | None
    rivals: list[Attempt]
    before: Entry | None
    passed_over: list[Attempt]


def note_strays(attempts: Sequence[Attempt]) -> None:
    """A platform's download is of one assignment, so work on another set was sent astray.

    A file that cannot be read is told which set it was probably meant for.
    """
    batches = defaultdict(list)
    for attempt in attempts:
        if platform(attempt.entry.account) not in PLAIN:
            batches[platform(attempt.entry.account), attempt.folder].append(attempt.entry)
    for batch in batches.values():
        counts = Counter(name for name, _ in {(e.set, e.account) for e in batch if e.set})
        senders = len({entry.account for entry in batch if entry.set})
        for entry in batch:
            rest, most = next(
                (pair for pair in counts.most_common() if pair[0] != entry.set), ("", 0)
            )
            if counts[entry.set] <= most:
                entry.stray = rest
                entry.tied = counts[entry.set] == most or counts[entry.set] > senders / 2


def choose(
    course: Course, theirs: Sequence[Attempt], decisions: Decisions, replace: bool
) -> Choice:
    """Enter one student's attempts at one set in the course."""
    key = theirs[0].entry.key
    before = course.entries.get(key)
    known = {entry.code: entry for entry in course.attempts(key)}
    here: dict[str, Attempt] = {}
    for attempt in sorted(theirs, key=lambda a: _likelihood(a.entry)):
        entry = attempt.entry
        if before and not before.work and before.file == entry.file:  # format 1 kept no `work`
            known.pop(before.code, None)
            before.work = entry.work
        attempt.entry = known[entry.code] = _merged(entry, known.get(entry.code))
        here[entry.code] = attempt

    if replace and (offered := [a.entry for a in here.values() if not a.entry.stray]):
        known = {
            code: entry
            for code, entry in known.items()
            if code in here
            or decisions.on_attempt(entry)
            or all(_outranks(mine, entry) for mine in offered)
        }
    owner = decisions.on_attempt(theirs[0].entry, "belongs_to")
    own = [e for e in known.values() if decisions.on_attempt(e, "belongs_to") == owner]
    front = contenders(own, decisions)
    at_hand = [entry for entry in front if entry.code in here]
    stands = known.get(before.code) if before else None
    if at_hand and not any(entry is stands for entry in front):
        stands = max(at_hand, key=_likelihood)
    if stands:
        course.entries[key] = stands
    course.others[key] = [entry for entry in known.values() if entry is not stands]

    graded = next((a for a in here.values() if a.entry is stands), None)
    if graded and len(theirs) > 1:
        files = sorted({a.file + " (untouched)" * a.entry.untouched for a in theirs})
        files = [file for file in files if not file.startswith(graded.entry.file)]
        graded.entry.notes.append(
            f"sent {len(theirs)} files; graded this one, and not {', '.join(files)}"
        )
    rivals = [here[entry.code] for entry in at_hand if entry is not stands]
    passed_over = [] if graded else [a for a in here.values() if a not in rivals]
    return Choice(graded, rivals, before, passed_over)


def contenders(attempts: Sequence[Entry], decisions: Decisions) -> list[Entry]:
    """The attempt that the instructor chose, or else all that no other is known to outrank."""
    live = [entry for entry in attempts if not decisions.dropped(entry)]
    used = [entry for entry in live if decisions.on_attempt(entry) == "use"]
    if len(used) > 1:
        raise ValueError(
            f"{decisions.path} says to use both {used[0].file} and {used[1].file}; keep one"
        )
    unbeaten = [b for b in live if not any(_outranks(a, b) for a in live if a is not b)]
    return used or unbeaten or live


def _outranks(a: Entry, b: Entry) -> bool:
    if a.stray or b.stray:
        return not a.stray
    if a.untouched != b.untouched:
        return b.untouched
    system = platform(a.account)
    if system in ACTIVE_ONLY and b.shown > a.shown:
        return False
    if a.order and b.order and a.order != b.order:
        return a.order > b.order
    if set(a.downloads) & set(b.downloads):
        # In a platform's download, a file's time is that of the download.
        return system in PLAIN and a.modified > b.modified + COPYING
    if b.work in a.earlier or a.work in b.earlier:
        return b.work in a.earlier
    return (int(a.modified), a.downloads[:1]) > (int(b.modified), b.downloads[:1])


def _likelihood(entry: Entry) -> tuple[object, ...]:
    """Only for which of equals to grade first: "(1)" tends to mark a later copy."""
    return entry.order, int(entry.modified), len(entry.file), entry.file


def _merged(new: Entry, old: Entry | None) -> Entry:
    """The same work, seen again. Its first time is kept, since copying resets times."""
    if not old:
        return new
    if old.downloads and not old.stray and (new.stray or new.order < old.order):
        old.notes = new.notes
        return old
    new.modified, new.earlier = old.modified, old.earlier
    if old.stray and new.order == old.order:  # the same upload, whatever comes with it now
        new.stray, new.tied = old.stray, old.tied and (new.tied or not new.stray)
    new.shown = old.shown if new.downloads[0] in old.downloads else max(old.shown, new.shown)
    new.downloads = sorted({*old.downloads, *new.downloads})
    new.graded, new.feedback, new.run_notes = old.graded, old.feedback, old.run_notes
    new.automatic = old.automatic
    return new
