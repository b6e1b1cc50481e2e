"""The decks and the site, opened from disk with the network switched off."""

import base64
import gzip
import io
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from helpers import cells
from PIL import Image
from playwright.sync_api import expect
from serving import EXPLORER, LESSON_PAGE, LIVE, PHONE, open_offline

import frames

pytestmark = pytest.mark.slow

OVERFLOW = """() => Reveal.getSlides().filter(slide => {
    const {h, v} = Reveal.getIndices(slide);
    Reveal.slide(h, v);
    slide.querySelectorAll('details').forEach(fold => fold.open = true);
    return [null, ...slide.querySelectorAll('.choices button')].some(option => {
        option?.click();
        return slide.scrollHeight > 720 || slide.scrollWidth > 1280;
    });
}).map(slide => slide.innerText.slice(0, 60))"""


def says(page, words):
    expect(page.locator(f"{EXPLORER} figcaption")).to_contain_text(words.replace("\n", " "))


def picture(page):
    return page.locator(f"{EXPLORER} img").get_attribute("src")


def test_a_deck_has_its_formulas_and_fits(page, decks, lesson):
    open_offline(page, (decks / f"{lesson.stem}.html").as_uri())
    page.evaluate("MathJax.startup.promise")
    page.wait_for_function("Reveal.isReady()")
    assert page.locator("[data-mml-node=merror]").count() == 0
    assert "$" not in "".join(page.locator(".jp-RenderedMarkdown").all_text_contents())
    assert page.locator("section img:not([alt^='No description'])").count() > 0
    assert page.evaluate(OVERFLOW) == []


def test_the_site_has_no_broken_link(site):
    pages = [path for path in site.rglob("*.html") if "_static" not in path.parts]
    parsed = {path: BeautifulSoup(path.read_text("utf-8"), "html.parser") for path in pages}
    anchors = {
        path: {tag["id"] for tag in soup.select("[id]")} for path, soup in parsed.items()
    }
    for path, soup in parsed.items():
        for tag in soup.select("a[href], link[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src"))
            if not link.scheme:
                target = (path.parent / unquote(link.path)).resolve() if link.path else path
                assert target.exists(), (path.name, link)
                assert not link.fragment or link.fragment in anchors[target], (path.name, link)


def test_the_site_shows_formulas_figures_and_folds_and_can_be_searched(page, site):
    open_offline(page, (site / "notebooks/01_mean.html").as_uri())
    page.wait_for_selector("mjx-container")
    assert page.locator("article img[alt^='A hundred']").count() == 2
    assert page.locator("article details:not([open]) pre").count() >= 4
    for passage in (".question", "[id^=break-it] > h2"):
        look = page.locator(passage).first.evaluate("e => getComputedStyle(e).backgroundColor")
        assert look != "rgba(0, 0, 0, 0)"
    assert page.locator(".lesson-links a[download]").get_attribute("href") == LIVE[0].name
    assert (site / "notebooks" / LIVE[0].name).read_bytes() == LIVE[0].read_bytes()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("article details:not([open])").count() == 0
    page.goto((site / "search.html").as_uri() + "?q=Chebyshev")
    page.wait_for_selector("#search-results a[href*='01_mean']")


def test_an_explorer_opens_on_the_stored_picture_and_is_drawn_only_once(site, cache):
    soup = BeautifulSoup((site / LESSON_PAGE).read_text("utf-8"), "html.parser")
    stored = [
        c.outputs[0].data for c in cells(LIVE[0], "code") if c.source.startswith("explore.")
    ]
    for figure, data in zip(soup.select("figure.explorer"), stored, strict=True):
        assert figure.figcaption.text == data["text/plain"].replace("\n", " ")
        shown = Image.open(site / "notebooks" / figure.img["src"]).convert("RGB")
        still = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
        assert np.mean(np.abs(np.asarray(shown, float) - still) > 32) < 0.01
    assert frames.draw(LIVE, cache) == []


