"""Draw every state of every explorer ahead of time, so that a page can play it without Python."""

import ast
import contextlib
import hashlib
import io
import itertools
import json
import shutil
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

import ipywidgets
import nbformat
import numpy as np
from nbformat import NotebookNode
from PIL import Image

import mclearn
from mclearn.explore import Explorer

CACHE = Path(__file__).parents[1] / "build" / "frames"
SAMPLES, COLOURS = 3, 96
INDEX = "explorers.json"


def draw(lessons: Sequence[Path], cache: Path = CACHE) -> list[Path]:
    """Bring these lessons' frames up to date, and return the lessons that had to be drawn."""
    stale = [path for path in lessons if _record(path, cache).get("made from") != _digest(path)]
    with ProcessPoolExecutor(initializer=_quieten) as pool:
        for lesson in pool.map(_draw_lesson, stale, itertools.repeat(cache)):
            print(f"drew the explorers of {lesson.name}", flush=True)
    return stale


def explorers(lesson: Path, cache: Path = CACHE) -> dict[int, dict[str, Any]]:
    """What the player needs to know of each explorer, by the number of its cell."""
    return {int(cell): facts for cell, facts in _record(lesson, cache)["explorers"].items()}


def copy(lesson: Path, folder: Path, cache: Path = CACHE) -> None:
    shutil.rmtree(folder / lesson.stem, ignore_errors=True)
    shutil.copytree(
        cache / lesson.stem, folder / lesson.stem, ignore=shutil.ignore_patterns(INDEX)
    )


def compact(image: Image.Image) -> bytes:
    """A PNG file of few colours. Its white is pure, or it would shimmer as frames change."""
    small = image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    palette = np.reshape(small.getpalette(), (-1, 3))
    palette[palette.min(axis=1) >= 248] = 255
    small.putpalette(palette.ravel().tolist())
    file = io.BytesIO()
    small.save(file, "png")
    return file.getvalue()


def _record(lesson: Path, cache: Path) -> dict[str, Any]:
    path = cache / lesson.stem / INDEX
    return json.loads(path.read_bytes()) if path.exists() else {}


def _digest(lesson: Path) -> str:
    """All that a frame depends on. The lesson's prose is no part of it."""
    package = Path(mclearn.__file__).parent
    sources = [
        p
        for p in sorted(package.rglob("*.py"))
        if not {"_commands", "_homework", "exercises"} & {*p.parts}
    ]
    code = [c.source if c.cell_type == "code" else "" for c in nbformat.read(lesson, 4).cells]
    libraries = [version(name) for name in ("matplotlib", "numpy", "pillow", "scipy")]
    text = repr([code, libraries, [path.read_bytes() for path in [*sources, Path(__file__)]]])
    return hashlib.sha256(text.encode()).hexdigest()


def _quieten() -> None:
    warnings.simplefilter("ignore")


def _draw_lesson(lesson: Path, cache: Path) -> Path:
    folder, found = cache / lesson.stem, {}
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    cells = nbformat.read(lesson, as_version=4).cells
    for index, name, explorer in _run(cells):
        if repr(explorer) != cells[index].outputs[-1].data["text/plain"]:
            print(f"{lesson.name}: {name} differs from the stored lesson", file=sys.stderr)
        uses = sum(facts["name"].partition("-")[0] == name for facts in found.values())
        name += f"-{uses + 1}" * bool(uses)
        found[index] = {"name": name} | _draw_explorer(explorer, folder)
    record = {"made from": _digest(lesson), "explorers": found}
    (folder / INDEX).write_text(json.dumps(record), encoding="utf-8")
    return lesson


def _run(cells: list[NotebookNode]) -> Iterator[tuple[int, str, Explorer]]:
    """Run the lesson itself, since an explorer's first sample depends on every draw before it."""
    code = {k: cell.source for k, cell in enumerate(cells) if cell.cell_type == "code"}
    last = max(
        (k for k, source in code.items() if "explore." in source and k > min(code)), default=-1
    )
    names: dict[str, Any] = {}
    for index, source in itertools.takewhile(lambda item: item[0] <= last, code.items()):
        tree = ast.parse(source)
        end = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
        with (
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(io.StringIO()),
        ):
            exec(compile(tree, "<lesson>", "exec"), names)
            value = eval(ast.unparse(end), names) if end else None
        if isinstance(value, Explorer):
            yield index, end.value.func.attr, value


def _draw_explorer(explorer: Explorer, folder: Path) -> dict[str, Any]:
    """The frames are listed sample by sample, with the last control changing fastest."""
    controls = [
        {
            "key": key,
            "label": control.description,
            "slider": isinstance(control, ipywidgets.SelectionSlider),
            "options": [label for label, _ in control.options],
            "start": control.index,
        }
        for key, control in explorer.controls.items()
    ]
    values = [[value for _, value in control.options] for control in explorer.controls.values()]
    samples, files, words = SAMPLES if explorer._sample else 1, [], []
    for sample in range(samples):
        if sample:
            explorer.new_sample()
        for state in itertools.product(*values):
            png = compact(explorer._paint(dict(zip(explorer.controls, state, strict=True))))
            files.append(hashlib.sha256(png).hexdigest()[:10])
            (folder / f"{files[-1]}.png").write_bytes(png)
            words.append(repr(explorer))
    facts = {"controls": controls, "samples": samples, "files": files, "words": words}
    return facts | {"alt": explorer._picture.alt}
