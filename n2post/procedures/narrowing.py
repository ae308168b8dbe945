"""Spare the iterative fit the stretches of a long curve on which no target can lie.

The peak force F and the area F·d − E above the curve never fall. So their values at the two ends
of a stretch bound dy* and T* inside it, and those bound its intensity. The search is as exact as
one over every point.
"""

import numpy as np

from n2post.arrays import ROUNDING, Array, Index, Mask, in_blocks, pick, running_peak
from n2post.capacity.systems import Points, Systems, points_along
from n2post.demand.spectrum import Branches, CodeSpectrum, Demand, of_rows, spectral_displacement
from n2post.procedures import annex_b
from n2post.procedures.crossing import Search, case_numbers, whole_curves

STRETCH = 16
"""Steps in a stretch."""
LEAST_STEPS = 16 * STRETCH
MOST_OPEN = 0.5
"""On shorter curves, or with a larger share of the stretches left to search, nothing is gained."""
MARGIN = 1e-6
"""Widens the bounds by far more than their rounding."""


def _starts(systems: Systems) -> Points:
    """Return the state at the start of each stretch."""
    u, v, gamma = systems.u, systems.v, systems.gamma
    last = (u.shape[1] - 2) // STRETCH * STRETCH

    def by_stretch(values: Array, shift: int) -> Array:
        return values[:, shift : last + shift].reshape(len(values), -1, STRETCH)

    # The shoelace formula: the area between a curve and its secant needs only sums of products.
    swept = np.einsum("csk,csk->cs", by_stretch(u, 1), by_stretch(v, 0))
    swept -= np.einsum("csk,csk->cs", by_stretch(u, 0), by_stretch(v, 1))
    d, force = u[:, : last + 1 : STRETCH] / gamma, v[:, : last + 1 : STRETCH] / gamma
    energy, highest = d * force / 2, force.copy()
    energy[:, 1:] += swept.cumsum(axis=1) / (2 * gamma**2)
    firsts = np.arange(0, last, STRETCH)
    highest[:, 1:] = np.maximum.reduceat(v[:, 1 : last + 1], firsts, axis=1) / gamma
    return Points(d, force, running_peak(highest), energy)


def _bounds(starts: Points, m_star: Array, demand: Demand) -> tuple[Array, Array]:
    """Return the least and the most that the intensity can be on each stretch but the last."""
    above = starts.peak * annex_b.yield_displacement(starts.d, starts.energy, starts.peak)
    F_least, F_most = starts.peak[:, :-1], starts.peak[:, 1:]
    dy_least, dy_most = above[:, :-1] / F_most, above[:, 1:] / F_least
    T_least = annex_b.period(m_star, dy_least, F_most)
    T_most = annex_b.period(m_star, dy_most, F_least)
    mu_least, mu_most = starts.d[:, :-1] / dy_most, starts.d[:, 1:] / dy_least

    def reduction(mu: Array, T: Array) -> Array:
        """Return det*/dt*, which falls with μ and grows with T."""
        mu = np.maximum(mu, 1.0)
        return annex_b.strength_ratio(mu, T, demand.TC) / mu

    Sd_least, Sd_most = (spectral_displacement(demand(T), T) for T in (T_least, T_most))
    return (
        starts.d[:, :-1] * reduction(mu_most, T_least) / Sd_most,
        starts.d[:, 1:] * reduction(mu_least, T_most) / Sd_least,
    )


def _has_growing_displacement(demand: Demand) -> bool:
    """Return whether Sde surely never falls with T. A table's may, and IS 1893's does at TC."""
    if not isinstance(demand, CodeSpectrum | Branches):
        return False
    is_continuous = np.allclose(demand.velocity, demand.plateau * demand.TC, rtol=ROUNDING)
    return is_continuous and bool(np.all(demand.plateau >= demand.ground))


def _points_of(systems: Systems, starts: Points, stretches: Index) -> Points:
    """Return every state of some stretches of each curve, one stretch after the other."""
    count, steps = systems.u.shape
    step = np.minimum(STRETCH * stretches[:, :, None] + np.arange(STRETCH + 1), steps - 1)
    place, gamma = step + steps * np.arange(count)[:, None, None], systems.gamma[:, :, None]
    own = points_along(systems.u.take(place) / gamma, systems.v.take(place) / gamma)
    start = starts.columns(stretches)
    points = own._replace(
        peak=np.maximum(own.peak, start.peak[:, :, None]),
        energy=own.energy + start.energy[:, :, None],
    )
    return Points(*(values.reshape(count, -1) for values in points))


def narrowed(systems: Systems, demand: Demand, scales: Array) -> Search:
    """Return the stretches on which the intensity may meet a scale, with the first and the last."""
    count, steps = systems.u.shape
    if steps < LEAST_STEPS or not _has_growing_displacement(demand):
        return whole_curves(systems)
    starts, levels = _starts(systems), np.append(np.sort(scales), np.inf)

    def may_meet(rows: slice) -> Mask:
        own = of_rows(demand, case_numbers(rows))
        least, most = _bounds(pick(starts, rows), systems.m_star[rows], own)
        is_open = np.ones((len(least), starts.d.shape[1]), dtype=bool)
        next_level = levels[np.searchsorted(levels[:-1], least * (1 - MARGIN))]
        is_open[:, 1:-1] = (next_level <= most * (1 + MARGIN))[:, 1:]
        return is_open

    is_open = in_blocks(may_meet, *starts.d.shape)
    if is_open.mean() > MOST_OPEN:
        return whole_curves(systems)

    def points(rows: slice) -> Points:
        # Each row needs as many as the others, and a stretch too many does no harm.
        most = is_open[rows].sum(axis=1).max()
        open_first = np.argsort(~is_open[rows], axis=1, kind="stable")
        return _points_of(pick(systems, rows), pick(starts, rows), np.sort(open_first[:, :most]))

    return Search(points, count, width=int(2 * is_open.mean() * steps))
