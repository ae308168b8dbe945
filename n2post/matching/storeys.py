"""Which storeys the curves of an export belong to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.curves.choose_curve import one_joint
from n2post.exports.curves.found_curve import Found
from n2post.exports.names import TOP, find_words, storey_in, without_copy_mark, words

_TRAILING_NUMBER = re.compile(r"(?<![\d.,])(\d{1,3})\)?$")
_MOST_DIGITS = 3
"""A longer number is a year or a node, and no storey."""


def trailing_number(name: str) -> int | None:
    """Return the number that ends a name, which may be a storey's."""
    found = _TRAILING_NUMBER.search(name.strip())
    return int(found[1]) if found else None


def _numbered(number: int, storeys: Sequence[str], highest: int) -> int | None:
    own = [storey_in(name) or trailing_number(name) for name in storeys]
    if number == TOP:
        return len(storeys) - 1
    counts_from_one = highest == len(storeys) and highest not in own  # 1, 2, 3 for GF, L1, Roof
    if counts_from_one and 1 <= number <= highest:
        return number - 1
    if own.count(number) == 1:
        return own.index(number)
    return number - 1 if 1 <= number <= len(own) and own[number - 1] in (None, TOP) else None


def level_in(
    names: Sequence[str], storeys: Sequence[str], case: str = "", highest: int = 0
) -> int | None:
    """Return the storey that the names speak of, or None. Raise if it is not in the building.

    `highest` is the highest storey number among the files of the same push.
    """
    for name in names:
        parts = words(name)
        if (start := find_words(words(case), parts)) is not None:
            parts = parts[:start] + parts[start + len(words(case)) :]
        spelled = [
            (len(words(storey)), level)
            for level, storey in enumerate(storeys)
            if not storey.isdigit() and find_words(words(storey), parts) is not None
        ]
        if spelled:
            return max(spelled)[1]
        number = storey_in(name)
        is_bare = len(parts) == 1 and parts[0].isdecimal() and len(parts[0]) <= _MOST_DIGITS
        if number is None and is_bare and name == without_copy_mark(name):
            number = int(parts[0])
        if number is not None:
            if (level := _numbered(number, storeys, highest)) is None:
                raise InputError(f'"{name}" names a storey that sheet Storeys does not have')
            return level
    return None


def _by_movement(curves: Sequence[Found]) -> list[Found]:
    return sorted(curves, key=lambda curve: abs(curve.u.reach()))


def _named_levels(curves: Sequence[Found], storeys: Sequence[str]) -> dict[int, Found] | None:
    """Place curves by their own storey names or column headers, if all of those fit."""
    try:
        levels = [level_in([curve.u.storey or curve.label], storeys) for curve in curves]
    except InputError:
        return None
    placed = {level: c for level, c in zip(levels, curves, strict=True) if level is not None}
    return placed if len(placed) == len(curves) else None


def joint_levels(curves: Sequence[Found], elevations: Mapping[str, float]) -> list[list[Found]]:
    """Return the joints that move, by elevation, lowest first; nothing if one is unknown."""
    moving = [curve for curve in curves if curve.u.reach()]
    heights = [round(elevations.get(curve.u.joint, np.nan), 3) for curve in moving]
    if np.isnan(heights).any():
        return []
    return [
        [curve for curve, own in zip(moving, heights, strict=True) if own == height]
        for height in sorted(set(heights))
    ]


def _of_level(curves: Sequence[Found]) -> Found:
    """Return one of a level's joints, by the rule for those of a named storey."""
    series, notes = one_joint([curve.u for curve in curves])
    chosen = next(curve for curve in curves if curve.u is series)
    return replace(chosen, notes=chosen.notes + notes)


def has_several_floors(curves: Sequence[Found], storeys: Sequence[str]) -> bool:
    """Return whether a table's curves must be placed by what the table itself tells."""
    nodes = len(curves[0].u.same_floor)
    return len(curves) > 1 or bool(curves[0].u.storey) or nodes == len(storeys)


def place_table(
    curves: Sequence[Found], storeys: Sequence[str], elevations: Mapping[str, float]
) -> tuple[dict[int, Found], list[str]]:
    """Return the storey of each curve of one table and case, and warnings about the choice."""
    source, first = curves[0].table.grid.source, curves[0]
    folded = [fold(name) for name in storeys]
    exact = {folded.index(fold(c.u.storey)): c for c in curves if fold(c.u.storey) in folded}
    moving = [curve for curve in curves if curve.u.reach()]
    if exact:
        others = [curve.u.storey for curve in moving if curve not in exact.values()]
        unused = f"{source}: sheet Storeys has no {', '.join(others)}, so that is not used."
        return exact, [unused] if others else []
    if first.u.joint and not first.u.storey:
        levels = joint_levels(curves, elevations)
        if len(levels) == len(storeys):
            return dict(enumerate(map(_of_level, levels))), []
        top = _of_level(levels[-1]) if levels else _by_movement(curves)[-1]
        why = "is highest" if levels else "moves most"
        return {len(storeys) - 1: top}, [
            f"{source} does not say which storey its joints are on. Took {top.label}, which "
            f'{why}, as the top; to choose, fill "Joint" and "Storey" on sheet Curves.'
        ]
    if placed := _named_levels(moving, storeys):
        pairs = ", ".join(f"{c.u.storey} as {storeys[level]}" for level, c in placed.items())
        doubtful = bool(first.u.storey) and len(placed) < len(storeys)
        warning = f"{source}: took {pairs}, by the numbers in the names."
        return placed, [warning] if doubtful else []
    nodes = [Found(u, c.v, u.name) for c in moving for u in c.u.same_floor or [c.u]]
    moving = nodes if len(moving) < len(nodes) == len(storeys) else moving
    if len(moving) == len(storeys):
        ordered = _by_movement(moving)
        order = ", ".join(curve.u.storey or curve.label for curve in ordered)
        note = f"took {order} as the storeys, lowest first, by how far they move"
        noted = [replace(curve, notes=(*curve.notes, note)) for curve in ordered]
        return dict(enumerate(noted)), [f"{source}: {note}."] if first.u.storey else []
    names = ", ".join(curve.u.storey or curve.label for curve in curves)
    raise InputError(
        f"{source} has curves for {names}, which cannot be matched to the storeys "
        f"{', '.join(storeys)}. Use the same names on sheet Storeys, or list each storey on "
        'sheet Curves with its "Displacement column".',
        *(f"{guess.asks} {guess.cure}." for guess in first.guesses if guess.is_blind),
    )
