"""Turn what a student or an instructor wrote into HTML in which text stays text."""

import html
import re
from collections.abc import Mapping
from functools import cache
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from mclearn._homework.shared.notebooks import PICTURE_TYPES

INLINE_FORMULA = re.compile(r"\$\$(.+?)\$\$|\$(?!\s)([^$]+?)(?<!\s)\$(?!\d)", re.S)


def markdown(cell: NotebookNode, *, trusted: bool) -> Markup:
    """Only a master's own cells are `trusted` to hold HTML."""
    pictures = dict(cell.get("attachments", {}))
    shown: set[str] = set()
    text = _parser(trusted).render(cell.source, {"pictures": pictures, "shown": shown})
    for name, bundle in pictures.items():
        if name not in shown and trusted:  # in an <img> tag
            text = text.replace(f"attachment:{name}", picture_address(bundle))
        elif name not in shown:
            text += _image(picture_address(bundle), name)
    return Markup(text)


def plain(text: str) -> Markup:
    """Every character as it was typed, but with formulas typeset."""
    typeset = INLINE_FORMULA.sub(lambda m: rf"\({m[1] or m[2]}\)", text)
    return Markup(html.escape(typeset))


def picture_address(bundle: Mapping[str, Any]) -> str:
    """The first picture in a notebook's bundle of formats, as an address, or "" if it has none."""
    for kind in PICTURE_TYPES:
        if kind in bundle:
            return f"data:{kind};base64,{re.sub('[^A-Za-z0-9+/=]', '', bundle[kind])}"
    return ""


@cache
def _parser(trusted: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": trusted}).enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=_formula)
    parser.use(amsmath_plugin, renderer=lambda tex: _formula(tex, {"display_mode": True}))
    parser.add_render_rule("image", _render_image)
    return parser


def _formula(tex: str, options: Mapping[str, Any]) -> str:
    return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(html.escape(tex))


def _render_image(_: Any, tokens: Any, index: int, __: Any, env: Any) -> str:
    source, alt = tokens[index].attrs["src"], tokens[index].content
    name = unquote(source.removeprefix("attachment:"))
    if name in env["pictures"]:
        env["shown"].add(name)
        return _image(picture_address(env["pictures"][name]), alt)
    if source.startswith("data:image/"):
        return _image(source, alt)
    return html.escape(f"[a picture that is not inside the notebook: {name}]")


def _image(address: str, alt: str) -> str:
    return f'<img src="{html.escape(address)}" alt="{html.escape(alt)}">'
