"""One colour for each idea, all through the course.

The hues come from the Okabe–Ito palette, which colour-blind readers can tell apart.
"""

from typing import Any

TRUTH = "#000000"
ESTIMATE = "#0072B2"
INTERVAL = "#56B4E9"
MISS = "#D55E00"
THEORY = "#009E73"
BACKDROP = "#BBBBBB"

# For rival methods on one plot. The dashes keep them apart in greyscale too.
RIVALS: list[dict[str, Any]] = [
    {"color": ESTIMATE, "linestyle": "-"},
    {"color": "#E69F00", "linestyle": "--"},
    {"color": "#CC79A7", "linestyle": "-."},
    {"color": THEORY, "linestyle": ":"},
    {"color": "#666666", "linestyle": (0, (5, 1, 1, 1, 1, 1))},
]

TRUTH_LINE: dict[str, Any] = {"color": TRUTH, "linestyle": "--", "linewidth": 1.1}
# For a histogram laid over another, since two fills would mix into a third colour.
OUTLINE: dict[str, Any] = {"facecolor": "none", "linewidth": 2, "alpha": 1}
