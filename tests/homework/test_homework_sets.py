"""What holds for every master, run in this process. Each has its answers in answers/."""

import ast
import itertools
import os
import re
import runpy
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest
from helpers import read

from mclearn._homework.release import _generate, _seeded
from mclearn._homework.shared.notebooks import SEED_LINE, grade_id, kind
from mclearn.exercises import homework

FOLDER = Path(__file__).parents[2] / "notebooks" / "homework"
SETS = sorted(path.stem for path in FOLDER.glob("*.ipynb"))
TERMS = range(1, 1 + int(os.environ.get("HOMEWORK_TERMS", 3)))

pytestmark = pytest.mark.parametrize("name", SETS)


@pytest.fixture(autouse=True)
def repeatable(monkeypatch):
    """A master may ask for an unseeded generator, as a student would. Here it gets a seed."""
    new, seeds = np.random.default_rng, itertools.count(1000)
    monkeypatch.setattr(
        np.random, "default_rng", lambda seed=None: new(next(seeds) if seed is None else seed)
    )


def master(name):
    return read(FOLDER / f"{name}.ipynb")


def sources(name, of_kind):
    return {grade_id(c): c.source for c in master(name).cells if kind(c) == of_kind}


@cache
def answers(name):
    return runpy.run_path(str(Path(__file__).parent / "answers" / f"{name}.py"))


@cache
def released(name):
    return nbformat.reads(_generate(name, _seeded(FOLDER / f"{name}.ipynb", 1), None), 4)


def space(name, answer, term=1):
    """The given cells and this one answer, so that no problem can lean on another."""
    names = {}
    for source in [*sources(name, "given").values(), answer]:
        exec(SEED_LINE.sub(f"TERM_SEED = {term}", source), names)
    return names


def refusal(name, problem, names):
    """Why the problem's check gives no marks, or nothing if it gives them."""
    try:
        exec(sources(name, "check")[f"{problem}-check"], names)
    except AssertionError as error:
        return str(error)
    return ""


def shown(name, problem, names):
    """What the student sees under this problem's check."""
    check = next(c for c in released(name).cells if grade_id(c) == f"{problem}-check")
    *setup, last = check.source.splitlines()
    exec("\n".join(setup), names)
    return eval(last, names)


def test_the_master_is_well_formed(name):
    notebook = master(name)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert list(sources(name, "check")) == [f"{p}-check" for p in sources(name, "answer")]
    guides = sources(name, "written").values()
    assert guides and all("marking guide" in guide for guide in guides)

    text = "\n".join(sources(name, "text").values())
    stated = [int(p) for p in re.findall(r"^## \d\. .*\((\d+) points\)$", text, re.M)]
    points = sum(c.metadata.get("nbgrader", {}).get("points", 0) for c in notebook.cells)
    assert sum(stated) == points
    if name != "template":
        assert 4 <= len(stated) <= 6
        assert f"worth {points} points" in text
        assert answers(name)["REPORTS"]


def test_the_master_earns_full_marks_in_any_term(name, monkeypatch):
    for term, (problem, solution) in itertools.product(TERMS, sources(name, "answer").items()):
        monkeypatch.setattr(homework, "_SEED", term - 1)  # the judges' own draws vary too
        assert not refusal(name, problem, space(name, solution, term)), (problem, term)


def test_another_style_earns_full_marks(name):
    for problem in sources(name, "answer"):
        assert not refusal(name, problem, space(name, answers(name)["OTHER_STYLE"])), problem


@pytest.mark.slow
def test_each_usual_mistake_earns_its_hint(name):
    solutions, mistakes = sources(name, "answer"), answers(name)["MISTAKES"]
    assert {problem for problem, *_ in mistakes} == set(solutions)
    for problem, old, new, words in mistakes:
        assert old in solutions[problem]
        spoiled = space(name, solutions[problem].replace(old, new))
        assert words in refusal(name, problem, spoiled), (problem, new)
        if new not in answers(name).get("ONLY_MARKING_SEES", []):
            assert words in shown(name, problem, spoiled).message, (problem, new)


def test_a_problem_to_build_by_hand_says_so_and_refuses_one_call(name):
    by_package = answers(name).get("BY_PACKAGE", "")
    problems = re.findall(r"^def (\w+)", by_package, re.M)
    assert "".join(sources(name, "text").values()).count("*Build it by hand,*") == len(problems)
    for problem in problems:
        names = space(name, by_package)
        assert "build the method yourself" in shown(name, problem, names).message
        assert "build the method yourself" in refusal(name, problem, names)


def test_constants_and_junk_earn_nothing(name):
    for problem in sources(name, "answer"):
        for value in (answers(name)["HARD_CODED"][problem], "text", (0, 0, 0), np.nan):
            names = space(name, "") | {problem: lambda *_, value=value: value}
            assert refusal(name, problem, names).startswith("not yet"), (problem, value)


def test_learning_the_visible_check_by_heart_earns_nothing(name):
    for problem, solution in sources(name, "answer").items():
        if problem in answers(name)["REPORTS"]:
            continue
        names, results = space(name, solution), []

        def recorded(*arguments, right=names[problem], results=results):
            results.append(right(*arguments))
            return results[-1]

        assert shown(name, problem, names | {problem: recorded})
        replay = itertools.cycle(results)
        names[problem] = lambda *_, replay=replay: next(replay)
        assert refusal(name, problem, names), problem


def test_last_terms_numbers_do_not_fit(name):
    for problem in answers(name)["REPORTS"]:
        old = space(name, sources(name, "answer")[problem], term=1)[problem]()
        typed = {problem: lambda old=old: old}
        assert not refusal(name, problem, space(name, "", 1) | typed)
        # Two terms can draw like numbers by chance.
        refused = [refusal(name, problem, space(name, "", t) | typed) for t in range(2, 7)]
        assert sum(map(bool, refused)) >= 4


def test_the_release_keeps_no_secret(name):
    nbformat.validate(released(name))
    for cell in released(name).cells:
        assert not re.search("def hidden|homework.require|marking guide", cell.source)
        if kind(cell) == "check":
            assert cell.metadata.jupyter.source_hidden and len(cell.source.splitlines()) == 3
            assert not re.search(r"mistakes|\d\.\d", cell.source)
        if kind(cell) == "written":
            assert cell.source == "YOUR ANSWER HERE"
        if kind(cell) == "answer":
            last = ast.parse(cell.source).body[-1].body[-1]
            assert ast.unparse(last) == "raise NotImplementedError()"


def test_a_blank_release_runs_to_the_end_and_earns_nothing(name):
    names = {}
    for cell in released(name).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    for problem in sources(name, "answer"):
        assert refusal(name, problem, names).startswith("not attempted")
