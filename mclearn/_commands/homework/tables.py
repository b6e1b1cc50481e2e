"""CSV that survives a spreadsheet, in both directions.

nbgrader's own exporter quotes nothing, and writes a zero for work that it never saw.
"""

import codecs
import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path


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


def from_csv(path: Path, columns: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Each row that is not empty, with its number as a spreadsheet shows it."""
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise ValueError(f"{path} is not in UTF-8; save it again as CSV UTF-8") from error
    for delimiter in ",;\t":
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error:
            continue
        for start, row in enumerate(rows, 1):
            header = [name.strip().lower() for name in row]
            if set(columns) <= set(header):
                padding = [""] * len(header)
                return [
                    (number, dict(zip(header, map(str.strip, cells + padding), strict=False)))
                    for number, cells in enumerate(rows[start:], start + 1)
                    if "".join(cells).strip()
                ]
    raise ValueError(f"{path} has lost its header; it needs the columns {', '.join(columns)}")
