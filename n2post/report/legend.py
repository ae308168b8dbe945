"""A legend set out in plain lines and texts. Matplotlib's own takes half as long as its plot."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

TYPE_SIZE = 8  # points
ROW, FURTHER_LINE = 0.17, 0.13  # heights, in inches
SAMPLE, GAP, BETWEEN_COLUMNS = 0.3, 0.08, 0.16  # widths, in inches
POINTS_PER_INCH = 72


@lru_cache(maxsize=1024)
def _width(label: str) -> float:
    font = FontProperties(size=TYPE_SIZE)
    measure = text_to_path.get_text_width_height_descent
    widths = [measure(line, font, ismath=False)[0] for line in label.split("\n")]
    return max(widths) / POINTS_PER_INCH


class Legend(NamedTuple):
    """Entries in columns of equal width, read downwards. Lengths are in inches."""

    handles: Sequence[Artist]
    labels: Sequence[str]
    rows: int
    column_width: float

    @property
    def width(self) -> float:
        return math.ceil(len(self.labels) / self.rows) * self.column_width - BETWEEN_COLUMNS

    def draw(self, figure: Figure, left: float, top: float) -> None:
        inches = figure.dpi_scale_trans
        y = top
        for index, (handle, label) in enumerate(zip(self.handles, self.labels, strict=True)):
            column, row = divmod(index, self.rows)
            half = (ROW + FURTHER_LINE * label.count("\n")) / 2
            if row == 0:
                y = top
            x = left + column * self.column_width
            y -= half
            sample = Line2D([x, x + SAMPLE / 2, x + SAMPLE], [y] * 3, markevery=[1])
            if isinstance(handle, Line2D):
                sample.update_from(handle)
            else:  # a shaded band
                sample.set(color="0.8", linewidth=6, solid_capstyle="butt")
            sample.set(transform=inches, clip_on=False)
            figure.add_artist(sample)
            # What recedes in the plot does so here too.
            colour = "black" if handle.get_alpha() is None else "0.4"
            look = {"size": TYPE_SIZE, "color": colour, "verticalalignment": "center"}
            figure.text(x + SAMPLE + GAP, y, label, look, transform=inches)
            y -= half


def legend_of(ax: Axes, room: float) -> Legend:
    """Return the legend with the fewest rows that is no wider than `room`; else in one column."""
    handles, labels = ax.get_legend_handles_labels()
    column_width = SAMPLE + GAP + max(map(_width, labels), default=0) + BETWEEN_COLUMNS
    columns = max(1, int((room + BETWEEN_COLUMNS) / column_width))
    return Legend(handles, labels, max(1, math.ceil(len(labels) / columns)), column_width)
