"""Which columns of a displacement recorder are the floors' movement along the push."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from n2post.arrays import Array
from n2post.exports.curves.floors import one_for_each_floor
from n2post.exports.curves.series import Guess, Series
from n2post.exports.programs.opensees.base_shear import DOFS_CURE, BaseShear
from n2post.exports.programs.opensees.equilibrium import EVERY_COLUMN, Layout
from n2post.exports.programs.opensees.recorders import Recorder
from n2post.exports.programs.reading import Picks, picked
from n2post.exports.tables.numbers import is_loaded, is_one_way, proportional, row_before_push
from n2post.exports.tables.vocabulary import DISPLACEMENT

STILL = 1e-6
"""A support moves by less than this share of the roof's movement."""
MINOR = 0.05
"""Movement across the push, or upwards, is under this share of that along it."""
MINOR_AS_THE_REACTIONS = 0.35
"""The same, where the reactions have this layout too: a building may twist."""
LOWEST_FLOOR = 0.25
"""Of n floors, the lowest moves more than this over n² times the roof, even in a cantilever."""


def _starts_with_time(moves: Recorder, reactions: Recorder, shear: Array, picks: Picks) -> bool:
    if moves.is_xml:
        return moves.columns[0].label.startswith("Time")
    count, width = len(moves.columns), len(picks.dofs)
    if count < 2:
        return False
    pushed = np.flatnonzero(is_loaded(shear))
    is_load = pushed.size > 0 and proportional(moves.values[pushed, 0], shear[pushed])
    if moves.shares_time(reactions) or (width > 1 and count % width == 1):
        return True
    # A lowest storey that stays elastic follows the load too.
    reaches = _reaches(moves.values[: len(shear)], shear)
    is_floor = count > 2 and np.abs(reaches).argmin() == 0 and _are_floors(reaches)
    return is_load and bool(moves.clock) and not is_floor


def _reaches(values: Array, shear: Array) -> Array:
    """Return how far each column has got, with its sign, where the push has gone furthest."""
    start = row_before_push(shear)
    moved = values[start:] - values[start]
    reaches: Array = moved[np.abs(moved).max(axis=1).argmax()]
    return reaches


def _possible(reaches: Array, of_reactions: Layout) -> Iterator[Layout]:
    """Yield the layouts in which the other translations are minor, the likeliest first."""
    for width in (3, 2, 6):
        if len(reaches) % width:
            continue
        nodes = reaches.reshape(-1, width)
        sizes = np.abs(nodes).max(axis=0)
        for position in range(min(width, 3)):
            layout, along = Layout(width, position), nodes[:, position]
            is_known = layout == of_reactions
            is_minor = sizes <= (MINOR_AS_THE_REACTIONS if is_known else MINOR) * sizes[position]
            turns_back = width == 3 and position == 0 and along.sum() * nodes[:, 2].sum() < 0
            is_plane = width == 3 and position < 2 and (turns_back or is_known)
            translations = 2 if is_plane else min(width, 3)
            across = [each for each in range(translations) if each != position]
            if sizes[position] and is_minor[across].all() and is_one_way(along, MINOR):
                yield layout


def _are_floors(reaches: Array) -> bool:
    if not reaches.any():
        return False
    sizes = np.abs(reaches)
    moving = sizes[sizes > STILL * sizes.max()]
    least = LOWEST_FLOOR * moving.max() / len(moving) ** 2
    return is_one_way(reaches, STILL) and bool(moving.min() >= least)


def _stated(reaches: Array, dofs: Sequence[int], dof: int | None) -> Layout | None:
    """Return the layout under these degrees of freedom, unless they are the reactions' alone."""
    if not dofs or len(reaches) % len(dofs):
        return None
    sizes = dict(zip(dofs, np.abs(reaches.reshape(-1, len(dofs))).max(axis=0), strict=True))
    largest = max([each for each in dofs if each < 3] or dofs, key=sizes.__getitem__)
    along = dof if dof and dof in dofs else largest
    if len(dofs) > 2 and sizes[along] < sizes[largest] and _are_floors(reaches):
        return None
    return Layout(len(dofs), dofs.index(along))


def _layout(reaches: Array, dofs: Sequence[int], shear: BaseShear) -> Layout | None:
    if stated := _stated(reaches, dofs, shear.dof):
        return stated
    possible = list(_possible(reaches, shear.layout))
    if shear.layout in possible:
        return shear.layout
    if possible:
        return possible[0]
    return EVERY_COLUMN if _are_floors(reaches) else None


def floor_movements(
    moves: Recorder, reactions: Recorder, shear: BaseShear, picks: Picks
) -> list[Series]:
    """Return a series for each floor that moves; several nodes of one floor give one."""
    shears = shear.series.sketch()
    first = 1 if _starts_with_time(moves, reactions, shears, picks) else 0
    columns, rows = moves.columns[first:], shear.series.rows
    table = replace(moves.table, program="OpenSees")
    table = table.with_roles(
        dict.fromkeys(table.columns, "other") | dict.fromkeys(moves.columns[:first], "load factor")
    )
    if picks.displacement:
        table = picked(table, Picks(displacement=picks.displacement))
        return [Series(table, tuple(table.having(DISPLACEMENT)), rows)]
    reaches = _reaches(moves.values[rows, first:], shears)
    if not reaches.any():
        return []
    layout = _layout(reaches, moves.dofs or picks.dofs, shear)
    width, position = layout or EVERY_COLUMN
    along = np.abs(reaches[position::width])
    own = zip(columns[position::width], along, strict=True)
    series = [Series(table, (c,), rows) for c, size in own if size > STILL * along.max()]
    if layout is None:
        guess = Guess(
            kind="degrees-of-freedom",
            asks=f"Which columns of {table.grid.source} are displacements along the push?",
            assumed="all of them",
            others={"only some": None},
            cure=DOFS_CURE,
            is_blind=True,
        )
        return [replace(each, guess=guess) for each in series]
    note = (
        f"took the columns as {width} degrees of freedom a node, pushed along number {position + 1}"
    )
    series = [replace(each, notes=(note,)) for each in series] if width > 1 else series
    return one_for_each_floor(series, shears)
