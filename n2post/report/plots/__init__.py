"""Every plot by name. Each draws on the Axes that it is given, and labels its lines."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from n2post.analysis.result import CaseResult, Result
from n2post.procedures import PROCEDURES
from n2post.report.plots import curves, demand, response


class Plot(NamedTuple):
    """`applies` says whether a case has the data for it."""

    title: str
    draw: Callable[[Axes, Result, CaseResult], None]
    applies: Callable[[CaseResult], object] = lambda case: True
    legend_beside: bool = False


def _has_profile(case: CaseResult) -> bool:
    states = [case.design.state, *(hazard.action.state for hazard in case.hazards.values())]
    return any(np.isfinite(state.drifts).any() for state in states)


def _has_solved(name: str, case: CaseResult) -> bool:
    return name in case.procedures and case.procedures[name].dt is not None


OTHER_PROCEDURES = [name for name in PROCEDURES if name != "N2"]

PLOTS = {
    "spectra": Plot("Elastic and design spectra", demand.spectra),
    "inelastic": Plot("Inelastic spectra in AD format", demand.inelastic),
    "direction": Plot("Capacity curves", curves.direction),
    "capacity": Plot("Capacity curve", curves.capacity, legend_beside=True),
    "fits": Plot("The two fits of Annex B", curves.fits),
    "ad": Plot("AD diagram", demand.ad, legend_beside=True),
    "displacements": Plot("Displacements", response.displacements, _has_profile),
    "drifts": Plot("Drifts", response.drifts, _has_profile),
    "incremental": Plot("Incremental curve", response.incremental),
    "surface": Plot("dt over agR and the cut", response.surface),
    "regression": Plot("dt against agR", response.regression),
    "procedures": Plot("The procedures compared", curves.procedures, lambda case: case.procedures),
    **{
        name: Plot(name, partial(demand.procedure, name), partial(_has_solved, name))
        for name in OTHER_PROCEDURES
    },
    "hand": Plot("Simplified pushover", curves.hand, lambda case: case.hand),
    "history": Plot("Time histories", response.history, lambda case: case.history),
    "hysteresis": Plot("Hysteresis loops", response.hysteresis, lambda case: case.history),
    "records": Plot("Spectra of the records", demand.record_spectra, lambda case: case.history),
}
