"""What CSI's tables tell of the building: storeys, heights, masses and mode shapes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from n2post import units
from n2post.errors import InputError
from n2post.exports.curves.series import Series, displacements
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import key


@dataclass
class Building:
    """Values by storey name, in m and t. `order` is as CSI lists storeys: top first."""

    order: list[str] = field(default_factory=list)
    heights: dict[str, float] = field(default_factory=dict)
    elevations: dict[str, float] = field(default_factory=dict)
    masses: dict[str, float] = field(default_factory=dict)
    shapes: dict[str, dict[str, float]] = field(default_factory=dict)
    joints: dict[str, float] = field(default_factory=dict)
    """The elevation of each joint."""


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
        if (
            series.step is not None
            and series.axis
            and series.storey
            and series.case == modes[0].case
        ):
            for mode, value in zip(series.step.tolist(), series.values().tolist(), strict=True):
                values[mode, series.axis].setdefault(series.storey, value)
    shapes: dict[str, dict[str, float]] = {}
    for (mode, axis), shape in sorted(values.items()):
        own = np.nan_to_num(list(shape.values()))
        across = values.get((mode, "Y" if axis == "X" else "X"), {})
        size = np.abs(own).max()
        leads = size > 2 * max(map(abs, across.values()), default=0.0)
        if leads and min(own.max(), -own.min()) <= 0.05 * size:
            sign = float(np.sign(own.sum()))
            shapes.setdefault(axis, {name: sign * value + 0.0 for name, value in shape.items()})
    return shapes


def _read(table: Table, building: Building) -> None:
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
        building.order = names


def describe(tables: Iterable[Table]) -> Building:
    """Return what the tables tell. A table with a bad cell tells nothing."""
    building = Building()
    for table in tables:
        try:
            _read(table, building)
        except InputError:
            continue
    levels = building.elevations
    if building.order and all(name in levels for name in building.order if key(name) != "base"):
        building.order.sort(key=lambda name: -levels.get(name, -np.inf))
    for name, below in zip(building.order, [*building.order[1:], "Base"], strict=False):
        base = 0.0 if key(below) == "base" else np.nan
        height = levels.get(name, np.nan) - levels.get(below, base)
        if height > 0:
            building.heights.setdefault(name, round(height, 9))
    building.order = [name for name in building.order if key(name) != "base"]
    return building
