import base64
import io
import itertools
import re

import ipywidgets
import numpy as np
import pytest
from helpers import touches_edge
from PIL import Image

from mclearn import explore
from mclearn.explore._kit.png import encode


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def ends(control):
    """Both ends of a slider, and every entry of a list."""
    last = len(control.options) - 1
    return (0, last) if isinstance(control, ipywidgets.SelectionSlider) else range(last + 1)


@pytest.fixture(scope="module", params=explore.__all__)
def explorer(request):
    return getattr(explore, request.param)(rng=0)


@pytest.mark.slow
def test_draws_at_every_corner_and_comes_back_unchanged(explorer):
    controls = list(explorer.controls.values())
    start, first = [control.index for control in controls], explorer.png
    for corner in itertools.product(*map(ends, controls)):
        for control, index in zip(controls, corner, strict=True):
            control.index = index
        assert explorer.summary and not re.search(r"\b(nan|inf)\b", explorer.summary)
        assert not touches_edge(explorer.png), explorer.summary
    for control, index in zip(controls, start, strict=True):
        control.index = index
    assert explorer.png == first


def test_every_control_has_a_label_and_changes_the_picture(explorer):
    for control in explorer.controls.values():
        start, seen = control.index, set()
        for index in ends(control):
            control.index = index
            seen.add(explorer.png)
        control.index = start
        assert len(control.description) > 3
        assert len(seen) == len(ends(control))


def test_the_button_draws_a_new_sample(explorer):
    before = explorer.png
    *_, last = explorer.widget.children[0].children
    if isinstance(last, ipywidgets.Button):
        last.click()
    else:  # only an explorer with nothing random in it may lack the button
        explorer.new_sample()
    assert (explorer.png != before) == isinstance(last, ipywidgets.Button)


def test_the_still_shows_what_the_live_picture_shows(explorer):
    data, _ = explorer._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data
    assert explorer.summary in data["text/plain"]
    still, live = pixels(base64.b64decode(data["image/png"])), pixels(explorer.png)
    assert np.mean(still != live) < 0.03  # marks and axes may overlap in another order


def test_pillow_reads_back_the_pixels_that_we_encode():
    noise = np.random.default_rng(0).integers(256, size=(7, 5, 3), dtype=np.uint8)
    png = encode(Image.fromarray(noise), 1)
    Image.open(io.BytesIO(png)).verify()
    assert np.array_equal(pixels(png), noise)


def test_the_exact_coverage_curve_has_the_known_value():
    assert "Wald 63.3%" in explore.coverage_curves().summary


def test_pressing_the_button_leaves_the_lessons_generator_alone():
    rng = np.random.default_rng(0)
    explorer = explore.mean_spread(rng=rng)
    state = rng.bit_generator.state
    explorer.new_sample()
    assert rng.bit_generator.state == state


def test_an_error_in_drawing_is_shown_and_raised():
    picture = explore.Picture("Title", alt="Nothing")
    controls = {"n": explore.slider("Divisor", [0, 1], 1)}
    explorer = explore.Explorer(picture, lambda _, n: f"{1 / n}", controls)
    with pytest.raises(ZeroDivisionError):
        controls["n"].value = 0
    assert "Could not draw" in explorer.widget.children[-1].value


def test_bad_controls_are_refused():
    with pytest.raises(ValueError, match="start=3"):
        explore.slider("Runs", [1, 2], 3)
    with pytest.raises(ValueError, match="no label"):
        explore.Explorer(explore.Picture("", alt=""), print, {"n": ipywidgets.IntSlider()})
