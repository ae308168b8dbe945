"""Lay plots out as a figure, with each legend clear of the lines, and give it as SVG."""

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from n2post.analysis.result import CaseResult, Result
from n2post.report.legend import POINTS_PER_INCH, ROW, legend_of
from n2post.report.plots import PLOTS
from n2post.report.plots.style import literal

WIDTH, PLOT_HEIGHT, LEGEND_BESIDE = 6.7, 2.3, 2.1  # inches
_MARGIN_LEFT, _MARGIN_RIGHT, _MARGIN_TOP, _AXIS_LABEL = 0.76, 0.14, 0.32, 0.44
_LETTERS_IN_A_TITLE = 60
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
    figure = Figure(dpi=POINTS_PER_INCH)
    for name in plots:
        ax = figure.add_axes((0, 0, 1, 1), projection="3d" if name == "surface" else None)
        if ax.name != "3d":
            ax.locator_params(nbins=6, steps=[1, 2, 5, 10])
            ax.tick_params(bottom=False, left=False, pad=1)  # the grid marks the ticks
    return figure


def _wipe(figure: Figure) -> None:
    for artist in [*figure.artists, *figure.texts]:
        artist.remove()
    for ax in figure.axes:
        for drawn in [*ax.lines, *ax.collections]:
            drawn.remove()
        ax.relim()
        ax.autoscale()


def _lay_out(figure: Figure, titles: Sequence[str], *, legend_beside: bool) -> None:
    """Set the plots side by side, in inches. The height follows the legends under them."""
    share = WIDTH / len(titles)
    legends = [legend_of(ax, 0 if legend_beside else share - _MARGIN_RIGHT) for ax in figure.axes]
    below = 0.0 if legend_beside else ROW * max(legend.rows for legend in legends) + 0.06
    bottom = below + _AXIS_LABEL
    height = bottom + PLOT_HEIGHT + _MARGIN_TOP
    inner = share - _MARGIN_LEFT - (LEGEND_BESIDE if legend_beside else _MARGIN_RIGHT)
    figure.set_size_inches(WIDTH, height)
    for index, (ax, title, legend) in enumerate(zip(figure.axes, titles, legends, strict=True)):
        left = index * share + _MARGIN_LEFT
        figure.text((left - 0.68) / WIDTH, 1 - 0.2 / height, title, size=9.5, weight="bold")
        if ax.name == "3d":  # which keeps a margin of its own
            x, y, wide, tall = left - 0.17, bottom - 0.14, inner + 0.2, PLOT_HEIGHT + 0.2
        else:
            x, y, wide, tall = left, bottom, inner, PLOT_HEIGHT
            ax.xaxis.set_label_coords(0.5, -0.23 / tall)
            ax.yaxis.set_label_coords(-0.54 / wide, 0.5)
        ax.set_position((x / WIDTH, y / height, wide / WIDTH, tall / height))
        if legend_beside:
            legend.draw(figure, left + inner + 0.14, bottom + PLOT_HEIGHT)
        else:
            legend.draw(figure, index * share + (share - legend.width) / 2, below - 0.02)


class Easel:
    """Draws one figure after another, within `house_style`.

    New axes cost more than all that goes on them, so each kind of figure is wiped and used again.
    """

    def __init__(self, result: Result) -> None:
        self.result = result
        self._figures: dict[tuple[str, ...], Figure] = {}
        self._text_sizes: TextSizes = {}

    def draw(
        self,
        plots: tuple[str, ...],
        case: CaseResult,
        subject: str,
        more: Callable[[Axes], None] | None = None,
    ) -> Figure:
        """Return the figure, until the same plots are drawn again. `more` adds to each plot."""
        if plots not in self._figures:
            self._figures[plots] = _new_figure(plots)
        figure = self._figures[plots]
        _wipe(figure)
        for ax, name in zip(figure.axes, plots, strict=True):
            PLOTS[name].draw(ax, self.result, case)
            if more:
                more(ax)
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
