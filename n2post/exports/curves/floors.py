"""Tell the nodes of one floor by their moving together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from n2post.arrays import Array, Index
from n2post.exports.curves.series import Series
from n2post.exports.tables.numbers import row_before_push

ONE_FLOOR = 0.03
"""Nodes of one floor differ by less than this share of the roof's movement, while elastic."""
TWIST = 0.25
"""Or, where the building twists, by less than this share of the floor's own."""
_ELASTIC = 0.5
"""The building is taken as elastic up to this share of its peak shear."""
_GAPS = (ONE_FLOOR / 30, ONE_FLOOR / 5, ONE_FLOOR)
"""The gaps between floors that are tried, as shares of the roof's movement."""


def _elastic_movement(node: Series, shear: Array) -> float:
    """Return the movement from the first step of the push to where it has half its peak shear."""
    size, u = np.abs(shear), node.sketch()
    start = row_before_push(shear)
    end = max(start + 1, int(np.argmax(size >= _ELASTIC * size.max())))
    return float(abs(u[min(end, len(u) - 1)] - u[start]))


def _equal_floors(moved: Array) -> list[Index]:
    """Split sorted nodes into the fewest equal groups that stand apart, as in a twisting frame."""
    for size in range(len(moved) // 2, 2, -1):
        if len(moved) % size == 0:
            floors = moved.reshape(-1, size)
            spreads, gaps = np.ptp(floors, axis=1), floors[1:, 0] - floors[:-1, -1]
            stand_apart = np.all(gaps > 2 * np.maximum(spreads[1:], spreads[:-1]))
            if stand_apart and np.all(spreads <= TWIST * floors[:, -1]):
                return list(np.arange(len(moved)).reshape(-1, size))
    return []


def _tight_floors(moved: Array) -> list[Index]:
    """Split sorted nodes at the smallest gaps that leave no node alone."""
    for share in _GAPS:
        gaps = np.flatnonzero(np.diff(moved) > share * moved.max())
        floors: list[Index] = list(np.split(np.arange(len(moved)), gaps + 1))
        is_tight = all(np.ptp(moved[floor]) <= ONE_FLOOR * moved.max() for floor in floors)
        if is_tight and moved.any() and min(map(len, floors)) > 1:
            return floors
    return []


def one_for_each_floor(nodes: Sequence[Series], shear: Array) -> list[Series]:
    """Return each floor's middle node if every floor has several; else all the nodes."""
    if len(nodes) < 2:
        return list(nodes)
    moved = np.array([_elastic_movement(node, shear) for node in nodes])
    order = np.argsort(moved, kind="stable")
    floors = _equal_floors(moved[order]) or _tight_floors(moved[order])
    if not floors:
        return list(nodes)
    return [_middle([nodes[index] for index in order[floor]]) for floor in floors]


def _middle(floor: list[Series]) -> Series:
    chosen = floor[len(floor) // 2]
    note = f"of {len(floor)} nodes that move as one floor, took {chosen.name}"
    return replace(chosen, same_floor=tuple(floor), notes=(*chosen.notes, note))
