"""The `mclearn` command, and the wheel that carries the lessons."""

import errno
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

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

    lessons = {lesson.name for lesson in LESSONS}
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
