"""Plots of spectra, alone and with the capacity spectrum."""

import numpy as np
from matplotlib.axes import Axes

from n2post.analysis.result import CaseResult, Result
from n2post.arrays import Array
from n2post.demand import elastic_spectrum
from n2post.demand.spectrum import inelastic_spectrum, periods_of, transition_period
from n2post.procedures import PROCEDURES
from n2post.procedures.interface import Procedure, Values
from n2post.report.plots import style
from n2post.report.plots.curves import bilinear, mark_limits, target_label
from n2post.report.plots.style import finish, label_of, point

SD_AXIS, SA_AXIS = "Spectral displacement Sd [m]", "Spectral acceleration Sa [m/s²]"
DUCTILITIES = (1.5, 2, 4)
MOST_ELASTIC_MU = 1 + 1e-6
"""Up to this μ the inelastic demand is the elastic one, but for rounding."""
_OTHER_RULE: style.Style = {"color": "0.25", "linewidth": 1.3, "linestyle": (0, (1, 1))}


def _periods(result: Result, case: CaseResult) -> Array:
    return periods_of(result.spectrum, 1.3 * max(case.initial.T_star, case.iterative.T_star))


def spectra(ax: Axes, result: Result, case: CaseResult) -> None:
    T = _periods(result, case)
    ax.plot(T, result.spectrum(T), label="Elastic", **style.CAPACITY)
    others = result.design_spectra(T) | {name: x(T) for name, x in result.own_spectra.items()}
    for index, (label, Sa) in enumerate(others.items(), 1):
        ax.plot(T, Sa, label=label_of(index, label), **style.nth(index))
    finish(ax, "Period T [s]", SA_AXIS, right=float(T[-1]))


def inelastic(ax: Axes, result: Result, case: CaseResult) -> None:
    T, elastic = _periods(result, case), result.spectrum
    ax.plot(elastic.displacement(T), elastic(T), label="Elastic", **style.CAPACITY)
    for index, mu in enumerate(DUCTILITIES, 1):
        look = style.nth(index, linestyle="-", marker=style.nth_marker(index))
        line = inelastic_spectrum(elastic, T, mu, elastic.TC)
        ax.plot(*line, label=f"μ = {mu:g}, T0 = TC", markevery=0.25, markersize=4, **look)
        line = inelastic_spectrum(elastic, T, mu, float(transition_period(mu, elastic.TC)))
        label = "T0 = min(TC, 0.65·μ^0.3·TC)" if mu == DUCTILITIES[-1] else None
        ax.plot(*line, label=label, **_OTHER_RULE)
    finish(ax, SD_AXIS, SA_AXIS)


def _capacity_spectrum(ax: Axes, case: CaseResult) -> float:
    """Draw it, and return how far the plot should reach."""
    cut = case.cleaned.cut
    m_star, gamma = case.shape.m_star, case.shape.gamma
    ax.plot(cut.u / gamma, cut.v / gamma / m_star, label="Capacity", **style.CAPACITY_BAND)
    return 1.15 * max(case.cleaned.u_cut / gamma, case.initial.dt_star, case.iterative.dt_star)


def _target(ax: Axes, Sd: float, Sa: float, label: str) -> None:
    """Mark the target, with a line down to its displacement."""
    ax.plot([Sd, Sd], [0, Sa], color="black", linewidth=0.8)
    mark = point(ax, Sd, Sa, label, colour="white", face="black")
    mark.set(markersize=10, markeredgewidth=1.2, zorder=6)


def _faint_limits(ax: Axes, case: CaseResult) -> None:
    gamma = case.shape.gamma
    for mark in mark_limits(ax, case, x_scale=gamma, y_scale=gamma * case.shape.m_star):
        mark.set(markersize=5.5, markeredgewidth=0.8, alpha=0.8)


