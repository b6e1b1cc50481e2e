"""Time `mclearn grade` on a class of correct answers, beside plain `nbgrader autograde`."""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

from mclearn._homework.shared import notebooks

SET = "hw02_probability"
MASTER = Path(__file__).parents[1] / "notebooks" / "homework" / f"{SET}.ipynb"


def timed(folder: Path, *words: str) -> float:
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    start = time.perf_counter()
    command = [sys.executable, "-m", *words]
    subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, check=True, capture_output=True
    )
    return time.perf_counter() - start


def measure(root: Path, count: int) -> None:
    timed(root, "mclearn", "release", "course", "--seed", "1", "--masters", str(MASTER))
    work = notebooks.read(root / "course" / "release" / SET / MASTER.name)
    for cell, solved in zip(work.cells, notebooks.read(MASTER).cells, strict=True):
        if notebooks.kind(cell) in ("answer", "written"):
            cell.source = solved.source
    for copy in ("plain", "one job"):
        shutil.copytree(root / "course", root / copy)
    for k in range(count):
        for folder in (
            root / "inbox" / f"student{k}",
            root / "plain/submitted" / f"s{k}" / SET,
        ):
            folder.mkdir(parents=True)
            (folder / MASTER.name).write_bytes(notebooks.as_bytes(work))

    seconds = {"mclearn grade": timed(root, "mclearn", "grade", "course", "inbox")}
    with (root / "course" / "marks.csv").open(encoding="utf-8-sig") as file:
        assert [row["automatic"] for row in csv.DictReader(file)] == ["16"] * count
    if count <= 20:
        seconds["with --jobs 1"] = timed(
            root, "mclearn", "grade", "one job", "inbox", "--jobs", "1"
        )
    seconds["nbgrader autograde"] = timed(root / "plain", "nbgrader", "autograde", SET)
    for name, total in seconds.items():
        print(
            f"{count:4} submissions, {name:20}{total:7.1f} s, {total / count:.2f} s each",
            flush=True,
        )


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or (20, 200)):
        with tempfile.TemporaryDirectory() as scratch:
            measure(Path(scratch), size)
