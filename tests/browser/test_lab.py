"""Lessons in a live JupyterLab: as opened, after Run All, and as slides."""

import os
import shutil
import time
from urllib.request import Request, urlopen

import nbformat
import pytest
from helpers import cells, read

import anatomy
from mclearn._commands.contents import WIDGET
from refresh import LESSONS

# The source of a formula that MathJax left alone, or the mark of one that it could not parse.
BAD_MATH = """() => [...document.querySelectorAll('.jp-RenderedMarkdown')].flatMap(cell => {
    const text = cell.cloneNode(true);
    const errors = [...text.querySelectorAll('mjx-merror, mjx-mtext[style*="red"]')];
    text.querySelectorAll('mjx-container, code').forEach(node => node.remove());
    return /[$\\\\]/.test(text.textContent) || errors.length ? [cell.textContent] : [];
})"""
# Unfolds the answers on this slide, and returns whatever then sticks out of the screen.
OVERFLOW = """() => [...document.querySelectorAll('.jp-deck-mod-onscreen')].filter(cell => {
    cell.querySelectorAll('details').forEach(fold => fold.open = true);
    const box = cell.getBoundingClientRect();
    const parts = cell.querySelectorAll('.cm-scroller, .jp-OutputArea-output, .jp-MarkdownOutput');
    return box.top < 0 || box.bottom > innerHeight
        || [...parts].some(part => part.scrollWidth > part.clientWidth + 4);
}).map(cell => cell.innerText.slice(0, 60))"""
IS_ACTIVE = "i => document.querySelectorAll('.jp-Cell')[i].matches('.jp-mod-active')"
PICTURES = ".jp-OutputArea img"
# Presenting takes about 20 s a lesson. For all of them: make test PRESENT=all
WANTED = os.environ.get("PRESENT", "01 13").split()
PRESENTED = [path for path in LESSONS if {"all", path.stem.partition("_")[0]} & {*WANTED}]


def open_lesson(page, lab, lesson):
    page.goto(f"{lab['url']}lab/tree/{lesson.name}?token={lab['token']}&reset")
    page.wait_for_selector("#jp-main-statusbar :text('(ipykernel) | Idle')")


def shown_cells(lesson):
    numbered = enumerate(read(lesson).cells)
    return [
        (i, c) for i, c in numbered if c.metadata.slideshow.slide_type in ("slide", "fragment")
    ]


def wait_for_count(page, selector, count):
    script = "([selector, count]) => document.querySelectorAll(selector).length == count"
    page.wait_for_function(script, arg=[selector, count], polling=200)


def assert_slider_changes_picture(page, within):
    explorer = page.locator(f"{within} .jp-OutputArea-output").filter(
        has=page.get_by_role("slider")
    )
    picture = explorer.first.locator("img").element_handle()
    handle = explorer.first.get_by_role("slider").first
    before = picture.get_attribute("src")
    at_start = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
    handle.press("ArrowRight" if at_start else "ArrowLeft")
    page.wait_for_function(
        "([img, old]) => img.src != old && img.complete", arg=[picture, before]
    )
    picture.click()  # gives the keyboard back to the notebook


def test_the_server_wants_its_token_and_listens_on_loopback(lab):
    assert lab["hostname"] == "127.0.0.1"
    with pytest.raises(OSError, match="403"):
        urlopen(Request(lab["url"] + "api/contents"))


