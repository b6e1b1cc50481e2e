"""Turn a lesson into its page."""

from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4

import anatomy
import embed
import study_time
from pages import terms

HOW_TO_DO_IT = """<p class="task-note">To run your answer, \
<a href="../index.html#run-the-lessons-yourself">install the course</a>, and open \
<a href="{}" download>this notebook</a>. Or write it on paper, and then open the solution.</p>"""
FINISHED = """<p class="finished" hidden><label><input type="checkbox"> \
I have finished this lesson's core</label></p>"""


def stage(lesson: Path, folder: Path, explorers: dict[int, dict], site: Path) -> None:
    """Write the page's source to `folder`, and its still pictures to the `site`."""
    notebook = nbformat.read(lesson, as_version=4)
    embed.figures(notebook, explorers, f"../frames/{lesson.stem}", stills=site / "stills")
    last_of_core = anatomy.core(notebook)[-1]
    extras = [
        (cells[0], study_time.minutes(cells)) for cells in anatomy.extras(notebook).values()
    ]
    meanings = terms.mark(lesson, notebook)

    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if anatomy.is_question(cell):
            cell.source = embed.question_html(cell, embed.question_id(lesson, cell))
        elif cell.cell_type == "markdown":
            cell.source = cell.source.replace(
                "<details><summary>Going deeper",
                '<details class="deeper"><summary>Going deeper',
            )
        elif anatomy.task(cell):
            cell.outputs = []  # "not attempted" means nothing on a page
            cells.append(v4.new_markdown_cell(HOW_TO_DO_IT.format(lesson.name)))
        elif any("<figure" in out.get("data", {}).get("text/html", "") for out in cell.outputs):
            cell.metadata.tags = ["remove-input"]
        elif anatomy.is_collapsed(cell):
            cell.metadata.tags = ["hide-input"]
            cell.metadata.mystnb = {
                "code_prompt_show": "Our answer, as the cells below use it",
                "code_prompt_hide": "Hide our answer",
            }
    last_of_core.source += f"\n\n{FINISHED}"
    for cell, minutes in extras:
        _under_heading(cell, f'<p class="optional">Optional · about {minutes} minutes</p>')
    _under_heading(
        cells[0],
        f'<p class="lesson-links" data-lesson="{lesson.stem}"><a href="{lesson.name}" download>'
        'Download the notebook</a> · <a href="glossary.html">Glossary</a> · '
        '<a href="../review.html">Review</a></p>',
    )
    notebook.cells = [*cells, v4.new_markdown_cell(meanings)]
    nbformat.write(notebook, folder / lesson.name)


def _under_heading(cell: NotebookNode, html: str) -> None:
    heading, _, rest = cell.source.partition("\n")
    cell.source = f"{heading}\n\n{html}\n\n{rest}"
