"""Time an explorer in Chromium, from a key press to its picture: in JupyterLab, and on a page."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import Locator, Page, sync_playwright

ROOT = Path(__file__).parents[1]
sys.path += [str(ROOT / "tools"), str(ROOT / "tests" / "browser")]

from serving import find_chromium, launch, serve_lessons  # noqa: E402

import book  # noqa: E402

PRESSES = 40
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


def report(name: str, page: Page, explorer: Locator) -> None:
    slider, times = explorer.get_by_role("slider").first, []
    slider.focus()
    for k in range(PRESSES):
        page.wait_for_timeout(200)
        explorer.evaluate(WATCH)
        page.keyboard.press("ArrowRight" if k % 4 < 2 else "ArrowLeft")
        times.append(page.evaluate("waited"))
    print(f"{name:12} median {median(times):.1f} ms, worst of {PRESSES} {max(times):.1f} ms")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        home, page = Path(scratch), launch(playwright, find_chromium()).new_page()
        page.set_default_timeout(120_000)
        book.build(home / "site", [book.FRONT_LESSON])
        page.goto((home / "site" / "notebooks" / f"{book.FRONT_LESSON.stem}.html").as_uri())
        page.evaluate("MathJax.startup.promise")
        report("the site", page, page.locator(f"#{book.FRONT_EXPLORER}"))

        with serve_lessons(home) as lab:
            page.goto(f"{lab['url']}lab/tree/{book.FRONT_LESSON.name}?token={lab['token']}")
            page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Idle')")
            page.get_by_role("menuitem", name="Run", exact=True).click()
            page.get_by_text("Run All Cells", exact=True).click()
            page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Busy')")
            page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Idle')")
            cell = page.locator(".jp-CodeCell", has_text=f"explore.{book.FRONT_EXPLORER}")
            report("JupyterLab", page, cell.locator(".widget-vbox"))


if __name__ == "__main__":
    main()
