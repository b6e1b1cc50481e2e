"""Run a student's notebook, so that a bad cell costs only its own problem."""

import contextlib
import copy
import json
import logging
import os
import signal
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from mclearn._homework.shared.notebooks import grade_id, kind

MAX_RESTARTS = 8
MAX_OUTPUTS, MAX_CHARACTERS = 100, 10_000
GRADERS_OWN = (
    "PYTHONSTARTUP",
    "PYTHONWARNINGS",
    "PYTHONOPTIMIZE",
    "MPLBACKEND",
    "MATPLOTLIBRC",
)
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
SILENT = logging.Logger("kernels", logging.CRITICAL)  # each trouble is reported by name instead

Scores = dict[str, float]


class Runner:
    """Runs notebooks, from any number of threads, until it is stopped."""

    def __init__(self, timeout: int) -> None:
        self.timeout, self._stopped = timeout, threading.Event()
        self._clients: set[_Client] = set()

    def run(self, notebook: NotebookNode) -> tuple[NotebookNode, Scores]:
        """If a cell kills the kernel, or ignores an interrupt, start again without it."""
        fatal: set[int] = set()
        for _ in range(MAX_RESTARTS):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                client = _Client(copy.deepcopy(notebook), Path(scratch), self.timeout)
                self._clients.add(client)
                try:
                    return client.nb, client.run_all(fatal, self._stopped)
                except (CellTimeoutError, DeadKernelError):
                    fatal.add(client.running)
                finally:
                    self._clients.discard(client)
        raise RuntimeError(f"the notebook killed its kernel {MAX_RESTARTS} times")

    def stop(self) -> None:
        self._stopped.set()
        for client in list(self._clients):
            with contextlib.suppress(AttributeError, OSError):  # not started, or gone already
                os.kill(client.km.provisioner.pid, getattr(signal, "SIGKILL", signal.SIGTERM))


class _Client(NotebookClient):
    km: Any

    def __init__(self, notebook: NotebookNode, scratch: Path, timeout: int) -> None:
        super().__init__(
            notebook,
            timeout=timeout,
            allow_errors=True,
            interrupt_on_timeout=True,
            error_on_timeout={"ename": "CellTimeoutError", "evalue": "", "traceback": []},
            raise_on_iopub_timeout=True,
            record_timing=False,
            store_widget_state=False,
            shutdown_kernel="immediate",
            log=SILENT,
        )
        self.scratch, self.running = scratch, -1

    def create_kernel_manager(self) -> Any:
        """This very Python, whatever kernels the machine has registered."""
        specs = KernelSpecManager(kernel_dirs=[])
        self.km = AsyncKernelManager(
            kernel_name="python3", kernel_spec_manager=specs, log=SILENT
        )
        if os.name == "posix":  # kernels that start together could pick the same port
            self.km.transport, self.km.ip = "ipc", str(self.scratch / "socket")
        return self.km

    def run_all(self, fatal: set[int], stopped: threading.Event) -> Scores:
        folder, scores = self.scratch / "work", {}
        folder.mkdir()
        env = {name: value for name, value in os.environ.items() if name not in GRADERS_OWN}
        env |= ONE_THREAD | {"IPYTHONDIR": str(self.scratch), "NBGRADER_EXECUTION": "autograde"}
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if stopped.is_set():
            raise RuntimeError("grading was stopped")
        with self.setup_kernel(cwd=str(folder), env=env, **quiet):
            for index, cell in enumerate(self.nb.cells):
                self.running = index
                if stopped.is_set():
                    raise RuntimeError("grading was stopped")
                if index in fatal:
                    why = "the cell crashed Python or could not be stopped, so it was left out"
                    cell.outputs = [_error("KernelLost", why)]
                elif kind(cell) == "check":
                    scores[grade_id(cell)] = self._mark(cell)
                else:
                    self.execute_cell(cell, index)
        return scores

    def _mark(self, cell: NotebookNode) -> float:
        """Points need a report that the check passed. What the cell displays counts for nothing."""
        index, points = self.running, float(cell.metadata.nbgrader.points)
        given = [c.source for c in self.nb.cells[:index] if kind(c) == "given"]
        report = self.scratch / f"report-{index}.json"
        call = "__import__('mclearn.exercises._check.cells', fromlist='*').mark"
        stand_in = v4.new_code_cell(f"{call}{(given, cell.source, points, str(report))!r}")
        self.execute_cell(stand_in, index, store_history=False)
        self.nb.cells[index] = cell

        errors = [out for out in stand_in.outputs if out.output_type == "error"]
        if errors or not report.exists():
            cell.outputs = errors[-1:] or [_error("NoReport", "the check did not finish")]
            return 0.0
        outcome = json.loads(report.read_bytes())
        if "ename" in outcome:
            cell.outputs = [_error(outcome["ename"], outcome["evalue"], outcome["traceback"])]
        return float(outcome["points"])

    def on_cell_executed(self, **event: Any) -> None:
        reply, outputs = event["execute_reply"]["content"], event["cell"].outputs
        if any(item.get("source") == "ask_exit" for item in reply.get("payload", [])):
            raise DeadKernelError("exit() was called")  # now, or the next cell takes the blame
        if reply["status"] == "error" and all(
            o.get("ename") != reply["ename"] for o in outputs
        ):
            outputs.append(_error(reply["ename"], reply["evalue"]))

    def output(self, outs: list[Any], msg: dict[str, Any], *where: Any) -> Any:
        """Keep a loop that prints from filling the memory. Errors are always kept."""
        if msg["msg_type"] != "error" and len(outs) >= MAX_OUTPUTS:
            return None
        if msg["msg_type"] == "stream":
            msg["content"]["text"] = msg["content"]["text"][:MAX_CHARACTERS]
        return super().output(outs, msg, *where)


def _error(name: str, why: str, traceback: str = "") -> NotebookNode:
    return v4.new_output(
        "error", ename=name, evalue=why, traceback=[traceback or f"{name}: {why}"]
    )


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


def was_slow(notes: list[str]) -> bool:
    return any("ran out of time" in note or "be stopped" in note for note in notes)
