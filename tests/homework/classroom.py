"""What the tests of the instructor's commands share."""

import argparse
import contextlib
import csv
import io
import os
import re
from pathlib import Path

from bs4 import BeautifulSoup

from mclearn._commands.homework import add_commands
from mclearn._homework.shared import notebooks

MASTERS = Path(__file__).parents[2] / "notebooks" / "homework"
SET = "hw01_mean"
DOT = (  # a PNG file of one pixel
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


def run(*words):
    parser = argparse.ArgumentParser()
    add_commands(parser.add_subparsers())
    args = parser.parse_args(map(str, words))
    with contextlib.redirect_stdout(io.StringIO()) as out:
        args.run(args)
    return out.getvalue()


def cell(notebook, name):
    return next(c for c in notebook.cells if notebooks.grade_id(c) == name)


def blank(course, name="template"):
    return notebooks.read(course / "release" / name / f"{name}.ipynb")


def solved(course, name=SET, typed="", **changes):
    """The release with the master's answers, or others. None deletes a cell."""
    notebook = blank(course, name)
    notebook.cells[1].source += typed
    for solution in notebooks.read(MASTERS / f"{name}.ipynb").cells:
        if notebooks.kind(solution) == "answer":
            cell(notebook, solution.id).source = solution.source
    for key, source in ({"explanation": "My reasons."} | changes).items():
        if source is None:
            notebook.cells.remove(cell(notebook, key))
        else:
            cell(notebook, key).source = source
    return notebook


def send(path, work, modified=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(work if isinstance(work, bytes) else notebooks.as_bytes(work))
    if modified is not None:
        os.utime(path, (modified, modified))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        delimiter = ";" if ";" in file.readline() else ","
        file.seek(0)
        return list(csv.DictReader(file, delimiter=delimiter))


def marks(course):
    return {row["student"]: row for row in table(course / "marks.csv")}


def sheet(course):
    return {row["student"]: row for row in table(course / "by_hand.csv")}


def type_in(course, student, encoding="utf-8", **cells):
    rows = table(course / "by_hand.csv")
    with (course / "by_hand.csv").open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, rows[0], delimiter=";")
        writer.writeheader()
        writer.writerows(row | cells if row["student"] == student else row for row in rows)


def decide(course, where, **cells):
    """Type into the one row of decisions.csv that has this in its file or name, or add a row."""
    rows = table(course / "decisions.csv")
    fitting = [row for row in rows if where and where in (row["file"] or row["student"])]
    assert len(fitting) == bool(where), rows
    for row in fitting:
        row |= cells
    columns = (course / "decisions.csv").read_text("utf-8-sig").splitlines()[0]
    with (course / "decisions.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, re.split("[,;]", columns), delimiter=";")
        writer.writeheader()
        writer.writerows(rows if where else [*rows, cells])


def export(course, text, *options, name="template", encoding="utf-8", file="in.csv"):
    """The gradebook with its column filled, and what the command said."""
    given, output = course.parent / file, course.parent / "out.csv"
    given.write_bytes(text.encode(encoding))
    said = run("export", course, given, "--set", name, "--output", output, *options)
    return output.read_bytes(), said


def soup(course, student):
    html = (course / marks(course)[student]["feedback"]).read_text(encoding="utf-8")
    return BeautifulSoup(html, "html.parser").body


def page(course, student):
    """The words of a feedback page."""
    return soup(course, student).get_text()
