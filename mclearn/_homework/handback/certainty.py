"""The rule: a mark is written only when the student, the attempt and the column are certain.

Otherwise it is left out, and the reason says how to settle it.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from mclearn._homework.handback.gradebooks import Gradebook, Row
from mclearn._homework.handback.matching import match
from mclearn._homework.intake.students import labels_agree
from mclearn._homework.marking import doubts
from mclearn._homework.marking.marks import totals
from mclearn._homework.shared.course import Course, Entry
from mclearn._homework.shared.decisions import DECISIONS, Decisions
from mclearn._homework.shared.tables import as_number

EXCUSED = ("ex", "excused", "exempt")
NAME_THE_OWNER = f"type the student's id, e-mail or name under belongs_to in {DECISIONS}"


@dataclass
class Outcome:
    marks: dict[Row, tuple[Entry, float]] = field(default_factory=dict)
    claimed: set[Row] = field(default_factory=set)
    unplaced: dict[str, str] = field(default_factory=dict)  # by the entry's key
    left: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def leave(self, entry: Entry, why: str, *, unplaced: bool = False) -> None:
        self.left.append(f"{entry}: {why}")
        if unplaced:
            self.unplaced[entry.key] = f"{entry.file}: {why}"


def certain_marks(
    course: Course, entries: list[Entry], book: Gradebook, column: int, decisions: Decisions
) -> Outcome:
    outcome, marks = Outcome(), totals(course, entries)
    all_claims = _claims(course, entries, book, decisions, outcome)
    outcome.claimed = set(all_claims)
    for row, claims in _uncontested(all_claims, marks, decisions, outcome).items():
        entry = claims[0]
        total, out_of = marks[entry.id]
        old, most = book.cell(row.index, column), book.out_of(row.index, column)
        found = (doubts.bars_export(course, e, decisions) for e in claims)
        if doubt := next(filter(None, found), None):
            outcome.leave(entry, doubt.why)
        elif total is None:
            outcome.leave(entry, "still needs marking" if entry.graded else "not graded")
        elif old.casefold() in EXCUSED:
            outcome.leave(entry, "excused in the gradebook")
        elif book.platform == "Moodle" and book.is_locked(row.index, column):
            outcome.leave(
                entry, f"the grade of {row.name or row.account} is locked; unlock it in Moodle"
            )
        elif book.platform == "Moodle" and most is not None and total > most:
            outcome.leave(
                entry, f"Moodle would skip {total:g}; raise its maximum grade from {most:g}"
            )
        else:
            outcome.marks[row] = entry, total
            if most not in (None, out_of):
                outcome.remarks.append(
                    f"The column is out of {most:g}, but {entry.set} is out of {out_of:g}."
                )
            if old and as_number(old) != total:
                outcome.remarks.append(f"{entry}: {old} became {book.number(total)}")
            outcome.remarks += [
                f"{entry}: {note}"
                for note in entry.notes
                if re.match(r"also sent .*\.ipynb", note)
            ]
            if row.group:
                outcome.remarks.append(
                    f"Teams are the same in every assignment: is this the worksheet of {entry.set}?"
                )
            if entry.late:
                outcome.remarks.append(f"{entry}: late; no penalty is taken")
    return outcome


def _uncontested(
    claims: dict[Row, list[Entry]],
    marks: dict[str, tuple[Any, Any]],
    decisions: Decisions,
    outcome: Outcome,
) -> dict[Row, list[Entry]]:
    """A team's members may each have a copy of its work, and that is no contest."""
    chosen, contested = {}, set()
    for row, entries in claims.items():
        chosen[row] = [e for e in entries if decisions.on(e) == "use"] or entries
        outcome.remarks += [
            f"{e}: fits the same row as {chosen[row][0].file}, which {DECISIONS} says to use"
            for e in entries
            if e not in chosen[row]
        ]
        if len({(e.work or e.id, marks[e.id][0]) for e in chosen[row]}) > 1:
            why = f"other work fits the same row; type use, drop or belongs_to in {DECISIONS}"
            for entry in chosen[row]:
                outcome.leave(entry, why, unplaced=True)
                contested.add(entry.id)
    return {row: entries for row, entries in chosen.items() if entries[0].id not in contested}


def _claims(
    course: Course,
    entries: list[Entry],
    book: Gradebook,
    decisions: Decisions,
    outcome: Outcome,
) -> dict[Row, list[Entry]]:
    """The work that fits each row. A student's own comes before a teammate's."""
    own, shared, dropped = defaultdict(list), defaultdict(list), set()
    for entry in entries:
        doubt = doubts.attempt_in_doubt(course, entry, decisions)
        if _has_later_twin(entry, entries, decisions):
            continue
        found = match(course, entry, book, decisions)
        if decisions.dropped(entry) and not doubt:
            outcome.leave(entry, f"dropped in {DECISIONS}")
            dropped.update(found.rows)
            continue
        if doubt and entry.stray:  # it must not hold up work that was sent to the right place
            outcome.leave(entry, doubt.why)
            continue
        if not found.rows:
            outcome.leave(entry, f"{found.remark}; {NAME_THE_OWNER}", unplaced=True)
        elif found.remark:
            outcome.remarks.append(f"{entry}: {found.remark}")
        for row in found.rows:
            own[row].append(entry)
        for row in found.team:
            shared[row].append(entry)
    return {row: team for row, team in shared.items() if row not in dropped} | own


def _has_later_twin(entry: Entry, entries: list[Entry], decisions: Decisions) -> bool:
    """Older formats made a new student of a second attempt, or of a new surname."""

    def undecided(e: Entry) -> bool:
        return not (e.stray or decisions.on(e) or decisions.on_attempt(e, "belongs_to"))

    return undecided(entry) and any(
        other.account == entry.account
        and other.order > entry.order
        and labels_agree(entry, other)
        and undecided(other)
        for other in entries
    )
