"""How dt moves with the ground acceleration, the cut and the mass."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array, Mask, floats, stacked
from n2post.procedures.interface import Problem, Procedure

SCALES = np.arange(5, 16) / 10
CUTS = np.arange(5, 11) / 10
CONFIDENCE = 0.98
STUDENT_T = (31.8205, 6.9646, 4.5407, 3.7469, 3.3649, 3.1427, 2.9980, 2.8965, 2.8214)
"""For that confidence, by degrees of freedom; importing SciPy would take a fifth of a run."""


class Regression(NamedTuple):
    """dt = intercept + slope·agR, with the half width [m] of its confidence band at each agR."""

    slope: float
    intercept: float
    r_squared: float
    band: Array


class Sensitivity(NamedTuple):
    """dt [m] of the governing procedure; the grids are cuts × accelerations."""

    agR: Array
    cuts: Array
    dt: Array
    beyond: Mask
    regression: Regression | None
    mass_factors: Array
    mass_dt: Array
    mass_beyond: Mask


def regressions(x: Array, y: Array, used: Mask) -> list[Regression | None]:
    """Return the least-squares line through each row's used points, if it has three or more."""
    count = used.sum(axis=1, keepdims=True)

    def total(values: Array) -> Array:
        return floats(np.sum(values * used, axis=1, keepdims=True))

    x_mean, y_mean = (total(values) / np.maximum(count, 1) for values in (x, y))
    dx, dy = x - x_mean, y - y_mean
    spread = np.maximum(total(dx**2), TINY)
    slope = total(dx * dy) / spread
    intercept, residual = y_mean - slope * x_mean, total((dy - slope * dx) ** 2)
    r_squared = 1 - residual / np.maximum(total(dy**2), TINY)
    freedom = np.maximum(count - 2, 1)
    error = np.sqrt(residual / freedom * (1 / (freedom + 2) + dx**2 / spread))
    bands = np.take(STUDENT_T, freedom - 1) * error
    lines = np.hstack([slope, intercept, r_squared]).tolist()
    return [
        Regression(slope, intercept, r_squared, band) if points >= 3 else None
        for (slope, intercept, r_squared), band, points in zip(
            lines, bands, count.flat, strict=True
        )
    ]


def sensitivities(problem: Problem, procedure: Procedure, agR: float) -> list[Sensitivity]:
    """Return each case's sensitivity, from one solution of all variants and accelerations."""
    systems, settings = problem.systems, problem.settings
    end = systems.u[:, -1:]
    mass_factors = 1 + np.array([-1, 1]) * settings.mass_variation / 100
    variants = [
        *(systems.truncated(share * end) for share in CUTS),
        *(
            systems._replace(m_star=factor * systems.m_star, total_mass=factor * systems.total_mass)
            for factor in mass_factors
        ),
    ]
    found = procedure.solve(problem._replace(systems=stacked(variants)), SCALES)
    shape = (len(variants), len(end), len(SCALES))
    dt, beyond = found.dt.reshape(shape), found.beyond.reshape(shape)
    levels, cuts, design = SCALES * agR, len(CUTS), SCALES == 1
    lines = regressions(levels, dt[cuts - 1], ~beyond[cuts - 1])
    return [
        Sensitivity(
            agR=levels,
            cuts=CUTS * end[case],
            dt=dt[:cuts, case],
            beyond=beyond[:cuts, case],
            regression=lines[case],
            mass_factors=mass_factors,
            mass_dt=dt[cuts:, case, design].ravel(),
            mass_beyond=beyond[cuts:, case, design].ravel(),
        )
        for case in range(len(end))
    ]
