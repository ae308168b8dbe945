"""The N2 method for infilled frames, by Dolšek and Fajfar.

"Inelastic spectra for infilled reinforced concrete frames" (2004), and "Simplified non-linear
seismic analysis of infilled reinforced concrete frames" (2005).
"""

from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, TINY, Array, Index, Real, floats, fraction, pick
from n2post.capacity.systems import Points
from n2post.demand.spectrum import Demand, Spectrum, of_rows
from n2post.procedures import annex_b, n2
from n2post.procedures.crossing import Intensity
from n2post.procedures.interface import Performance, Picture, Problem, Procedure, Step, Values

LEAST_RESIDUAL, MOST_PLATEAU = 0.25, 2.5
"""The ru and μs within which the relation is used."""


class Outline(NamedTuple):
    """The idealised curve: elastic to dy*, level to ds*, and falling to Fmin* at dmin*."""

    F_max_star: Array
    d_max_star: Array
    E_max_star: Array
    F_min_star: Array
    d_min_star: Array
    E_min_star: Array
    dy_star: Array
    ds_star: Array
    mu_s: Array
    r_u: Array
    T_star: Array


class Relation(NamedTuple):
    """R against μ: straight, with the slope c1 up to (μs, Rs) and c2 past it."""

    TD_star: Array
    delta_T: Array
    c_1: Array
    c_2: Array
    R_s: Array


def outline(problem: Problem) -> Outline:
    """Return the curve that has the same areas up to the peak, and up to the end of the fall."""
    fall, gamma = problem.systems.fall, problem.systems.gamma
    assert fall
    F_max, d_max, E_max = fall.v_peak / gamma, fall.u_peak / gamma, fall.area_peak / gamma**2
    F_min, d_min, E_min = fall.v_gone / gamma, fall.u_gone / gamma, fall.area_gone / gamma**2
    d_y = annex_b.yield_displacement(d_max, E_max, F_max)
    area = E_min - E_max + F_max * d_max - d_min * (F_max + F_min) / 2
    d_s = np.where(F_min < F_max, 2 * area / np.maximum(F_max - F_min, TINY), d_min)
    return Outline(
        F_max_star=F_max,
        d_max_star=d_max,
        E_max_star=E_max,
        F_min_star=F_min,
        d_min_star=d_min,
        E_min_star=E_min,
        dy_star=d_y,
        ds_star=d_s,
        mu_s=d_s / d_y,
        r_u=F_min / F_max,
        T_star=annex_b.period(problem.systems.m_star, d_y, F_max),
    )


def relation(T: Array, r_u: Real, mu_s: Real, demand: Demand) -> Relation:
    """Return the relation of R and μ at a period."""
    TC, root = demand.TC, np.sqrt(r_u)
    TD_star = demand.TD * np.sqrt(2 - r_u)
    delta_T, share = fraction(T, TC, TD_star), np.minimum(T / TC, 1)
    c_1 = np.where(T <= TC, 0.7 * share, 0.7 + 0.3 * delta_T)
    c_2 = np.where(T <= TC, 0.7 * root * share ** (1 / root), 0.7 * root * (1 - delta_T) + delta_T)
    c_1, c_2 = np.maximum(c_1, TINY), np.maximum(c_2, TINY)
    return Relation(
        TD_star=floats(TD_star), delta_T=delta_T, c_1=c_1, c_2=c_2, R_s=1 + c_1 * (mu_s - 1)
    )


def ductility_demand(R: Array, mu_s: Real, line: Relation) -> Array:
    """Return μ for the elastic force over the peak strength, R."""
    yielding = np.where(line.R_s >= R, 1 + (R - 1) / line.c_1, mu_s + (R - line.R_s) / line.c_2)
    return np.where(R <= 1, R, yielding)


def strength_ratio(mu: Real, mu_s: Real, line: Relation) -> Array:
    """Return the least R whose ductility demand is μ or more."""
    yielding = np.where(mu <= mu_s, 1 + line.c_1 * (mu - 1), line.R_s + line.c_2 * (mu - mu_s))
    return np.where(mu <= 1, mu, np.maximum(yielding, 1))


def _intensity(problem: Problem) -> Intensity:
    outlines = outline(problem)

    def intensity(state: Points, case: Index) -> Array:
        fit, demand = pick(outlines, (case, 0)), of_rows(problem.demand, case)
        line = relation(fit.T_star, fit.r_u, fit.mu_s, demand)
        R = strength_ratio(state.d / fit.dy_star, fit.mu_s, line)
        m_star = problem.systems.m_star[case, 0]
        return floats(R * fit.F_max_star / (m_star * demand(fit.T_star)))

    return intensity