def _annex_b(ax: Axes, result: Result, case: CaseResult) -> None:
    """Draw demand, capacity, the governing fit and the target; then, faintly, the rest."""
    T = _periods(result, case)
    elastic, fit = result.spectrum, case.fit
    m_star = case.shape.m_star
    yields = fit.mu > MOST_ELASTIC_MU

    def draw_fit(name: str, look: style.Style) -> None:
        d, force = bilinear(getattr(case, name))
        ax.plot(d, np.divide(force, m_star), label=f"{name.capitalize()} fit", **look)

    ax.plot(elastic.displacement(T), elastic(T), label="Elastic demand", **style.ELASTIC)
    if yields:
        line = inelastic_spectrum(elastic, T, fit.mu, elastic.TC)
        ax.plot(*line, label=f"Inelastic demand,\nμ = {fit.mu:.2f}, T0 = TC", **style.INELASTIC)
    right = _capacity_spectrum(ax, case)
    draw_fit(result.job.settings.fit, style.GOVERNING_FIT)
    label = f"Target, dt* = {fit.dt_star:.4f} m\n{target_label(case)}"
    _target(ax, fit.dt_star, min(fit.Se, fit.Fy_star / m_star), label)

    _faint_limits(ax, case)
    draw_fit(result.job.settings.other_fit, style.RECEDING | {"linestyle": "-."})
    ax.plot([0, fit.det_star], [0, fit.Se], label=f"T* = {fit.T_star:.3f} s", **style.RECEDING)
    if yields:
        line = inelastic_spectrum(elastic, T, fit.mu, float(transition_period(fit.mu, elastic.TC)))
        ax.plot(*line, label="Inelastic, T0 by μ", linestyle=":", **style.RECEDING)
    finish(ax, SD_AXIS, SA_AXIS, right=max(right, 1.6 * fit.det_star))


def _diagram(
    ax: Axes, result: Result, case: CaseResult, *, method: Procedure, values: Values, label: str
) -> None:
    """Draw any procedure's demand, idealised curve and target."""
    elastic = elastic_spectrum(method.site(result.job.settings))
    gamma = case.shape.gamma
    T = periods_of(elastic, 1.3 * max(values[method.period_key], case.initial.T_star))
    picture = method.picture(values, elastic, T)
    Sd = values["dt"] / gamma
    ax.plot(elastic.displacement(T), elastic(T), label="Elastic demand", **style.ELASTIC)
    if picture.demand:
        ax.plot(*picture.demand, label=picture.demand_label, **style.INELASTIC)
    right = _capacity_spectrum(ax, case)
    ax.plot(*picture.outline, label="Idealised curve", **style.GOVERNING_FIT)
    on_curve = float(case.cleaned.cut.at(values["dt"]).v[0]) / gamma / case.shape.m_star
    Sa = on_curve if picture.Sa is None else picture.Sa
    ax.plot([0, Sd], [Sa, Sa], **style.RECEDING)
    _target(ax, Sd, Sa, label)
    finish(ax, SD_AXIS, SA_AXIS, right=max(right, 1.6 * Sd))


def ad(ax: Axes, result: Result, case: CaseResult) -> None:
    """Draw the governing procedure's diagram."""
    if result.job.settings.is_annex_b:
        _annex_b(ax, result, case)
        return
    label = f"Target, Sd = {case.dt / case.shape.gamma:.4f} m\n{target_label(case)}"
    _diagram(ax, result, case, method=result.procedure, values=case.design.values, label=label)
    _faint_limits(ax, case)


def procedure(name: str, ax: Axes, result: Result, case: CaseResult) -> None:
    found = case.procedures[name]
    label = f"Target, dt = {found.dt:.4f} m"
    _diagram(ax, result, case, method=PROCEDURES[name], values=found.values, label=label)


def record_spectra(ax: Axes, result: Result, case: CaseResult) -> None:
    T = periods_of(result.spectrum, 0.0)
    ax.plot(T, result.spectrum(T), label="The code's spectrum", **style.CAPACITY)
    for index, (name, (periods, Sa)) in enumerate(result.record_spectra.items()):
        look = style.nth(index + 1, linewidth=0.9)
        ax.plot(periods, case.history[name].scale * Sa, label=style.label_of(index, name), **look)
    ax.axvline(case.initial.T_star, label="T* of the initial fit", **style.GUIDE)
    finish(ax, "Period T [s]", "Sa of the records as applied [m/s²]", right=float(T[-1]))
