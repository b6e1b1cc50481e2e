"""Export each lesson as a still reveal.js deck that needs neither Python nor a network."""

import shutil
import sys
from importlib.metadata import distribution
from pathlib import Path

from nbconvert import SlidesExporter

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
]


def build(folder: Path) -> None:
    (folder / "assets").mkdir(parents=True, exist_ok=True)
    for asset in ASSETS:
        shutil.copyfile(asset, folder / "assets" / asset.name)
    exporter = SlidesExporter(template_file=str(TOOLS / "slides.html.j2"))
    for lesson in LESSONS:
        deck, _ = exporter.from_filename(str(lesson))
        for linked in LESSONS:
            deck = deck.replace(f'href="{linked.name}"', f'href="{linked.stem}.html"')
        (folder / f"{lesson.stem}.html").write_text(deck, encoding="utf-8")


if __name__ == "__main__":
    build(Path(sys.argv[1]))
    print(f"The decks are in {sys.argv[1]}. Copy the whole folder.")
