"""Estimate how long a lesson takes a first-time reader. Lesson 00 states the formula."""

import re

from nbformat import NotebookNode

WORDS_A_MINUTE, EXPLORER_MINUTES, EXERCISE_MINUTES = 80, 5, 10
STATED = re.compile(r"(?<=\*\*Time:\*\* about )\d+(?= minutes)")
_OPTIONAL = re.compile(
    r"<details><summary>(?:Going deeper|Hint|Solution).*?</details>|<!--.*?-->", re.S
)


def minutes(notebook: NotebookNode) -> int:
    """Code counts as words. Optional folds, and all that follows the summary, do not."""
    text = "\n".join(cell.source for cell in notebook.cells).partition("\n## New terms")[0]
    words = len(_OPTIONAL.sub("", text).split())
    explorers = len(re.findall(r"^explore\.\w+\(", text, re.M))
    exercises = len(re.findall(r"^check\(", text, re.M))
    total = words / WORDS_A_MINUTE + EXPLORER_MINUTES * explorers + EXERCISE_MINUTES * exercises
    return 5 * round(total / 5)


def state(notebook: NotebookNode) -> None:
    """Write the estimate into the lesson's opening."""
    estimate = str(minutes(notebook))
    for cell in notebook.cells:
        cell.source = STATED.sub(estimate, cell.source)
