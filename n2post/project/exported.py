"""The building as the exports have it now, to set against the workbook's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from n2post.arrays import Array, floats
from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.building import Building
from n2post.model import Job, Storeys
from n2post.project.matching import level_in

LIGHT_STOREY = 0.05
"""A stair head under this share of the mass may be left out without a word."""


def _levels(building: Building, storeys: Sequence[str]) -> dict[str, int]:
    """Return the workbook's level for each storey of the exports that has one."""
    names, folded = [*building.order, *building.masses, *building.heights], [*map(fold, storeys)]
    levels = {name: folded.index(fold(name)) for name in names if fold(name) in folded}
    if len(set(levels.values())) < len(storeys) == len(building.order):
        by_order = {name: level for level, name in enumerate(reversed(building.order))}
        if levels.items() <= by_order.items():
            return by_order
    for name in () if levels else names:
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


def _left_out(building: Building, storeys: Storeys) -> tuple[str, ...]:
    levels = _levels(building, storeys.names)
    top = [n for n in building.order if levels.get(n) == len(storeys.names) - 1]
    above = (
        [n for n in building.order[: building.order.index(top[0])] if n not in levels]
        if top
        else []
    )
    mass = sum(building.masses.get(name, np.inf) for name in above)
    return tuple(above) if mass > LIGHT_STOREY * storeys.masses.sum() else ()


def with_exported(job: Job, buildings: Sequence[Building]) -> Job:
    """Return the job with what each reading of the exports says of its storeys."""
    return replace(
        job,
        exported=tuple(_storeys(building, job.storeys.names) for building in buildings),
        storeys_left_out=_left_out(buildings[0], job.storeys),
    )
