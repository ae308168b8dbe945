"""Lay plots out as a figure, with each legend clear of the lines, and give it as SVG."""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from n2post.analysis.result import CaseResult, Result
from n2post.report.plots import PLOTS
from n2post.report.plots.style import literal

WIDTH, PLOT_HEIGHT, LEGEND_ROW, LEGEND_BESIDE = 6.7, 2.3, 0.17, 2.05  # inches
_MARGIN_LEFT, _MARGIN_RIGHT, _MARGIN_TOP, _AXIS_LABEL = 0.76, 0.14, 0.32, 0.44
_POINTS_PER_INCH = 72
_LETTERS_IN_A_TITLE, _LETTERS_IN_A_ROW = 60, 100
_RC: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "axes.titley": 1.0,  # a fixed place saves measuring every label
    "axes.grid": True,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "legend.columnspacing": 1.2,
    "svg.fonttype": "none",
    "svg.hashsalt": "n2post",
}

TextSizes = dict[tuple[str, int], tuple[float, float, float]]


@contextmanager
def house_style() -> Iterator[None]:
    """Draw in our style, whatever the user's own matplotlib settings."""
    with style.context("default"), mpl.rc_context(_RC), warnings.catch_warnings():
        # The text stays text in the SVG, and Typst finds a font that has its letters.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class _Renderer(RendererSVG):
    """Measures a text once for all figures, where matplotlib does so for each."""

    def __init__(self, figure: Figure, stream: io.StringIO, sizes: TextSizes) -> None:
        super().__init__(figure.bbox.width, figure.bbox.height, stream, metadata={"Date": None})
        self._sizes = sizes

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        key = s, hash(prop)
        if key not in self._sizes:
            self._sizes[key] = super().get_text_width_height_descent(s, prop, ismath)
        return self._sizes[key]


def _new_figure(plots: Sequence[str]) -> Figure:
    figure = Figure(dpi=_POINTS_PER_INCH)
    for name in plots:
        ax = figure.add_axes((0, 0, 1, 1), projection="3d" if name == "surface" else None)
        if ax.name != "3d":
            ax.locator_params(nbins=6, steps=[1, 2, 5, 10])
            ax.tick_params(bottom=False, left=False, pad=1)  # the grid marks the ticks
            ax.xaxis.set_label_coords(0.5, -0.23 / PLOT_HEIGHT)
    return figure


def _wipe(figure: Figure) -> None:
    for artist in [*figure.legends, *figure.texts]:
        artist.remove()
    for ax in figure.axes:
        for drawn in [*ax.lines, *ax.collections]:
            drawn.remove()
        ax.relim()
        ax.autoscale()


def _legend_columns(labels: Sequence[str], share: float) -> int:
    """Return how many entries fit side by side in a share of the figure's width."""
    entry = 0.9 * max(map(len, labels), default=1) + 7
    return max(1, min(len(labels), int(_LETTERS_IN_A_ROW * share / entry)))


def _legend(figure: Figure, ax: Axes, **place: Any) -> None:
    handles, labels = ax.get_legend_handles_labels()
    if labels:
        legend = figure.legend(handles, labels, **place)
        for handle, text in zip(handles, legend.get_texts(), strict=True):
            if handle.get_alpha() is not None:  # what recedes in the plot does so here too
                text.set_color("0.4")


def _lay_out(figure: Figure, titles: Sequence[str], *, legend_beside: bool) -> None:
    """Set the plots side by side. The figure's height follows the legends under them."""
    share = 1 / len(titles)
    labels = [ax.get_legend_handles_labels()[1] for ax in figure.axes]
    rows = max(math.ceil(len(each) / _legend_columns(each, share)) for each in labels)
    below = 0.0 if legend_beside else LEGEND_ROW * rows + 0.1
    height = _MARGIN_TOP + PLOT_HEIGHT + _AXIS_LABEL + below
    figure.set_size_inches(WIDTH, height)
    inner = share - (_MARGIN_LEFT + (LEGEND_BESIDE if legend_beside else _MARGIN_RIGHT)) / WIDTH
    bottom, tall = (below + _AXIS_LABEL) / height, PLOT_HEIGHT / height
    for index, (ax, title) in enumerate(zip(figure.axes, titles, strict=True)):
        left = index * share + _MARGIN_LEFT / WIDTH
        figure.text(left - 0.6 / WIDTH, 1 - 0.2 / height, title, size=9.5, weight="bold")
        if ax.name == "3d":
            ax.set_position((left - 0.025, bottom - 0.04, inner + 0.03, tall + 0.06))
        else:
            ax.set_position((left, bottom, inner, tall))
        if legend_beside:
            corner = left + inner + 0.01, bottom + tall
            _legend(figure, ax, loc="upper left", bbox_to_anchor=corner, borderaxespad=0)
        else:
            middle = (index + 0.5) * share, (below + 0.04) / height
            columns = _legend_columns(labels[index], share)
            _legend(figure, ax, loc="upper center", bbox_to_anchor=middle, ncols=columns)


class Easel:
    """Draws one figure after another, within `house_style`.

    New axes cost more than all that goes on them, so each kind of figure is wiped and used again.
    """

    def __init__(self, result: Result) -> None:
        self._result = result
        self._figures: dict[tuple[str, ...], Figure] = {}
        self._text_sizes: TextSizes = {}

    def draw(self, plots: tuple[str, ...], case: CaseResult, subject: str) -> Figure:
        """Return the figure, which lasts until the same plots are drawn again."""
        if plots not in self._figures:
            self._figures[plots] = _new_figure(plots)
        figure = self._figures[plots]
        _wipe(figure)
        for ax, name in zip(figure.axes, plots, strict=True):
            PLOTS[name].draw(ax, self._result, case)
        titles = [PLOTS[name].title for name in plots]
        titles[0] += f": {literal(subject, _LETTERS_IN_A_TITLE // len(plots) ** 2 + 5)}"
        _lay_out(figure, titles, legend_beside=PLOTS[plots[0]].legend_beside)
        return figure

    def svg(self, figure: Figure) -> str:
        stream = io.StringIO()
        renderer = _Renderer(figure, stream, self._text_sizes)
        figure.draw(renderer)
        renderer.finalize()
        return stream.getvalue()
