"""The N2 method: both fits of EN 1998-1:2004, Annex B, for all cases and hazard levels."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, TINY, Array, Index, Mask, floats, in_blocks, pick
from n2post.capacity.systems import Points, Systems
from n2post.demand.spectrum import Demand, Spectrum, inelastic_spectrum, of_rows
from n2post.procedures import annex_b
from n2post.procedures.annex_b import Fit
from n2post.procedures.crossing import (
    Brackets,
    Intensity,
    case_numbers,
    least_scale,
    scan,
    settle,
)
from n2post.procedures.interface import Performance, Picture, Problem, Procedure, Step, Values
from n2post.procedures.narrowing import narrowed

JUST_PAST = 1 + ROUNDING
_PAST_THE_END = 1 + 1e-11
"""Under JUST_PAST, so that the least scale which takes a target off its curve does so."""
_OFF_THE_ORIGIN = 0.001
"""No fit exists at the origin, so the first trial there is at this share of the step."""


class Solution(NamedTuple):
    """Both fits, cases × hazards."""

    initial: Fit[Array]
    iterative: Fit[Array]
    earlier_root: Array
    """Roughly the dt of the first root where there are several; else NaN."""
    overtaken: Mask
    """Whether there is a root, yet the fit at the curve's end asks for more than the curve has."""

    def governing(self, fit: str) -> Fit[Array]:
        return self.iterative if fit == "iterative" else self.initial


def _intensity(systems: Systems, spectrum: Demand) -> Intensity:
    def intensity(state: Points, case: Index) -> Array:
        d_y = annex_b.yield_displacement(state.d, state.energy, state.peak)
        m_star, demand = systems.m_star[case, 0], of_rows(spectrum, case)
        return annex_b.intensity(state.d, state.peak, d_y, m_star, demand)

    return intensity


def _mechanism(systems: Systems) -> Points:
    """Return the state at which the initial fit is made."""

    def block(rows: slice) -> Points:
        part = pick(systems, rows)
        points = part.points()
        peak, given = points.columns(points.last_peak()), np.isfinite(part.u_mechanism)
        if not given.any():
            return peak
        return points.at(np.where(given, part.u_mechanism / part.gamma, peak.d))

    return in_blocks(block, *systems.u.shape)


def _initial_intensity(problem: Problem) -> Intensity:
    mechanism = _mechanism(problem.systems)

    def intensity(state: Points, case: Index) -> Array:
        fit, m_star = pick(mechanism, (case, 0)), problem.systems.m_star[case, 0]
        d_y = annex_b.yield_displacement(fit.d, fit.energy, fit.peak)
        return annex_b.intensity(state.d, fit.peak, d_y, m_star, of_rows(problem.demand, case))

    return intensity


def _initial_fit(systems: Systems, spectrum: Demand, scales: Array) -> Fit[Array]:
    return annex_b.fit_at(_mechanism(systems), systems.m_star, systems.gamma, spectrum, scales)


def _brackets(systems: Systems, spectrum: Demand, scales: Array) -> Brackets:
    """Return the last segment on which dt*(d*) − d* turns negative."""
    search = narrowed(systems, spectrum, scales)
    return scan(search, _intensity(systems, spectrum), scales, last=True)


def _iterative_fit(
    systems: Systems, spectrum: Demand, scales: Array
) -> tuple[Fit[Array], Brackets]:
    """Fit at the last d* where dt*(d*) − d* turns negative; with no such root, at the end."""
    brackets = _brackets(systems, spectrum, scales)
    root = settle(brackets, _intensity(systems, spectrum), scales)
    return annex_b.fit_at(root, systems.m_star, systems.gamma, spectrum, scales), brackets


def solve(systems: Systems, spectrum: Demand, scales: Array) -> Solution:
    """Return both fits under each multiple of the spectrum."""
    iterative, brackets = _iterative_fit(systems, spectrum, scales)
    several = brackets.found & (brackets.first_d < brackets.start.d)
    return Solution(
        initial=_initial_fit(systems, spectrum, scales),
        iterative=iterative,
        earlier_root=np.where(several, brackets.first_d * systems.gamma, np.nan),
        overtaken=brackets.found & brackets.overtaken,
    )


def is_beyond(dt: Array | float, u_cut: Array | float) -> Mask:
    """Return whether a target lies past the end of its curve, by more than rounding."""
    return np.asarray(dt > u_cut * _PAST_THE_END)


