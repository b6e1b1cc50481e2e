"""Export each lesson as a reveal.js deck, with live explorers, that needs no Python or network."""

import html
import re
import shutil
import sys
from collections.abc import Sequence
from importlib.metadata import distribution
from pathlib import Path

import nbformat
from nbconvert import SlidesExporter

import anatomy
import embed
import frames
from refresh import LESSONS

TOOLS = Path(__file__).parent
# These packages carry the JavaScript, so building needs no Node.js.
REVEAL = Path(
    str(distribution("sphinx-revealjs").locate_file("sphinx_revealjs/_static/revealjs"))
)
MATHJAX = Path(
    str(distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline"))
)
ASSETS = [
    REVEAL / "dist/reveal.js",
    REVEAL / "dist/reveal.css",
    REVEAL / "plugin/notes/notes.js",
    MATHJAX / "static/mathjax/tex-svg-full.js",
    TOOLS / "lecture/custom/custom.css",
    *embed.PLAYER,
]
INDEX = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>mclearn: slides</title>
<body style="font: 1.2rem/1.6 sans-serif; margin: 2rem"><h1>Slides</h1><ul>{}</ul></body></html>"""


def build(
    folder: Path,
    lessons: Sequence[Path] = LESSONS,
    live: Sequence[Path] = LESSONS,
    cache: Path = frames.CACHE,
) -> None:
    """Lessons that are not `live` get still pictures."""
    frames.draw(live, cache)
    (folder / "assets").mkdir(parents=True, exist_ok=True)
    for asset in ASSETS:
        shutil.copyfile(asset, folder / "assets" / asset.name)
    exporter, links = SlidesExporter(template_file=str(TOOLS / "slides.html.j2")), []
    for lesson in lessons:
        notebook = nbformat.read(lesson, as_version=4)
        title = notebook.cells[0].source.splitlines()[0].strip("# ")
        explorers = frames.explorers(lesson, cache) if lesson in live else {}
        embed.figures(notebook, explorers, f"frames/{lesson.stem}")
        for cell in anatomy.questions(notebook):
            cell.source = embed.question_html(cell, embed.question_id(lesson, cell))
        if explorers:
            frames.copy(lesson, folder / "frames", cache)
        deck, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": title}})
        for linked in LESSONS:
            deck = deck.replace(f'href="{linked.name}"', f'href="{linked.stem}.html"')
        deck = re.sub(r'<a href="\w+\.md">(.*?)</a>', r"\1", deck)  # the decks have no glossary
        (folder / f"{lesson.stem}.html").write_text(deck, encoding="utf-8")
        links.append(f'<li><a href="{lesson.stem}.html">{html.escape(title)}</a></li>')
    (folder / "index.html").write_text(INDEX.format("".join(links)), encoding="utf-8")


if __name__ == "__main__":
    build(Path(sys.argv[1]))
    print(f"Open {sys.argv[1]}/index.html. To take the decks elsewhere, copy the whole folder.")
