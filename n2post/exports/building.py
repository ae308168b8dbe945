"""What the exports tell of the building: storeys, heights, masses and mode shapes."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from n2post import storey_names, units
from n2post.errors import InputError
from n2post.exports.curves.extract import displacements
from n2post.exports.curves.series import Series
from n2post.exports.programs.reading import Reading
from n2post.exports.tables.numbers import is_one_way
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import key

_LEADING = 2
"""A mode is along an axis if it moves more than this many times as far as across it."""
_BACKWARDS = 0.05
"""In a first mode no storey moves against the rest by more than this share of the largest."""


@dataclass
class Building:
    """Values by storey name, in m and t. `order` is top first."""

    order: list[str] = field(default_factory=list)
    heights: dict[str, float] = field(default_factory=dict)
    elevations: dict[str, float] = field(default_factory=dict)
    masses: dict[str, float] = field(default_factory=dict)
    shapes: dict[str, dict[str, float]] = field(default_factory=dict)
    joints: dict[str, float] = field(default_factory=dict)
    """The elevation of each joint."""
    movements: list[dict[str, float]] = field(default_factory=list)
    """How far each storey moves, in each table of pushes."""
    is_order_guessed: bool = False

    @property
    def above_ground(self) -> list[str]:
        """The storeys that have a height or that move, unlike a base of any name."""
        profiles = [self.heights, *self.movements]
        return [name for name in self.order if any(each.get(name) for each in profiles)]


def _by_name(table: Table, role: str, column: Column, dimension: str) -> dict[str, float]:
    factor = units.factor(column.head.unit, dimension)
    if factor is None:
        return {}
    pairs = zip(table.texts(role), table.numbers(column).tolist(), strict=True)
    return {name: value * factor for name, value in pairs if np.isfinite(value)}


def _first_modes(modes: list[Series]) -> dict[str, dict[str, float]]:
    """Return, for each axis, the lowest mode that moves mainly along it, and all one way."""
    values: dict[tuple[float, str], dict[str, float]] = defaultdict(dict)
    for series in modes:
        if series.case != modes[0].case:
            continue
        if series.step is not None and series.axis and series.storey:
            for mode, value in zip(series.step.tolist(), series.values().tolist(), strict=True):
                values[mode, series.axis].setdefault(series.storey, value)
    shapes: dict[str, dict[str, float]] = {}
    for (mode, axis), shape in sorted(values.items()):
        own = np.nan_to_num(list(shape.values()))
        across = values.get((mode, "Y" if axis == "X" else "X"), {})
        leads = np.abs(own).max() > _LEADING * max(map(abs, across.values()), default=0.0)
        if leads and is_one_way(own, _BACKWARDS):
            sign = float(np.sign(own.sum()))
            shapes.setdefault(axis, {name: sign * value + 0.0 for name, value in shape.items()})
    return shapes


def _read(reading: Reading, building: Building) -> None:
    table = reading.table
    if table.having("joint") and not table.having("case", "storey"):
        for column in table.having("elevation")[:1]:
            building.joints |= _by_name(table, "joint", column, "length")
    if not table.having("storey"):
        return
    names = [name for name in dict.fromkeys(table.texts("storey")) if name]
    masses, heights = table.having("mass")[:1], table.having("height")[:1]
    if masses and len(names) == len(table.rows):
        found = _by_name(table, "storey", masses[0], "mass")
        # Diaphragm tables leave out mass that the storey summary has.
        is_summary = not table.having("diaphragm")
        building.masses = building.masses | found if is_summary else found | building.masses
    if heights:
        building.heights |= _by_name(table, "storey", heights[0], "length")
    for column in table.having("elevation")[:1]:
        building.elevations |= _by_name(table, "storey", column, "length")
    if table.having("case"):
        building.shapes = _first_modes(displacements(table, "mode")) | building.shapes
    if (masses or heights or table.having("case")) and len(names) > len(building.order):
        building.order = names if reading.lists_top_first else names[::-1]
    movement: dict[str, float] = {}
    for series in reading.moves:
        movement[series.storey] = max(movement.get(series.storey, 0.0), abs(series.reach()))
    if movement:
        building.movements.append(movement)


def _by_names(names: list[str]) -> dict[str, float]:
    """Return the places of the names that are numbered alike, or that say roof or ground."""
    ranks = {name: rank for name in names if (rank := storey_names.rank(name))}
    families = [family for family, _ in ranks.values() if family]
    usual = max(families, key=families.count, default="")
    places = {name: place for name, (family, place) in ranks.items() if family in (usual, "")}
    # A building is not all basement: P1, P2, P3 are floors.
    all_below = len(families) > len(names) / 2 and families.count(usual) == len(families)
    return {
        name: abs(place) if all_below and "-" not in name else place
        for name, place in places.items()
    }


def _top_first(building: Building) -> list[str]:
    """Order the storeys by the first evidence that there is; without any, as their table does."""
    names = [name for name in building.order if key(name) != "base"]
    moved = [{name: abs(x) for name, x in shape.items()} for shape in building.shapes.values()]
    for places in (building.elevations, *moved, *building.movements, _by_names(names)):
        known = [name for name in names if name in places]
        if len(known) > 1 and places[known[0]] != places[known[-1]]:
            names = names if places[known[0]] > places[known[-1]] else names[::-1]
            break
    else:
        building.is_order_guessed = len(names) > 1
    for places in (building.elevations, _by_names(names)):
        if all(name in places for name in names):
            return sorted(names, key=lambda name: -places[name])
    return names


def describe(readings: Iterable[Reading]) -> Building:
    """Return what the tables tell. A table with a bad cell tells nothing."""
    building = Building()
    for reading in readings:
        if not reading.idle_kind:
            with suppress(InputError):
                _read(reading, building)
    bases = [name for name in building.order if key(name) == "base"]
    building.order = _top_first(building)
    levels = building.elevations
    for name, below in zip(building.order, [*building.order[1:], *bases, "Base"], strict=False):
        base = 0.0 if key(below) == "base" else np.nan
        height = levels.get(name, np.nan) - levels.get(below, base)
        if height > 0:
            building.heights.setdefault(name, round(height, 9))
    return building
