"""Build the course as a static, searchable site, with live explorers and the manual."""

import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

import anatomy
import embed
import frames
import study_time
from pages import lesson as lesson_page
from pages import review
from refresh import LESSONS

ROOT = Path(__file__).parents[1]
SITE = ROOT / "tools" / "site"
MANUAL = sorted((ROOT / "docs").glob("*.md"))
FOR_STUDENTS = ["review", "notebooks/glossary", "notebooks/formulas", "docs/troubleshooting"]
STYLES = ["site.css", "phone.css"]
SCRIPTS = ["site.js", "memory.js", "progress.js", "review.js"]
PARTS = {
    "Part 1: the error of a simulation": [path for path in LESSONS if path.name < "11"],
    "Part 2: going further": [path for path in LESSONS if path.name >= "11"],
}
FRONT_LESSON, FRONT_EXPLORER = ROOT / "notebooks" / "01_mean.ipynb", "hundred_intervals"
MODULES = [
    "mclearn",
    "mclearn.models.turbine",
    "mclearn.models.markets",
    "mclearn.models.options",
    "mclearn.explore",
    "mclearn.explore.plots",
    "mclearn.exercises",
]
SETTINGS = {
    "project": "mclearn",
    "author": "the mclearn developers",
    "extensions": ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline", "pages.formulas"],
    "nb_execution_mode": "off",
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "default_role": "code",
    "autodoc_typehints": "none",
    "html_title": "mclearn",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "navbar_persistent": [],  # the sidebar has a search box already
        "use_download_button": False,
        "back_to_top_button": False,  # on a phone it covers the figures
        "pygments_light_style": "a11y-high-contrast-light",
        "pygments_dark_style": "a11y-high-contrast-dark",
    },
    "html_static_path": ["static"],
    "html_css_files": ["player.css", "questions.css", *STYLES],
    "html_js_files": ["player.js", "questions.js", *SCRIPTS],
    "html_copy_source": False,
    "html_show_copyright": False,
    "exclude_patterns": ["static"],
}


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(
        ["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""]
    )


def lesson_list(lessons: Sequence[Path]) -> str:
    lines = []
    for lesson in lessons:
        notebook = nbformat.read(lesson, as_version=4)
        opening = notebook.cells[0].source
        question = re.findall(r"\*\*([^*]+\?)\*\*", opening)[0]
        title, minutes = (
            opening.splitlines()[0].strip("# "),
            study_time.minutes(anatomy.core(notebook)),
        )
        lines.append(f"- [{title}](notebooks/{lesson.name}) ({minutes} min). {question}")
    return "\n".join(lines)


def stage_front(source: Path, cache: Path) -> None:
    explorers = frames.explorers(FRONT_LESSON, cache).values()
    facts = next(facts for facts in explorers if facts["name"] == FRONT_EXPLORER)
    first, second = map(lesson_list, PARTS.values())
    index = (
        (SITE / "index.md")
        .read_text("utf-8")
        .format(
            explorer=embed.explorer_html(facts, f"frames/{FRONT_LESSON.stem}"),
            first_part=first,
            second_part=second,
        )
    )
    for caption, lessons in PARTS.items():
        index += contents(caption, [f"notebooks/{lesson.stem}" for lesson in lessons])
    index += contents("Practise and look up", FOR_STUDENTS)
    others = [f"docs/{page.stem}" for page in MANUAL if f"docs/{page.stem}" not in FOR_STUDENTS]
    index += contents("Manual", ["About the course <README>", *others, "reference"])
    (source / "index.md").write_text(index, "utf-8")


def stage(source: Path, site: Path, live: Sequence[Path], cache: Path) -> None:
    """Lay the pages out as in the repository, so that the links between them hold."""
    shutil.copytree(ROOT / "docs", source / "docs")
    shutil.copy(ROOT / "README.md", source)
    (source / "static").mkdir()
    for asset in [*embed.PLAYER, *(SITE / name for name in STYLES + SCRIPTS)]:
        shutil.copy(asset, source / "static")
    (source / "notebooks").mkdir()
    for lesson in LESSONS:
        explorers = frames.explorers(lesson, cache) if lesson in live else {}
        lesson_page.stage(lesson, source / "notebooks", explorers, site)
    for page in (ROOT / "notebooks").glob("*.md"):
        shutil.copy(page, source / "notebooks")
    (source / "review.md").write_text(review.page(), "utf-8")
    stage_front(source, cache)

    reference = "API reference\n=============\n"
    for name in MODULES:
        reference += f"\n{name}\n{'-' * len(name)}\n\n.. automodule:: {name}\n   :members:\n"
    reference += "\nBuilding an explorer\n--------------------\n"
    for kind, name in [
        ("class", "Explorer"),
        ("class", "Picture"),
        ("function", "slider"),
        ("function", "choice"),
    ]:
        reference += f"\n.. auto{kind}:: mclearn.explore.{name}\n"
    (source / "reference.rst").write_text(reference, "utf-8")
    settings = "".join(f"{key} = {value!r}\n" for key, value in SETTINGS.items())
    (source / "conf.py").write_text(settings, "utf-8")


def build(folder: Path, live: Sequence[Path] = LESSONS, cache: Path = frames.CACHE) -> int:
    """Returns 0 if there was not a single warning. Lessons that are not `live` get stills."""
    frames.draw(live, cache)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "source"
        site = Path(scratch) / "site"
        stage(source, site, live, cache)
        status = build_main(["-q", "-W", "-d", f"{scratch}/doctrees", str(source), str(site)])
        shutil.copytree(site, folder, dirs_exist_ok=True)
    for lesson in LESSONS:
        shutil.copy(lesson, folder / "notebooks")
    for lesson in live:
        frames.copy(lesson, folder / "frames", cache)
    (folder / ".nojekyll").touch()  # or GitHub Pages leaves out folders such as _static
    return status


if __name__ == "__main__":
    if build(Path(sys.argv[1])):
        sys.exit("The site has warnings; see above.")
    print(f"Open {sys.argv[1]}/index.html")
