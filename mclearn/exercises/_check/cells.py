"""Run the code of a check cell, out of reach of the notebook's settings and names."""

import ast
import base64
import builtins
import json
import linecache
import numbers
import os
import traceback
import warnings
import zlib
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import numpy as np

from mclearn.exercises._check.verdict import Verdict

Names = dict[str, Any]

_checks_own: Names = {}  # lasts from cell to cell, since one check may use another's helper


def seal(source: str) -> str:
    """Not a secret, only something that cannot be read by accident."""
    return base64.b64encode(zlib.compress(source.encode(), 9)).decode()


def run_sealed(notebook_names: Names, sealed: str) -> Any:
    """Run a check that `mclearn release` sealed, so that its hints spoil nothing."""
    source = zlib.decompress(base64.b64decode(sealed)).decode()
    return _run(source, _names_for_checks(notebook_names))


def mark(given: list[str], source: str, points: float, report: str) -> None:
    """The grader's call, in the student's kernel. Writes the outcome to the file `report`."""
    from IPython.core.getipython import get_ipython

    shell: Any = get_ipython()
    with (
        open(os.devnull, "w", encoding="utf-8") as sink,
        redirect_stdout(sink),
        redirect_stderr(sink),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        try:
            # The student's cells may have rebound the term's numbers, the model or an import.
            setup = "\n".join(map(shell.transform_cell, given))
            with suppress(Exception):
                _run(setup, shell.user_ns)
            names = _names_for_checks(shell.user_ns)
            _run(setup, names)
            outcome: Names = {
                "points": _points(_run(shell.transform_cell(source), names), points)
            }
        except (Exception, SystemExit) as error:
            outcome = {"points": 0, "ename": type(error).__name__, "evalue": str(error)}
            frames = traceback.extract_tb(error.__traceback__)
            lines = traceback.format_list(
                [f for f in frames if f.filename.startswith("<check")]
            )
            outcome["traceback"] = "".join(lines + traceback.format_exception_only(error))
    Path(report).write_text(json.dumps(outcome), encoding="utf-8")


def _names_for_checks(notebook_names: Names) -> Names:
    """A student's `max = 3`, or `from numpy import *`, must not change what a judge means."""
    _checks_own.update({k: v for k, v in notebook_names.items() if not hasattr(builtins, k)})
    return _checks_own


def _run(source: str, names: Names) -> Any:
    """Returns the value of the last line, as a notebook's cell does."""
    file = f"<check {zlib.crc32(source.encode()):08x}>"
    linecache.cache[file] = (len(source), None, source.splitlines(True), file)
    code = ast.parse(source, file)
    last: Any = code.body.pop() if code.body and isinstance(code.body[-1], ast.Expr) else None
    exec(compile(code, file, "exec", optimize=0), names)
    return eval(compile(ast.Expression(last.value), file, "eval"), names) if last else None


def _points(last: Any, most: float) -> float:
    """As in nbgrader, a number on the last line is partial credit."""
    if isinstance(last, Verdict) and not last:
        raise AssertionError(f"{last.status}: {last.message}")
    if isinstance(last, bool | np.bool_) and not last:
        raise AssertionError("the check's last line is false")
    if isinstance(last, bool) or not isinstance(last, numbers.Real):
        return most
    if not 0 <= float(last) <= most:
        raise ValueError(f"the check gave {last} points; it must give from 0 to {most:g}")
    return float(last)
