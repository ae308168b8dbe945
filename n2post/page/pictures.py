"""The page's pictures: the report's own plots, and small sketches."""

import base64
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from n2post.analysis.result import CaseResult, Result
from n2post.arrays import Array
from n2post.capacity.track import Track
from n2post.demand.spectrum import Spectrum, periods_of
from n2post.report.drawing import Easel, house_style
from n2post.report.plots import style
from n2post.report.plots.demand import SA_AXIS

MOST_POINTS, MOST_SKETCHED = 3000, 120
DIAGRAMS = {"ad": "The AD diagram", "fits": "The two bilinear fits"}
SPECTRUM_SIZE = 4.6, 2.9  # inches


class Plane(NamedTuple):
    """The capacity plot as a data address, and where the browser finds the curve in it."""

    picture: str
    geometry: Mapping[str, object]


@contextmanager
def _drawing() -> Iterator[None]:
    """The browser sets the text, so it needs fonts to fall back on: Windows lacks ours."""
    with house_style(), mpl.rc_context({"font.family": ["sans-serif"]}):
        yield


def _address(svg: str) -> str:
    """As an image, nothing in a picture can act on the page."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _thinned(count: int, most: int) -> list[int]:
    return [*range(0, count - 1, 1 + count // most), count - 1]


def _points(track: Track) -> list[list[float]]:
    kept = _thinned(len(track.u), MOST_POINTS)
    points: list[list[float]] = np.column_stack([track.u, track.v])[kept].tolist()
    return points


def mechanism_of(case: CaseResult) -> float:
    """Return the displacement [m] at which the initial fit is made."""
    return case.initial.d_star * case.shape.gamma


def _marks(case: CaseResult, demands: Sequence[str], ax: Axes) -> None:
    """Add what a click or an answer may move, and the report's plot leaves out."""
    u = mechanism_of(case)
    label = f"Mechanism at {u:.4f} m"
    style.point(ax, u, case.strength.v_u, label, marker="o", colour=style.ORANGE, face="none")
    for index, name in enumerate(demands):
        demand = case.checks[name].demand
        ax.axvline(demand, label=f"Demand for {name}", **style.nth(index + 4, linestyle="-."))
        ax.set_xlim(0, max(ax.get_xlim()[1], 1.04 * demand))


class Gallery:
    """Reuses its axes, and keeps each case's last pictures for while it has an error."""

    def __init__(self) -> None:
        self.planes: dict[str, Plane] = {}
        self._diagrams: dict[tuple[str, str], str] = {}
        self._easel: Easel | None = None

    def _easel_for(self, result: Result) -> Easel:
        self._easel = self._easel or Easel(result)
        self._easel.result = result
        return self._easel

    def draw_plane(self, result: Result, case: CaseResult) -> None:
        with _drawing():
            easel = self._easel_for(result)
            figure = easel.draw(("capacity",), case, case.name, partial(_marks, case, ()))
            picture = _address(easel.svg(figure))
        ax = figure.axes[0]
        geometry = {
            "box": list(ax.get_position().bounds),
            "reach": [ax.get_xlim()[1], ax.get_ylim()[1]],
            "whole": _points(case.cleaned.whole),
            "cut": _points(case.cleaned.cut),
        }
        self.planes[case.name] = Plane(picture, geometry)

    def diagram(self, result: Result | None, case: str, plot: str) -> str | None:
        """Return a plot as SVG. The browser asks for these later, so the numbers come first."""
        if result and case in result.cases and plot in DIAGRAMS:
            with _drawing():
                easel = self._easel_for(result)
                self._diagrams[case, plot] = easel.svg(
                    easel.draw((plot,), result.cases[case], case)
                )
        return self._diagrams.get((case, plot))

    def has_diagrams(self, case: str) -> bool:
        return all((case, plot) in self._diagrams for plot in DIAGRAMS)


def side_by_side(result: Result, cases: Sequence[CaseResult]) -> list[str]:
    """Return one case under several readings, all to one scale."""
    states = [name for name in cases[0].limit_states if all(name in c.checks for c in cases)]
    moved = [name for name in states if len({c.checks[name].demand / c.dt for c in cases}) > 1]
    with _drawing():
        figures = [
            Easel(result).draw(("capacity",), case, case.name, partial(_marks, case, moved))
            for case in cases
        ]
        plots = [figure.axes[0] for figure in figures]
        right, top = max(ax.get_xlim()[1] for ax in plots), max(ax.get_ylim()[1] for ax in plots)
        for ax in plots:
            ax.set(xlim=(0, right), ylim=(0, top))
        return [_address(Easel(result).svg(figure)) for figure in figures]


def spectrum_picture(spectrum: Spectrum) -> str:
    with _drawing():
        periods = periods_of(spectrum, 0.0)
        figure = Figure(SPECTRUM_SIZE)
        ax = figure.add_axes((0.13, 0.16, 0.84, 0.8))
        ax.plot(periods, spectrum(periods), **style.CAPACITY)
        style.finish(ax, "Period T [s]", SA_AXIS, right=float(periods[-1]))
        stream = io.StringIO()
        figure.savefig(stream, format="svg", metadata={"Date": None})
        return _address(stream.getvalue())


def outlines(curves: Sequence[tuple[Array, Array]]) -> list[str]:
    """Return curves as the points of polylines in a square of 100, with the origin in it."""
    every = np.concatenate([np.zeros((1, 2)), *map(np.column_stack, curves)])
    low, span = every.min(axis=0), np.ptp(every, axis=0)
    lines = []
    for curve in (each for each in curves if len(each[0])):
        points = 100 * (np.column_stack(curve) - low) / np.where(span > 0, span, 1)
        kept = points[_thinned(len(points), MOST_SKETCHED)]
        lines.append(" ".join(f"{x:.1f},{100 - y:.1f}" for x, y in kept))
    return lines
