"""The still decks and the site, opened from disk with the network switched off."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import book
import slides

OVERFLOW = """() => Reveal.getSlides().filter(slide => {
    const {h, v} = Reveal.getIndices(slide);
    Reveal.slide(h, v);
    slide.querySelectorAll('details').forEach(fold => fold.open = true);
    return slide.scrollHeight > 720 || slide.scrollWidth > 1280;
}).map(slide => slide.innerText.slice(0, 60))"""


@pytest.fixture(scope="module")
def decks(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    slides.build(folder)
    return folder


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert book.build(folder) == 0
    return folder


def open_offline(page, url):
    outside = []
    page.route(
        re.compile("^https?:"), lambda route: (outside.append(route.request.url), route.abort())
    )
    page.goto(url)
    assert outside == []


def test_a_still_deck_has_its_formulas_and_fits(page, decks, lesson):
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
    assert page.locator("article details:not([open]) pre").count() == 4
    page.goto((site / "search.html").as_uri() + "?q=Chebyshev")
    page.wait_for_selector("#search-results a[href*='01_mean']")
