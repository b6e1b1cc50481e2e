"""What was released keeps working. Each folder here was written by the commit that names it."""

import pickle
from functools import cache

import interface
import pytest
from helpers import RELEASES, defined, released

from mclearn import Estimate, ReliabilityWarning
from mclearn.exercises import check

FIRST, SECOND = RELEASES
today = cache(interface.describe)


def each(file, part=None):
    """Every name in this file of every release, with what is stored under it."""
    cases = []
    for release in RELEASES:
        stored = released(release, file)[part] if part else released(release, file)
        cases += [
            pytest.param(release, name, then, id=f"{release.name}-{name}")
            for name, then in stored.items()
        ]
    return pytest.mark.parametrize(("release", "name", "then"), cases)


@each("interface", "names")
def test_a_released_name_takes_the_same_arguments(release, name, then):
    now = today()["names"][name]
    assert [parameter for parameter in now if parameter in then] == then
    for added in set(now) - set(then):
        assert " KEYWORD_ONLY " in added  # the last space comes before its default


@each("interface", "controls")
def test_a_released_explorer_keeps_its_controls_and_their_values(release, name, then):
    for control, values in then.items():
        assert set(values) <= set(today()["controls"][name][control])


@each("solutions")
def test_a_released_solution_is_still_correct(release, name, then):
    lesson, code = then
    verdict = check(defined(name, code, released(release, "lesson_code")[lesson]))
    assert verdict, verdict.message


def test_results_stored_by_the_first_release_load_whole():
    mean, resampled, stopped, weighted, verdict, warning = pickle.loads(
        (FIRST / "results.pickle").read_bytes()
    )
    assert all(isinstance(r, Estimate) for r in (mean, resampled, stopped, weighted))
    assert repr(mean) == "1395 (se 13), 95% interval [1368, 1421], n = 200, method: t"
    assert len(resampled.replicates) == 199 and resampled.mse == pytest.approx(180.411329)
    assert stopped.converged and stopped.n == 5000
    assert repr(weighted).endswith("ess 350")
    assert verdict and isinstance(warning, ReliabilityWarning)


def test_results_stored_by_the_second_release_load_whole():
    *results, verdict, warning = pickle.loads((SECOND / "results.pickle").read_bytes())
    mean, resampled, stopped, weighted, chain, difference, ratio, levels = results
    assert all(isinstance(result, Estimate) for result in results)
    assert repr(mean) == "1395 (se 13), 95% interval [1368, 1421], n = 200, method: t"
    assert len(resampled.replicates) == 199 and resampled.mse == pytest.approx(745.119455)
    assert stopped.converged and stopped.n == 5000
    assert repr(weighted).endswith("ess 442")
    assert repr(chain).endswith("method: geyer, ess 1,960, R-hat 1.01")
    assert (difference.method, ratio.method) == ("welch", "delta method")
    assert repr(levels).endswith("6 levels") and levels.cost == 64_500
    assert verdict and isinstance(warning, ReliabilityWarning)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::mclearn.ReliabilityWarning")
@each("lesson_code")
def test_a_students_copy_of_a_released_lesson_still_runs(release, name, then, capsys):
    namespace = {}
    for cell in then:
        exec(cell, namespace)
    printed = capsys.readouterr().out
    assert printed
    if (release / "printed.json").exists():
        assert printed == released(release, "printed")[name]
