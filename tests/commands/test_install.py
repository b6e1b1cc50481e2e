"""The `mclearn` command, and the wheel that carries the lessons."""

import errno
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from carry_over import carry_over
from mclearn._commands.main import main
from refresh import LESSONS

ROOT = Path(__file__).parents[2]


def test_copy_keeps_what_is_there_and_says_so(tmp_path, capsys):
    folder = tmp_path / "cours d'été" / "my work"
    main(["copy", str(folder)])
    mine, deleted = folder / LESSONS[1].name, folder / LESSONS[2].name
    mine.write_text("my answers")
    deleted.unlink()
    capsys.readouterr()

    main(["copy", str(folder)])
    said = capsys.readouterr().out
    assert mine.read_text() == "my answers"
    assert deleted.read_bytes() == LESSONS[2].read_bytes()
    assert "Copied 1 of" in said and mine.name in said and deleted.name not in said


def test_a_file_in_the_way_is_explained(tmp_path):
    (tmp_path / "notes").write_text("")
    with pytest.raises(SystemExit, match="cannot write to .*notes: it is not a folder"):
        main(["lab", str(tmp_path / "notes")])


def test_an_unwritable_folder_is_explained(tmp_path, monkeypatch):
    def refuse(*_, **__):  # permissions do not bind root, which the tests may run as
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "mkdir", refuse)
    with pytest.raises(SystemExit, match="cannot write to .*: Permission denied"):
        main(["copy", str(tmp_path / "locked")])


def test_the_wheel_works_away_from_the_checkout_and_holds_no_homework(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    build = [
        "pip",
        "wheel",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "-w",
        tmp_path,
        source,
    ]
    subprocess.run([sys.executable, "-m", *build], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)

    def files(folder):
        found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path.relative_to(folder).as_posix() for path in found}

    lessons = {lesson.name for lesson in LESSONS} | {"glossary.md", "formulas.md"}
    assert files(installed / "mclearn") == files(ROOT / "mclearn") | {
        f"_lessons/{name}" for name in lessons
    }

    (installed / "mclearn/_lessons" / LESSONS[0].name).write_text("from the wheel")
    command = [sys.executable, "-m", "mclearn", "copy", "here"]
    subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed)}, check=True
    )
    assert files(tmp_path / "here") == lessons
    assert (tmp_path / "here" / LESSONS[0].name).read_text() == "from the wheel"


def test_a_newer_edition_is_announced_and_fetched_without_losing_work(tmp_path, capsys):
    main(["copy", str(tmp_path)])
    current, old = tmp_path / LESSONS[1].name, tmp_path / LESSONS[2].name
    current.write_bytes(current.read_bytes().replace(b"# Your code here.", b"return 1"))
    old.write_text(work := '{"cells": ["my answers"], "metadata": {}}')
    capsys.readouterr()
    main(["copy", str(tmp_path)])
    announced = capsys.readouterr().out.partition("newer edition")[2]
    assert old.name in announced and current.name not in announced and "--update" in announced

    main(["copy", str(tmp_path), "--update"])
    assert "newer edition" not in capsys.readouterr().out
    assert old.read_bytes() == LESSONS[2].read_bytes() and b"return 1" in current.read_bytes()
    assert [path.read_text() for path in (tmp_path / "earlier editions").iterdir()] == [work]


def test_a_glossary_with_notes_is_kept_and_an_old_one_is_announced(tmp_path, capsys):
    main(["copy", str(tmp_path)])
    with (tmp_path / "glossary.md").open("a") as file:
        file.write("\nMy own note.\n")
    (tmp_path / "formulas.md").write_text("old")
    main(["copy", str(tmp_path), "--update"])
    assert "My own note." in (tmp_path / "glossary.md").read_text("utf-8")
    assert (tmp_path / "formulas.md").read_bytes() == (
        ROOT / "notebooks/formulas.md"
    ).read_bytes()
    assert (tmp_path / "earlier editions" / "formulas (1).md").read_text() == "old"


def test_work_done_in_a_clone_is_carried_over_once_and_overwrites_nothing(tmp_path):
    lessons, mine = tmp_path / "notebooks", tmp_path / "mine"
    lessons.mkdir()
    for name in ("00.ipynb", "01.ipynb"):
        (lessons / name).write_text("released")
    for words in ("init", "add ."):
        subprocess.run(["git", *words.split()], cwd=tmp_path, check=True, capture_output=True)
    (lessons / "00.ipynb").write_text("first answers")
    (lessons / "notes.txt").write_text("notes")
    carry_over(lessons, mine)
    (mine / "00.ipynb").write_text("went on here")
    carry_over(lessons, mine)
    (lessons / "00.ipynb").write_text("went on there")
    carry_over(lessons, mine)
    assert {path.name: path.read_text() for path in mine.iterdir() if path.is_file()} == {
        "00.ipynb": "went on here",
        "00 (from notebooks 1).ipynb": "went on there",
        "notes.txt": "notes",
    }
