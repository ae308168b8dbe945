"""Elastic spectra, and the design and inelastic spectra made from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from n2post.arrays import Array, Index, Real, floats, pick
from n2post.units import G

LOWER_BOUND = 0.2
"""β of the design spectrum. EN 1998-1:2004, 3.2.2.5(4)."""


class Branches(NamedTuple):
    """The four branches that the codes share: ramp, plateau, 1/T and 1/T². All broadcast."""

    TB: Real
    TC: Real
    TD: Real
    ground: Real
    """Se(0)."""
    plateau: Real
    velocity: Real
    """Se·T from TC to TD."""

    def __call__(self, period: Real) -> Array:
        short = self.ground + np.minimum(period, self.TB) * ((self.plateau - self.ground) / self.TB)
        long = self.velocity * np.minimum(period, self.TD) / np.maximum(period, self.TC) ** 2
        return np.where(period <= self.TC, short, long)


Demand: TypeAlias = "Spectrum | Branches"
"""What a matrix is solved under: one spectrum, or one for each row (rows × 1)."""


def of_rows(demand: Demand, rows: Index) -> Demand:
    """Return the demand on some rows of a matrix, in the shape of `rows`."""
    return pick(demand, (rows, 0)) if isinstance(demand, Branches) else demand


def spectral_displacement(Sa: Array, period: Real) -> Array:
    """Return Sd [m]. EN 1998-1:2004, (3.7)."""
    return floats(Sa * (period / (2 * np.pi)) ** 2)


@dataclass(frozen=True, kw_only=True)
class Spectrum:
    """What every elastic spectrum has. Calling it gives Se(T) [m/s²]."""

    name: str
    clause: str
    ag: float
    """The ground acceleration [g] that hazard levels and capacities are measured against."""
    TB: float
    TC: float
    TD: float
    parameters: Mapping[str, float]
    """The values that define it, by the key of their quantity."""
    notes: tuple[str, ...] = ()
    follows_ag: bool = False
    """Whether another ag changes its shape, or its soil factor."""

    def __call__(self, period: Real) -> Array:
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.name}, ag = {self.ag:.4g} g"

    def displacement(self, period: Real) -> Array:
        """Return Sde(T) [m]."""
        return spectral_displacement(self(period), period)


@dataclass(frozen=True, kw_only=True)
class CodeSpectrum(Spectrum):
    """A spectrum of four `Branches`."""

    ground: float
    plateau: float
    velocity: float

    @property
    def branches(self) -> Branches:
        return Branches(
            TB=self.TB,
            TC=self.TC,
            TD=self.TD,
            ground=self.ground,
            plateau=self.plateau,
            velocity=self.velocity,
        )

    def __call__(self, period: Real) -> Array:
        return self.branches(period)


@dataclass(frozen=True, kw_only=True)
class TableSpectrum(Spectrum):
    """Linear between the user's points. A result at a period outside them is refused."""

    periods: Array
    accelerations: Array

    def __call__(self, period: Real) -> Array:
        return floats(np.interp(period, self.periods, self.accelerations))


def covers(spectrum: Spectrum, period: float) -> bool:
    """Return whether the spectrum is defined at a period."""
    if isinstance(spectrum, TableSpectrum):
        return bool(spectrum.periods[0] <= period <= spectrum.periods[-1])
    return True


def periods_of(spectrum: Spectrum, at_least: float, count: int = 160) -> Array:
    """Return periods [s] at which to draw a spectrum: its corners, and on to 4 s or further."""
    if isinstance(spectrum, TableSpectrum):
        corners = spectrum.periods
        return np.union1d(corners, np.linspace(corners[0], corners[-1], count))
    end = max(4.0, at_least)
    corners = floats([spectrum.TB, spectrum.TC, spectrum.parameters.get("TD", 0.0)])
    return np.union1d(np.linspace(0, end, count + 1).round(9), corners[corners < end])


def design_spectrum(elastic: Spectrum, period: Real, q: float, beta: float = LOWER_BOUND) -> Array:
    """Return Sd(T) [m/s²] from the 5 % elastic spectrum. EN 1998-1:2004, (3.13) to (3.16)."""
    reduced = elastic(period) / q
    if elastic.TB > 0:
        start = 2 / 3 * elastic(0.0)
        ramp = start + period / elastic.TB * (elastic(elastic.TB) / q - start)
        reduced = np.where(period < elastic.TB, ramp, reduced)
    return np.where(period > elastic.TC, np.maximum(reduced, beta * elastic.ag * G), reduced)


def transition_period(mu: Real, TC: float) -> Array:
    """Return T0 = min(TC, 0.65·μ^0.3·TC), the alternative to Annex B's T0 = TC."""
    return floats(np.minimum(TC, 0.65 * mu**0.3 * TC))


def inelastic_spectrum(
    elastic: Spectrum, period: Array, mu: float, T0: float
) -> tuple[Array, Array]:
    """Return Sd [m] and Sa [m/s²] at a constant ductility."""
    mu = max(1.0, mu)
    reduction = 1 + (mu - 1) * np.minimum(period / T0, 1)
    return mu * elastic.displacement(period) / reduction, elastic(period) / reduction