def solve(problem: Problem, scales: Array) -> Performance:
    systems, demand, fit = problem.systems, problem.demand, outline(problem)
    line, Se = relation(fit.T_star, fit.r_u, fit.mu_s, demand), scales * demand(fit.T_star)
    R = Se * systems.m_star / fit.F_max_star
    mu = ductility_demand(R, fit.mu_s, line)
    dt = systems.gamma * mu * fit.dy_star
    values = fit._asdict() | line._asdict()
    values |= {"Se": Se, "R": R, "mu": mu, "dt_star": mu * fit.dy_star, "dt": dt}
    values |= {"gamma": systems.gamma, "m_star": systems.m_star}
    values |= {"TC": floats(demand.TC), "TD": floats(demand.TD)}
    outside = "The infilled fit is outside the range of its method:"
    remarks = {
        f"{outside} ru is under {LEAST_RESIDUAL}.": fit.r_u < LEAST_RESIDUAL,
        f"{outside} μs is over {MOST_PLATEAU}.": fit.mu_s > MOST_PLATEAU,
        f"{outside} μs is under 1, since the fall sags below a straight line. An earlier "
        '"Infills gone at" may fit better.': fit.mu_s < 1 - ROUNDING,
    }
    return Performance(
        dt=dt,
        beyond=n2.is_beyond(dt, systems.u[:, -1:]),
        mu=mu,
        period=fit.T_star,
        values=values,
        remarks=remarks,
    )


def _relation_steps(values: Values) -> list[Step]:
    if values["R"] <= 1:
        return [("mu", "{R}")]
    found = [("c_1", "0.7 dot {T_star} / {TC}")]
    c_2 = "0.7 sqrt({r_u}) ({T_star} / {TC})^(1 slash sqrt({r_u}))"
    if values["T_star"] > values["TC"]:
        share = "min(({T_star} - {TC}) / ({TD} sqrt(2 - {r_u}) - {TC}), 1)"
        found = [("delta_T", share if np.isfinite(values["TD"]) else "")]
        found.append(("c_1", "0.7 + 0.3 dot {delta_T}"))
        c_2 = "0.7 sqrt({r_u}) (1 - {delta_T}) + {delta_T}"
    found.append(("R_s", "1 + {c_1} dot ({mu_s} - 1)"))
    if values["R"] <= values["R_s"]:
        return [*found, ("mu", "1 + ({R} - 1) / {c_1}")]
    return [*found, ("c_2", c_2), ("mu", "{mu_s} + ({R} - {R_s}) / {c_2}")]


def steps(values: Values) -> list[Step]:
    equal_areas = (
        "(2 ({E_min_star} - {E_max_star} + {F_max_star} dot {d_max_star}) - {d_min_star} "
        "({F_max_star} + {F_min_star})) / ({F_max_star} - {F_min_star})"
    )
    return [
        *((key, "") for key in Outline._fields[:6]),
        ("dy_star", "2 ({d_max_star} - {E_max_star} / {F_max_star})"),
        ("ds_star", equal_areas if values["r_u"] < 1 else "{d_min_star}"),
        ("mu_s", "{ds_star} / {dy_star}"),
        ("r_u", "{F_min_star} / {F_max_star}"),
        ("T_star", "2 pi sqrt(({m_star} dot {dy_star}) / {F_max_star})"),
        ("Se", ""),
        ("R", "({Se} dot {m_star}) / {F_max_star}"),
        *_relation_steps(values),
        ("dt", "{gamma} dot {mu} dot {dy_star}"),
    ]


def picture(values: Values, spectrum: Spectrum, periods: Array) -> Picture:
    """The inelastic spectrum gives the peak strength that this ductility needs."""
    most, least = (values[key] / values["m_star"] for key in ("F_max_star", "F_min_star"))
    d_y, d_min, mu = values["dy_star"], values["d_min_star"], values["mu"]
    d = [0, d_y, max(d_y, values["ds_star"]), d_min, max(d_min, values["dt_star"])]
    corners = d, [0, most, most, least, least]
    if mu <= 1:
        return Picture(corners, Sa=values["Se"])
    line = relation(periods, values["r_u"], values["mu_s"], spectrum)
    R = strength_ratio(mu, values["mu_s"], line)
    demand = mu * spectrum.displacement(periods) / R, spectrum(periods) / R
    return Picture(corners, demand, f"Inelastic, μ = {mu:.2f}", most)


PROCEDURE = Procedure(
    name="the infilled fit",
    title="the N2 method for infilled frames",
    clause="Dolšek–Fajfar",
    solve=solve,
    intensity=_intensity,
    steps=steps,
    picture=picture,
)