def iterations(systems: Systems, spectrum: Spectrum, steps: int = 3) -> Fit[Array]:
    """Return trial fits for a checker, cases × trials: the bracket, then false position in it."""
    brackets = _brackets(systems, spectrum, np.ones(1))

    def trial(share: Array) -> Fit[Array]:
        state = brackets.start.towards(brackets.end, share)
        return annex_b.fit_at(state, systems.m_star, systems.gamma, spectrum, 1.0)

    a = np.where(brackets.start.d > 0, 0.0, _OFF_THE_ORIGIN)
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


def _least_scale(systems: Systems, intensity: Intensity, u_limit: Array) -> Array:
    """Return the least scale whose last crossing is at or past a limit, or off the curve."""
    points, cases = systems.points(), case_numbers(slice(0, len(u_limit)))
    limit = u_limit / systems.gamma
    along, at_limit = intensity(points, cases), intensity(points.at(limit), cases)
    start, end = along[:, :-1], along[:, 1:]
    # The target is the last root, so any rising stretch past the limit can take it there.
    holds_limit = points.d[:, :-1] < limit
    least = np.where(holds_limit, np.clip(at_limit, start * JUST_PAST, end), start * JUST_PAST)
    rising = (end > start * JUST_PAST) & (points.d[:, 1:] >= limit)
    off_the_curve = along.max(axis=1, keepdims=True) * JUST_PAST
    scale: Array = np.where(rising, least, off_the_curve).min(axis=1, keepdims=True)
    return scale


def performance(fit: Fit[Array], problem: Problem) -> Performance:
    """Return a fit as a procedure's answer."""
    systems = problem.systems
    given = {"gamma": systems.gamma, "m_star": systems.m_star, "TC": floats(problem.demand.TC)}
    beyond = is_beyond(fit.dt, systems.u[:, -1:])
    return Performance(
        dt=fit.dt,
        beyond=beyond,
        mu=fit.mu,
        period=fit.T_star,
        values=fit._asdict() | given,
        remarks={},
    )


def _solve(problem: Problem, scales: Array) -> Performance:
    if problem.settings.fit == "iterative":
        fit, _ = _iterative_fit(problem.systems, problem.demand, scales)
    else:
        fit = _initial_fit(problem.systems, problem.demand, scales)
    return performance(fit, problem)


PERIOD_STEP = ("T_star", "2 pi sqrt(({m_star} dot {dy_star}) / {Fy_star})")


def steps(values: Values) -> list[Step]:
    """Return the steps of one fit."""
    amplified = "min({det_star} / {qu} (1 + ({qu} - 1) {TC} / {T_star}), 3 dot {det_star})"
    is_short = values["T_star"] < values["TC"] and values["qu"] > 1
    return [
        ("d_star", ""),
        ("Fy_star", "max_(d^* <= d_m^*) F^*"),
        ("E_star", "integral_0^(d_m^*) F^* dif d^*"),
        ("dy_star", "2 ({d_star} - {E_star} / {Fy_star})"),
        PERIOD_STEP,
        ("Se", ""),
        ("det_star", "{Se} dot ({T_star} / (2 pi))^2"),
        ("qu", "({Se} dot {m_star}) / {Fy_star}"),
        ("dt_star", amplified if is_short else "{det_star}"),
        ("mu", "{dt_star} / {dy_star}"),
        ("dt", "{gamma} dot {dt_star}"),
    ]


def bilinear_picture(values: Values, spectrum: Spectrum, periods: Array) -> Picture:
    """Return an elasto-plastic fit with the inelastic spectrum at its ductility."""
    Say = values["Fy_star"] / values["m_star"]
    end = max(values["d_star"], values["dy_star"])
    outline, mu = ([0, values["dy_star"], end], [0, Say, Say]), values["mu"]
    if mu <= 1:
        return Picture(outline, Sa=values["Se"])
    demand = inelastic_spectrum(spectrum, periods, mu, spectrum.TC)
    return Picture(outline, demand, f"Inelastic, μ = {mu:.2f}", Say)


ITERATIVE = Procedure(
    name="the iterative fit",
    title="the N2 method",
    clause="",
    solve=_solve,
    intensity=lambda problem: _intensity(problem.systems, problem.demand),
    steps=steps,
    picture=bilinear_picture,
    least_scale=_least_scale,
)
INITIAL = ITERATIVE._replace(
    name="the initial fit", intensity=_initial_intensity, least_scale=least_scale
)
