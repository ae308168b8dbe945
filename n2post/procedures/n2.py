"""The N2 method: both fits of EN 1998-1:2004, Annex B, for all cases and hazard levels."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array, Index, Mask, in_blocks, pick
from n2post.capacity.systems import Points, Systems
from n2post.demand import elastic_spectrum
from n2post.demand.spectrum import Spectrum, inelastic_spectrum
from n2post.model import Settings
from n2post.procedures import annex_b
from n2post.procedures.annex_b import Fit
from n2post.procedures.crossing import Brackets, Intensity, bracket, case_numbers, settle
from n2post.procedures.interface import Performance, Picture, Procedure, Step, Values

JUST_PAST = 1 + 1e-9


class Solution(NamedTuple):
    """Both fits, cases × hazards."""

    initial: Fit[Array]
    iterative: Fit[Array]
    earlier_root: Array
    """Roughly the dt of the first root where there are several; else NaN."""
    overtaken: Mask
    """Whether there is a root, yet the fit at the curve's end asks for more than the curve has."""

    def governing(self, fit: str) -> Fit[Array]:
        return self.initial if fit == "initial" else self.iterative


class _Scan(NamedTuple):
    mechanism: Points
    brackets: Brackets


def _intensity(systems: Systems, spectrum: Spectrum) -> Intensity:
    def intensity(state: Points, case: Index) -> Array:
        d_y = annex_b.yield_displacement(state.d, state.energy, state.peak)
        return annex_b.intensity(state.d, state.peak, d_y, systems.m_star[case, 0], spectrum)

    return intensity


def _mechanism(systems: Systems, points: Points) -> Points:
    """Return the state at which the initial fit is made."""
    peak = points.columns(points.last_peak())
    given = np.isfinite(systems.u_mechanism)
    if not given.any():
        return peak
    return points.at(np.where(given, systems.u_mechanism / systems.gamma, peak.d))


def _initial_intensity(systems: Systems, points: Points, spectrum: Spectrum, d: Array) -> Array:
    state = _mechanism(systems, points)
    d_y = annex_b.yield_displacement(state.d, state.energy, state.peak)
    return annex_b.intensity(d, state.peak, d_y, systems.m_star, spectrum)


def _scan(systems: Systems, spectrum: Spectrum, scales: Array) -> _Scan:
    intensity = _intensity(systems, spectrum)

    def block(rows: slice) -> _Scan:
        part = pick(systems, rows)
        points = part.points()
        brackets = bracket(points, intensity(points, case_numbers(rows)), scales, last=True)
        return _Scan(_mechanism(part, points), brackets)

    return in_blocks(block, len(systems.u), max(systems.u.shape[1], len(scales)))


def solve(systems: Systems, spectrum: Spectrum, scales: Array) -> Solution:
    """Return both fits under each multiple of the spectrum.

    The iterative fit is at the last d* where dt*(d*) − d* turns negative; with no such root, at
    the curve's end.
    """
    mechanism, brackets = _scan(systems, spectrum, scales)
    root = settle(brackets, _intensity(systems, spectrum), scales)
    several = brackets.found & (brackets.first_d < brackets.start.d)
    return Solution(
        annex_b.fit_at(mechanism, systems.m_star, systems.gamma, spectrum, scales),
        annex_b.fit_at(root, systems.m_star, systems.gamma, spectrum, scales),
        np.where(several, brackets.first_d * systems.gamma, np.nan),
        brackets.found & brackets.overtaken,
    )


def is_beyond(dt: Array | float, u_cut: Array | float) -> Mask:
    """Return whether a target lies past the end of its curve, by more than rounding."""
    return np.asarray(dt > u_cut * (1 + 1e-11))


def iterations(systems: Systems, spectrum: Spectrum, steps: int = 3) -> Fit[Array]:
    """Return trial fits for a checker, cases × trials: the bracket, then false position in it."""
    brackets = _scan(systems, spectrum, np.ones(1)).brackets

    def trial(share: Array) -> Fit[Array]:
        state = brackets.start.towards(brackets.end, share)
        return annex_b.fit_at(state, systems.m_star, systems.gamma, spectrum, 1.0)

    a = np.where(brackets.start.d > 0, 0.0, 1e-3)  # no fit exists at the origin
    b = np.ones_like(a)
    trials = [trial(a), trial(b)]
    above, below = (fit.dt_star - fit.d_star for fit in trials)
    for _ in range(steps):
        t = a + (b - a) * np.clip(above / np.maximum(above - below, TINY), 0, 1)
        trials.append(trial(t))
        excess = trials[-1].dt_star - trials[-1].d_star
        a, above = np.where(excess > 0, t, a), np.where(excess > 0, excess, above)
        b, below = np.where(excess > 0, b, t), np.where(excess > 0, below, excess)
    return Fit(*(np.hstack(values) for values in zip(*trials, strict=True)))


