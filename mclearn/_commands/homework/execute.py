"""nbgrader's way of running a notebook, changed so that a bad cell costs only its own problem."""

import copy
import subprocess
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute

from mclearn._commands.homework.notebooks import grade_id, kind

MAX_RESTARTS = 8
MAX_OUTPUTS, MAX_CHARACTERS = 100, 10_000


class OwnKernel(AsyncKernelManager):
    """This very Python, whatever kernels the machine has registered."""

    def __init__(self, **options: Any) -> None:
        options["kernel_name"] = "python3"
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        await super().start_kernel(**options | quiet)


class Contained(Execute):
    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_manager_class=OwnKernel, shutdown_kernel="immediate", **options)

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        """If a cell kills the kernel, or ignores an interrupt, start again without it."""
        self.fatal: set[int] = set()
        self.running = -1
        for _ in range(MAX_RESTARTS):
            try:
                return super().preprocess(copy.deepcopy(nb), resources)
            except (CellTimeoutError, DeadKernelError):
                self.fatal.add(self.running)
        raise RuntimeError(f"the notebook killed its kernel {MAX_RESTARTS} times")

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.running = index
        if index in self.fatal:
            why = "the cell crashed Python or could not be stopped, so it was left out"
            cell.outputs = [
                v4.new_output("error", ename="KernelLost", evalue=why, traceback=[why])
            ]
            return cell, resources
        if kind(cell) == "check":
            # The student's cells may have rebound the term's numbers, the model or an import.
            given = [c.source for c in self.nb.cells[:index] if kind(c) == "given"]
            self.execute_cell(v4.new_code_cell("\n".join(given)), index, store_history=False)
        return super().preprocess_cell(cell, resources, index)

    def on_cell_executed(self, **event: Any) -> None:
        payload = event["execute_reply"]["content"].get("payload", [])
        if any(item.get("source") == "ask_exit" for item in payload):
            raise DeadKernelError("exit() was called")  # now, or the next cell takes the blame
        super().on_cell_executed(**event)

    def output(self, outs: list[Any], msg: dict[str, Any], *where: Any) -> Any:
        """Keep a loop that prints from filling the memory. Errors are always kept."""
        if msg["msg_type"] != "error" and len(outs) >= MAX_OUTPUTS:
            return None
        if msg["msg_type"] == "stream":
            # nbgrader fails a check that writes to stderr, even if it is only a warning.
            msg["content"] = {"name": "stdout", "text": msg["content"]["text"][:MAX_CHARACTERS]}
        return super().output(outs, msg, *where)


def troubles(graded: NotebookNode) -> list[str]:
    """A note for each cell that went wrong in any way but by failing its check."""
    notes, last = [], "the start"
    for cell in graded.cells:
        where = grade_id(cell) or f"a cell added after {last}"
        last = grade_id(cell) or last
        errors = [out for out in cell.get("outputs", []) if out.output_type == "error"]
        if any(error.ename == "CellTimeoutError" for error in errors):
            notes.append(f"{where} ran out of time")
        elif errors and errors[0].ename == "KernelLost":
            notes.append(f"{where} crashed Python or could not be stopped, and was left out")
        elif errors and (kind(cell), errors[0].ename) != ("check", "AssertionError"):
            notes.append(f"{where}: {errors[0].ename}: {errors[0].evalue[:100]}")
    return notes
