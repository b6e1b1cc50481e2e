import os

import pytest
from playwright.sync_api import sync_playwright
from serving import LIVE, find_chromium, launch, serve_lessons

import book
import slides
from refresh import LESSONS


@pytest.fixture(scope="session")
def browser():
    if (path := find_chromium()) is None:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium on PATH; install it, or set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield launch(playwright, path)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(90_000)
    yield page
    page.close()


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    with serve_lessons(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("frames")


@pytest.fixture(scope="session")
def decks(browser, tmp_path_factory, cache):
    folder = tmp_path_factory.mktemp("slides")
    slides.build(folder, live=LIVE, cache=cache)
    return folder


@pytest.fixture(scope="session")
def site(tmp_path_factory, cache):
    folder = tmp_path_factory.mktemp("site")
    assert book.build(folder, LIVE, cache) == 0
    return folder


@pytest.fixture(params=LESSONS, ids=lambda path: path.stem)
def lesson(request):
    return request.param
