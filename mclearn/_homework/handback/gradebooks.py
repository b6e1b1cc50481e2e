"""A gradebook as a learning platform exports it: its students, and what it says of each cell."""

import re
from dataclasses import dataclass
from pathlib import Path

from mclearn._homework.shared.tables import Table

# The headings that tell a platform, the column with its ids, and the form of a mark's heading.
PLATFORMS = {
    "Brightspace": ([{"end-of-line indicator"}, {"orgdefinedid"}], "", r"(.+) Points Grade.*"),
    "Canvas": ([{"student", "id"}, {"lastname", "firstname", "id"}], "id", r"(.+) \(\d+\)"),
    "Blackboard": ([{"last name", "username"}], "username", r"(.+?) ?(?:\[.*\] ?)?\|\d+"),
    "Moodle": ([{"identifier"}], "identifier", r"(grade)"),
}
NAMES = [("student",), ("full name",), ("first name", "last name"), ("firstname", "lastname")]
NAMES += [("name",)]
OTHER_IDS = ["sis user id", "sis login id", "username", "student id", "orgdefinedid"]
OTHER_IDS += ["id number", "email", "email address"]

# Moodle translates its headings. In other languages than these, they are found by their place.
GERMAN = {
    "id": "identifier",
    "vollständiger name": "full name",
    "id-nummer": "id number",
    "e-mail-adresse": "email address",
    "gruppe": "group",
    "bewertung": "grade",
    "bestwertung": "maximum grade",
    "skala": "scale",
    "bewertung kann geändert werden": "grade can be changed",
}
GROUP = ("group", "groupe", "grupo", "gruppo", "groep", "grup", "grupp", "grupa")
NO = ("no", "nein", "non", "não", "nee", "nej", "nei", "nie", "ne", "ei", "ez", "нет")
PARTICIPANT = re.compile(r"(\D+?)\s*(\d+)")
WHOLE_COURSE = {"last downloaded from this course", "zuletzt aus diesem kurs geladen"}
WHOLE_COURSE |= {"course total (real)", "course total"}


@dataclass(frozen=True)
class Row:
    index: int
    account: str
    name: str
    other_ids: frozenset[str]
    group: str = ""  # on Moodle, if the assignment is for teams


class Gradebook:
    def __init__(self, path: Path) -> None:
        self.path = path
        for table in Table.readings(path):
            for top, cells in enumerate(table.rows[:20]):
                self.table, self.top = table, top
                self.headings = [cell.strip() for cell in cells]
                self.roles = [" ".join(heading.casefold().split()) for heading in cells]
                self.language = "English"
                self.platform = self._recognise()
                if self.platform:
                    self.rows = self._students()
                    return
        raise ValueError(
            f"{path} has no headings of a gradebook from {', '.join(PLATFORMS)}; use the CSV "
            "file just as the platform exported it"
        )

    def cell(self, index: int, column: int | str) -> str:
        if isinstance(column, str):
            if column not in self.roles:
                return ""
            column = self.roles.index(column)
        return "".join(self.table.rows[index][column : column + 1]).strip()

    def titles(self) -> dict[int, str]:
        """The columns of marks, each with its name less what the platform adds to it."""
        found = (re.fullmatch(PLATFORMS[self.platform][2], role, re.I) for role in self.roles)
        return {k: match[1] for k, match in enumerate(found) if match}

    def out_of(self, index: int, column: int) -> float | None:
        """The most points that the platform expects in this cell, if it says."""
        stated = re.findall(r"(?:Total Pts|MaxPoints): ?([\d.,]+)", self.headings[column])
        stated.append(self.cell(index, "maximum grade" if self.language else column + 1))
        for k in range(self.top + 1, min(self.top + 4, len(self.table.rows))):
            if "points possible" in (cell.strip().casefold() for cell in self.table.rows[k]):
                stated.append(self.cell(k, column))
        numbers = [text for text in stated if re.fullmatch(r"\d+([.,]\d+)?", text)]
        return float(numbers[0].replace(",", ".")) if numbers else None

    def is_scale(self, column: int) -> bool:
        """Where Moodle would give the maximum, it lists the steps of a scale, one to a line."""
        steps = self.cell(self.rows[0].index, column + 1)
        listed = not self.language and "\n" in steps
        return self.platform == "Moodle" and ("scale" in self.roles or listed)

    def is_locked(self, index: int, column: int) -> bool:
        places = ["grade can be changed"] if self.language else [column + 2, column + 3]
        return any(self.cell(index, place).casefold() in NO for place in places)

    def number(self, value: float) -> str:
        """Moodle reads a number in the site's language, however a spreadsheet saved the file."""
        if self.platform == "Moodle" and self.language:
            return f"{value:g}".replace(".", "," if self.language == "German" else ".")
        return self.table.number(value)

    def _recognise(self) -> str:
        if WHOLE_COURSE & set(self.roles):
            raise ValueError(
                f"{self.path} is Moodle's gradebook for the whole course; open the assignment, "
                'turn on "Offline grading worksheet" under its feedback types, and download that'
            )
        if {"id", "bewertung"} <= set(self.roles):
            self.language, self.roles = "German", [GERMAN.get(r, r) for r in self.roles]
        for platform, (signs, _, _) in PLATFORMS.items():
            if any(sign <= set(self.roles) for sign in signs):
                return platform
        below = [
            k for k in range(self.top + 1, len(self.table.rows)) if any(self.table.rows[k])
        ]
        firsts = [PARTICIPANT.fullmatch(self.cell(k, 0)) for k in below]
        words = {match and match[1] for match in firsts}
        named = sum(map(bool, self.headings)) > 2 and not PARTICIPANT.fullmatch(
            self.headings[0]
        )
        if not named or len(words) != 1 or None in words:
            return ""
        self.language = ""
        self.roles = ["identifier", "full name", *self.roles[2:]]
        self.roles = ["group" if role in GROUP else role for role in self.roles]
        return "Moodle"

    def _students(self) -> list[Row]:
        rows = []
        for k in range(self.top + 1, len(self.table.rows)):
            own_id = plain_id(self.cell(k, PLATFORMS[self.platform][1] or "no column"))
            others = {plain_id(self.cell(k, heading)) for heading in OTHER_IDS}
            group = ""
            if self.platform == "Moodle":
                others |= {own_id, *(c.casefold() for c in self.table.rows[k] if _is_email(c))}
                own_id, group = "".join(re.findall(r"\d+$", own_id)), self.cell(k, "group")
            names = (" ".join(self.cell(k, part) for part in parts).strip() for parts in NAMES)
            name = next(filter(None, names), "")
            # Canvas's "Points Possible" and "Muted" rows have no id.
            if own_id or (self.platform == "Brightspace" and (name or any(others))):
                account = f"{self.platform}:{own_id}"
                rows.append(Row(k, account, name, frozenset(others - {""}), group))
        if not rows:
            raise ValueError(
                f"{self.path} has the headings of {self.platform}, but no student with an id; "
                "export it again"
            )
        return rows


def plain_id(text: str) -> str:
    """Less Brightspace's "#", and the ".0" that a program adds when it takes it for a number."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text.strip().removeprefix("#").casefold())


def _is_email(text: str) -> bool:
    return bool(re.fullmatch(r"[^\s@]+@[^\s@]+", text))
