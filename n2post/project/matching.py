"""Which case and which storeys the curves of an export belong to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from n2post import units
from n2post.arrays import Array, floats
from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.curves.choice import one_joint
from n2post.exports.curves.found import Found
from n2post.exports.names import TOP, find_words, storey_in, traits, words
from n2post.model import Case

# How sure a match is, from a lone possibility to a row of Curves that names the storey.
LONE, LOOSE_TRAITS, TRAITS, WORDS, EXPORT_CASE, LISTED, LISTED_STOREY = range(7)
_TRAILING_NUMBER = re.compile(r"(?<![\d.,])(\d{1,3})\)?$")


class Match(NamedTuple):
    """The cases that fit best, and how sure that is."""

    cases: list[Case]
    certainty: int


def path_names(file: str) -> list[str]:
    """Return a file's stem and then its folders, innermost first."""
    path = PurePosixPath(file)
    return [path.stem, *reversed(path.parent.parts)]


def names_of(curve: Found) -> list[str]:
    """Return the names that may tell a curve's case and storey, the most telling first."""
    grid = curve.table.grid
    names = [curve.u.case, "" if curve.u.joint else curve.label, grid.sheet, *path_names(grid.file)]
    return [name for name in names if name]


def _name_length(case: Case, names: Sequence[str]) -> int:
    """Return how many words of the names spell the case's name; 0 if they do not."""
    wanted, whole = words(case.name), [word for name in reversed(names) for word in words(name)]
    unsigned = [[word for word in each if word != "+"] for each in (wanted, whole)]
    if any(fold(name) == fold(case.name) for name in names):
        return len(whole) + 1
    if find_words(wanted, whole) is not None:
        return len(wanted)
    return len(unsigned[0]) if "ecc" not in wanted and find_words(*unsigned) is not None else 0


def match_case(names: Sequence[str], cases: Sequence[Case], curve: Found | None = None) -> Match:
    """Return the cases that an export's names, and its direction of push, point to."""
    if curve and curve.u.case:
        if same := [case for case in cases if fold(case.name) == fold(curve.u.case)]:
            return Match(same, EXPORT_CASE)
        names = [curve.u.case]
    said = traits(names)

    def agrees(case: Case) -> bool:
        own = traits([case.name])
        return (
            said.sign in (None, case.direction[0])
            and said.axis in (None, case.axis, own.axis)
            and (
                None in (said.eccentricity, own.eccentricity)
                or said.eccentricity == own.eccentricity
            )
        )

    options = list(filter(agrees, cases))
    lengths = [_name_length(case, names) for case in options]
    certainty = WORDS
    if any(lengths):
        options = [case for case, n in zip(options, lengths, strict=True) if n == max(lengths)]
    else:
        axis = said.axis or (curve and curve.axis)
        options = [
            c for c in options if axis in (None, c.axis) and said.pattern in (None, c.pattern)
        ]
        certainty = TRAITS if said.axis and said.pattern else LOOSE_TRAITS
        certainty = certainty if said.axis or said.pattern else LONE
    if curve and len({case.direction for case in options}) > 1 and certainty >= TRAITS:
        sign = "-" if curve.u.reach() < 0 else "+"
        options = [case for case in options if case.direction[0] == sign] or options
    if said.eccentricity and options and not traits([options[0].name]).eccentricity:
        certainty = LOOSE_TRAITS
    return Match(options, certainty)


def _shears(curve: Found) -> Array:
    factor = units.factor(curve.v.columns[0].head.unit, "force") or 1.0
    return floats(np.unique(np.abs(np.nan_to_num(curve.v.values()))) * factor)


def same_push(first: Found, second: Found) -> bool:
    """Return whether two curves have the same base shears, as the storeys of one push do."""
    try:
        fewer, more = sorted((_shears(first), _shears(second)), key=len)
    except InputError:
        return False
    tolerance = 1e-4 * more[-1]
    above = np.minimum(np.searchsorted(more, fewer - tolerance), len(more) - 1)
    shared = np.abs(more[above] - fewer) <= tolerance
    return bool(abs(fewer[-1] - more[-1]) <= 0.02 * more[-1] and shared.mean() >= 0.9)


def trailing_number(name: str) -> int | None:
    """Return the number that ends a name, which may be a storey's."""
    found = _TRAILING_NUMBER.search(name.strip())
    return int(found[1]) if found else None


def _numbered(number: int, storeys: Sequence[str]) -> int | None:
    own = [storey_in(name) or trailing_number(name) for name in storeys]
    if number == TOP:
        return len(storeys) - 1
    if own.count(number) == 1:
        return own.index(number)
    return number - 1 if 1 <= number <= len(own) and own[number - 1] in (None, TOP) else None


def level_in(names: Sequence[str], storeys: Sequence[str], case: str = "") -> int | None:
    """Return the storey that the names speak of, or None. Raise if it is not in the building."""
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
        if number is None and len(parts) == 1 and parts[0].isdecimal() and len(parts[0]) < 4:
            number = int(parts[0])
        if number is not None:
            if (level := _numbered(number, storeys)) is None:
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
        return exact, [unused] * bool(others)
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
        return placed, [f"{source}: took {pairs}, by the numbers in the names."] * doubtful
    if len(moving) == len(storeys):
        ordered = _by_movement(moving)
        order = ", ".join(curve.u.storey or curve.label for curve in ordered)
        note = f"took {order} as the storeys, lowest first, by how far they move"
        noted = [replace(curve, notes=(*curve.notes, note)) for curve in ordered]
        return dict(enumerate(noted)), [f"{source}: {note}."] * bool(first.u.storey)
    names = ", ".join(curve.u.storey or curve.label for curve in curves)
    raise InputError(
        f"{source} has curves for {names}, which cannot be matched to the storeys "
        f"{', '.join(storeys)}. Use the same names on sheet Storeys, or list each storey on "
        'sheet Curves with its "Displacement column".'
    )
