"""Tell the nodes of one floor by their moving together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from n2post.arrays import Array
from n2post.exports.curves.series import Series

ONE_FLOOR = 0.03
"""Nodes of one floor differ by less than this share of the roof's movement, while elastic."""


def _elastic_movement(node: Series, shear: Array) -> float:
    """Return the movement from the first step of the push to where it has half its peak shear."""
    size, u = np.abs(shear), node.sketch()
    start = max(0, int(np.argmax(size > 0.01 * size.max())) - 1)
    end = max(start + 1, int(np.argmax(size >= 0.5 * size.max())))
    return float(abs(u[min(end, len(u) - 1)] - u[start]))


def one_for_each_floor(nodes: Sequence[Series], shear: Array) -> list[Series]:
    """Return each floor's middle node if every floor has several; else all the nodes."""
    if len(nodes) < 2:
        return list(nodes)
    moved = np.array([_elastic_movement(node, shear) for node in nodes])
    order = np.argsort(moved, kind="stable")
    for share in (ONE_FLOOR / 30, ONE_FLOOR / 5, ONE_FLOOR):
        gaps = np.flatnonzero(np.diff(moved[order]) > share * moved.max())
        floors = np.split(order, gaps + 1)
        is_tight = all(np.ptp(moved[floor]) <= ONE_FLOOR * moved.max() for floor in floors)
        if is_tight and moved.any() and min(map(len, floors)) > 1:
            return [_middle([nodes[index] for index in floor]) for floor in floors]
    return list(nodes)


def _middle(floor: list[Series]) -> Series:
    chosen = floor[len(floor) // 2]
    note = f"of {len(floor)} nodes that move as one floor, took {chosen.name}"
    return replace(chosen, same_floor=tuple(floor), notes=(*chosen.notes, note))
