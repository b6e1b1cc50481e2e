"""Build the course as a static, searchable site, from the stored lessons and the manual."""

import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

from refresh import LESSONS

ROOT = Path(__file__).parents[1]
MANUAL = sorted((ROOT / "docs").glob("*.md"))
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
    "extensions": ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"],
    "nb_execution_mode": "off",
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "default_role": "code",
    "autodoc_typehints": "none",
    "html_title": "mclearn",
    "html_theme": "sphinx_book_theme",
    "html_theme_options": {
        "announcement": "The explorers are still pictures here. Run the course to move them.",
        "navbar_persistent": [],  # the sidebar has a search box already
        "use_download_button": False,
    },
    "html_show_copyright": False,
}


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(
        ["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""]
    )


def stage_lesson(lesson: Path, folder: Path) -> None:
    notebook = nbformat.read(lesson, as_version=4)
    for cell in notebook.cells:
        if "\ncheck(" in cell.source and cell.cell_type == "code":
            cell.outputs = []  # "not attempted" means nothing on a page
        for output in cell.get("outputs", []):
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                cell.metadata["mystnb"] = {"image": {"alt": alt}}
    nbformat.write(notebook, folder / lesson.name)


def stage(source: Path) -> None:
    """Lay the pages out as in the repository, so that the links between them hold."""
    shutil.copytree(ROOT / "docs", source / "docs")
    (source / "notebooks").mkdir()
    for lesson in LESSONS:
        stage_lesson(lesson, source / "notebooks")

    index = (ROOT / "README.md").read_text("utf-8")
    index += contents("Lessons", [f"notebooks/{lesson.stem}" for lesson in LESSONS])
    index += contents("Manual", [f"docs/{page.stem}" for page in MANUAL] + ["reference"])
    (source / "index.md").write_text(index, "utf-8")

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


def build(folder: Path) -> int:
    """Returns 0 if the site was built without a single warning."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "source"
        stage(source)
        site = Path(scratch) / "site"
        status = build_main(["-q", "-W", "-d", f"{scratch}/doctrees", str(source), str(site)])
        shutil.copytree(site, folder, dirs_exist_ok=True)
        return status


if __name__ == "__main__":
    if build(Path(sys.argv[1])):
        sys.exit("The site has warnings; see above.")
    print(f"Open {sys.argv[1]}/index.html")
