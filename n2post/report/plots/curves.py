"""Plots in the plane of base shear and displacement."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from n2post.analysis.result import CaseResult, Result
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
            v, marker = float(case.cleaned.cut.at(limit.u).v[0]), style.LIMIT_MARKERS[name]
            label = f"{name}: u = {limit.u:.4f} m"
            marks.append(point(ax, limit.u / x_scale, v / y_scale, label, marker, "black", "white"))
    return marks


def capacity(ax: Axes, result: Result, case: CaseResult) -> None:
    cleaned, dt = case.cleaned, case.dt
    every = 1 + len(cleaned.raw_u) // RAW_MARKERS
    raw: style.Style = style.FAINT | {"marker": ".", "markersize": 4, "markevery": every}
    ax.plot(cleaned.raw_u, cleaned.raw_v, label="Raw export", **raw)
    ax.plot(cleaned.whole.u, cleaned.whole.v, label="Cleaned", **style.THIN_DASHES)
    ax.plot(cleaned.cut.u, cleaned.cut.v, label="Cut curve", **style.CAPACITY)
    point(ax, cleaned.u_cut, cleaned.cut.v[-1], f"Cut at {cleaned.u_cut:.4f} m", "|", "black")
    ax.axvline(dt, color=style.RED, linewidth=1.2, label=target_label(case))
    ax.axvline(1.5 * dt, label="1.5·dt", color=style.RED, linewidth=1.3, linestyle=":")
    first = case.strength.v_first_yield
    if first and first <= cleaned.v_max:
        estimated = " (estimate)" * case.strength.is_estimated
        u = float(cleaned.cut.where(cleaned.cut.v, first).u[0])
        point(ax, u, first, f"First yield{estimated}", "D", style.GREEN)
    if cleaned.infills and cleaned.infills.basis != NO_FALL:
        fall = cleaned.infills.fall
        point(ax, fall.u_gone, fall.v_gone, f"Fall ends at {fall.u_gone:.4f} m", "X", style.ORANGE)
    mark_limits(ax, case)
    reach = min(float(cleaned.raw_u.max()), 1.6 * float(cleaned.whole.u[-1]))
    finish(ax, U_AXIS, V_AXIS, 1.04 * max(reach, 1.5 * dt), 1.1 * cleaned.whole.v.max())


def bilinear(fit: Fit[float]) -> tuple[list[float], list[float]]:
    """Return the corners of a fit."""
    return [0, fit.dy_star, max(fit.d_star, fit.dy_star)], [0, fit.Fy_star, fit.Fy_star]


def fits(ax: Axes, result: Result, case: CaseResult) -> None:
    cut, gamma = case.cleaned.cut, case.shape.gamma
    ax.plot(cut.u / gamma, cut.v / gamma, label="Equivalent system", **style.CAPACITY)
    for (name, look), marker in zip(style.FITS.items(), "so", strict=True):
        fit = getattr(case, name)
        ax.plot(*bilinear(fit), label=f"{name.capitalize()} fit, T* = {fit.T_star:.3f} s", **look)
        force = fit.Fy_star * min(1, fit.mu)
        point(
            ax,
            fit.dt_star,
            force,
            f"{name.capitalize()} dt* = {fit.dt_star:.4f} m",
            marker,
            look["color"],
        )
    finish(ax, "d* [m]", "F* [kN]")


def direction(ax: Axes, result: Result, case: CaseResult) -> None:
    """Draw all the cases that share this one's axis."""
    for index, each in enumerate(result.on_axis(case.case.axis)):
        cut, look, state = each.cleaned.cut, style.nth(index), each.design.state
        name = style.label_of(index, each.name)
        ax.plot(cut.u, cut.v, label=name and name + " (beyond)" * (state.v is None), **look)
        if state.v is not None:
            point(ax, state.u, state.v, None, "o", look["color"])
    point(ax, np.nan, np.nan, f"Target dt, by {result.procedure.name}", "o", "black")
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
        x, y = each.dt or np.nan, np.nan if each.v_at_dt is None else each.v_at_dt
        point(ax, x, y, label, style.nth_marker(index), style.nth(index + 1)["color"], "none")
    finish(ax, U_AXIS, V_AXIS, top=1.1 * case.cleaned.v_max)
