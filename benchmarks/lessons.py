"""Time each lesson from a cold kernel to its last cell, and note the kernel's peak memory."""

import subprocess
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

LESSONS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
PEAK = """import resource, sys
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak / (1e6 if sys.platform == "darwin" else 1e3))
"""


def main() -> None:
    print(f"{'lesson':28}{'seconds':>9}{'peak MB':>9}")
    for path in LESSONS:
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        start = time.perf_counter()
        NotebookClient(notebook, store_widget_state=False).execute(stderr=subprocess.DEVNULL)
        seconds, peak = time.perf_counter() - start, float(notebook.cells[-1].outputs[0].text)
        print(f"{path.stem:28}{seconds:9.1f}{peak:9.0f}", flush=True)


if __name__ == "__main__":
    main()
