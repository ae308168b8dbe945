"""The base shear of a table that has several force columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from n2post.cells import plain
from n2post.exports.curves.choose_curve import MINOR_AXIS
from n2post.exports.curves.series import Guess, Series, added, same_shears
from n2post.exports.names import storey_in
from n2post.exports.tables.numbers import proportional

TOTAL = re.compile(r"base(?!ment)|sum|total|gesamt|σ|∑|\bv_?b\b")
SUPPORT = re.compile(r"react|reak|reac[ct]|reazion|support|lager|appui|реакц")
_BASE_SHEAR = re.compile(r"^base[ _]?shear\b")
_SHEAR = re.compile(r"shear|schub|querkraft|taglio|cortante|^[vq][xy]?[ _]?\d*$")
_TO_ADD = re.compile(r"load|applied|^r[xy]?[ _]?\d+$")
_NO_SHEAR = re.compile(r"axial|vertical|uplift|weight|gravity|increment")
_SAME_SUM = 0.005
"""A column is the sum of the others within this share of its peak, which allows for rounding."""
_MOST_COMPONENTS = 3
"""More columns than one force has components must be of several supports."""


def _says(pattern: re.Pattern[str], forces: Sequence[Series]) -> list[Series]:
    return [each for each in forces if pattern.search(plain(each.label))]


def _size(force: Series) -> float:
    return abs(force.reach())


def _are_numbered(forces: Sequence[Series]) -> bool:
    """Return whether the headers differ only in a number or a letter, so that none is special."""
    return len({re.sub(r"\d+|\b[^\W\d]$", "", plain(each.label)) for each in forces}) == 1


def _sum_of_the_rest(forces: Sequence[Series]) -> Series | None:
    """Three floors' loads of 1, 2 and 3 add up by chance, so numbered columns are no evidence."""
    if len(forces) < 3 or _are_numbered(forces):
        return None
    total = np.sum([each.sketch() for each in forces], axis=0)
    for each in forces:
        own = each.sketch()
        if np.abs(np.abs(total - own) - np.abs(own)).max() <= _SAME_SUM * np.abs(own).max():
            return each
    return None


def _are_supports(forces: Sequence[Series]) -> bool:
    """The components of one reaction differ far more than the supports of one building."""
    reaches = np.array([each.reach() for each in forces])
    shares = reaches / reaches[np.abs(reaches).argmax()]
    are_alike = len(forces) > _MOST_COMPONENTS or shares.min() >= MINOR_AXIS
    return are_alike and len(_says(SUPPORT, forces)) == len(forces)


def _are_storey_shears(forces: Sequence[Series], storeys: int) -> bool:
    """Under a fixed pattern of loads, each storey's shear is a fixed share of the base's."""
    are_named = all(storey_in(each.label) for each in forces)
    first = forces[0].sketch()
    are_shares = all(proportional(first, each.sketch()) for each in forces[1:])
    say_shear = len(_says(_SHEAR, forces)) == len(forces)
    return say_shear and (are_named or (are_shares and len(forces) == storeys))


def _told(forces: Sequence[Series], storeys: int) -> tuple[Series, str] | None:
    """Return the base shear and the evidence for it, if there is enough."""
    largest = max(forces, key=_size)
    named = _says(_BASE_SHEAR, forces)
    if len(forces) == 1:
        return largest, "the others are vertical, constant or increments"
    if len(named) == 1:
        return named[0], "its header says so"
    if _says(TOTAL, forces) == [largest]:
        return largest, "its header says so"
    if total := _sum_of_the_rest(forces):
        return total, "it is the sum of the others"
    if _are_supports(forces) and not _says(TOTAL, forces):
        return added(forces), "each is one support's reaction"
    if _are_storey_shears(forces, storeys):
        return largest, "the rest are upper storeys'"
    return None


def _asked(forces: Sequence[Series]) -> Series:
    readings = {each.name: each for each in forces}
    assumed = forces[0].name
    if len({each.columns[0].head.unit for each in forces}) == 1:
        readings["their sum"] = added(forces)
        assumed = "their sum" if len(_says(_TO_ADD, forces)) == len(forces) else assumed
    taken = readings.pop(assumed)
    guess = Guess(
        kind="shear-column",
        asks=f"{taken.table.grid.source} has {len(forces)} columns of force. Which is base shear?",
        assumed=assumed,
        others=readings,
        cure='Fill "Shear column" (sheet Curves) with a column or a sum, such as B+C',
    )
    return replace(taken, guess=guess)


def _of_one_axis(forces: Sequence[Series], storeys: int) -> list[Series]:
    are_same = all(same_shears(forces[0].sketch(), each.sketch()) for each in forces[1:])
    are_parts = _says(SUPPORT, forces) or _says(_TO_ADD, forces)
    if are_same and (len(forces) == storeys or not are_parts):
        return list(forces)
    lateral = [each for each in forces if _size(each) and not _says(_NO_SHEAR, [each])]
    if not lateral:
        return [_asked(forces)]
    told = _told(lateral, storeys)
    if not told:
        return [_asked(lateral)]
    chosen, why = told
    note = f"of {len(forces)} force columns, took {chosen.name} as the base shear, since {why}"
    return [replace(chosen, notes=(note,))]


def base_shears(forces: Sequence[Series], moves: Sequence[Series]) -> list[Series]:
    """Return the base shear of each case and axis; or each storey's own copy of it."""
    by_push = defaultdict(list)
    for each in forces:
        by_push[each.case, each.axis, each.joint, each.storey].append(each)
    found = []
    for push, own in by_push.items():
        case, axis, _, storey = push
        storeys = sum(
            (u.case, u.storey) == (case, storey) and u.axis in (axis, None) for u in moves
        )
        found += _of_one_axis(own, storeys) if len(own) > 1 else own
    return found
