"""`n2post.targets`: arrays in and arrays out, for thousands of curves."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from n2post.analysis.doubts import OF_THE_SITE
from n2post.analysis.targets import Targets, out_of_scale, solve_targets
from n2post.arrays import Array, floats
from n2post.capacity.curves import Curves, padded
from n2post.demand import SPECTRA
from n2post.demand.hazards import Earthquake, earthquakes
from n2post.errors import InputError
from n2post.model import Hazard, Job, Settings
from n2post.project.from_arrays import Setting, SpectrumTable, site_of

MOST_THREADS = 4
"""Each holds some megabytes, and more than these would mostly wait for the memory."""
_ONE_LEVEL = (
    "a spectrum_table is used as it stands, whatever agR is, so it has only one level. Give "
    "agR=None, and call again with a scaled table for another."
)


def _numbers(values: Any, name: str) -> Array:
    """An array keeps its type, so that no copy of it is made."""
    if np.ma.is_masked(values):
        values = np.ma.filled(values.astype(float), np.nan)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiu":
            return array
        if array.dtype.kind == "O" and values is not None:
            return floats(array)
    except (TypeError, ValueError):
        pass
    raise InputError(f"targets: {name} is not an array of numbers.")


def _rows(values: Any, name: str) -> tuple[Array, list[int]]:
    """Return one curve, a matrix or a list of curves as a matrix; and each row's own length."""
    if getattr(values, "dtype", None) == np.object_ and values.ndim == 1:
        values = list(values)  # such as a pandas Series of curves
    if isinstance(values, list | tuple) and values and hasattr(values[0], "__len__"):
        rows = [_numbers(row, f"{name} of curve {number}") for number, row in enumerate(values)]
        for number, row in enumerate(rows):
            if row.ndim != 1 or len(row) < 2:
                raise InputError(
                    f"targets: {name} of curve {number} is no row of 2 or more points."
                )
        return padded(rows), [len(row) for row in rows]
    matrix = np.atleast_2d(_numbers(values, name))
    if matrix.ndim > 2 or matrix.shape[1] < 2 or not matrix.size:
        raise InputError(
            f"targets: {name} has the shape {np.shape(values)}. Give curves × points, with 2 or "
            "more points."
        )
    return matrix, [matrix.shape[1]] * len(matrix)


def _curves(u: ArrayLike, v: ArrayLike) -> Curves:
    (moves, u_lengths), (shears, v_lengths) = _rows(u, "u"), _rows(v, "v")
    if len(moves) == 1:
        u_lengths *= len(shears)
    if len(u_lengths) != len(v_lengths):
        raise InputError(
            f"targets: u has {len(moves)} curves and v has {len(shears)}. Give both as curves × "
            "points, or one row of u for all."
        )
    for number in np.flatnonzero(np.not_equal(u_lengths, v_lengths)):
        raise InputError(
            f"targets: curve {number} has {u_lengths[number]} points of u and "
            f"{v_lengths[number]} of v. Give as many of each."
        )
    return Curves(np.broadcast_to(moves, shears.shape), shears)


def _positive(values: ArrayLike, name: str, owner: str) -> Array:
    numbers = floats(_numbers(values, name))
    if not numbers.size or numbers.size != max(numbers.shape, default=1):
        raise InputError(f"targets: {name} has the shape {numbers.shape}. Give a number or a row.")
    numbers = numbers.ravel()
    for index in np.flatnonzero(~(np.isfinite(numbers) & (numbers > 0))):
        whose = f" of {owner} {index}" if len(numbers) > 1 else ""
        raise InputError(f"targets: {name}{whose} is {numbers[index]:g}. Give a positive number.")
    return numbers


def _by_curve(values: ArrayLike, name: str, count: int) -> Array:
    numbers = _positive(values, name, "curve")
    if len(numbers) not in (1, count):
        raise InputError(
            f"targets: {name} has {len(numbers)} values for {count} curves. Give one for all, or "
            "one for each."
        )
    return np.broadcast_to(numbers[:, None], (count, 1))


def _check_method(settings: Settings) -> None:
    if not (settings.is_annex_b or settings.governing_procedure == "NTC 2018"):
        asked = (
            "the infilled fit" if settings.infilled_fit_governs else settings.governing_procedure
        )
        raise InputError(
            f"targets: it has N2's iterative and initial fits, and NTC 2018. For {asked}, use "
            "from_arrays."
        )


def _site(
    agR: ArrayLike | None, table: SpectrumTable | None, given: Mapping[str, Setting]
) -> tuple[Job, list[Earthquake]]:
    """Return a job that has only settings, and the earthquake of each level."""
    levels = [] if agR is None else _positive(agR, "agR", "level").tolist()
    job = site_of({**given, "agR": min(levels, default=None)}, table)
    kind = SPECTRA[job.settings.spectrum]
    if job.settings.spectrum == "table" and levels:
        if len(levels) > 1:
            raise InputError(f"targets: {_ONE_LEVEL}")
        job = replace(job, warnings=(*job.warnings, _ONE_LEVEL))
    if levels and "agR" not in (*kind.needs, *kind.takes):
        job = site_of(given, table)  # the levels scale a spectrum that has a size of its own
        if job.settings.importance_factor != 1 and "Importance factor" not in kind.takes:
            raise InputError(
                f"targets: the spectrum {job.settings.spectrum} has no importance_factor. Leave "
                "it out, and multiply agR by it if you mean that."
            )
    design, *scaled = earthquakes([Hazard("", level) for level in levels], job.settings)
    return job, scaled or [design]


def targets(
    u: ArrayLike,
    v: ArrayLike,
    *,
    gamma: ArrayLike,
    m_star: ArrayLike,
    agR: ArrayLike | None,
    spectrum_table: SpectrumTable | None = None,
    **settings: Setting,
) -> Targets:
    """Return the N2 targets of clean curves, as arrays of curves × hazard levels.

    `u` [m] and `v` [kN] are curves × points, from (0, 0) and with a u that never falls. `gamma`
    and `m_star` [t] are one number, or one for each curve; `agR` [g] is one for each level.
    Curves are cut at `strength_drop`, as `run` cuts them. Nothing is cleaned, and nothing checked
    against a limit.
    """
    job, levels = _site(agR, spectrum_table, settings)
    _check_method(job.settings)
    curves = _curves(u, v)
    gamma = _by_curve(gamma, "gamma", len(curves.v))
    m_star = _by_curve(m_star, "m_star", len(curves.v))
    found = solve_targets(
        curves,
        gamma=gamma,
        m_star=m_star,
        earthquakes=levels,
        settings=job.settings,
        threads=min(MOST_THREADS, os.cpu_count() or 1),
    )
    doubts = [doubt for raiser in OF_THE_SITE for doubt in raiser(job, {})]
    asked = [f"{doubt.asks} Taken as {doubt.assumed}." for doubt in doubts]
    unlikely = out_of_scale(found, curves.v, gamma=gamma, m_star=m_star)
    for text in (*job.warnings, *asked, *unlikely):
        warnings.warn(f"targets: {text}", stacklevel=2)
    return found
