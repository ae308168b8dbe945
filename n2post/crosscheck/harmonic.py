"""A harmonic base drive at resonance: amplification and effective damping."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, floats
from n2post.crosscheck.dynamics import STEPS_PER_PERIOD, Buildings, Material, shake
from n2post.crosscheck.lateral_force import MASS_FACTORS
from n2post.model import Record
from n2post.procedures.annex_b import period

CYCLES = 25


class Drive(NamedTuple):
    """The response of one mass, driven at its own elastic period, over the drive's amplitude."""

    mass: float
    period: float
    positive: float
    negative: float
    amplification: float
    """Half the range of the relative displacement."""
    effective_damping: float
    """1/(2·amplification), in per cent."""
    detuned: float
    """The amplification of this mass when the drive keeps the period of the job's own mass."""


def drive(
    m_star: Array, Fy_star: Array, dy_star: Array, amplitude: float, material: Material
) -> list[tuple[Drive, ...]]:
    """Return each case's response at half, the same and double its mass."""
    factors = floats(MASS_FACTORS)
    masses = m_star[:, None] * factors
    periods = period(masses, dy_star[:, None], Fy_star[:, None])
    # In time measured by its own period, any mass at resonance is the same unit oscillator.
    time = np.arange(CYCLES * STEPS_PER_PERIOD + 1) / STEPS_PER_PERIOD
    omega_squared = (2 * np.pi) ** 2
    wave = Record("", 1 / STEPS_PER_PERIOD, -amplitude * omega_squared * np.sin(2 * np.pi * time))
    ones = np.ones(masses.shape)
    unit = (ones * factors, ones * omega_squared, ones * omega_squared * dy_star[:, None])
    buildings = Buildings(*(values.reshape(1, -1) for values in unit))
    top = shake(
        buildings,
        material,
        [wave],
        record_of=np.zeros(ones.size, int),
        scales=ones.ravel(),
        histories=ones.size,
    ).top
    up, down = (floats([top.max(0), -top.min(0)]) / amplitude).reshape(2, *masses.shape)
    half_range, tuned = (up + down) / 2, [MASS_FACTORS.index(1.0)]
    at_resonance = up[:, tuned], down[:, tuned], half_range[:, tuned], 50 / half_range[:, tuned]
    table = np.stack(np.broadcast_arrays(masses, periods, *at_resonance, half_range), axis=-1)
    return [tuple(Drive(*row) for row in case) for case in table.tolist()]
