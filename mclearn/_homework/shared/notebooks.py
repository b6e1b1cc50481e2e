"""Read a notebook however it was saved, and tell the kinds of cell apart."""

import json
import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode, v4

SEED_LINE = re.compile(r"^TERM_SEED = (\d+)\b", re.M)
NEW_CELL = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell, "raw": v4.new_raw_cell}
PICTURE_TYPES = [f"image/{kind}" for kind in ("png", "jpeg", "gif", "webp", "bmp", "svg+xml")]


def read(path: Path) -> NotebookNode:
    return parse(path.read_bytes())


def parse(data: bytes) -> NotebookNode:
    """A notebook, with plain line ends and no outputs. ValueError says what is wrong with it."""
    if not data.strip():
        raise ValueError("the file is empty")
    try:
        raw = json.loads(data)  # given bytes, it copes with a byte-order mark and with UTF-16
    except UnicodeDecodeError as error:
        raise ValueError("the file is not UTF-8 text, or was cut short") from error
    except json.JSONDecodeError as error:
        raise ValueError(
            f"the file is cut short, or is not a notebook (bad JSON at line {error.lineno})"
        ) from error
    try:
        cells = [_cell(cell, k) for k, cell in enumerate(raw["cells"])]
        metadata = dict(raw.get("metadata") or {})
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ValueError("the file is JSON, but not a Jupyter notebook of format 4") from error
    return nbformat.from_dict(
        {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    )


def _cell(raw: dict[str, Any], position: int) -> NotebookNode:
    source = re.sub(r"\r\n?", "\n", "".join(raw.get("source") or ""))
    cell = NEW_CELL[raw["cell_type"]](source.encode(errors="replace").decode())
    cell.id = str(raw.get("id") or f"cell-{position}")
    cell.metadata = nbformat.from_dict(dict(raw.get("metadata") or {}))
    if not isinstance(cell.metadata.get("nbgrader", {}), dict):
        del cell.metadata["nbgrader"]
    pictures = {
        name: {kind: "".join(bundle[kind]) for kind in PICTURE_TYPES if kind in bundle}
        for name, bundle in (raw.get("attachments") or {}).items()
    }
    if pictures and cell.cell_type != "code":
        cell.attachments = nbformat.from_dict(pictures)
    return cell


def content(cell: NotebookNode) -> tuple[str, str]:
    """What was written or pasted into a cell."""
    return cell.source, json.dumps(cell.get("attachments", {}), sort_keys=True)


def as_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode()


def grade_id(cell: NotebookNode) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))


def kind(cell: NotebookNode) -> str:
    """One of "answer", "written", "check", "given" (locked code), "text" (locked) or "free"."""
    flags, code = cell.metadata.get("nbgrader", {}), cell.cell_type == "code"
    if flags.get("solution"):
        return "answer" if code else "written"
    if flags.get("grade") and code:
        return "check"
    if flags.get("locked") or flags.get("task"):
        return "given" if code else "text"
    return "free"
