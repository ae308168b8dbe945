"""Accelerograms: PEER's AT2, or a column of time and one of acceleration."""

import re
from pathlib import Path

import numpy as np

from n2post import units
from n2post.arrays import Array, floats
from n2post.cells import readings
from n2post.errors import InputError
from n2post.exports.files import read_grids, read_start
from n2post.exports.files.discovery import SUFFIXES, is_scratch
from n2post.exports.files.encoding import decode
from n2post.exports.files.workbook import OLE, ZIP
from n2post.exports.tables import find_tables
from n2post.exports.tables.table import Table
from n2post.model import Record

_REAL = r"(\d*\.?\d+(?:E[+-]?\d{1,2})?)"
_COUNTS = re.compile(
    rf"NPTS\s*=\s*(\d{{1,9}})[\s,]+DT\s*=\s*{_REAL}|^\s*(\d{{1,9}})\s+{_REAL}\s+NPTS\s*,\s*DT",
    re.IGNORECASE,
)
_UNIT = re.compile(r"UNITS\s+OF\s+([\w/^*²]+)", re.IGNORECASE)
_GLUED = re.compile(r"(?<=\d)(?=-)")


def record_files(folder: Path) -> list[Path]:
    """Return the accelerograms of a records folder."""
    paths = sorted(folder.rglob("*")) if folder.is_dir() else []
    return [
        path
        for path in paths
        if path.suffix.lower() in {".at2", *SUFFIXES} and not is_scratch(path.name)
    ]


def _in_si(values: Array, stated: str, fallback: str | None, file: str) -> Array:
    factor = units.factor(stated or fallback or "", "acceleration")
    if factor is None:
        fault = f'"{stated}" is no unit of acceleration' if stated else "the record has no unit"
        raise InputError(
            f'{file}: {fault}. Put one in its header, as in "acc [g]" or "acc [m/s2]", or fill '
            '"Record unit" in project.xlsx, sheet Settings.'
        )
    return np.clip(values, -1e100, 1e100) * factor * units.G


def _peer(lines: list[str], file: str, fallback: str | None) -> tuple[float, Array] | None:
    start = next((i for i, line in enumerate(lines[:30]) if _COUNTS.search(line[:300])), None)
    if start is None or not (counts := _COUNTS.search(lines[start][:300])):
        return None
    values = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        for cell in _GLUED.sub(" ", line).split():
            values.append(readings(cell)[0])
            if np.isnan(values[-1]):
                raise InputError(
                    f'{file}, row {number}: "{cell}" is not a number. Download it again.'
                )
    expected = int(counts[1] or counts[3])
    if len(values) != expected:
        raise InputError(
            f"{file}, row {start + 1}: NPTS says {expected} points, but the file has "
            f"{len(values)}. It is cut off or edited: download it again."
        )
    unit = _UNIT.search(" ".join(lines[:start]))
    return float(counts[2] or counts[4]), _in_si(
        floats(values), unit[1] if unit else "", fallback, file
    )


def _columns(table: Table, file: str, fallback: str | None) -> tuple[float, Array]:
    columns = [c for c in table.columns if c.head.role != "step" and c.numeric[table.rows].any()]
    named = table.having("acceleration")
    if (
        len(named) > 1
        or len(columns) < 2
        or (len(columns) > 2 and not named)
        or len(table.rows) < 3
    ):
        raise InputError(f"{file}: a record needs one column of time and one of acceleration.")
    motion = named[0] if named else columns[1]
    others = [column for column in columns if column is not motion]
    clock = next((c for c in others if units.factor(c.head.unit, "time")), others[0])
    time, values = np.clip(table.numbers(clock), -1e100, 1e100), table.numbers(motion)
    time = time * (units.factor(clock.head.unit, "time") or 1.0)
    steps = np.diff(time)
    usual = float(np.median(np.nan_to_num(steps)))
    bad = np.isnan(values[1:]) | np.isnan(values[0]) | ~(np.abs(steps - usual) <= 0.02 * usual)
    if bad.any():
        raise InputError(
            f"{file}, row {table.lines[int(bad.argmax()) + 1]}: the time step is uneven, or a "
            f"value is missing; most steps are {usual:g} s. Resample the record at an even step."
        )
    return float(steps.mean()), _in_si(values, motion.head.unit, fallback, file)


def read_record(path: Path, file: str, unit: str | None, decimal: str | None) -> Record:
    """Return a record in m/s²; `unit` serves where the file states none."""
    found = None
    if read_start(path, file) not in (ZIP, OLE):
        found = _peer(decode(path.read_bytes(), file)[0], file, unit)
    if found is None:
        tables = [table for grid in read_grids(path, file) for table in find_tables(grid, decimal)]
        tables = [table for table in tables if table.columns]
        if not tables:
            raise InputError(f"{file}: no record in this file. Move it out of the records folder.")
        found = _columns(tables[0], file, unit)
    step, acceleration = found
    peak = float(np.abs(acceleration).max(initial=0)) / units.G
    if len(acceleration) < 3 or not 1e-5 <= step <= 1 or not 1e-9 < peak < 20:
        raise InputError(
            f"{file}: {len(acceleration)} points at {step:g} s with a peak of {peak:.3g} g is no "
            "earthquake. Check the columns and their units."
        )
    return Record(path.stem, step, acceleration)