def capacity_scale(systems: Systems, spectrum: Spectrum, fit: str, u_limit: Array) -> Array:
    """Return the least multiple of the spectrum whose target reaches `u_limit` or leaves the curve.

    `u_limit` and the result are cases × 1.
    """
    points = systems.points()
    limit = u_limit / systems.gamma
    if fit == "initial":
        return _initial_intensity(systems, points, spectrum, np.minimum(limit, points.d[:, -1:]))
    intensity, cases = _intensity(systems, spectrum), case_numbers(slice(0, len(limit)))
    along, at_limit = intensity(points, cases), intensity(points.at(limit), cases)
    start, end = along[:, :-1], along[:, 1:]
    # The target is the last root, so any rising stretch past the limit can take it there.
    holds_limit = points.d[:, :-1] < limit
    least = np.where(holds_limit, np.clip(at_limit, start * JUST_PAST, end), start * JUST_PAST)
    rising = (end > start * JUST_PAST) & (points.d[:, 1:] >= limit)
    off_the_curve = along.max(axis=1, keepdims=True) * JUST_PAST
    scale: Array = np.where(rising, least, off_the_curve).min(axis=1, keepdims=True)
    return scale


def incremental(systems: Systems, spectrum: Spectrum, fit: str) -> Array:
    """Return the multiple of the spectrum that makes each step the target, cases × steps."""
    points = systems.points()
    if fit == "initial":
        return _initial_intensity(systems, points, spectrum, points.d)
    return _intensity(systems, spectrum)(points, case_numbers(slice(0, len(systems.u))))


def _performance(systems: Systems, settings: Settings, scales: Array) -> Performance:
    spectrum = elastic_spectrum(settings)
    fit = solve(systems, spectrum, scales).governing(settings.fit)
    given = {"gamma": systems.gamma, "m_star": systems.m_star, "TC": np.array(spectrum.TC)}
    beyond = is_beyond(fit.dt, systems.u[:, -1:])
    return Performance(fit.dt, beyond, fit.mu, fit.T_star, fit._asdict() | given, {})


def target_steps(values: Values) -> list[Step]:
    """Return the steps from Se to dt."""
    amplified = "min({det_star} / {qu} (1 + ({qu} - 1) {TC} / {T_star}), 3 dot {det_star})"
    short = values["T_star"] < values["TC"] and values["qu"] > 1
    return [
        ("det_star", "{Se} dot ({T_star} / (2 pi))^2"),
        ("qu", "({Se} dot {m_star}) / {Fy_star}"),
        ("dt_star", amplified if short else "{det_star}"),
        ("mu", "{dt_star} / {dy_star}"),
        ("dt", "{gamma} dot {dt_star}"),
    ]


PERIOD_STEP = ("T_star", "2 pi sqrt(({m_star} dot {dy_star}) / {Fy_star})")


def steps(values: Values) -> list[Step]:
    """Return the steps of one fit."""
    return [
        ("d_star", ""),
        ("Fy_star", "max_(d^* <= d_m^*) F^*"),
        ("E_star", "integral_0^(d_m^*) F^* dif d^*"),
        ("dy_star", "2 ({d_star} - {E_star} / {Fy_star})"),
        PERIOD_STEP,
        ("Se", ""),
        *target_steps(values),
    ]


def bilinear_picture(values: Mapping[str, float], settings: Settings, periods: Array) -> Picture:
    """Return an elasto-plastic fit with the inelastic spectrum at its ductility."""
    spectrum = elastic_spectrum(settings)
    Say = values["Fy_star"] / values["m_star"]
    end = max(values["d_star"], values["dy_star"])
    demand = inelastic_spectrum(spectrum, periods, values["mu"], spectrum.TC)
    label = f"Inelastic, μ = {max(1, values['mu']):.2f}"
    return Picture(spectrum, ([0, values["dy_star"], end], [0, Say, Say]), demand, label)


PROCEDURE = Procedure("N2 method, EN 1998-1 Annex B", "", _performance, steps, bilinear_picture)
