"""Put a lesson's figures into a web page: explorers with their player, and stills made small."""

import base64
import html
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from nbformat import NotebookNode
from PIL import Image

import frames
from mclearn.explore._kit.picture import DPI, SIZE

PLAYER = [Path(__file__).parent / "player" / name for name in ("player.js", "player.css")]


def explorer_html(facts: dict[str, Any], address: str) -> str:
    """Without JavaScript, this is the picture that the lesson stores. `address` is the frames'."""
    controls = facts["controls"]
    start = np.ravel_multi_index(
        [c["start"] for c in controls], [len(c["options"]) for c in controls]
    )
    data = json.dumps(facts | {"address": address}, separators=(",", ":")).replace(
        "<", "\\u003c"
    )
    return (
        f'<figure class="explorer tex2jax_ignore" id="{facts["name"]}" data-prevent-swipe>'
        f'<img src="{address}/{facts["files"][start]}.png" alt="{html.escape(facts["alt"])}" '
        f'width="{SIZE[0] * DPI:.0f}" height="{SIZE[1] * DPI:.0f}" loading="lazy">'
        f'<figcaption aria-live="polite">{html.escape(facts["words"][start])}</figcaption>'
        f'<script type="application/json">{data}</script></figure>'
    )


def figures(notebook: NotebookNode, explorers: dict[int, dict[str, Any]], address: str) -> None:
    for index, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", []):
            if "image/png" not in output.get("data", {}):
                continue
            if index in explorers:
                output.data = {"text/html": explorer_html(explorers[index], address)}
            else:
                still = Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
                output.data["image/png"] = base64.b64encode(frames.compact(still)).decode()
