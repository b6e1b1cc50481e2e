"""The course's explorers: pictures with sliders. `__all__` lists them.

To build your own, use `Explorer`, `Picture`, `slider` and `choice`. Still figures are in `plots`.
"""

from mclearn.explore import _lessons
from mclearn.explore._kit import warnings as _warnings
from mclearn.explore._kit.explorer import Explorer as Explorer
from mclearn.explore._kit.explorer import choice as choice
from mclearn.explore._kit.explorer import slider as slider
from mclearn.explore._kit.picture import Picture as Picture
from mclearn.explore._lessons import *  # noqa: F403

__all__ = list(_lessons.__all__)

_warnings.show_plainly()
