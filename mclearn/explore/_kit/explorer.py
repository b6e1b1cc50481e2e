"""The one mechanism behind every slider in the course."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.artist import Artist
from PIL.Image import Image

from mclearn._support.inputs import Seed, as_generator
from mclearn.explore._kit.picture import DPI, SIZE, Picture
from mclearn.explore._kit.png import encode
from mclearn.explore._kit.style import ESTIMATE

_LABEL = {"description_width": "initial"}  # the default width cuts labels short
_FOR_SCREEN_READERS = "position:absolute;clip-path:inset(50%);width:1px;overflow:hidden"


class Explorer:
    """A picture that is redrawn as its controls move.

    `sample(rng)` makes the random draws. They stay fixed until "New sample" is pressed, so
    that a slider changes one thing only. Leave `sample` out if nothing is random.

    `draw(draws, **values)` gets the draws and each control's value. It plots on the picture's
    axes with ordinary Matplotlib calls and returns a line of key numbers. What it plotted is
    wiped before the next call; what was on the picture beforehand stays. Redrawing is fast as
    long as the limits, the labels and the legend do not change.

    `controls` holds the widgets by name, `png` the current picture, `summary` its numbers and
    `widget` the whole panel.
    """

    def __init__(
        self,
        picture: Picture,
        draw: Callable[..., str],
        controls: Mapping[str, widgets.ValueWidget],
        *,
        sample: Callable[[np.random.Generator], Any] | None = None,
        rng: Seed = None,
    ) -> None:
        for name, control in controls.items():
            if not getattr(control, "description", ""):
                raise ValueError(f"controls[{name!r}] has no label; give it a description")
        self.controls = dict(controls)
        self._picture, self._draw, self._sample = picture, draw, sample
        # A stream of its own, so that pressing the button changes no other cell's numbers.
        self._rng = np.random.default_rng(as_generator(rng).integers(2**63))
        self._fixed = {child for ax in picture.axes for child in ax.get_children()}

        width = f"{SIZE[0] * DPI:.0f}px"
        self._image = widgets.Image(format="png", layout={"width": "100%"})
        self._caption = widgets.HTML(layout={"margin": "0"})
        row = list(self.controls.values())
        for control in row:
            control.observe(lambda _: self._redraw(), names="value")
        if sample is not None:
            button = widgets.Button(description="New sample", layout={"width": "8.5em"})
            button.on_click(lambda _: self.new_sample())
            row.append(button)
        bar = widgets.HBox(row, layout={"flex_flow": "row wrap", "grid_gap": "0 1em"})
        self.widget = widgets.VBox(
            [bar, self._image, self._caption], layout={"width": width, "max_width": "100%"}
        )
        self.new_sample()

    @property
    def png(self) -> bytes:
        return bytes(self._image.value)

    @property
    def summary(self) -> str:
        return self._picture.summary

    def new_sample(self) -> None:
        """Replace the draws, as the button does."""
        self._draws = self._sample(self._rng) if self._sample else None
        self._redraw()

    def __repr__(self) -> str:
        return repr(self._picture)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # A live notebook shows the widget. Everywhere else the still picture stands in.
        still, metadata = self._picture._repr_mimebundle_()
        return self.widget._repr_mimebundle_() | still, metadata

    def _drawn(self) -> list[Artist]:
        children = (child for ax in self._picture.axes for child in ax.get_children())
        return [child for child in children if child not in self._fixed]

    def _plot(self, values: dict[str, Any]) -> None:
        for artist in self._drawn():
            artist.remove()
        for ax in self._picture.axes:
            ax.containers.clear()
            ax.set_prop_cycle(None)
        self._picture.summary = self._draw(self._draws, **values) or ""

    def _paint(self, values: dict[str, Any]) -> Image:
        self._plot(values)
        return self._picture._frame(self._drawn())

    def _redraw(self) -> None:
        try:
            values = {name: control.value for name, control in self.controls.items()}
            self._image.value = encode(self._paint(values), compress_level=1)
        except Exception as error:
            # Jupyter hides errors in callbacks, which would leave a stale picture unexplained.
            self._caption.value = f"<b>Could not draw this:</b> {html.escape(repr(error))}"
            raise
        words = html.escape(f"{self._picture.alt} {self.summary}")
        self._caption.value = f'<span style="{_FOR_SCREEN_READERS}">{words}</span>'


def slider(label: str, values: Iterable[float], start: float, form: str = "{:,}") -> Any:
    """A slider that steps through `values`, each written with the format string `form`."""
    options = [(form.format(value), value) for value in values]
    _check_start(start, [value for _, value in options])
    return widgets.SelectionSlider(
        description=label,
        options=options,
        value=start,
        style=_LABEL | {"handle_color": ESTIMATE},
        layout={"width": "26em"},
    )


def choice(
    label: str,
    options: Iterable[str],
    start: str | None = None,
    *,
    shown_as: Mapping[str, str] | None = None,
) -> Any:
    """A drop-down list, which starts at its first option unless `start` names another.

    `shown_as` gives the reader other words for some options, and leaves their values alone.
    """
    options = list(options)
    start = options[0] if start is None else start
    _check_start(start, options)
    pairs = [((shown_as or {}).get(option, option), option) for option in options]
    return widgets.Dropdown(
        description=label, options=pairs, value=start, style=_LABEL, layout={"width": "auto"}
    )


def _check_start(start: Any, values: list[Any]) -> None:
    if start not in values:
        raise ValueError(f"start={start!r} is not among the values; use one of {values}")
