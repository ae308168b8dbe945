"""The targets of many clean curves under many earthquakes, and nothing else."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from n2post.analysis.doubts.scale import PERIODS, STRENGTH_OVER_WEIGHT
from n2post.analysis.matrix import matrix_of
from n2post.analysis.prepare import cut_rule
from n2post.arrays import BLOCK, Array, Mask, slices_of, stacked
from n2post.capacity.curves import Curves
from n2post.capacity.soundness import check_clean
from n2post.capacity.systems import Systems
from n2post.capacity.track import PIECES
from n2post.demand.hazards import Earthquake
from n2post.demand.spectrum import TableSpectrum
from n2post.errors import InputError
from n2post.model import Settings
from n2post.procedures import governing_procedure
from n2post.procedures.interface import Problem
from n2post.units import G

BATCH = 8 * BLOCK
"""Numbers that a thread takes at a time: enough to make Python's own share of the work small."""
GAMMAS = (0.5, 3.0)
"""Well outside those of buildings, which run from 1 to about 1.6."""


class Targets(NamedTuple):
    """Arrays of curves × hazard levels."""

    dt: Array
    """The control floor's target displacement [m]."""
    mu: Array
    T_star: Array
    qu: Array
    beyond: Mask
    """Whether dt lies past the curve's end. The values are then those of the fit at that end."""


def _systems(curves: Curves, gamma: Array, m_star: Array, settings: Settings) -> Systems:
    curves = curves.until_strength_loss(settings.strength_drop)
    if ultimate_loss := cut_rule(settings).ultimate_loss:
        curves = curves.until_strength_loss(ultimate_loss)
    u, v = curves.subdivided()
    unknown = np.full(gamma.shape, np.nan)
    return Systems(
        u=u,
        v=v,
        gamma=gamma,
        m_star=m_star,
        total_mass=unknown,
        stiffness=unknown,
        u_mechanism=unknown,
    )


def _solve(systems: Systems, earthquakes: Sequence[Earthquake], settings: Settings) -> Targets:
    problem = Problem(systems, earthquakes[0].spectrum, settings, storey_count=0)
    matrix = matrix_of(problem, earthquakes)
    found = governing_procedure(settings).solve(matrix.problem, matrix.scales)
    return Targets(
        dt=matrix.by_earthquake(found.dt),
        mu=matrix.by_earthquake(found.mu),
        T_star=matrix.by_earthquake(found.period),
        qu=matrix.by_earthquake(found.values["qu"]),
        beyond=matrix.by_earthquake(found.beyond) > 0,
    )


def _first_outside(values: Array, least: float, most: float) -> Iterator[tuple[int, float]]:
    """Yield the first curve with a value outside a range, and that value."""
    for curve, level in np.argwhere((values < least) | (values > most))[:1]:
        yield curve, values[curve, level]


def solve_targets(
    curves: Curves,
    *,
    gamma: Array,
    m_star: Array,
    earthquakes: Sequence[Earthquake],
    settings: Settings,
    threads: int,
) -> Targets:
    """Check, cut and solve the curves, a batch on each core. Γ and m* are curves × 1."""

    def batch(rows: slice) -> Targets:
        own = Curves(*(np.ascontiguousarray(x[rows], dtype=np.float64) for x in curves))
        check_clean(own, first=rows.start)
        return _solve(_systems(own, gamma[rows], m_star[rows], settings), earthquakes, settings)

    count, points = curves.v.shape
    spectra = len({id(each.spectrum) for each in earthquakes})
    width = max(spectra * (points + PIECES), len(earthquakes))
    with ThreadPoolExecutor(threads) as pool:
        found = stacked(list(pool.map(batch, slices_of(count, BATCH // width))))
    if isinstance(spectrum := earthquakes[0].spectrum, TableSpectrum):
        for curve, T in _first_outside(found.T_star, spectrum.periods[0], spectrum.periods[-1]):
            raise InputError(
                f"targets: curve {curve} has T* = {T:.3g} s, which spectrum_table does not reach. "
                "Extend it."
            )
    return found


def out_of_scale(found: Targets, v: Array, *, gamma: Array, m_star: Array) -> Iterator[str]:
    """Yield a warning for each kind of number that no building has."""
    units = "Are u in m, v in kN and m_star in t?"
    for curve, T in _first_outside(found.T_star, *PERIODS):
        yield f"curve {curve} has T* = {T:.3g} s. {units}"
    strength = v.max(axis=1, keepdims=True) / (gamma * m_star * G)  # mm and N cancel in T*
    for curve, share in _first_outside(strength, *STRENGTH_OVER_WEIGHT):
        yield f"curve {curve} has a strength of {share:.3g} times its weight. {units}"
    for curve, value in _first_outside(gamma, *GAMMAS):
        yield f"curve {curve} has gamma = {value:g}. Is that Γ, with Φ = 1 at the control floor?"
