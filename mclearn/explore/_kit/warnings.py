"""In a notebook, show the course's own warnings as plain sentences."""

import textwrap
import warnings
from typing import Any

from IPython.core.getipython import get_ipython

from mclearn._estimate import ReliabilityWarning


def show_plainly() -> None:
    """Drop the file name, which for a cell is a temporary path that differs on every run."""
    if get_ipython() is None:
        return
    usual = warnings.formatwarning

    def format_warning(message: Any, category: type[Warning], *where: Any, **more: Any) -> str:
        if issubclass(category, ReliabilityWarning):
            return textwrap.fill(f"{category.__name__}: {message}.", 90) + "\n"
        return usual(message, category, *where, **more)

    warnings.formatwarning = format_warning