def test_a_lesson_is_run_and_saved_and_has_its_pictures_on_the_next_day(page, lab):
    path = lab["lessons"] / "saved.ipynb"
    shutil.copy(LESSONS[0], path)
    figures = path.read_text("utf-8").count('"alt":')
    open_lesson(page, lab, path)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    assert_slider_changes_picture(page, ".jp-Cell")
    wait_for_count(page, "img[src^='blob:']", 1)
    assert page.get_by_text("Jupyter news").count() == 0
    copied = path.stat().st_mtime
    page.keyboard.press("Control+s")
    for _ in range(600):
        time.sleep(0.1 * (path.stat().st_mtime == copied))
    assert path.stat().st_mtime > copied and WIDGET not in path.read_text("utf-8")

    # A new name gets a new kernel. This copy was saved by another Jupyter, widgets and all.
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if cell.source.startswith("explore."):
            cell.outputs[0].data[WIDGET] = {
                "model_id": "0f",
                "version_major": 2,
                "version_minor": 0,
            }
    nbformat.write(notebook, tomorrow := path.with_name("tomorrow.ipynb"))
    open_lesson(page, lab, tomorrow)
    wait_for_count(page, PICTURES, figures)
    assert "widget" not in " ".join(page.locator(".jp-OutputArea").all_text_contents())


@pytest.mark.slow
def test_the_glossary_opens_rendered_from_a_lesson(page, lab):
    open_lesson(page, lab, LESSONS[0])
    page.get_by_role("link", name="glossary").first.click()
    page.locator(".jp-MarkdownViewer").get_by_role("link", name="formula sheet").click()
    page.wait_for_selector(".jp-MarkdownViewer:has(h1:has-text('Formula sheet')) mjx-container")


@pytest.mark.slow
def test_a_second_lesson_does_not_open_as_slides(page, lab):
    open_lesson(page, lab, LESSONS[0])
    with page.expect_response(
        lambda r: "jupyterlab-deck" in r.url and r.request.method == "PUT"
    ):
        page.get_by_text("Run and present").click()
    open_lesson(page, lab, LESSONS[2])
    assert page.get_by_text("Run and present").is_visible()
    assert page.locator(".jp-Deck").count() == 0


@pytest.mark.slow
def test_the_arrow_keys_move_one_step_wherever_the_focus_is(page, lab):
    steps, shown = zip(*shown_cells(LESSONS[0]), strict=True)
    fold = ["<summary>" in cell.source for cell in shown].index(True)
    open_lesson(page, lab, LESSONS[0])
    page.get_by_text("Run and present").click()
    page.wait_for_selector(".jp-Deck")

    def press(key, step):
        page.keyboard.press(key)
        page.wait_for_function(IS_ACTIVE, arg=steps[step])

    for step in range(1, fold + 1):
        press("ArrowRight", step)
    page.locator(".jp-deck-mod-onscreen summary").first.click()
    press("ArrowRight", fold + 1)
    for step in range(fold, -1, -1):
        press("ArrowLeft", step)
    page.keyboard.press("Shift+Escape")
    wait_for_count(page, ".jp-Deck", 0)


@pytest.mark.slow
@pytest.mark.parametrize("lesson", PRESENTED, ids=lambda path: path.stem)
def test_a_lesson_opens_runs_and_presents(page, lab, lesson):
    outputs = [output for cell in cells(lesson, "code") for output in cell.outputs]
    figures = sum("image/png" in output.get("data", {}) for output in outputs)
    explorers = sum(map(anatomy.is_explorer, read(lesson).cells))

    open_lesson(page, lab, lesson)
    wait_for_count(page, PICTURES, figures)
    assert "widget" not in " ".join(page.locator(".jp-OutputArea").all_text_contents())

    page.get_by_text("Run and present").click()
    page.wait_for_selector(".jp-Deck")
    wait_for_count(page, "img[src^='blob:']", explorers)
    assert page.locator(PICTURES).count() == figures
    assert "Traceback" not in " ".join(page.locator(".jp-OutputArea").all_text_contents())
    assert page.evaluate(BAD_MATH) == []

    overflowing, slid = set(), 0
    for index, cell in shown_cells(lesson):
        page.wait_for_function(IS_ACTIVE, arg=index)
        overflowing.update(page.evaluate(OVERFLOW))
        if anatomy.is_explorer(cell):
            assert_slider_changes_picture(page, ".jp-mod-active.jp-deck-mod-onscreen")
            slid += 1
        page.keyboard.press("PageDown")
    assert not overflowing
    assert slid == explorers
