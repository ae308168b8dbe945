"""The inspect command: what exports hold, and how they are understood."""

import json
import re
from pathlib import Path

import numpy as np

from n2post import units
from n2post.cli.console import BAD_INPUT, complain, say, showing_progress
from n2post.errors import InputError
from n2post.exports.building import describe
from n2post.exports.collection import Exports
from n2post.exports.curves.found import Found, Units
from n2post.exports.files.discovery import discover
from n2post.model import RawCurve


def _given_units(text: str | None) -> Units:
    found = {}
    for unit in filter(None, re.split(r"[,;\s]+", text or "")):
        dimension = units.dimension_of(unit)
        if dimension not in ("length", "force") or dimension in found:
            raise InputError(
                f'--units: "{text}" is not a length ({units.examples("length")}) and a force '
                f"({units.examples('force')}), as in --units mm,kN."
            )
        found[dimension] = unit
    return Units(found.get("length"), found.get("force"))


def _described(found: Found, curve: RawCurve) -> list[str]:
    peak, table = curve.v[np.abs(curve.v).argmax()], found.table
    extras = {"steps": curve.step, "load factors": curve.load_factor, "hinge counts": curve.hinges}
    kept = ", ".join(name for name, values in extras.items() if values is not None)
    return [
        f"  {found.name}",
        f"    program: {found.program}; table: {table.title or table.grid.sheet or 'untitled'}",
        f"    {curve.columns}",
        f"    {len(curve.u)} points; peak {peak:.6g} kN; ends at {curve.u[-1]:.6g} m"
        + f"; has {kept}" * bool(kept),
        *(f"    {note}" for note in curve.notes),
    ]


def _other_use(library: Exports, file: str, shear_files: set[str]) -> str | None:
    """Return what a file without curves gives all the same."""
    building = describe(library.tables[file])
    gives = {
        "base shears": file in shear_files,
        "masses": building.masses,
        "heights": building.heights,
        "mode shapes": building.shapes,
    }
    return ", ".join(name for name, found in gives.items() if found) or None


def inspect(paths: list[Path], as_json: bool, unit_text: str | None, decimal: str | None) -> int:
    given, files = _given_units(unit_text), list[Path]()
    for path in paths:
        files += [path / file for file in discover(path).files] if path.is_dir() else [path]
    if not files:
        raise InputError(f"{paths[0]}: there is no export in this folder.")
    with showing_progress():
        library = Exports({path.as_posix(): path for path in files}, decimal)
    contents = {file: library.contents(file) for file in library.tables}
    shear_files = {found.v.table.grid.file for each in contents.values() for found in each.curves}
    errors, passed_over = [str(error) for error in library.failures.values()], []
    curves, lines = [], []
    for file, (found_curves, reasons) in contents.items():
        lines.append(file)
        for found in found_curves:
            try:
                curve = found.converted(given)[0]
            except InputError as error:
                errors.append(str(error))
                continue
            curves.append(
                {"name": found.name, "u": curve.u.tolist(), "v": curve.v.tolist(), "file": file}
            )
            lines += _described(found, curve)
        if use := _other_use(library, file, shear_files - {file} if found_curves else shear_files):
            lines.append(f"  gives {use}")
        if reasons or not (found_curves or use):
            passed_over.append(library.why_no_curve(file, contents[file]))
    if as_json:
        say(json.dumps({"curves": curves, "passed_over": passed_over, "errors": errors}))
    else:
        say("\n".join(lines))
    for message in dict.fromkeys([*passed_over, *errors]):
        complain(message)
    return BAD_INPUT if errors or (passed_over and not curves) else 0
