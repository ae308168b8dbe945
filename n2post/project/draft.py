"""What the exports of a folder tell, as the rows of a new project.xlsx."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from n2post import units
from n2post.cells import Cell
from n2post.errors import InputError
from n2post.exports.building import Building
from n2post.exports.collection import Exports
from n2post.exports.curves.found_curve import Found
from n2post.exports.files.discovery import discover
from n2post.matching.leftovers import passed_over_line, without_curves
from n2post.matching.proposal import proposed_cases, proposed_storeys
from n2post.matching.push_sources import Source, sources_of

Values = dict[str, Cell | None]
"""A row by column name. None marks a cell that the user must fill."""
_SETTLED_BY = {"degrees-of-freedom": "Degrees of freedom", "shear-column": "Shear column"}


@dataclass
class Draft:
    """Settings by name and rows by sheet, and what to tell the user."""

    settings: Values = field(default_factory=lambda: {"agR": None, "Ground type": None})
    sheets: dict[str, list[Values]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    """What to check on sheet Storeys."""


def _storey_rows(names: list[str], building: Building) -> list[Values]:
    rows: list[Values] = [
        {"Storey": name, "Height": building.heights.get(name), "Mass": building.masses.get(name)}
        for name in names
    ]
    for axis, shape in building.shapes.items():
        if set(names) <= set(shape):
            for name, row in zip(names, rows, strict=True):
                row[f"Shape {axis}"] = shape[name]
    return rows or [dict.fromkeys(("Storey", "Height", "Mass"))]


def _storey_cells(source: Source, storeys: list[str]) -> dict[Found, str | None]:
    """Return each file's curve with its storey: blank where `run` finds that by itself."""
    if len({curve.table for curve in source.curves}) > 1:
        with suppress(InputError):
            placed = source.placed(source.case_name, storeys, {})[0]
            return {curve: storeys[level] for level, curve in placed.items()}
        return dict.fromkeys(source.curves)
    if len(source.curves) > 1 or source.first.u.storey:
        return {source.first: ""}
    try:
        level = source.level(source.case_name, storeys) if storeys else None
    except InputError:
        return {source.first: None}
    return {source.first: "" if level is None else storeys[level]}


def curve_rows(source: Source, storeys: list[str]) -> Iterator[Values]:
    for curve, storey in _storey_cells(source, storeys).items():
        row: Values = {"File": curve.table.grid.file, "Case": source.case_name}
        row |= {"Storey": storey, "Sheet": source.sheet}
        row["Export case"] = "" if curve.u.case else curve.table.part
        for column, series, kind in (
            ("Displacement", curve.u, "length"),
            ("Shear", curve.v, "force"),
        ):
            if not units.unit_name(series.columns[0].head.unit, kind):
                row[f"{column} unit"] = None
        for guess in curve.guesses:
            if guess.kind in _SETTLED_BY:
                row[_SETTLED_BY[guess.kind]] = None
        yield row


def rows_for(sources: Sequence[Source], storeys: list[str]) -> dict[str, list[Values]]:
    """Return the rows of Cases and Curves that put these exports to use."""
    cases = proposed_cases(sources)
    curves = [row for case in cases for each in case.sources for row in curve_rows(each, storeys)]
    return {
        "Cases": [{"Case": c.name, "Direction": c.direction, "Pattern": c.pattern} for c in cases],
        "Curves": list({tuple(row.items()): row for row in curves}.values()),
    }


def draft(folder: Path) -> Draft:
    """Return the workbook that a folder's exports call for."""
    files, warnings = discover(folder)
    found = draft_of(Exports({file: folder / file for file in files}), files)
    return replace(found, notes=warnings + found.notes)


def draft_of(exports: Exports, files: Sequence[str]) -> Draft:
    sources = sources_of(exports, files)
    building = exports.building
    found = Draft()
    used = {file for source in sources for curve in source.curves for file in curve.files}
    reasons = without_curves(exports, files, {f for f in used if not exports.contents(f).faults})
    found.notes += passed_over_line(reasons, '"n2post inspect" on the folder says why')
    storeys = proposed_storeys(sources, building, found.guesses)
    found.sheets = {"Storeys": _storey_rows(storeys, building), **rows_for(sources, storeys)}
    if not found.sheets["Cases"]:
        found.sheets["Cases"] = [dict.fromkeys(("Case", "Direction", "Pattern"))]
    if not sources:
        found.notes.append('No export with a curve was found; "n2post inspect FILE" says why.')
    elif not building.order:
        found.guesses.append("Check that sheet Storeys has a row for every storey, lowest first.")
    elif building.is_order_guessed:
        found.guesses.append("The storeys' order is a guess: check that the lowest comes first.")
    return found
