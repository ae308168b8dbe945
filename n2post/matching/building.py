"""The building as the exports have it now, to set against the workbook's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from n2post.arrays import Array, floats
from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.building import Building
from n2post.exports.collection import Exports
from n2post.matching.storeys import level_in
from n2post.model import Job, Storeys

SLIGHT = 0.05
"""A stair head under this share of the mass, or a basement of the movement, may be left out."""


def _levels(building: Building, storeys: Sequence[str]) -> dict[str, int]:
    """Return the workbook's level for each storey of the exports that has one."""
    names = [*building.order, *building.masses, *building.heights]
    folded = [fold(name) for name in storeys]
    levels = {name: folded.index(fold(name)) for name in names if fold(name) in folded}
    if len(set(levels.values())) < len(storeys) == len(building.order):
        by_order = {name: level for level, name in enumerate(reversed(building.order))}
        if levels.items() <= by_order.items():
            return by_order
    if levels:
        return levels
    for name in names:
        with suppress(InputError):
            if (level := level_in([name], storeys)) is not None:
                levels[name] = level
    return levels


def _storeys(building: Building, names: tuple[str, ...]) -> Storeys:
    levels = _levels(building, names)

    def column(values: Mapping[str, float]) -> Array:
        by_level = {levels[name]: value for name, value in values.items() if name in levels}
        return floats([by_level.get(level, np.nan) for level in range(len(names))])

    shapes = {f"Shape {axis}": column(shape) for axis, shape in building.shapes.items()}
    return Storeys(names, column(building.heights), column(building.masses), shapes)


def _moving(building: Building) -> set[str]:
    """Return the storeys that a mode or a push moves by more than a basement does."""
    profiles = [*building.shapes.values(), *building.movements]
    return {
        name
        for profile in profiles
        for name, value in profile.items()
        if abs(value) > SLIGHT * max(map(abs, profile.values()))
    }


def _only_exported(building: Building, storeys: Storeys) -> tuple[str, ...]:
    levels = _levels(building, storeys.names)
    shared = [row for row, name in enumerate(building.order) if name in levels]
    if not shared or len(shared) == len(building.order):
        return ()
    moving = _moving(building)
    lacking = [
        name
        for row, name in enumerate(building.order)
        if name not in levels and (row < shared[-1] or name in moving)
    ]
    mass = sum(building.masses.get(name, np.inf) for name in lacking)
    return tuple(lacking) if mass > SLIGHT * storeys.masses.sum() else ()


def with_exported(job: Job, exports: Exports) -> Job:
    """Return the job with what the exports say of its storeys."""
    names, building = job.storeys.names, exports.building
    exported = _storeys(building, names), _storeys(exports.building_read_backwards, names)
    levels = set(_levels(building, names).values())
    only_typed = [name for level, name in enumerate(names) if level not in levels]
    return replace(
        job,
        exported=exported,
        only_exported=_only_exported(building, job.storeys),
        only_typed=tuple(only_typed) if levels and building.masses else (),
    )
