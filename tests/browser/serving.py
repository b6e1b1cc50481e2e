"""A real Chromium, and a JupyterLab of our own that serves copies of the lessons."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
LIVE = [
    ROOT / "notebooks" / "01_mean.ipynb"
]  # drawing every lesson's frames would take minutes
LESSON_PAGE = f"notebooks/{LIVE[0].stem}.html"
EXPLORER = "#hundred_intervals"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find_chromium():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=QUIET)


def open_offline(page, url):
    outside = []
    page.route(
        re.compile("^https?:"), lambda route: (outside.append(route.request.url), route.abort())
    )
    page.goto(url)
    page.evaluate("window.MathJax?.startup?.promise")
    assert outside == []


@contextlib.contextmanager
def serve_lessons(home, lecture=True):
    """The address, token and folder of `mclearn lab`, as `make lecture` or `make lab` starts it."""
    if lecture:
        ignore = shutil.ignore_patterns("lab")
        shutil.copytree(ROOT / "tools/lecture", home / "config", ignore=ignore)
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
        yield json.loads(records[0].read_text()) | {"lessons": home / "lessons"}
    finally:
        server.terminate()
        server.wait(60)