@pytest.mark.parametrize("where", ["index.html", LESSON_PAGE])
def test_the_controls_move_the_picture_and_the_address_brings_it_back(page, site, cache, where):
    (facts,) = (
        e for e in frames.explorers(LIVE[0], cache).values() if e["name"] == EXPLORER[1:]
    )
    words = np.reshape(facts["words"], [3, *(len(c["options"]) for c in facts["controls"])])
    first, second = (control["start"] for control in facts["controls"])
    open_offline(page, (site / where).as_uri())
    seen = {picture(page)}
    page.locator(EXPLORER).get_by_label(facts["controls"][0]["label"]).press("ArrowRight")
    says(page, words[0, first + 1, second])
    for sample in (1, 2):
        seen.add(picture(page))
        page.locator(EXPLORER).get_by_role("button", name="New sample").press("Enter")
        says(page, words[sample, first + 1, second])
    assert len(seen | {last := picture(page)}) == 4

    page.wait_for_url(re.compile("sample=3"))
    page.reload()
    says(page, words[2, first + 1, second])
    assert picture(page) == last


def test_it_works_by_touch_on_a_narrow_dark_screen_and_is_still_without_scripts(browser, site):
    with browser.new_context(**PHONE, color_scheme="dark") as context:
        page = context.new_page()
        page.goto((site / LESSON_PAGE).as_uri())
        page.evaluate("MathJax.startup.promise")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        before = picture(page)
        page.locator(f"{EXPLORER} input").first.tap(position={"x": 5, "y": 20})
        expect(page.locator(f"{EXPLORER} img")).not_to_have_attribute("src", before)
        page.locator("#mean_shape select").select_option(index=0)
        expect(page).to_have_url(re.compile(r"mean_shape\.output="))
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / LESSON_PAGE).as_uri())
        assert picture(page) == before and page.locator(f"{EXPLORER} img").is_visible()
        assert page.locator("figure.explorer input").count() == 0


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 390)])
def test_no_serious_fault_of_accessibility(page, site, theme, width):
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": width, "height": 800})
    for where in (LESSON_PAGE, "review.html", "index.html"):
        open_offline(page, (site / where).as_uri())
        for option in page.locator(".question:visible button[aria-pressed]").all()[:3]:
            option.click()
        page.wait_for_timeout(1000)  # the theme marks what scrolls only after a pause
        faults = Axe().run(page).response["violations"]
        serious = [f for f in faults if f["impact"] in ("serious", "critical")]
        assert [(where, f["id"], f["nodes"][0]["html"][:200]) for f in serious] == []
    assert page.locator("#progress").is_visible()


def test_a_first_view_is_small(page, site):
    fetched = set()
    page.on("request", lambda request: fetched.add(unquote(urlsplit(request.url).path)))
    page.goto((site / LESSON_PAGE).as_uri())
    page.evaluate("MathJax.startup.promise")
    page.wait_for_timeout(1000)  # for what is fetched late
    assert sum(len(gzip.compress(Path(path).read_bytes())) for path in fetched) < 2e6


def test_on_a_slide_a_control_keeps_the_keys_until_escape(page, decks):
    open_offline(page, (decks / f"{LIVE[0].stem}.html").as_uri())
    page.wait_for_function("Reveal.isReady()")
    go = "e => Reveal.slide(Reveal.getIndices(e.closest('section')).h)"
    page.locator(EXPLORER).evaluate(go)
    button, image = (
        page.locator(f"{EXPLORER} {tag}").bounding_box() for tag in ("button", "img")
    )
    assert button["height"] > 30 and button["y"] + button["height"] <= image["y"]
    number, before = page.locator(".slide-number").inner_text(), picture(page)
    page.locator(f"{EXPLORER} input").first.press("ArrowRight")
    expect(page.locator(f"{EXPLORER} img")).not_to_have_attribute("src", before)
    page.locator(f"{EXPLORER} button").press("Space")
    page.locator(f"{EXPLORER} input").first.press("Escape")
    assert re.search(r"\d", number) and page.locator(".slide-number").inner_text() == number
    page.keyboard.press("ArrowRight")
    assert page.locator(".slide-number").inner_text() != number
