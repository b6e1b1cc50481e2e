"""Every benchmark in one run. docs/performance.md gives the figures and the method."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent

# Each gets a fresh process, so that none inherits another's memory.
for name in sys.argv[1:] or (
    "bootstrap",
    "options",
    "runs",
    "grading",
    "explorers",
    "latency",
    "lessons",
):
    print(f"\n==== {name} ====", flush=True)
    subprocess.run(
        [sys.executable, HERE / f"{name}.py"],
        env=os.environ | {"TQDM_DISABLE": "1"},
        check=True,
    )
