"""Plots in the plane of base shear and displacement."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.checks import PUSH_MARGIN
from n2post.assessment.state import BEYOND
from n2post.capacity.infills import NO_FALL
from n2post.procedures import n2
from n2post.procedures.annex_b import Fit
from n2post.report.plots import style
from n2post.report.plots.style import finish, point

U_AXIS, V_AXIS = "Control-floor displacement u [m]", "Base shear V [kN]"
RAW_MARKERS = 200


def target_label(case: CaseResult) -> str:
    label = f"dt = {case.dt:.4f} m"
    if case.procedure not in (n2.ITERATIVE, n2.INITIAL):
        label += f"\nby {case.procedure.name}"
    return f"{label}\nBEYOND THE CURVE" if case.status == BEYOND else label


def mark_limits(ax: Axes, case: CaseResult, x_scale: float = 1, y_scale: float = 1) -> list[Line2D]:
    """Mark the limit states that lie on the cut curve."""
    marks = []
    for name, limit in case.limit_states.items():
        if limit.u <= case.cleaned.u_cut:
            x = limit.u / x_scale
            y = float(case.cleaned.cut.at(limit.u).v[0]) / y_scale
            label = f"{name}: u = {limit.u:.4f} m"
            marker = style.LIMIT_MARKERS[name]
            marks.append(point(ax, x, y, label, marker=marker, colour="black", face="white"))
    return marks


def capacity(ax: Axes, result: Result, case: CaseResult) -> None:
    cleaned, dt = case.cleaned, case.dt
    every = 1 + len(cleaned.raw_u) // RAW_MARKERS
    raw: style.Style = style.FAINT | {"marker": ".", "markersize": 4, "markevery": every}
    ax.plot(cleaned.raw_u, cleaned.raw_v, label="Raw export", **raw)
    ax.plot(cleaned.whole.u, cleaned.whole.v, label="Cleaned", **style.THIN_DASHES)
    ax.plot(cleaned.cut.u, cleaned.cut.v, label="Cut curve", **style.CAPACITY)
    label = f"Cut at {cleaned.u_cut:.4f} m"
    point(ax, cleaned.u_cut, cleaned.cut.v[-1], label, marker="|", colour="black")
    ax.axvline(dt, color=style.RED, linewidth=1.2, label=target_label(case))
    ax.axvline(PUSH_MARGIN * dt, label="1.5·dt", color=style.RED, linewidth=1.3, linestyle=":")
    first = case.strength.v_first_yield
    if first and first <= cleaned.v_max:
        label = "First yield (estimate)" if case.strength.is_estimated else "First yield"
        u = float(cleaned.cut.where(cleaned.cut.v, first).u[0])
        point(ax, u, first, label, marker="D", colour=style.GREEN)
    if cleaned.infills and cleaned.infills.basis != NO_FALL:
        fall = cleaned.infills.fall
        label = f"Fall ends at {fall.u_gone:.4f} m"
        point(ax, fall.u_gone, fall.v_gone, label, marker="X", colour=style.ORANGE)
    mark_limits(ax, case)
    reach = min(float(cleaned.raw_u.max()), 1.6 * float(cleaned.whole.u[-1]))
    finish(
        ax,
        U_AXIS,
        V_AXIS,
        right=1.04 * max(reach, PUSH_MARGIN * dt),
        top=1.1 * cleaned.whole.v.max(),
    )


def bilinear(fit: Fit[float]) -> tuple[list[float], list[float]]:
    """Return the corners of a fit."""
    return [0, fit.dy_star, max(fit.d_star, fit.dy_star)], [0, fit.Fy_star, fit.Fy_star]


def fits(ax: Axes, result: Result, case: CaseResult) -> None:
    cut, gamma = case.cleaned.cut, case.shape.gamma
    ax.plot(cut.u / gamma, cut.v / gamma, label="Equivalent system", **style.CAPACITY)
    for name, fit, marker in (("initial", case.initial, "s"), ("iterative", case.iterative, "o")):
        look = style.FITS[name]
        ax.plot(*bilinear(fit), label=f"{name.capitalize()} fit, T* = {fit.T_star:.3f} s", **look)
        force = fit.Fy_star * min(1, fit.mu)
        label = f"{name.capitalize()} dt* = {fit.dt_star:.4f} m"
        point(ax, fit.dt_star, force, label, marker=marker, colour=look["color"])
    finish(ax, "d* [m]", "F* [kN]")


def direction(ax: Axes, result: Result, case: CaseResult) -> None:
    """Draw all the cases that share this one's axis."""
    for index, each in enumerate(result.on_axis(case.case.axis)):
        cut, state = each.cleaned.cut, each.design.state
        look = style.nth(index)
        label = style.label_of(index, each.name)
        if label and state.v is None:
            label += " (beyond)"
        ax.plot(cut.u, cut.v, label=label, **look)
        if state.v is not None:
            point(ax, state.u, state.v, label=None, marker="o", colour=look["color"])
    point(ax, np.nan, np.nan, f"Target dt, by {result.procedure.name}", marker="o", colour="black")
    finish(ax, U_AXIS, V_AXIS)


def hand(ax: Axes, result: Result, case: CaseResult) -> None:
    by_hand, cut = result.hand_pushover[case.case.axis], case.cleaned.cut
    ax.plot(cut.u, cut.v, label="Imported curve", **style.CAPACITY)
    u = by_hand.floors[:, max(case.case.curves)]
    ax.plot(u, by_hand.v, label="Simplified pushover", marker="o", markersize=4, **style.nth(1))
    finish(ax, U_AXIS, V_AXIS)


def procedures(ax: Axes, result: Result, case: CaseResult) -> None:
    cut = case.cleaned.cut
    ax.plot(cut.u, cut.v, label="Capacity curve", **style.CAPACITY)
    for index, (name, each) in enumerate(case.procedures.items()):
        label = f"{name}: {each.status}"
        if each.dt is not None:
            label = f"{name}: {each.dt:.4f} m, μ {each.mu:.2f}, T {each.period:.2f} s"
        u = each.dt or np.nan
        v = np.nan if each.v_at_dt is None else each.v_at_dt
        colour = style.nth(index + 1)["color"]
        point(ax, u, v, label, marker=style.nth_marker(index), colour=colour, face="none")
    finish(ax, U_AXIS, V_AXIS, top=1.1 * case.cleaned.v_max)
