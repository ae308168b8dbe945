"""How dt moves with the ground acceleration, the cut and the mass."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Mask, stacked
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


def regression(x: Array, y: Array, used: Mask) -> Regression | None:
    """Return the least-squares line through the used points, if there are three or more."""
    count = int(used.sum())
    if count < 3:
        return None
    slope, intercept = np.polyfit(x[used], y[used], 1)
    residual = np.sum((y - intercept - slope * x)[used] ** 2)
    spread = (x - x[used].mean()) ** 2
    error = np.sqrt(residual / (count - 2) * (1 / count + spread / spread[used].sum()))
    band = STUDENT_T[count - 3] * error
    total = max(count * float(y[used].var()), 1e-300)
    return Regression(float(slope), float(intercept), float(1 - residual / total), band)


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
    return [
        Sensitivity(
            agR=levels,
            cuts=CUTS * end[case],
            dt=dt[:cuts, case],
            beyond=beyond[:cuts, case],
            regression=regression(levels, dt[cuts - 1, case], ~beyond[cuts - 1, case]),
            mass_factors=mass_factors,
            mass_dt=dt[cuts:, case, design].ravel(),
            mass_beyond=beyond[cuts:, case, design].ravel(),
        )
        for case in range(len(end))
    ]
