"""The manual's examples run, and it names all that is public."""

import doctest
import importlib
import re
from pathlib import Path

import pytest

from mclearn.explore import Explorer

DOCS = Path(__file__).parents[1] / "docs"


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
