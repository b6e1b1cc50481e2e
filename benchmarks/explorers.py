"""Time each explorer's redraw beside `ipywidgets.interact` on the same figure.

Both run in a real kernel with the inline backend. The clock starts when a slider is set and
stops when the new PNG has been handed to the front end. `interact` is spared the building of a
new figure on every move, which its users usually pay for, so the ratio errs in its favour.
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

from jupyter_client.manager import run_kernel


def drag(*sliders: Any) -> list[list[float]]:
    """Milliseconds for each step of each slider. They take turns, so noise hits them alike."""
    times: list[list[float]] = [[] for _ in sliders]
    count = len(sliders[0].options)
    for _ in range(max(count, 20)):
        for slider, record in zip(sliders, times, strict=True):
            start = time.perf_counter()
            slider.index = (slider.index + 1) % count
            record.append(1000 * (time.perf_counter() - start))
    return times


def with_interact(explorer: Any, name: str) -> Any:
    """A twin of the named slider, which shows the same figure through `interact`."""
    from IPython.display import display
    from ipywidgets import SelectionSlider, interact

    values = {key: control.value for key, control in explorer.controls.items()}

    def show(value: float) -> None:
        explorer._plot(values | {name: value})
        display(explorer._picture.figure)

    twin = SelectionSlider(options=explorer.controls[name].options)
    interact(show, value=twin)
    return twin


def measure() -> None:
    """Runs inside the kernel."""
    from mclearn import explore

    print(f"{'explorer':28}{'median ms':>10}{'worst ms':>10}{'interact ms':>13}{'ratio':>8}")
    for name in explore.__all__:
        explorer = getattr(explore, name)(rng=0)
        key = next(key for key, c in explorer.controls.items() if hasattr(c, "readout"))
        times, rival = drag(explorer.controls[key], with_interact(explorer, key))
        ours, theirs = median(times), median(rival)
        print(f"{name:28}{ours:10.0f}{max(times):10.0f}{theirs:13.0f}{theirs / ours:7.1f}x")


def relay(message: dict[str, Any]) -> None:
    if message["msg_type"] == "stream":
        print(message["content"]["text"], end="", flush=True)
    elif message["msg_type"] == "error":
        sys.exit("\n".join(message["content"]["traceback"]))


def main() -> None:
    code = "%matplotlib inline\nimport explorers\nexplorers.measure()"
    with run_kernel(cwd=Path(__file__).parent, stderr=subprocess.DEVNULL) as kernel:
        kernel.execute_interactive(code, output_hook=relay)


if __name__ == "__main__":
    main()
