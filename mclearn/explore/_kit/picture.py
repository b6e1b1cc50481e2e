"""A figure in the course's layout: a finding, its numbers, the panels and a legend."""

import base64
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from mclearn.explore._kit.png import encode

# A small page at a high resolution makes Matplotlib's default type large enough for a hall.
SIZE, DPI = (6.4, 3.4), 140
_SUMMARY_FONT = ImageFont.truetype(findfont("DejaVu Sans"), 18)


class Picture:
    """A figure that shows itself in a notebook, with its key numbers as its text form.

    `title` states the finding and `alt` describes the figure for a reader who cannot see it.
    Draw on `ax` (the first panel) or `axes` (all of them); whatever has a `label` goes in the
    legend. `summary` is the line of numbers under the title. Further keywords, such as `xlabel`
    or `ylim`, are set on every panel.
    """

    def __init__(self, title: str, *, alt: str, panels: int = 1, **settings: Any) -> None:
        self.title, self.alt, self.summary = title, alt, ""
        self.figure = Figure(figsize=SIZE, dpi=DPI, facecolor="white")
        self._canvas = FigureCanvasAgg(self.figure)
        # A fixed layout costs no time, and the axes never jump during a drag.
        self.figure.subplots_adjust(left=0.135, right=0.955, bottom=0.23, top=0.82, wspace=0.36)
        self.axes = list(self.figure.subplots(1, panels, squeeze=False)[0])
        self.ax = self.axes[0]
        for ax in self.axes:
            ax.spines[["top", "right"]].set_visible(False)
            # A scale resets the limits and ticks, so it has to be set before them.
            ax.set(**{key: value for key, value in settings.items() if key.endswith("scale")})
            ax.set(**{key: value for key, value in settings.items() if "scale" not in key})
        self._title = self.figure.text(0.02, 0.94, "", size=11, weight="bold", parse_math=False)
        self._painted: tuple[Any, Any] = (None, None)

    @property
    def png(self) -> bytes:
        """The picture as it stands, as a PNG file."""
        self._paint_background()
        return encode(self._image(), compress_level=9)

    def __repr__(self) -> str:
        return f"{self.title}\n{self.summary}".strip()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
        return data, {"image/png": {"alt": self.alt}}

    def _frame(self, moving: list[Artist]) -> Image.Image:
        """Paint only `moving`, over a kept copy of everything else. This is called blitting."""
        for artist in moving:
            artist.set_animated(True)  # keeps it out of the background
        look = [self.title, *self._legend_entries()]
        for ax in self.axes:
            look += [ax.get_xlim(), ax.get_ylim(), ax.get_xlabel(), ax.get_ylabel()]
            look += [ax.get_xscale(), ax.get_yscale(), ax.get_title()]
        if look == self._painted[0]:
            self._canvas.restore_region(self._painted[1])
        else:
            self._paint_background()
            self._painted = look, self._canvas.copy_from_bbox(self.figure.bbox)
        for artist in sorted(moving, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
            artist.set_animated(False)
        return self._image()

    def _legend_entries(self) -> dict[str, Artist]:
        entries: dict[str, Artist] = {}
        for ax in self.axes:
            handles, labels = ax.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        return entries

    def _paint_background(self) -> None:
        self._title.set_text(self.title)
        self.figure.legends.clear()
        if entries := self._legend_entries():
            self.figure.legend(
                entries.values(),
                entries.keys(),
                loc="lower center",
                ncols=len(entries),
                frameon=False,
                fontsize=9,
                borderaxespad=0.1,
                columnspacing=1.3,
                handletextpad=0.5,
            )
        self._canvas.draw()

    def _image(self) -> Image.Image:
        image = Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")
        # This line changes in every frame, and Pillow sets type ten times as fast.
        ImageDraw.Draw(image).text((18, 40), self.summary, fill="black", font=_SUMMARY_FONT)
        return image
