"""What the exports of a folder tell, as the rows of a new project.xlsx."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from n2post import units
from n2post.cells import Cell, fold
from n2post.errors import InputError
from n2post.exports.building import Building, describe
from n2post.exports.collection import Exports
from n2post.exports.curves.found import Found
from n2post.exports.curves.series import has_only_envelopes
from n2post.exports.files.discovery import discover
from n2post.exports.names import TOP, Traits, storey_in, traits, without_storey
from n2post.matching.cases import path_names, same_push
from n2post.matching.listed_rows import by_table
from n2post.matching.offers import is_monitored
from n2post.matching.storeys import joint_levels, level_in, trailing_number

Values = dict[str, Cell | None]
"""A row by column name. None marks a cell that the user must fill."""


@dataclass
class Draft:
    """Settings by name and rows by sheet, and what to tell the user."""

    settings: Values = field(default_factory=lambda: {"agR": None, "Ground type": None})
    sheets: dict[str, list[Values]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass
class _Export:
    """The curves of one table and load case, and what their names say."""

    curves: list[Found]
    parts: list[str]
    """The names from the outermost folder inwards, without their storey."""
    storey: int | None
    sheet: str
    column: str = ""

    @property
    def first(self) -> Found:
        return self.curves[0]


def _export(curves: list[Found], several_sheets: bool, column: str = "") -> _Export:
    first = curves[0]
    sheet = first.table.grid.sheet if several_sheets and not first.u.case else ""
    names = [column, sheet, *path_names(first.table.grid.file)]
    numbers = [storey_in(name) for name in (*names, first.table.grid.sheet)]
    parts = [first.u.case] if first.u.case else [without_storey(name) for name in reversed(names)]
    storey = next((number for number in numbers if number is not None), None)
    return _Export(curves, [part for part in parts if part], storey, sheet, column)


def _exports(library: Exports, notes: list[str]) -> list[_Export]:
    found = []
    notes += [f"Passed over: {error}" for error in library.failures.values()]
    for file in library.tables:
        contents = library.contents(file)
        notes += [f"Passed over: {reason}" for reason in contents.reasons]
        if not any(contents) and any(map(has_only_envelopes, library.tables[file])):
            notes.append(f"Passed over: {library.why_no_curve(file, contents)}")
        several = len({curve.table.grid.sheet for curve in contents.curves}) > 1
        for group in by_table(contents.curves):
            if len(group) > 1 and len({curve.v.name for curve in group}) == len(group):
                pushes = not all(same_push(group[0], curve) for curve in group)
            else:
                pushes = False
            if pushes:
                found += [_export([curve], several, curve.label) for curve in group]
            else:
                found.append(_export(group, several))
    return found


def _number_storeys(exports: list[_Export]) -> None:
    """Take the numbers that end the names of one push's files as its storeys."""
    families = defaultdict(list)
    for export in exports:
        number = trailing_number(export.parts[-1]) if export.parts else None
        if number and export.storey is None and not export.first.u.case:
            stem = re.sub(r"[\s.(-]*\d+\)?$", "", export.parts[-1])
            families[*export.parts[:-1], stem].append((export, number))
    for parts, members in families.items():
        first = members[0][0].first
        if len(members) > 1 and all(same_push(first, e.first) for e, _ in members):
            for export, number in members:
                export.parts, export.storey = [part for part in parts if part], number


def _by_case(exports: list[_Export]) -> dict[str, list[_Export]]:
    """Group the exports, naming each case by the parts of its path that say something."""
    groups: dict[tuple[str, ...], list[_Export]] = defaultdict(list)
    for export in sorted(exports, key=lambda each: not each.first.u.case):
        key = tuple(map(fold, export.parts))
        if is_monitored(export.first) and not export.first.u.case:
            named = {k: each[0].first for k, each in groups.items() if each[0].first.u.case}
            alike = [k for k, curve in named.items() if same_push(curve, export.first)]
            key = next((k for k in alike if k[0] in "".join(key)), alike[0] if alike else key)
        groups[key].append(export)
    short = {}
    for key, members in groups.items():
        parts = members[0].parts
        short[key] = " ".join([p for p in parts if traits([p]) != Traits()] or parts[-1:]) or "Push"
    counts, cases = Counter(map(fold, short.values())), {}
    for key, members in groups.items():
        name = short[key] if counts[fold(short[key])] == 1 else " / ".join(members[0].parts)
        cases[name or "Push"] = members
    return cases


