import shutil
from pathlib import Path

import pytest
from classroom import MASTERS, SET, run


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    course = tmp_path_factory.mktemp("term") / "autumn é"
    masters = MASTERS / f"{SET}.ipynb", MASTERS / "template.ipynb"
    run("release", course, "--seed", 2027, "--masters", *masters)
    return course


@pytest.fixture
def course(released, tmp_path):
    return Path(shutil.copytree(released, tmp_path / "course"))


@pytest.fixture
def inbox(tmp_path):
    return tmp_path / "inbox"
