"""The bilinear curve of ATC-40 and FEMA 440: initial stiffness kept, areas equal."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, TINY, Array, Index
from n2post.capacity.systems import Points, Systems
from n2post.procedures.annex_b import period
from n2post.procedures.interface import Step, Values

ELASTIC_MARGIN = 0.001
"""Closer than this to the initial line, a point is elastic: rounding would make dy wild."""


class Secant(NamedTuple):
    """A trial point and its bilinear curve, as a capacity spectrum [m, m/s²]."""

    dp: Array
    ap: Array
    area: Array
    K: Array
    dy: Array
    ay: Array
    T_sec: Array


def secant(systems: Systems, state: Points, case: Index) -> Secant:
    """Return the bilinear curve through each state."""
    mass = systems.m_star[case, 0]
    K = systems.stiffness[case, 0] / mass
    dp, ap, area = state.d, np.maximum(state.force / mass, TINY), state.energy / mass
    excess = K * dp - ap
    dy = (2 * area - ap * dp) / np.maximum(excess, TINY)
    # A curve that sags below its secant has no such bilinear; its corner is kept within 0 to dp.
    dy = np.where(excess <= ELASTIC_MARGIN * ap, dp, np.clip(dy, 1e-3 * dp, dp))
    return Secant(
        dp=dp,
        ap=ap,
        area=area,
        K=K,
        dy=dy,
        ay=np.where(dy == dp, ap, K * dy),
        T_sec=period(1.0, dp, ap),
    )


def ductility(fit: Secant) -> Array:
    """Return dp/dy, which is 1 also where a curve starts vertically."""
    return np.maximum(fit.dp / np.maximum(fit.dy, TINY), 1.0)


def bilinear_steps(values: Values) -> list[Step]:
    """Return the steps that give the bilinear curve and the ductility."""
    elastic = values["dy"] == values["dp"]
    corner = "(2 dot {area} - {ap} dot {dp}) / ({K} dot {dp} - {ap})"
    return [
        *((key, "") for key in ("dp", "ap", "area", "K")),
        ("dy", "{dp}" if elastic else corner),
        ("ay", "{ap}" if elastic else "{K} dot {dy}"),
        ("mu_p", "{dp} / {dy}"),
        ("T_sec", "2 pi sqrt({dp} / {ap})"),
    ]


def bilinear_line(values: Values) -> tuple[list[float], list[float]]:
    """Return the corners of the bilinear curve."""
    return [0, values["dy"], values["dp"]], [0, values["ay"], values["ap"]]


def target_step(values: Values) -> Step:
    """Return the step to dt, which beyond the curve is the demand at its last point."""
    is_beyond = values["dt"] > values["gamma"] * values["dp"] * (1 + ROUNDING)
    return "dt", "{gamma} dot {d_demand}" if is_beyond else "{gamma} dot {dp}"
