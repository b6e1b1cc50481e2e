"""Imports run one way, and nothing heavy is loaded before it is needed."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import mclearn

PACKAGE = Path(mclearn.__file__).parent
METHODS = {"_sample", "_bootstrap", "_run_length", "_expectation", "_importance"}
LAYERS = [
    {"_estimate"},
    {"_support"},
    METHODS,
    {"models"},
    {"explore", "exercises"},
    {"_homework"},
    {"_commands"},
]
STAGES = [
    {"shared"},
    {"intake"},
    {"marking"},
    {"handback"},
    {"publish"},
    {"release", "grade", "export", "hand_back"},
]


def imports_between_parts(folder):
    found, package = {}, ".".join(folder.relative_to(PACKAGE.parent).parts) + "."
    for path in folder.rglob("*.py"):
        part = path.relative_to(folder).parts[0].removesuffix(".py")
        if part.startswith("__"):
            continue
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                names = [prefix + alias.name for alias in node.names]
                used = {n[len(package) :].split(".")[0] for n in names if n.startswith(package)}
                found.setdefault(part, set()).update(used - {part})
    return found


@pytest.mark.parametrize(("folder", "layers"), [("", LAYERS), ("_homework", STAGES)])
def test_imports_run_one_way(folder, layers):
    imports = imports_between_parts(PACKAGE / folder)
    layer = {part: height for height, parts in enumerate(layers) for part in parts}
    assert set(imports) == set(layer)
    upward = [(a, b) for a, used in imports.items() for b in used if layer[b] > layer[a]]
    assert upward == []
    graphlib.TopologicalSorter(imports).prepare()  # raises on a circle


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("from mclearn import *", {"matplotlib", "ipywidgets", "pandas"}),
        ("from mclearn._commands.main import main; main(['--help'])", {"scipy", "nbgrader"}),
    ],
)
def test_only_what_is_needed_is_loaded(code, unwanted):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules))"
    run = subprocess.run(
        [sys.executable, "-c", f"{report}; {code}"], capture_output=True, text=True, check=True
    )
    assert "mclearn" in run.stdout.split() and not unwanted & set(run.stdout.split())


def test_the_package_lists_its_names_and_explains_a_wrong_one():
    assert set(mclearn.__all__) <= set(dir(mclearn))
    with pytest.raises(AttributeError, match="estimate_mena"):
        _ = mclearn.estimate_mena
