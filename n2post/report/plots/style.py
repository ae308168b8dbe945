"""One style for every plot. Lines differ in dashes and markers, so that greyscale will do."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from n2post.cells import elided, printable

Style = dict[str, Any]

NAVY = "#1F3A5F"
RED = "#B2182B"
GREEN = "#2E7D4F"
GREY = "#8A8A8A"
ORANGE = "#C77700"
CAPACITY: Style = {"color": NAVY, "linewidth": 2.0}
ELASTIC: Style = {"color": "black", "linewidth": 1.4}
INELASTIC: Style = {"color": "black", "linewidth": 1.4, "linestyle": (0, (5, 2))}
CAPACITY_BAND: Style = {"color": "#86ABD8", "linewidth": 3.6, "zorder": 1.9}
"""Wide and pale, so that a fit which runs along it still shows."""
GOVERNING_FIT: Style = {
    "color": "#8E1020",
    "linewidth": 1.8,
    "linestyle": (0, (1.2, 0.8)),
    "zorder": 3,
}
RECEDING: Style = {"color": "0.3", "alpha": 0.55, "linewidth": 0.7, "zorder": 1.8}
THIN_DASHES: Style = INELASTIC | {"linewidth": 1.0}
GUIDE: Style = {"color": GREY, "linewidth": 0.9, "linestyle": ":"}
FAINT: Style = {"color": "#A8A8A8", "linewidth": 0.8}
FITS: dict[str, Style] = {
    "initial": {"color": GREEN, "linewidth": 1.2, "linestyle": "-."},
    "iterative": {"color": RED, "linewidth": 1.2, "linestyle": (0, (3, 1.5))},
}
LIMIT_MARKERS = {"DL": "^", "SD": "s", "NC": "X"}
MOST_LABELS = 10
LONGEST_NAME = 32
MOST_FOR_A_LEGEND = 0.5

_COLOURS = (NAVY, RED, GREEN, ORANGE, "#6A3D9A", "#555555", "#1B9AAA")
_DASHES = ("-", (0, (5, 2)), "-.", (0, (1, 1.3)), (0, (8, 2, 1, 2, 1, 2)))
_MARKERS = ("o", "s", "D", "^", "v", "P", "<", ">", "X", "h")


def nth(index: int, **changes: object) -> Style:
    """Return the style of the nth of several like lines."""
    colour, dashes = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
    return {"color": colour, "linestyle": dashes, "linewidth": 1.3, **changes}


def nth_marker(index: int) -> str:
    return _MARKERS[index % len(_MARKERS)]


def literal(name: str, most: int = LONGEST_NAME) -> str:
    """Return a user's text so that matplotlib shows it as it is; a long one loses its middle."""
    text = elided(printable(name), most).replace("$", r"\$")
    if text.startswith("_"):  # a legend would leave it out
        return "\N{ZERO WIDTH SPACE}" + text
    return text


def label_of(index: int, name: str) -> str | None:
    """Return a name for the legend, unless the legend is full."""
    return literal(name) if index < MOST_LABELS else None


def point(
    ax: Axes,
    x: float,
    y: float,
    label: str | None,
    *,
    marker: str = "o",
    colour: str = RED,
    face: str = "",
) -> Line2D:
    """Mark one point."""
    style: Style = {"markeredgecolor": colour, "markerfacecolor": face or colour, "markersize": 6.5}
    return ax.plot([x], [y], linestyle="none", marker=marker, label=label, zorder=5, **style)[0]


def finish(
    ax: Axes, x: str, y: str, *, right: float | None = None, top: float | None = None
) -> None:
    """Label the axes, and start both at zero."""
    ax.set_xlabel(x)
    ax.set_ylabel(y)
    ax.set_xlim(0, right)
    ax.set_ylim(0, top)


def legend_beside(ax: Axes) -> None:
    """Put the legend to the right of a user's axes, and narrow them by as much as it takes."""
    legend = ax.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure = ax.get_figure()
    if isinstance(figure, Figure) and figure.get_layout_engine() is None:
        taken = min(legend.get_window_extent().width / ax.bbox.width, MOST_FOR_A_LEGEND)
        left, bottom, width, height = ax.get_position().bounds
        ax.set_position((left, bottom, width * (1 - taken), height))
        ax.set_in_layout(True)
