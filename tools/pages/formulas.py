"""A Sphinx extension that cuts long formulas into pieces, so that they wrap on a phone.

MathJax 3 breaks no lines. The lessons keep ordinary LaTeX, which works everywhere else.
"""

import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes

TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[a-zA-Z]+|\\.|.", re.S)
OPENS = re.compile(r"[{(\[]|\\(?:left|begin\{\w+\}|lvert|\{)")
CLOSES = re.compile(r"[})\]]|\\(?:right|end\{\w+\}|rvert|\})")
# Where a line may break, from the best place to the worst.
BREAKS = [
    {r"\quad", r"\qquad"},
    {"=", "<", ">", r"\approx", r"\le", r"\ge", r"\propto", r"\to", r"\iff", r"\Rightarrow"},
    {"+", "-", r"\pm", r"\times", r"\cdot", "/"},
]
# In characters as typeset, roughly.
SHORT_PIECE, SHORT_INLINE, SHORT_LEFT_SIDE = 14, 20, 7
ALIGNED = re.compile(r"\s*\\begin\{aligned\}(.*)\\end\{aligned\}\s*", re.S)


def width(tex: str) -> int:
    tex = re.sub(r"\\(?:text|mathrm|operatorname|left|right|[bB]igg?|hat|bar)\b", "", tex)
    return len(re.sub(r"[{}^_\s]|\\[,;!]", "", re.sub(r"\\[a-zA-Z]+", "x", tex)))


def cut(tex: str, before: set[str]) -> list[str]:
    """Split before each of these tokens that lies outside all brackets."""
    pieces, depth, last = [""], 0, ""
    for token in TOKEN.findall(tex):
        is_sign = last in ("", "^", "_", ",", *BREAKS[1], *BREAKS[2])  # as in "= -1"
        if token in before and not depth and not (is_sign and before is BREAKS[2]):
            pieces.append("")
        depth += bool(OPENS.fullmatch(token)) - bool(CLOSES.fullmatch(token))
        pieces[-1] += token
        last = token if token.strip() else last
    return [piece for piece in pieces if piece.strip()]


def raw(html: str) -> nodes.Node:
    return nodes.raw("", html, format="html")


def wrapping(tex: str, style: str, level: int = 0) -> Iterator[nodes.Node]:
    """Boxes within boxes, so that the browser tries the better breaks first."""
    if level == len(BREAKS) or width(tex) <= SHORT_PIECE:
        yield nodes.math(tex, style + tex.strip())
        return
    for k, piece in enumerate(cut(tex, BREAKS[level])):
        gap = re.match(r"\s*\\q?quad", piece) if k else None
        # "{}" keeps the space that a sign would have had on its left.
        piece = piece[gap.end() :] if gap else "{}" * bool(k) + piece
        if piece.strip():
            yield raw(f'<span class="piece{" apart" * bool(gap)}">')
            yield from wrapping(piece, style, level + 1)
            yield raw("</span>")


def reason(tex: str) -> Iterator[nodes.Node]:
    """Its words become text, which wraps and can be searched."""
    for k, part in enumerate(re.split(r"\\text\{([^{}$\\]*)\}", tex)):
        if k % 2:
            yield nodes.Text(part)
        elif part.strip():
            yield from wrapping(f"{{}}{part}{{}}", "")


def derivation(tex: str) -> Iterator[nodes.Node]:
    steps = []
    for row in re.split(r"\\\\(?:\[\w+\])?", tex):
        step, _, why = row.partition("&&")
        left, _, right = step.partition("&")
        steps.append((left.strip(), right.strip(), why.strip()))
    wide = any(width(left) > SHORT_LEFT_SIDE for left, _, _ in steps)
    yield raw(f'<div class="formula derivation{" wide" * wide}">')
    for left, right, why in steps:
        yield raw('<div class="step"><span class="left">')
        yield from wrapping(left, r"\displaystyle ") if left else ()
        yield raw('</span><span class="right">')
        yield from wrapping("{}" + right, r"\displaystyle ")
        yield raw('</span><span class="reason">')
        yield from reason(why)
        yield raw("</span></div>")
    yield raw("</div>")


def wrap_formulas(_: Any, page: nodes.document, __: str) -> None:
    for node in list(page.findall(nodes.math)):
        if width(node.astext()) > SHORT_INLINE:
            node.replace_self(list(wrapping(node.astext(), "")))
    for node in list(page.findall(nodes.math_block)):
        if aligned := ALIGNED.fullmatch(node.astext()):
            parts = list(derivation(aligned[1]))
        else:
            pieces = wrapping(node.astext(), r"\displaystyle ")
            parts = [raw('<div class="formula">'), *pieces, raw("</div>")]
        node.parent.replace(node, parts)


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-resolved", wrap_formulas)
    return {"parallel_read_safe": True}
