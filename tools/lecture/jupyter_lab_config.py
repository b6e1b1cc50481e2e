"""The settings of `make lecture`."""

import shutil
from pathlib import Path

DECKS_SETTINGS = Path(__file__).parent / "lab" / "user-settings" / "@deathbeds"


def start_in_the_notebook(_handler: object, page_config: dict) -> dict:
    """The deck remembers that it was presenting, and would present a lesson that has not run."""
    shutil.rmtree(DECKS_SETTINGS, ignore_errors=True)
    return page_config


c = get_config()  # noqa: F821 (Jupyter provides it)
c.LabApp.custom_css = True
c.ServerApp.tornado_settings = {"page_config_hook": start_in_the_notebook}
