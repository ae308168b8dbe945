"""The inspect command: what exports hold, and how they are understood."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from n2post import units
from n2post.capacity.order import reordering
from n2post.capacity.runs import only
from n2post.cli.console import BAD_INPUT, complain, say, showing_progress
from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.exports.curves.found_curve import Found, Units
from n2post.exports.files.discovery import Discovered, discover
from n2post.exports.programs.reading import Picks, degrees_of_freedom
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


def _described(found: Found, curve: RawCurve, warnings: list[str]) -> list[str]:
    table = found.table
    peak = curve.v[np.abs(curve.v).argmax()]
    extras = {"steps": curve.step, "load factors": curve.load_factor, "hinge counts": curve.hinges}
    kept = ", ".join(name for name, values in extras.items() if values is not None)
    return [
        f"  {found.name}",
        f"    program: {table.program}; table: {table.title or table.grid.sheet or 'untitled'}",
        f"    {curve.columns}",
        f"    {len(curve.u)} points; peak {peak:.6g} kN; ends at {curve.u[-1]:.6g} m"
        + (f"; has {kept}" if kept else ""),
        *(f"    {note}" for note in curve.notes),
        *(f"    Warning: {text}" for text in warnings),
    ]


def _converted(found: Found, given: Units) -> tuple[RawCurve, list[str]]:
    """Return a curve as a run would take it. A blind guess is not shown as a curve."""
    for guess in found.guesses:
        if guess.is_blind:
            raise InputError(f"{guess.asks} {guess.cure}.")
    curve, warnings = found.converted(given)
    warnings += [f"{each.asks} Taken as {each.assumed}. {each.cure}." for each in curve.choices]
    if reordered := reordering(curve, "+"):
        curve = replace(only(curve, reordered.rows), notes=(*curve.notes, reordered.text))
    return curve, warnings


def _files(paths: list[Path], warnings: list[str]) -> list[Path]:
    files = []
    for path in paths:
        found = discover(path) if path.is_dir() else Discovered(["."], [])
        files += [path / file for file in found.files]
        warnings += found.warnings
    if not files:
        raise InputError(f"{paths[0]}: there is no export in this folder.", *warnings)
    return files


def inspect(
    paths: list[Path],
    *,
    as_json: bool,
    unit_text: str | None,
    decimal: str | None,
    dofs: str | None,
) -> int:
    given = _given_units(unit_text)
    picks = Picks(dofs=degrees_of_freedom(dofs or ""))
    warnings: list[str] = []
    files = {path.as_posix(): path for path in _files(paths, warnings)}
    with showing_progress():
        exports = Exports(files, decimal, {path.as_posix() for path in paths})
    contents = {file: exports.contents(file, picks) for file in exports.tables}
    lenders: set[str] = set()  # the files that give a column to a curve of another file
    for file, own in contents.items():
        for found in own.curves:
            lenders |= found.files - {file}
    errors = [str(error) for error in exports.failures.values()]
    lines = list(warnings)
    curves, passed_over = [], []
    for file, own in contents.items():
        lines.append(file)
        for found in own.curves:
            try:
                curve, own_warnings = _converted(found, given)
            except InputError as error:
                errors.append(str(error))
                continue
            curves.append(
                {"name": found.name, "u": curve.u.tolist(), "v": curve.v.tolist(), "file": file}
            )
            lines += _described(found, curve, own_warnings)
            warnings += own_warnings
        if use := own.other_use(file in lenders):
            lines.append(f"  gives {use}")
        if file not in lenders and (own.faults or not (own.curves or use)):
            passed_over.append(own.why_no_curve(file))
    if as_json:
        shown = {"curves": curves, "passed_over": passed_over, "errors": errors}
        say(json.dumps(shown | {"warnings": list(dict.fromkeys(warnings))}))
    else:
        say("\n".join(lines))
    for message in dict.fromkeys([*passed_over, *errors]):
        complain(message)
    return BAD_INPUT if errors or (passed_over and not curves) else 0
