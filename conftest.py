import os

import pytest

# A progress bar appears only on a slow machine, where nbval would take it for a changed output.
os.environ["TQDM_DISABLE"] = "1"
# The tests already use every core, and idle BLAS threads would spin against them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """A file's tests go to one worker, and so do all that need the site, which is built once."""
    for item in items:
        on_site = {"site", "decks"} & set(getattr(item, "fixturenames", ()))
        item.add_marker(pytest.mark.xdist_group("site" if on_site else item.path.stem))
