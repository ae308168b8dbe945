"""The lateral force method of EN 1998-1:2004, 4.3.3.2."""

import math
from typing import NamedTuple

from n2post.arrays import Array
from n2post.demand.spectrum import LOWER_BOUND, Spectrum, design_spectrum
from n2post.units import G

MASS_FACTORS = (0.5, 1.0, 2.0)
LOW_UTILISATION = 0.70


class BaseShear(NamedTuple):
    """Fb = Sd(T)·m·λ [kN], with its two candidates."""

    mass: float
    period: float
    correction: float
    unbounded: float
    lower_bound: float | None
    """None up to TC, where it does not apply."""
    base_shear: float


class LateralForce(NamedTuple):
    """One direction's design forces, checked against one of its cases."""

    case: str
    q: float
    q_source: str
    period_source: str
    design: BaseShear
    forces: Array
    drifts: Array
    """Design drift ratios: q times those of the curve's elastic branch under Fb."""
    utilisation: float | None
    modified_q: float | None
    mass_variation: tuple[BaseShear, ...]
    applicable: bool


def longest_period(TC: float) -> float:
    """Return the period [s] past which higher modes rule the method out. (4.4)."""
    return min(4 * TC, 2.0)


def base_shear(elastic: Spectrum, mass: float, T: float, q: float, storeys: int) -> BaseShear:
    """Return Fb. (4.5), with the design spectrum of 3.2.2.5."""
    correction = 0.85 if T <= 2 * elastic.TC and storeys > 2 else 1.0
    unbounded = float(design_spectrum(elastic, T, q, beta=0.0)) * mass * correction
    bound = LOWER_BOUND * elastic.ag * G * mass * correction if T > elastic.TC else None
    return BaseShear(
        mass=mass,
        period=T,
        correction=correction,
        unbounded=unbounded,
        lower_bound=bound,
        base_shear=max(unbounded, bound or 0.0),
    )


def mass_variation(
    elastic: Spectrum, mass: float, T: float, q: float, storeys: int
) -> tuple[BaseShear, ...]:
    """Return Fb for half, the same and double the mass on the same stiffness."""
    return tuple(
        base_shear(elastic, factor * mass, T * math.sqrt(factor), q, storeys)
        for factor in MASS_FACTORS
    )


def storey_forces(total: float, masses: Array, shape: Array) -> Array:
    """Return Fi. (4.10)."""
    forces: Array = total * masses * shape / (masses @ shape)
    return forces


def modified_q(q: float, utilisation: float) -> float:
    """Return the q that a lightly used structure really draws on. It is not part of the code."""
    return max(1.0, utilisation * q) if utilisation < LOW_UTILISATION else q
