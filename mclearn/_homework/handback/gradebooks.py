"""A gradebook as a learning platform exports it: its students, and its columns of marks."""

import re
from dataclasses import dataclass
from pathlib import Path

from mclearn._homework.shared.tables import Table

# The headings that tell a platform, the column with its ids, and the form of a mark's heading.
PLATFORMS = {
    "Brightspace": ({"end-of-line indicator"}, "", r".+ Points Grade.*"),
    "Canvas": ({"student", "id"}, "id", r".+ \(\d+\)"),
    "Blackboard": ({"last name", "username"}, "username", r".+\|\d+"),
    "Moodle": ({"identifier"}, "identifier", r"Grade"),
}
NAMES = [("student",), ("full name",), ("first name", "last name"), ("name",)]
OTHER_IDS = ["sis user id", "sis login id", "username", "student id", "orgdefinedid"]
OTHER_IDS += ["id number", "email", "email address"]
PARTICIPANT = re.compile(r"(\D+?)\s*(\d+)")


@dataclass(frozen=True)
class Row:
    index: int
    account: str
    name: str
    other_ids: frozenset[str]


class Gradebook:
    def __init__(self, path: Path) -> None:
        self.path = path
        for table in Table.readings(path):
            for top, cells in enumerate(table.rows[:20]):
                self.table, self.top = table, top
                self.headings = [cell.strip() for cell in cells]
                self._lower = [heading.casefold() for heading in self.headings]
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
            if column not in self._lower:
                return ""
            column = self._lower.index(column)
        return "".join(self.table.rows[index][column : column + 1]).strip()

    def column(self, heading: str | None, name: str) -> int:
        """The column with this `heading`, or else the one that is plainly for the set `name`."""
        form = PLATFORMS[self.platform][2]
        marks = [k for k, text in enumerate(self.headings) if re.fullmatch(form, text, re.I)]
        if heading is None:
            wanted = _number(name)
            found = [k for k in marks if name.casefold() in self._lower[k]]
            found = found or [
                k for k in marks if wanted and _number(self.headings[k]) == wanted
            ]
            if (
                not found
                and len(marks) == 1
                and not (wanted and _number(self.headings[marks[0]]))
            ):
                found = marks
        else:
            text = heading.strip().casefold()
            found = [k for k, lower in enumerate(self._lower) if lower == text]
            found = found or [
                k for k in marks if re.match(rf"{re.escape(text)}\b", self._lower[k])
            ]
        if len(found) != 1:
            choices = ", ".join(
                repr(self.headings[k]) for k in marks or range(len(self.headings))
            )
            problem = f"--column={heading!r} fits" if heading else f"{name} could go in"
            raise ValueError(
                f"{problem} {len(found) or 'none'} of the columns of {self.path}; "
                f"give --column one of {choices}"
            )
        kept = {"id", "identifier", "end-of-line indicator", *OTHER_IDS, *sum(NAMES, ())}
        if self._lower[found[0]] in kept or found[0] == 0:
            raise ValueError(
                f"--column={heading!r} says who a student is; name a column of marks"
            )
        return found[0]

    def out_of(self, index: int, column: int) -> float | None:
        """The most points that the platform expects in this cell, if it says."""
        stated = re.findall(r"(?:Total Pts|MaxPoints): ?([\d.,]+)", self.headings[column])
        stated.append(self.cell(index, "maximum grade"))
        for k in range(self.top + 1, min(self.top + 4, len(self.table.rows))):
            if self.cell(k, 0).casefold() == "points possible":
                stated.append(self.cell(k, column))
        numbers = [text for text in stated if re.fullmatch(r"\d+([.,]\d+)?", text)]
        return float(numbers[0].replace(",", ".")) if numbers else None

    def _recognise(self) -> str:
        if "orgdefinedid" in self._lower:  # its last column is easily lost in a spreadsheet
            return "Brightspace"
        for platform, (signs, _, _) in PLATFORMS.items():
            if signs <= set(self._lower):
                return platform
        # Moodle's headings follow the site's language, but its first column keeps its form.
        firsts = [
            row[0].strip() for row in self.table.rows[self.top + 1 :] if "".join(row).strip()
        ]
        words = {match and match[1] for match in map(PARTICIPANT.fullmatch, firsts)}
        named = sum(map(bool, self.headings)) > 2 and not PARTICIPANT.fullmatch(
            self.headings[0]
        )
        return "Moodle" if named and len(words) == 1 and None not in words else ""

    def _students(self) -> list[Row]:
        rows = []
        for k in range(self.top + 1, len(self.table.rows)):
            own_id = self.cell(k, PLATFORMS[self.platform][1] or "no column").casefold()
            if self.platform == "Moodle":
                own_id = "".join(re.findall(r"\d+$", self.cell(k, 0)))
            names = (" ".join(self.cell(k, part) for part in parts).strip() for parts in NAMES)
            name = next(filter(None, names), "")
            others = {
                self.cell(k, heading).removeprefix("#").casefold() for heading in OTHER_IDS
            }
            # Canvas's "Points Possible" and "Muted" rows have no id.
            if own_id or (self.platform == "Brightspace" and (name or any(others))):
                rows.append(Row(k, f"{self.platform}:{own_id}", name, frozenset(others - {""})))
        return rows


def _number(text: str) -> str:
    """2 for "hw02_probability" and for "Homework 2"."""
    return "".join(re.findall(r"(?i)\b(?:hw|homework|problem set)[ _#-]*0*(\d+)", text)[:1])
