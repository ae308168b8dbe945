"""Accelerograms: ESM's, PEER's, bare numbers, or a table of time and acceleration."""

from pathlib import Path

import numpy as np

from n2post import units
from n2post.errors import InputError
from n2post.exports.files import read_grids, read_start
from n2post.exports.files.discovery import is_scratch, named
from n2post.exports.files.encoding import decode
from n2post.exports.files.workbook import OLE, ZIP
from n2post.exports.records import bare, columns, esm, peer
from n2post.exports.records.motion import Motion
from n2post.exports.tables import find_tables
from n2post.exports.tables.table import capped
from n2post.model import Record
from n2post.resources import PROJECT, RECORDS

_OF_WINDOWS = ("thumbs.db", "desktop.ini")
_LEAST_STEP, _MOST_STEP = 1e-5, 1.0
_LEAST_PEAK, _MOST_PEAK = 1e-9, 20.0
"""A step [s] or a peak [g] outside these wide bounds comes of a wrong column or unit."""


def record_files(job: Path) -> list[Path]:
    """Return every file of a job's records folder: the databases have many extensions."""
    folder = named(job, RECORDS)
    paths = sorted(folder.rglob("*")) if folder.is_dir() else []
    return [
        path
        for path in paths
        if not (path.is_dir() or path.name.lower() in _OF_WINDOWS)
        and not any(map(is_scratch, path.relative_to(folder).parts))
    ]


def _motion(path: Path, file: str, decimal: str | None) -> Motion:
    if read_start(path, file) not in (ZIP, OLE):
        lines = decode(path.read_bytes(), file)[0]
        if found := esm.read(lines, file) or peer.read(lines, file) or bare.read(lines, file):
            return found
    for grid in read_grids(path, file):
        for table in find_tables(grid, decimal):
            if table.columns:
                return columns.read(table)
    raise InputError(f"{file}: no record in this file. Move it out of the records folder.")


def read_record(
    path: Path, file: str, unit: str | None, decimal: str | None, step: float | None = None
) -> Record:
    """Return a record in m/s²; `unit` and `step` serve where the file states none."""
    motion = _motion(path, file, decimal)
    step = step if motion.step is None else motion.step
    factor = units.factor(motion.unit or unit or "", "acceleration")
    if motion.unit and factor is None:
        raise InputError(f'{file}: "{motion.unit}" is no unit of acceleration. Use g or m/s2.')
    if step is None or factor is None:
        wanted = [("time step", "Record step")] if step is None else []
        wanted += [("unit", "Record unit")] if factor is None else []
        raise InputError(
            f"{file}: the record has no {' and no '.join(what for what, _ in wanted)}. Fill "
            + " and ".join(f'"{setting}"' for _, setting in wanted)
            + f' in {PROJECT}, sheet Settings, or give it the columns "t [s]" and "a [g]".'
        )
    in_g = capped(motion.values) * factor
    peak = float(np.abs(in_g).max(initial=0))
    is_plausible = _LEAST_STEP <= step <= _MOST_STEP and _LEAST_PEAK < peak < _MOST_PEAK
    if len(in_g) < 3 or not is_plausible:
        raise InputError(
            f"{file}: {len(in_g)} points at {step:g} s with a peak of {peak:.3g} g is no "
            "earthquake. Check the columns and their units."
        )
    return Record(path.stem, step, in_g * units.G)
