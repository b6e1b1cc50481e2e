"""Time an explorer in Chromium, from a key press to its picture: in JupyterLab, and on a page."""

import sys
import tempfile
from pathlib import Path
from statistics import median

import nbformat
from playwright.sync_api import Locator, Page, sync_playwright

ROOT = Path(__file__).parents[1]
sys.path += [str(ROOT / "tools"), str(ROOT / "tests" / "browser")]

from serving import find_chromium, launch, serve_lessons  # noqa: E402

import book  # noqa: E402

PRESSES = 60
# The least that JupyterLab allows: a bare slider that swaps a tiny, ready image.
FLOOR = """import io, ipywidgets, PIL.Image

ready = [io.BytesIO() for _ in range(5)]
for k, file in enumerate(ready):
    PIL.Image.new("L", (8, 8), 50 * k).save(file, "png")
floor = ipywidgets.SelectionSlider(options=range(5))
image = ipywidgets.Image(value=ready[0].getvalue(), width=8, height=8)
floor.observe(lambda change: setattr(image, "value", ready[change.new].getvalue()), "value")
ipywidgets.VBox([floor, image])"""
# The clock stops when the new picture is in the page and decoded, ready for the next repaint.
WATCH = """box => {
    const old = box.querySelector('img').src;
    window.waited = new Promise(done => addEventListener('keydown', key => {
        const watcher = new MutationObserver(async () => {
            const picture = box.querySelector('img');
            if (picture.src == old) return;
            watcher.disconnect();
            await picture.decode();
            done(performance.now() - key.timeStamp);
        });
        watcher.observe(box, {subtree: true, childList: true, attributes: true});
    }, {once: true, capture: true}));
}"""


def report(page: Page, explorers: dict[str, Locator]) -> list[float]:
    """They take turns, since the machine's speed drifts. Returns their medians."""
    times: dict[str, list[float]] = {name: [] for name in explorers}
    for _ in range(PRESSES // 4):
        for name, explorer in explorers.items():
            explorer.get_by_role("slider").first.focus()
            for key in ("ArrowRight", "ArrowRight", "ArrowLeft", "ArrowLeft"):
                page.wait_for_timeout(200)
                explorer.evaluate(WATCH)
                page.keyboard.press(key)
                times[name].append(page.evaluate("waited"))
    for name, each in times.items():
        print(f"{name:12} median {median(each):.1f} ms, worst of {PRESSES} {max(each):.1f} ms")
    return [median(each) for each in times.values()]


def in_jupyterlab(page: Page, home: Path) -> None:
    # The slides' styles slow every widget, which would raise the floor and flatter the ratio.
    with serve_lessons(home, lecture=False) as lab:
        path = lab["lessons"] / book.FRONT_LESSON.name
        notebook = nbformat.read(path, as_version=4)
        place = [book.FRONT_EXPLORER in cell.source for cell in notebook.cells].index(True)
        notebook.cells.insert(place + 1, nbformat.v4.new_code_cell(FLOOR))
        nbformat.write(notebook, path)

        page.goto(f"{lab['url']}lab/tree/{path.name}?token={lab['token']}")
        page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Idle')")
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Busy')")
        page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Idle')")
        cells = {"JupyterLab": f"explore.{book.FRONT_EXPLORER}", "its floor": "floor.observe"}
        ours, floor = report(
            page,
            {
                name: page.locator(".jp-CodeCell", has_text=code).locator(".widget-vbox")
                for name, code in cells.items()
            },
        )
        print(f"The explorer takes {ours / floor:.2f} times the floor.")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home, page = Path(scratch), launch(playwright, find_chromium()).new_page()
        page.set_default_timeout(120_000)
        book.build(home / "site", [book.FRONT_LESSON])
        page.goto((home / "site" / "notebooks" / f"{book.FRONT_LESSON.stem}.html").as_uri())
        page.evaluate("MathJax.startup.promise")
        report(page, {"the site": page.locator(f"#{book.FRONT_EXPLORER}")})
        in_jupyterlab(page, home)


if __name__ == "__main__":
    main()
