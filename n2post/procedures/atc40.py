"""The capacity spectrum method of ATC-40, chapter 8."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array, Index, Real, floats
from n2post.capacity.systems import Points
from n2post.demand.spectrum import Demand, Spectrum, of_rows, spectral_displacement
from n2post.procedures.annex_b import period
from n2post.procedures.crossing import Intensity, case_numbers, first_crossing
from n2post.procedures.interface import Performance, Picture, Problem, Procedure, Step, Values
from n2post.procedures.secant import (
    Secant,
    bilinear_line,
    bilinear_steps,
    ductility,
    secant,
    target_step,
)

VISCOUS_DAMPING = 5
ACCEPTED = 0.05
"""Procedure A stops where demand meets the curve within this share of the trial point."""
_AT_THE_END = 0.999
"""Halving comes ever closer to the curve's end, and never to it."""


class Behaviour(NamedTuple):
    """κ is `kappa` up to β0 = `knee`, then start − slope·x."""

    kappa: float
    knee: float
    start: float
    slope: float
    least_SRA: float
    least_SRV: float


BEHAVIOUR = {
    "A": Behaviour(1.0, 16.25, 1.13, 0.51, 0.33, 0.50),
    "B": Behaviour(0.67, 25.0, 0.845, 0.446, 0.44, 0.56),
    "C": Behaviour(0.33, np.inf, 0.33, 0.0, 0.56, 0.67),
}


def damping(fit: Secant, behaviour: Behaviour) -> dict[str, Array]:
    """Return the effective damping [%] and the spectral reduction factors."""
    x = (fit.ay * fit.dp - fit.dy * fit.ap) / np.maximum(fit.ap * fit.dp, TINY)
    # At x = 1 both factors are at their least; past it the formula for κ would turn negative.
    x = np.clip(x, 0, 1)
    beta_0 = 63.7 * x
    kappa = np.where(
        beta_0 <= behaviour.knee, behaviour.kappa, behaviour.start - behaviour.slope * x
    )
    beta_eff = VISCOUS_DAMPING + kappa * beta_0
    log = np.log(beta_eff)
    return {
        "beta_0": beta_0,
        "kappa": kappa,
        "beta_eff": beta_eff,
        "SRA": np.maximum((3.21 - 0.68 * log) / 2.12, behaviour.least_SRA),
        "SRV": np.maximum((2.31 - 0.41 * log) / 1.65, behaviour.least_SRV),
    }


def reduced_spectrum(elastic: Demand, T: Array, SRA: Real, SRV: Real) -> Array:
    """Return the demand [m/s²] at the secant period T."""
    Se = elastic(T)
    return np.where(T <= elastic.TC, SRA * Se, np.minimum(SRA * elastic(elastic.TC), SRV * Se))


def _intensity(problem: Problem) -> Intensity:
    behaviour = BEHAVIOUR[problem.settings.behaviour_type]

    def intensity(state: Points, case: Index) -> Array:
        fit, elastic = secant(problem.systems, state, case), of_rows(problem.demand, case)
        factors = damping(fit, behaviour)
        return fit.ap / reduced_spectrum(elastic, fit.T_sec, factors["SRA"], factors["SRV"])

    return intensity


def solve(problem: Problem, scales: Array) -> Performance:
    systems, elastic, settings, _ = problem
    behaviour = BEHAVIOUR[settings.behaviour_type]
    state, beyond = first_crossing(systems, _intensity(problem), scales)
    fit = secant(systems, state, case_numbers(slice(0, len(beyond))))
    factors = damping(fit, behaviour)
    Sa = scales * reduced_spectrum(elastic, fit.T_sec, factors["SRA"], factors["SRV"])
    mu, d_demand = ductility(fit), spectral_displacement(Sa, fit.T_sec)
    values = fit._asdict() | factors
    values |= {
        "mu_p": mu,
        "Se": scales * elastic(fit.T_sec),
        "Sa_reduced": Sa,
        "d_demand": d_demand,
        "Se_plateau": scales * elastic(elastic.TC),
        "TC": floats(elastic.TC),
        "SRA_least": floats(behaviour.least_SRA),
        "SRV_least": floats(behaviour.least_SRV),
        "gamma": systems.gamma,
    }
    remarks = {
        "ATC-40 starts from 5 % damping, whatever the job's.": np.array(
            settings.damping != VISCOUS_DAMPING
        )
    }
    d, mu = np.where(beyond, d_demand, fit.dp), np.where(beyond, d_demand / fit.dy, mu)
    return Performance(
        dt=systems.gamma * d, beyond=beyond, mu=mu, period=fit.T_sec, values=values, remarks=remarks
    )


