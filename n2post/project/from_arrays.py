"""A job's sheets and curves from plain arrays, checked as a workbook would be."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from n2post.arrays import Array, floats
from n2post.errors import InputError
from n2post.model import Job, RawCurve, Storeys
from n2post.project.definition import Changes, Definition
from n2post.project.reader import Reader
from n2post.project.settings import check_settings, given_places, read_settings
from n2post.project.workbook_cells import Book, sheet_of

ORIGIN = "from_arrays"

Setting = float | str | Sequence[str] | None
SpectrumTable = tuple[ArrayLike, ArrayLike]


@dataclass(frozen=True)
class Curve:
    """One load case: base shears `v` [kN] against displacements `u` [m].

    `u` is the top storey's, or storeys × steps with the lowest storey first. `shape` is Φ, lowest
    storey first; without it Φ comes from the storeys' displacements, else from the pattern.
    """

    name: str
    u: ArrayLike
    v: ArrayLike
    direction: str = "+X"
    pattern: str = "modal"
    shape: ArrayLike | None = None


def _numbers(values: ArrayLike, what: str) -> Array:
    try:
        return np.atleast_1d(floats(values)).copy()
    except (TypeError, ValueError):
        raise InputError(f"{ORIGIN}: {what} is not an array of numbers.") from None


def _settings_sheets(table: SpectrumTable | None) -> Book:
    book = {"Settings": sheet_of({"Setting": [], "Value": []}, ORIGIN)}
    if table is not None:
        try:
            periods, accelerations = (np.atleast_1d(floats(each)).copy() for each in table)
        except (TypeError, ValueError):
            raise InputError(
                "Give spectrum_table as a pair of arrays: periods [s] and accelerations [g]."
            ) from None
        columns = {"Period [s]": periods, "Acceleration [g]": accelerations}
        book["Spectrum"] = sheet_of(columns, ORIGIN)
    return book


def book_of(
    curves: Sequence[Curve],
    masses: ArrayLike,
    heights: ArrayLike,
    spectrum_table: SpectrumTable | None,
) -> Book:
    """Return the sheets that the arrays stand for."""
    storeys = {"Mass [t]": _numbers(masses, "masses"), "Height [m]": _numbers(heights, "heights")}
    shapes = [None if each.shape is None else f"Shape {n}" for n, each in enumerate(curves, 1)]
    for name, curve in zip(shapes, curves, strict=True):
        if name and curve.shape is not None:
            storeys[name] = _numbers(curve.shape, f'the shape of "{curve.name}"')
    names = [f"Storey {n}" for n in range(1, len(storeys["Mass [t]"]) + 1)]
    cases = {
        "Case": [curve.name for curve in curves],
        "Direction": [curve.direction for curve in curves],
        "Pattern": [curve.pattern for curve in curves],
    }
    return {
        **_settings_sheets(spectrum_table),
        "Storeys": sheet_of({"Storey": names, **storeys}, ORIGIN),
        "Cases": sheet_of({**cases, "Shape": shapes}, ORIGIN),
    }


def given_settings(settings: Mapping[str, Setting], table: SpectrumTable | None) -> Changes:
    """Return the settings of a call; a table chooses itself."""
    return Changes(settings if table is None else {"spectrum": "table", **settings})


def site_of(settings: Mapping[str, Setting], table: SpectrumTable | None) -> Job:
    """Return a job that has settings, but no building."""
    reader = Reader(_settings_sheets(table))
    read, typed = read_settings(reader, given_settings(settings, table).settings, "")
    check_settings(reader, read, typed, has_frames=False)
    if reader.problems:
        raise InputError(*reader.problems)
    return Job(
        settings=read,
        storeys=Storeys(names=(), heights=floats([]), masses=floats([])),
        cases=(),
        given=frozenset(given_places(typed)),
        warnings=tuple(reader.warnings),
    )


def raw_curves(curve: Curve, storey_count: int) -> dict[int, RawCurve]:
    """Return a case's curves by storey."""
    source = f'the arrays of "{curve.name}"'
    u, v = np.atleast_2d(_numbers(curve.u, f"u in {source}")), _numbers(curve.v, f"v in {source}")
    if u.ndim > 2 or u.shape[1:] != v.shape or len(u) not in (1, storey_count):
        raise InputError(
            f"{ORIGIN}: in {source}, u has the shape {np.shape(curve.u)} and v {v.shape}. Give v "
            f"one value for each step, and u the same, or {storey_count} storeys × steps."
        )
    unknown = np.flatnonzero(~np.isfinite(u.sum(axis=0) + v))
    if unknown.size:
        raise InputError(f"{ORIGIN}: in {source}, item {unknown[0] + 1} is no number. Remove it.")
    rows, lowest = np.arange(1, len(v) + 1), storey_count - len(u)
    return {
        level: RawCurve(source=source, u=x, v=v, rows=rows, columns="m and kN")
        for level, x in enumerate(u, lowest)
    }


def with_curves(curves: Sequence[dict[int, RawCurve]], definition: Definition) -> Job:
    """Return the job with each case's curves, or raise all the mistakes at once."""
    if definition.problems:
        raise InputError(*definition.problems)
    pairs = zip(definition.job.cases, curves, strict=True)
    return replace(definition.job, cases=tuple(replace(case, curves=own) for case, own in pairs))
