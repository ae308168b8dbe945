"""Plots of the response: over the height, over the ground acceleration, and over time."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import Axes3D

from n2post.analysis.result import CaseResult, Result
from n2post.arrays import Array
from n2post.assessment.sensitivity import CONFIDENCE
from n2post.assessment.state import OK, State
from n2post.report.plots import style
from n2post.report.plots.curves import U_AXIS, V_AXIS
from n2post.report.plots.style import finish, label_of, point

_ACTION_MARKERS = ("o", "v", "D", "P", "<", ">")
"""None of them is a limit state's."""


def _profiles(case: CaseResult, of_state: Callable[[State], Array]) -> list[tuple[str, Array]]:
    actions = [("At dt", case.design), *((n, h.action) for n, h in case.hazards.items())]
    return [(name, of_state(each.state)) for name, each in actions if each.state.status == OK]


def displacements(ax: Axes, result: Result, case: CaseResult) -> None:
    z = result.job.storeys.elevations
    profiles = _profiles(case, lambda state: state.displacements)
    if case.shear_building:
        profiles.append(("Shear building", np.median(case.shear_building.displacements, axis=0)))
    for index, (name, u) in enumerate(profiles):
        known = np.isfinite(u)
        look = style.nth(index, marker=style.nth_marker(index))
        ax.plot([0, *u[known]], [0, *z[known]], label=label_of(index, name), markersize=4, **look)
    finish(ax, "Displacement [m]", "Elevation [m]", top=1.04 * z[-1])


def drifts(ax: Axes, result: Result, case: CaseResult) -> None:
    z = result.job.storeys.elevations
    profiles = _profiles(case, lambda state: state.drifts)
    if case.shear_building:
        profiles.append(("Shear building", np.median(case.shear_building.drifts, axis=0)))
    heights = np.repeat([0, *z], 2)[1:-1]
    for index, (name, ratios) in enumerate(profiles):
        ax.plot(
            100 * np.repeat(ratios, 2), heights, label=label_of(index, name), **style.nth(index)
        )
    finish(ax, "Storey drift [%]", "Elevation [m]", top=1.04 * z[-1])


def incremental(ax: Axes, result: Result, case: CaseResult) -> None:
    u, ag = case.incremental
    for index, run in enumerate(case.history.values()):
        ax.plot(
            run.ida_peak, run.ida_ag, label=None if index else "Each record (IDA)", **style.FAINT
        )
    ax.plot(u, ag, label=f"By {result.procedure.name}", **style.CAPACITY)
    # The line is of the job's spectrum, so what belongs to another is not on it.
    own = result.own_spectra
    actions = [case.design, *(x.action for name, x in case.hazards.items() if name not in own)]
    for index, action in enumerate(each for each in actions if each.state.status == OK):
        marker = _ACTION_MARKERS[index % len(_ACTION_MARKERS)]
        point(ax, action.state.u, action.ag, label_of(index, action.name), marker=marker)
    for name, limit in case.limit_states.items():
        if limit.action in own:
            continue
        dt = min(limit.u / case.case.torsion_factor, case.cleaned.u_cut)
        label = f"{name} at {limit.ag_capacity:.3f} g"
        marker = style.LIMIT_MARKERS[name]
        point(ax, dt, limit.ag_capacity, label, marker=marker, colour="black", face="white")
    top = (1.4 if case.history else 1.1) * float(ag.max())
    finish(ax, "Target displacement dt [m]", "ag [g]", right=1.05 * float(u[-1]), top=top)


def surface(ax: Axes, result: Result, case: CaseResult) -> None:
    """Draw dt over agR and the cut: as a surface on 3D axes, else as its contours."""
    found = case.sensitivity
    agR, cuts = np.meshgrid(found.agR, found.cuts)
    cross: style.Style = {"linestyle": "none", "marker": "x", "color": style.RED, "markersize": 4}
    beyond = [values[found.beyond] for values in (agR, cuts, found.dt)]
    if isinstance(ax, Axes3D):
        ax.view_init(elev=22, azim=-125)
        ax.plot_surface(
            agR, cuts, found.dt, cmap="Blues", edgecolor="0.3", linewidth=0.3, alpha=0.85
        )
        ax.zaxis.set_label_text("dt [m]")
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.set_major_locator(MaxNLocator(3))
    else:
        lines = ax.contour(agR, cuts, found.dt, 6, colors=style.NAVY, linewidths=1)
        ax.clabel(lines, fmt="%.3g m")
        beyond.pop()  # a contour plot has no axis for dt
    if found.beyond.any():
        ax.plot(*beyond, label="Beyond the curve", zorder=9, **cross)
    ax.set_xlabel("agR [g]")
    ax.set_ylabel("Cut at [m]")


def regression(ax: Axes, result: Result, case: CaseResult) -> None:
    found, line = case.sensitivity, case.sensitivity.regression
    for used, label, marker in (
        (~found.beyond[-1], "dt", "o"),
        (found.beyond[-1], "Beyond the curve", "x"),
    ):
        if used.any():
            ax.plot(
                found.agR[used],
                found.dt[-1, used],
                marker,
                color=style.RED,
                markersize=4,
                label=label,
            )
    if line:
        fitted = line.intercept + line.slope * found.agR
        label = f"{line.slope:.3f}·agR {line.intercept:+z.4f}".replace("-", "−")
        ax.plot(found.agR, fitted, label=label, **style.ELASTIC)
        band = f"{CONFIDENCE * 100:.0f} % confidence"
        ax.fill_between(found.agR, fitted - line.band, fitted + line.band, color="0.8", label=band)
    ax.set_xlabel("agR [g]")
    ax.set_ylabel("dt [m]")


def history(ax: Axes, result: Result, case: CaseResult) -> None:
    for index, (name, run) in enumerate(case.history.items()):
        ax.plot(run.time, run.u, label=label_of(index, name), **style.nth(index, linewidth=0.7))
    ax.axhline(case.dt, label="±dt", **style.THIN_DASHES)
    ax.axhline(-case.dt, **style.THIN_DASHES)
    ax.set_xlabel("Time [s]")
    ax.set_ylabel("u [m]")


def hysteresis(ax: Axes, result: Result, case: CaseResult) -> None:
    for index, (name, run) in enumerate(case.history.items()):
        ax.plot(run.u, run.v, label=label_of(index, name), **style.nth(index, linewidth=0.7))
    ax.set_xlabel(U_AXIS)
    ax.set_ylabel(V_AXIS)
