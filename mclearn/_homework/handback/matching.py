"""Which rows of a gradebook a piece of work belongs to."""

import re
import unicodedata
from typing import NamedTuple

from mclearn._homework.handback.gradebooks import Gradebook, Row, plain_id
from mclearn._homework.intake.download import clean_text
from mclearn._homework.intake.layouts import MOODLE
from mclearn._homework.intake.names import could_be_same
from mclearn._homework.shared.course import Course, Entry
from mclearn._homework.shared.decisions import DECISIONS, Decisions
from mclearn._homework.shared.origin import PER_ASSIGNMENT, PLAIN, platform

LOST_IN_MOODLE = re.compile(r"""[&<>"`|':\\/]""")  # from the names of its folders


class Match(NamedTuple):
    """With no `rows`, `remark` says why. `team` has the rows that share the mark."""

    rows: list[Row]
    remark: str = ""
    team: tuple[Row, ...] = ()


def match(course: Course, entry: Entry, book: Gradebook, decisions: Decisions) -> Match:
    found = _by_evidence(entry, book)
    owners = decisions.on(entry, "belongs_to")
    if not owners:
        return found
    rows = []
    for owner in filter(None, map(str.strip, owners.split(";"))):
        fitting = _called(owner, book) or _called(_outside_name(course, owner), book)
        if len(fitting) != 1:
            return Match([], f"{len(fitting) or 'no'} rows fit belongs_to={owner!r}")
        rows += fitting
    by_name_alone = platform(entry.account) == "Moodle" and not decisions.for_this_set(entry)
    if by_name_alone and not set(found.rows) <= set(rows):
        return Match(
            [], f"{DECISIONS} gives this name to {owners}, but Moodle's number does not"
        )
    return Match(rows)


def _called(who: str, book: Gradebook) -> list[Row]:
    own_id = plain_id(who)
    return [
        row
        for row in book.rows
        if own_id in row.other_ids or row.account == f"{book.platform}:{own_id}"
    ] or [row for row in book.rows if _same_name(row.name, who)]


def _outside_name(course: Course, own_id: str) -> str:
    """What a gradebook may call the student who has this id in the course."""
    for entry in course.entries.values():
        if entry.id == own_id:
            system, _, account = entry.account.partition(":")
            lasting = system not in (*PLAIN, *PER_ASSIGNMENT, "Brightspace")
            return course.identities.get(own_id) or (account if lasting else entry.student)
    return ""


def _by_evidence(entry: Entry, book: Gradebook) -> Match:
    system, _, own_id = entry.account.partition(":")
    if system in ("file", "Canvas anonymous"):
        return Match([], "the file does not say whose it is")
    if system == book.platform == "Moodle":
        return _on_moodle(entry, book)

    if system == book.platform != "Brightspace":  # whose downloads and gradebooks share no id
        rows, how = [row for row in book.rows if row.account == entry.account], "id"
    else:
        ids = {own_id.casefold()} if system in ("name", "Gradescope", "Blackboard") else set()
        ids |= {entry.label.casefold()} if system == "Gradescope" else set()
        rows, how = [row for row in book.rows if ids & row.other_ids], "id"
        if not rows:
            rows, how = [r for r in book.rows if _same_name(r.name, entry.student)], "name"
    if len(rows) != 1:
        return Match([], f"{len(rows) or 'no'} rows fit by {how}")

    name = rows[0].name
    other_name_line = system == "name" and not could_be_same(name, entry.label)
    if other_name_line and any(_same_name(row.name, entry.label) for row in book.rows):
        return Match([], f"its path says {name}, but its Name line says {entry.label}")
    if system == "Canvas" and how == "id" and not _in_canvas_name(name, entry.label):
        return Match(
            rows,
            f"if this is a team's work, only the row of its sender, {name}, is filled; list "
            f"all its members under belongs_to in {DECISIONS}",
        )
    return Match(rows, f"matched by name, to {name}" if how == "name" else "")


def _on_moodle(entry: Entry, book: Gradebook) -> Match:
    """A folder's number may be a team's, or from another assignment, so the name must agree."""
    found = MOODLE.match(entry.returned_as)
    folder = found["name"] if found else entry.student
    teams = {row.group for row in book.rows if row.group and _as_folder(row.group, folder)}
    if len(teams) > 1:
        return Match([], f"{len(teams)} groups have this name")
    if teams:
        return Match([row for row in book.rows if row.group in teams])

    rows = [row for row in book.rows if row.account == entry.account]
    for row in rows if len(rows) == 1 else ():
        anonymous = _letters(book.cell(row.index, "identifier")).rstrip("0123456789")
        blind = _letters(folder) and anonymous.startswith(_letters(folder))
        blind = blind and len(_letters(folder)) >= len(anonymous) - 2  # "Teilnehmer/in"
        older_team = row.group and any(
            _as_folder(f"{row.group}-{name}", folder) for name in (row.name, anonymous)
        )
        if older_team:
            return Match([row], team=tuple(r for r in book.rows if r.group == row.group))
        if blind or _same_name(row.name, folder):
            return Match([row])
    return Match(
        [],
        "no one row has both its number and its name (is this the worksheet of this assignment?)",
    )


def _as_folder(name: str, folder: str) -> bool:
    def plain(text: str) -> list[str]:
        return LOST_IN_MOODLE.sub("", clean_text(text)).replace("_", " ").casefold().split()

    return plain(name) == plain(folder)


def _same_name(a: str, b: str) -> bool:
    """True for "O'Brien, Sean" and "sean obrien"."""

    def words(name: str) -> list[str]:
        return sorted(re.findall(r"[^\W_]+", re.sub("['’`]", "", clean_text(name).casefold())))

    return bool(words(a)) and (words(a) == words(b) or _letters(a) == _letters(b))


def _letters(text: str) -> str:
    return "".join(re.findall(r"[^\W_]", clean_text(text).casefold()))


def _in_canvas_name(name: str, label: str) -> bool:
    """Canvas runs a name's words together, and may leave out what is not ASCII."""

    def ascii_only(text: str) -> str:
        return re.sub("[^a-z]", "", text.casefold())

    forms = (name, unicodedata.normalize("NFKD", name))
    words = [ascii_only(word) for form in forms for word in form.split()]
    return not ascii_only(label) or any(word and word in ascii_only(label) for word in words)
