"""The manual's examples run, and it names all that is public."""

import doctest
import importlib
import re
from pathlib import Path

import pytest
from helpers import read

import anatomy
from mclearn.explore import Explorer
from refresh import LESSONS

DOCS = Path(__file__).parents[1] / "docs"
MASTERS = sorted((DOCS.parent / "notebooks" / "homework").glob("hw*.ipynb"))


def test_the_api_examples_print_what_the_page_says():
    failed, attempted = doctest.testfile(
        str(DOCS / "api.md"), module_relative=False, encoding="utf-8"
    )
    assert attempted and not failed


def test_the_example_explorer_works():
    code = re.search(
        r"```python\n(.*?)```", (DOCS / "contributing.md").read_text("utf-8"), re.S
    )[1]
    namespace = {}
    exec(code.replace("\nExplorer(", "\nexplorer = Explorer("), namespace)
    explorer = namespace["explorer"]
    explorer.controls["n"].value = 400
    assert isinstance(explorer, Explorer) and explorer.summary.startswith("After 400 steps")


@pytest.mark.parametrize(
    "module",
    [
        "",
        ".models.turbine",
        ".models.markets",
        ".models.options",
        ".explore.plots",
        ".exercises",
        ".exercises.homework",
    ],
)
def test_every_public_name_is_in_the_manual(module):
    text = "".join((DOCS / page).read_text("utf-8") for page in ("api.md", "homework.md"))
    for name in importlib.import_module(f"mclearn{module}").__all__:
        assert re.search(rf"[`.]{name}[`(]", text), name


@pytest.mark.parametrize("master", MASTERS, ids=lambda path: path.stem)
def test_a_problem_set_and_the_manual_name_the_same_extras_and_they_exist(master):
    needed = re.findall(r'^- Lesson (\w+), "(.*)"$', read(master).cells[0].source, re.M)
    page = (DOCS / "homework.md").read_text("utf-8")
    row = re.search(rf"^\| `{master.stem}` \|.*", page, re.M)[0]
    assert needed and re.findall(r'(\d\db?), "(.*?)"', row) == needed
    for number, title in needed:
        (lesson,) = (path for path in LESSONS if path.name.startswith(f"{number}_"))
        assert title in anatomy.extras(read(lesson))


def rows(page, heading):
    """The cells of the table in this section, with each list split at its commas."""
    section = (DOCS / page).read_text("utf-8").partition(f"## {heading}\n")[2].split("\n## ")[0]
    lines = re.findall(r"^\|(.*)\|$", section, re.M)[2:]
    return [[re.findall(r"[^,\s]+", cell) for cell in line.split("|")] for line in lines]


@pytest.mark.parametrize("heading", ["Thirteen weeks", "Shorter paths"])
def test_a_plan_teaches_all_that_its_lessons_and_problem_sets_build_on(heading):
    lessons = {anatomy.number(path): path for path in LESSONS}
    follows = {int(row[0][0][3:5]): row[1] for row in rows("homework.md", "The sets")}
    plans, taught = rows("teaching.md", heading), []
    assert len(plans) >= 5 and len(follows) == len(MASTERS)
    for _, numbers, homework, *_ in plans:
        taught = taught if heading == "Thirteen weeks" else []
        for number in numbers:
            needed = anatomy.builds_on(read(lessons[number]), list(lessons))
            assert needed <= set(taught) and (needed or number == "00"), number
            taught.append(number)
        assert all(set(follows[int(k)]) <= set(taught) for k in homework), homework
    if heading == "Thirteen weeks":
        assert len(plans) == 13 and sorted(taught) == sorted(lessons)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_in_the_readme_and_has_a_lecture_plan(lesson):
    assert f"](notebooks/{lesson.name})" in (DOCS.parent / "README.md").read_text("utf-8")
    title = read(lesson).cells[0].source.splitlines()[0]
    assert f"\n##{title}\n" in (DOCS / "teaching.md").read_text("utf-8")
