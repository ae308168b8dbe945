"""All cases under all earthquakes as one matrix: a row for each case and each spectrum."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index, Mask, floats, stacked
from n2post.demand.hazards import Earthquake
from n2post.demand.spectrum import Branches, CodeSpectrum, Demand, Spectrum
from n2post.procedures.interface import Problem


class Matrix(NamedTuple):
    """Its first rows and its first column are the cases under the first earthquake."""

    problem: Problem
    scales: Array
    rows: Index
    """Cases × earthquakes."""
    columns: Index
    """By earthquake."""

    def spread(self, by_case: Array) -> Array:
        """Return a cases × 1 array with a value for every row."""
        return np.tile(by_case, (len(self.problem.systems.u) // len(by_case), 1))

    def by_earthquake(self, values: Array | Mask) -> Array:
        """Return what broadcasts to rows × scales as cases × earthquakes."""
        shape = len(self.problem.systems.u), len(self.scales)
        return floats(np.broadcast_to(values, shape)[self.rows, self.columns])


def _demand(spectra: Sequence[Spectrum], cases: int) -> Demand:
    if len(spectra) == 1:
        return spectra[0]
    # Only a code's spectrum can differ from hazard to hazard.
    branches = np.array([each.branches for each in spectra if isinstance(each, CodeSpectrum)])
    return Branches(*np.repeat(branches, cases, axis=0).T[:, :, None])


def matrix_of(problem: Problem, earthquakes: Sequence[Earthquake]) -> Matrix:
    """Return a problem with its rows repeated for each spectrum, and a column for each scale."""
    cases = len(problem.systems.u)
    spectra = {id(each.spectrum): each.spectrum for each in earthquakes}
    block = {key: index for index, key in enumerate(spectra)}
    column = {x: index for index, x in enumerate(dict.fromkeys(q.scale for q in earthquakes))}
    first_rows = np.array([block[id(each.spectrum)] * cases for each in earthquakes])
    return Matrix(
        problem=problem._replace(
            systems=stacked([problem.systems] * len(spectra)),
            demand=_demand(list(spectra.values()), cases),
        ),
        scales=floats(list(column)),
        rows=np.arange(cases)[:, None] + first_rows,
        columns=np.array([column[each.scale] for each in earthquakes]),
    )
