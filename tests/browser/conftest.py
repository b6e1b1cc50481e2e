"""A real Chromium, and a JupyterLab of the tests' own that serves copies of the lessons."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from refresh import LESSONS

ROOT = Path(__file__).parents[2]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="session")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium on PATH; install it, or set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(90_000)
    yield page
    page.close()


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory):
    """The address and token of `mclearn lab`, with the settings of `make lecture`."""
    home = tmp_path_factory.mktemp("lab")
    shutil.copytree(
        ROOT / "tools/lecture", home / "config", ignore=shutil.ignore_patterns("lab")
    )
    places = {
        f"JUPYTER_{name.upper()}_DIR": str(home / name)
        for name in ("config", "runtime", "data")
    }
    command = [
        sys.executable,
        "-m",
        "mclearn",
        "lab",
        home / "lessons",
        "--no-browser",
        "--port=0",
    ]
    with (home / "log").open("w") as log:
        server = subprocess.Popen(command, env=os.environ | places, stdout=log, stderr=log)
    try:
        for _ in range(1200):
            if list(home.glob("runtime/jpserver-*-open.html")) or server.poll() is not None:
                break
            time.sleep(0.1)
        records = list(home.glob("runtime/jpserver-*.json"))
        assert records, (home / "log").read_text()
        yield json.loads(records[0].read_text()) | {"settings": home / "config/lab"}
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture(params=LESSONS, ids=lambda path: path.stem)
def lesson(request):
    return request.param
