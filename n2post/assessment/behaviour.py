"""Research estimates of the behaviour factor: q = Rμ·Rρ·RΩ, with Park's yield and ultimate."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from n2post.arrays import LEAST_LENGTH, floats
from n2post.assessment.ductility_factors import side_by_side
from n2post.assessment.overstrength import ratio
from n2post.capacity.clean import Cleaned
from n2post.capacity.stiffness import initial_stiffness
from n2post.capacity.track import Track, last_peak
from n2post.model import Settings
from n2post.procedures.annex_b import period, yield_displacement

YIELD_DEFINITIONS = ("first yield", "initial stiffness", "equal energy", "75 % secant")
ULTIMATE_DEFINITIONS = ("limit", "peak", "strength loss", "curve end")
STRENGTH_LOSS = 0.15


class Estimate(NamedTuple):
    """One pair of definitions, with q for Rμ = μ."""

    yield_definition: str
    ultimate_definition: str
    u_yield: float
    u_ultimate: float
    v_u: float
    mu: float
    q: float


class Behaviour(NamedTuple):
    """Every pair of definitions, and every relation for the job's own pair."""

    estimates: tuple[Estimate, ...]
    chosen: Estimate
    period: float
    R_rho: float | None
    R_omega: float | None
    R_mu: Mapping[str, float | None]
    q: Mapping[str, float | None]


def behaviour_factor(R_mu: float, v_u: float, v_design: float) -> float:
    """Return q = Rμ·Rρ·RΩ, where Rρ = Vu/Vy1 and RΩ = Vy1/Vd."""
    return R_mu * v_u / v_design


def ultimate_displacements(cleaned: Cleaned, limit: float | None) -> dict[str, float]:
    """Return Δu by each definition that the curve reaches."""
    cut, whole = cleaned.cut, cleaned.whole
    peak = last_peak(cut.v)
    found = {"limit": min(limit, cleaned.u_cut)} if limit else {}
    found["peak"] = float(cut.u[peak])
    loss = np.where(np.arange(len(whole.u)) >= peak, 1 - whole.v / cleaned.v_max, 0.0)
    if loss.max() >= STRENGTH_LOSS:
        found["strength loss"] = float(whole.where(loss, STRENGTH_LOSS).u[0])
    return found | {"curve end": cleaned.u_cut}


def yield_displacements(track: Track, stiffness: float, v_first: float | None) -> dict[str, float]:
    """Return Δy by each definition, for a curve that ends at Δu."""
    v_u, energy = floats(track.v.max()), floats(np.trapezoid(track.v, track.u))
    found = {}
    if v_first is not None and v_first <= v_u:
        found["first yield"] = float(track.where(track.v, v_first).u[0])
    return found | {
        "initial stiffness": float(v_u / stiffness),
        "equal energy": float(yield_displacement(floats(track.u[-1]), energy, v_u)),
        "75 % secant": float(track.where(track.v, 0.75 * float(v_u)).u[0]) / 0.75,
    }


def estimates(
    cleaned: Cleaned, v_first: float | None, v_design: float, limit: float | None
) -> list[Estimate]:
    """Return q for every pair of definitions."""
    found, stiffness, whole = [], initial_stiffness(cleaned.cut), cleaned.whole
    for ultimate, u_u in ultimate_displacements(cleaned, limit).items():
        track = cleaned.cut if ultimate == "curve end" else whole.until(*whole.locate(whole.u, u_u))
        v_u = float(track.v.max())
        if v_u <= 0:
            continue
        for name, u_y in yield_displacements(track, stiffness, v_first).items():
            mu = max(1.0, u_u / max(u_y, LEAST_LENGTH))
            q = behaviour_factor(mu, v_u, v_design)
            found.append(
                Estimate(
                    yield_definition=name,
                    ultimate_definition=ultimate,
                    u_yield=u_y,
                    u_ultimate=u_u,
                    v_u=v_u,
                    mu=mu,
                    q=q,
                )
            )
    return found


def behaviour(
    found: list[Estimate],
    v_first: float | None,
    v_design: float,
    m_star: float,
    TC: float,
    settings: Settings,
) -> Behaviour:
    """Return the job's pair in detail; equal energy to the curve's end if the curve lacks it."""
    by_pair = {(each.yield_definition, each.ultimate_definition): each for each in found}
    wanted = settings.yield_definition, settings.ultimate_definition
    chosen = by_pair.get(wanted) or by_pair["equal energy", "curve end"]
    v_yield = v_first if v_first and chosen.yield_definition == "first yield" else chosen.v_u
    T = float(period(m_star, max(chosen.u_yield, LEAST_LENGTH), v_yield))
    R_mu = side_by_side(chosen.mu, T, TC, settings.ground_type, settings.hardening or 0.0)
    q = {name: R and behaviour_factor(R, chosen.v_u, v_design) for name, R in R_mu.items()}
    R_rho, R_omega = ratio(chosen.v_u, v_first), ratio(v_first, v_design)
    return Behaviour(
        estimates=tuple(found),
        chosen=chosen,
        period=T,
        R_rho=R_rho,
        R_omega=R_omega,
        R_mu=R_mu,
        q=q,
    )
