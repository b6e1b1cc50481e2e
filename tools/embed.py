"""Put a lesson's figures and questions into a web page, for the site and the decks alike."""

import base64
import hashlib
import html
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from nbformat import NotebookNode
from PIL import Image

import anatomy
import frames
from mclearn.explore._kit.picture import DPI, SIZE

FILES = ("player.js", "player.css", "questions.js", "questions.css")
PLAYER = [Path(__file__).parent / "player" / name for name in FILES]


def question_id(lesson: Path, question: NotebookNode) -> str:
    """A browser remembers answers by this, so it changes only when the options do."""
    options = repr([option.answer for option in anatomy.options(question)])
    return f"q{anatomy.number(lesson)}-{hashlib.sha256(options.encode()).hexdigest()[:6]}"


def question_html(question: NotebookNode, name: str, lesson: str = "") -> str:
    facts = f'id="{name}"' + f' data-lesson="{lesson}"' * bool(lesson)
    return f'<div class="question" {facts}>\n\n{question.source}\n\n</div>'


def picture_html(source: str, alt: str, words: str) -> str:
    """`words` is the title, and on a second line the numbers."""
    title, _, numbers = map(html.escape, words.partition("\n"))
    return (
        f'<div class="frame"><img src="{source}" alt="{html.escape(alt)}" '
        f'width="{SIZE[0] * DPI:.0f}" height="{SIZE[1] * DPI:.0f}" loading="lazy"></div>'
        f'<figcaption aria-live="polite"><b>{title}</b> <span>{numbers}</span></figcaption>'
    )


def explorer_html(facts: dict[str, Any], address: str) -> str:
    """Without JavaScript, this is the picture that the lesson stores. `address` is the frames'."""
    controls = facts["controls"]
    start = np.ravel_multi_index(
        [c["start"] for c in controls], [len(c["options"]) for c in controls]
    )
    data = json.dumps(facts | {"address": address}, separators=(",", ":")).replace(
        "<", "\\u003c"
    )
    source = f"{address}/{facts['files'][start]}.png"
    return (
        f'<figure class="picture explorer tex2jax_ignore" id="{facts["name"]}" data-prevent-swipe>'
        + picture_html(source, facts["alt"], facts["words"][start])
        + f'<script type="application/json">{data}</script></figure>'
    )


def figures(
    notebook: NotebookNode,
    explorers: dict[int, dict[str, Any]],
    address: str,
    stills: Path | None = None,
) -> None:
    """Still pictures are made small, and go to the folder `stills` if there is one."""
    for index, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", []):
            if "image/png" not in output.get("data", {}):
                continue
            if index in explorers:
                output.data = {"text/html": explorer_html(explorers[index], address)}
                continue
            png = frames.compact(
                Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
            )
            if stills is None:
                output.data["image/png"] = base64.b64encode(png).decode()
                continue
            name = f"{hashlib.sha256(png).hexdigest()[:10]}.png"
            stills.mkdir(parents=True, exist_ok=True)
            (stills / name).write_bytes(png)
            alt, words = output.metadata["image/png"].alt, output.data["text/plain"]
            inside = picture_html(f"../{stills.name}/{name}", alt, words)
            output.data = {
                "text/html": f'<figure class="picture tex2jax_ignore">{inside}</figure>'
            }
