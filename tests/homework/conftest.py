import copy
import shutil
from pathlib import Path

import pytest
from classroom import MASTERS, SET, run

from mclearn._homework.marking.execute import Runner


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    course = tmp_path_factory.mktemp("term") / "autumn é"
    masters = MASTERS / f"{SET}.ipynb", MASTERS / "template.ipynb"
    run("release", course, "--seed", 2027, "--masters", *masters)
    return course


@pytest.fixture(scope="module")
def remembered_runs():
    """For tests that send the same few notebooks many times, since a kernel is slow to start."""
    really_run, results = Runner.run, {}

    def remembered(runner, notebook):
        key = tuple(each.source for each in notebook.cells)
        if key not in results:
            results[key] = really_run(runner, notebook)
        return copy.deepcopy(results[key])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Runner, "run", remembered)
        yield


@pytest.fixture
def course(released, tmp_path):
    return Path(shutil.copytree(released, tmp_path / "course"))


@pytest.fixture
def inbox(tmp_path):
    return tmp_path / "inbox"