def _case_row(name: str, members: list[_Export]) -> Values:
    curves = [curve for export in members for curve in export.curves]
    top = max(curves, key=lambda curve: abs(curve.u.reach()))
    said = traits([name])
    axis = top.axis or said.axis if top.u.case else said.axis or top.axis
    sign = said.sign or ("-" if top.u.reach() < 0 else "+")
    return {"Case": name, "Direction": axis and sign + axis, "Pattern": said.pattern}


def _storey_names(exports: list[_Export], building: Building, notes: list[str]) -> list[str]:
    """Return the storeys, lowest first."""
    if building.order:
        names = building.order[::-1]
        moving = {c.u.storey for e in exports for c in e.curves if c.u.reach()}
        while len(names) > 1 and names[0] not in moving:
            modes = [shape[names[0]] for shape in building.shapes.values() if names[0] in shape]
            still = any(c.u.storey == names[0] for e in exports for c in e.curves)
            lone = moving >= set(names[1:]) and len(names) > 2 and names[0] not in building.heights
            if not (still or lone or (modes and not any(modes))):
                break
            notes.append(f"Took {names.pop(0)} as the base, not as a storey: it does not move.")
        return names
    numbers = {export.storey for export in exports}
    for export in exports:
        if export.first.u.joint:
            numbers.add(len(joint_levels(export.curves, building.joints)))
        elif len(export.curves) > 1:
            labelled = [storey_in(curve.label) for curve in export.curves]
            numbers |= set(labelled) if all(labelled) else {len(export.curves)}
    count = max((number for number in numbers if number), default=0)
    return [f"Storey {n}" for n in range(1, count + 1)] + ["Roof"] * (TOP in numbers)


def _storey_rows(names: list[str], building: Building) -> list[Values]:
    rows: list[Values] = [
        {"Storey": name, "Height": building.heights.get(name), "Mass": building.masses.get(name)}
        for name in names
    ]
    for axis, shape in building.shapes.items():
        for name, row in zip(names, rows, strict=True) if set(names) <= set(shape) else ():
            row[f"Shape {axis}"] = shape[name]
    return rows or [dict.fromkeys(("Storey", "Height", "Mass"))]


def _curve_row(case: str, export: _Export, storeys: list[str]) -> Values:
    first = export.first
    row: Values = {"File": first.table.grid.file, "Case": case, "Sheet": export.sheet}
    if export.storey is not None and len(export.curves) == 1 and not first.u.storey:
        try:
            name = "roof" if export.storey == TOP else f"storey {export.storey}"
            row["Storey"] = storeys[level_in([name], storeys) or 0]
        except InputError:
            row["Storey"] = None
    if export.column:
        row |= {"Displacement column": first.u.letter, "Shear column": first.v.letter}
    for column, series, kind in (("Displacement", first.u, "length"), ("Shear", first.v, "force")):
        if not units.unit_name(series.columns[0].head.unit, kind):
            row[f"{column} unit"] = None
    return row


def draft(folder: Path) -> Draft:
    """Return the workbook that a folder's exports call for."""
    library, found = Exports({file: folder / file for file in discover(folder).files}), Draft()
    exports, building = _exports(library, found.notes), describe(library.every_table())
    _number_storeys(exports)
    cases, storeys = _by_case(exports), _storey_names(exports, building, found.notes)
    curves = [_curve_row(name, each, storeys) for name, group in cases.items() for each in group]
    found.sheets = {
        "Storeys": _storey_rows(storeys, building),
        "Cases": [_case_row(*each) for each in cases.items()]
        or [dict.fromkeys(("Case", "Direction", "Pattern"))],
        "Curves": list({tuple(row.items()): row for row in curves}.values()),
    }
    if not exports:
        found.notes.append('No export with a curve was found; "n2post inspect FILE" says why.')
    elif not building.order:
        found.notes.append("Check that sheet Storeys has a row for every storey, lowest first.")
    return found
