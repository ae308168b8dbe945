"""The figures that a result has, each drawn when it is first asked for."""

from collections.abc import Iterator
from typing import NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.report.drawing import Easel
from n2post.report.legal_names import file_names
from n2post.report.plots import OTHER_PROCEDURES, PLOTS

CASE_FIGURES = {
    "capacity": ("capacity",),
    "fits": ("fits",),
    "ad": ("ad",),
    "profiles": ("displacements", "drifts"),
    "incremental": ("incremental",),
    "sensitivity": ("surface", "regression"),
    "procedures": ("procedures",),
    **{name: (name,) for name in OTHER_PROCEDURES},
    "hand": ("hand",),
    "history": ("history",),
    "hysteresis": ("hysteresis",),
    "records": ("records",),
}
"""Each figure of a case, with the plots that stand side by side in it."""


class Wanted(NamedTuple):
    """A figure to draw. `owner` is its case's name, or "" for one of the whole job."""

    owner: str
    name: str
    file: str
    plots: tuple[str, ...]
    case: CaseResult
    subject: str


def wanted_figures(result: Result) -> Iterator[Wanted]:
    for name in ("spectra", "inelastic"):
        yield Wanted(
            owner="",
            name=name,
            file=name,
            plots=(name,),
            case=result.governing,
            subject=result.spectrum.name,
        )
    for axis in result.directions:
        if cases := result.on_axis(axis):
            name = f"direction {axis}"
            yield Wanted(
                owner="", name=name, file=name, plots=("direction",), case=cases[0], subject=name
            )
    for name, start in file_names(result.cases).items():
        for figure, plots in CASE_FIGURES.items():
            if PLOTS[plots[0]].applies(result.cases[name]):
                yield Wanted(
                    owner=name,
                    name=figure,
                    file=f"{start} - {figure}",
                    plots=plots,
                    case=result.cases[name],
                    subject=name,
                )


class Figures:
    """Use it within `house_style`."""

    def __init__(self, result: Result) -> None:
        self.wanted = {(each.owner, each.name): each for each in wanted_figures(result)}
        self._easel = Easel(result)
        self._drawn: dict[tuple[str, str], str] = {}

    def svg(self, owner: str, name: str) -> str:
        """Return a figure; or nothing, if the result lacks the data for it."""
        key = owner, name
        if key in self.wanted and key not in self._drawn:
            each = self.wanted[key]
            self._drawn[key] = self._easel.svg(
                self._easel.draw(each.plots, each.case, each.subject)
            )
        return self._drawn.get(key, "")
