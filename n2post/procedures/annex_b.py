"""The formulas of EN 1998-1:2004, Annex B. Every function broadcasts."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from n2post.arrays import Array, Real, floats
from n2post.capacity.systems import Points
from n2post.demand.spectrum import Demand

N = TypeVar("N")

MOST_AMPLIFICATION = 3.0
"""dt* need not exceed 3·det*."""
LEAST_YIELD_DISPLACEMENT = 1e-12
"""Keeps the period of a curve that starts vertically a number."""


class Fit(NamedTuple, Generic[N]):
    """A bilinear fit at d*, and the target that it gives."""

    d_star: N
    E_star: N
    Fy_star: N
    dy_star: N
    T_star: N
    Se: N
    det_star: N
    qu: N
    dt_star: N
    mu: N
    dt: N


def yield_displacement(d_m: Array, energy: Array, f_y: Array) -> Array:
    """Return dy* [m] of the equal-energy bilinear curve. (B.6)."""
    return floats(np.maximum(2 * (d_m - energy / f_y), LEAST_YIELD_DISPLACEMENT))


def period(mass: Real, d: Real, force: Real) -> Array:
    """Return the period [s] of a mass on the spring force/d. (B.7)."""
    return floats(2 * np.pi * np.sqrt(mass * d / force))


def ductility_demand(qu: Array, T: Array, TC: Real, most: float = MOST_AMPLIFICATION) -> Array:
    """Return dt*/dy* for a strength ratio qu; det*/dy* is qu itself. (B.9) to (B.12)."""
    short_period = np.minimum(1 + (qu - 1) * TC / T, most * qu)
    return np.where((T >= TC) | (qu <= 1), qu, short_period)


def strength_ratio(mu: Array, T: Array, TC: Real, most: float = MOST_AMPLIFICATION) -> Array:
    """Return the qu at which the ductility demand is μ: the inverse of `ductility_demand`."""
    inelastic = 1 + (mu - 1) * np.minimum(T / TC, 1)
    return floats(np.minimum(mu, np.maximum(inelastic, mu / most)))


def intensity(
    d: Array,
    f_y: Array,
    d_y: Array,
    m_star: Array,
    demand: Demand,
    most: float = MOST_AMPLIFICATION,
) -> Array:
    """Return the multiple of the spectrum under which a bilinear system reaches d*."""
    T = period(m_star, d_y, f_y)
    return strength_ratio(d / d_y, T, demand.TC, most) * f_y / (m_star * demand(T))


def fit_at(state: Points, m_star: Array, gamma: Array, demand: Demand, scale: Real) -> Fit[Array]:
    """Return the equal-energy fit at a state, with Fy* the largest force so far, and its target.

    B.3 to B.6.
    """
    f_y, d_y = state.peak, yield_displacement(state.d, state.energy, state.peak)
    T = period(m_star, d_y, f_y)
    Se = scale * demand(T)
    qu = Se * m_star / f_y
    mu = ductility_demand(qu, T, demand.TC)
    dt_star = mu * d_y
    values = (state.d, state.energy, f_y, d_y, T, Se, qu * d_y, qu, dt_star, mu, gamma * dt_star)
    return Fit(*np.broadcast_arrays(*values))