def procedure_a(problem: Problem, most: int = 12) -> Mapping[str, Array]:
    """Return the trials of procedure A, from equal displacement until demand is within 5 %."""
    systems, elastic, settings, _ = problem
    behaviour = BEHAVIOUR[settings.behaviour_type]
    points, cases = systems.points(), case_numbers(slice(0, len(systems.u)))
    end = points.d[:, -1:]
    T = period(systems.m_star, 1.0, systems.stiffness)
    trial = np.minimum(spectral_displacement(elastic(T), T), end)
    low, high = np.zeros_like(end), end
    going = np.ones(end.shape, dtype=bool)
    rows = []
    for _ in range(most):
        fit = secant(systems, points.at(trial), cases)
        factors = damping(fit, behaviour)

        def reach(state: Points, case: Index, factors: dict[str, Array] = factors) -> Array:
            at = secant(systems, state, case)
            SRA, SRV = factors["SRA"][case, 0], factors["SRV"][case, 0]
            return at.ap / reduced_spectrum(of_rows(elastic, case), at.T_sec, SRA, SRV)

        met, beyond = first_crossing(systems, reach, np.ones(1))
        row = {"dp": fit.dp, "ap": fit.ap, **factors, "d_demand": np.where(beyond, np.nan, met.d)}
        rows.append({key: np.where(going, value, np.nan) for key, value in row.items()})
        going &= (np.abs(met.d - trial) > ACCEPTED * trial) | (beyond & (trial < _AT_THE_END * end))
        if not going.any():
            break
        low, high = np.where(met.d > trial, trial, low), np.where(met.d > trial, high, trial)
        halfway = (trial + met.d) / 2
        trial = np.where((low < halfway) & (halfway < high), halfway, (low + high) / 2)
    return {key: np.hstack([row[key] for row in rows]) for key in rows[0]}


def steps(values: Values) -> list[Step]:
    short = values["T_sec"] <= values["TC"]
    return [
        *bilinear_steps(values),
        ("Se", ""),
        ("beta_0", "63.7 dot min(({ay} dot {dp} - {dy} dot {ap}) / ({ap} dot {dp}), 1)"),
        ("kappa", ""),
        ("beta_eff", "5 + {kappa} dot {beta_0}"),
        ("SRA", "max((3.21 - 0.68 ln {beta_eff}) / 2.12, {SRA_least})"),
        ("SRV", "max((2.31 - 0.41 ln {beta_eff}) / 1.65, {SRV_least})"),
        (
            "Sa_reduced",
            "{SRA} dot {Se}" if short else "min({SRA} dot {Se_plateau}, {SRV} dot {Se})",
        ),
        ("d_demand", "{Sa_reduced} dot ({T_sec} / (2 pi))^2"),
        target_step(values),
    ]


def picture(values: Values, elastic: Spectrum, periods: Array) -> Picture:
    Sa = reduced_spectrum(elastic, periods, values["SRA"], values["SRV"])
    label = f"Reduced, βeff = {values['beta_eff']:.1f} %"
    demand = spectral_displacement(Sa, periods), Sa
    return Picture(bilinear_line(values), demand, label, values["Sa_reduced"])


PROCEDURE = Procedure(
    name="ATC-40",
    title="ATC-40 capacity spectrum method",
    clause="ATC-40 8.2.2",
    solve=solve,
    intensity=_intensity,
    steps=steps,
    picture=picture,
    period_key="T_sec",
    is_at_five_percent=True,
    trials=procedure_a,
)
