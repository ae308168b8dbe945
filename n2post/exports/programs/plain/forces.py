"""The base shear of a table that has several force columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from n2post.cells import plain
from n2post.exports.curves.series import Guess, Series, added, same_shears
from n2post.exports.names import storey_in
from n2post.exports.tables.numbers import proportional

TOTAL = re.compile(r"base(?!ment)|sum|total|gesamt|σ|∑|\bv_?b\b")
SUPPORT = re.compile(r"react|reak|reac[ct]|reazion|support|lager|appui|реакц|^r[xy]?[ _]?\d+$")
_SHEAR = re.compile(r"shear|schub|querkraft|taglio|cortante|^[vq][xy]?[ _]?\d*$")


def _says(pattern: re.Pattern[str], forces: Sequence[Series]) -> list[Series]:
    return [each for each in forces if pattern.search(plain(each.label))]


def _sum_of_the_rest(forces: Sequence[Series]) -> Series | None:
    total = np.sum([each.sketch() for each in forces], axis=0)
    for each in forces if len(forces) > 2 else ():
        own = each.sketch()
        if np.abs(np.abs(total - own) - np.abs(own)).max() <= 0.005 * np.abs(own).max():
            return each
    return None


def _are_storey_shears(forces: Sequence[Series], storeys: int) -> bool:
    """Under a fixed pattern of loads, each storey's shear is a fixed share of the base's."""
    are_named = all(storey_in(each.label) for each in forces)
    first = forces[0].sketch()
    are_shares = all(proportional(first, each.sketch()) for each in forces[1:])
    say_shear = len(_says(_SHEAR, forces)) == len(forces)
    return say_shear and (are_named or (are_shares and len(forces) == storeys))


def _asked(forces: Sequence[Series]) -> Series:
    first, *rest = forces
    others: dict[str, Series | None] = {each.name: each for each in rest}
    if len({each.columns[0].head.unit for each in forces}) == 1:
        others["their sum"] = added(forces)
    guess = Guess(
        kind="shear-column",
        asks=f"{first.table.grid.source} has {len(forces)} columns of force. Which is base shear?",
        assumed=first.name,
        others=others,
        cure='Fill "Shear column" (sheet Curves) with a column or a sum, such as B+C',
    )
    return replace(first, guess=guess)


def _of_one_axis(forces: Sequence[Series], storeys: int) -> list[Series]:
    if all(same_shears(forces[0].sketch(), each.sketch()) for each in forces[1:]) and (
        len(forces) in (1, storeys) or not _says(SUPPORT, forces)
    ):
        return list(forces)
    totals, supports = _says(TOTAL, forces), _says(SUPPORT, forces)
    if len(totals) == 1:
        chosen, why = totals[0], "its header says so"
    elif total := _sum_of_the_rest(forces if len(supports) < len(forces) else ()):
        chosen, why = total, "it is the sum of the others"
    elif len(supports) == len(forces) and not _sum_of_the_rest(forces):
        chosen, why = added(forces), "each is one support's reaction"
    elif not supports and _are_storey_shears(forces, storeys):
        chosen, why = max(forces, key=lambda each: abs(each.reach())), "the rest are upper storeys'"
    else:
        return [_asked(totals or forces)]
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
