"""CSV that survives a spreadsheet, in both directions.

nbgrader's own exporter quotes nothing, and writes a zero for work that it never saw.
"""

import codecs
import contextlib
import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

# By byte-order mark. Excel's plain "CSV" is cp1252; Latin-1 takes the few bytes that it lacks.
ENCODINGS = {
    codecs.BOM_UTF8: ["utf-8"],
    codecs.BOM_UTF16_LE: ["utf-16-le"],
    codecs.BOM_UTF16_BE: ["utf-16-be"],
    b"": ["utf-8", "cp1252", "latin-1"],
}


def to_csv(columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark for accents


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:g}"
    text = str(value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


class Table:
    """The cells of a CSV file, which can be written back with all but a few bytes as they were."""

    def __init__(self, text: str, delimiter: str, encoding: str, mark: bytes) -> None:
        self._delimiter, self._encoding, self._mark = delimiter, encoding, mark
        cell = re.compile(rf'((?:"(?:[^"]|"")*")?[^{delimiter}\r\n]*)({delimiter}|\r\n?|\n|\Z)')
        self._raw: list[list[str]] = [[]]
        self._ends: list[str] = []
        for raw, end in cell.findall(text):
            self._raw[-1].append(raw)
            if end != delimiter:
                self._ends.append(end)
                if not end:
                    break
                self._raw.append([])
        self.rows = [[_unquoted(raw) for raw in row] for row in self._raw]

    @classmethod
    def readings(cls, path: Path) -> Iterator["Table"]:
        """The file as read with each delimiter. The caller knows which headings to expect."""
        data = path.read_bytes()
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ValueError(f"{path} is a spreadsheet's own file; save it as CSV")
        mark = next(mark for mark in ENCODINGS if data.startswith(mark))
        for encoding in ENCODINGS[mark]:
            with contextlib.suppress(UnicodeDecodeError):
                text = data[len(mark) :].decode(encoding)
                break
        else:
            raise ValueError(f"{path} is not whole {encoding} text; save it again as CSV UTF-8")
        return (cls(text, delimiter, encoding, mark) for delimiter in ",;\t")

    def number(self, value: float) -> str:
        """Semicolons go with a decimal comma, unless the file's own numbers say otherwise."""
        marks = [
            m[1] for row in self.rows for c in row if (m := re.fullmatch(r"\d+([.,])\d+", c))
        ]
        comma = marks.count(",") > marks.count(".") if marks else self._delimiter == ";"
        return f"{value:g}".replace(".", "," if comma else ".")

    def with_column(self, column: int, texts: Mapping[int, str]) -> bytes:
        """The file, with this column's cell replaced in each of the rows numbered in `texts`."""
        rows = [list(row) for row in self._raw]
        for index, text in texts.items():
            row = rows[index]
            row += [""] * (column + 1 - len(row))
            quoted = row[column].startswith('"') or self._delimiter in text
            row[column] = f'"{text}"' if quoted else text
        lines = (
            self._delimiter.join(row) + end for row, end in zip(rows, self._ends, strict=True)
        )
        return self._mark + "".join(lines).encode(self._encoding)


def as_number(text: str) -> float:
    """With either decimal mark. Anything else is NaN, which equals no number."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan


def _unquoted(raw: str) -> str:
    match = re.fullmatch(r'"(.*)"\s*', raw, re.S)
    return match[1].replace('""', '"') if match else raw


def _tidy(cell: str) -> str:
    return unicodedata.normalize("NFC", cell.strip())


def from_csv(path: Path, columns: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row that is not empty, with its number as a spreadsheet shows it."""
    for table in Table.readings(path):
        for start, row in enumerate(table.rows, 1):
            header = [name.strip().lower() for name in row]
            header = [
                n.replace(" ", "_") if n.replace(" ", "_") in columns else n for n in header
            ]
            if set(columns) <= set(header):
                padding = [""] * len(header)
                return [
                    (number, dict(zip(header, map(_tidy, cells + padding), strict=False)))
                    for number, cells in enumerate(table.rows[start:], start + 1)
                    if "".join(cells).strip()
                ]
    raise ValueError(f"{path} has lost its header; it needs the columns {', '.join(columns)}")
