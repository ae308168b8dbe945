"""The stated rules that pick one curve where an export offers several."""

import re
from collections import defaultdict

import numpy as np

from n2post.cells import fold
from n2post.exports.curves.found_curve import Found
from n2post.exports.curves.series import AVERAGE, Series
from n2post.exports.tables.vocabulary import key

MINOR_AXIS = 0.2
"""An axis that carries less than this share of the other's shear was not pushed."""
_CENTRE = re.compile(r"(?<![a-z])(cm|com|cog|master|cent(er|re))(?![a-z])", re.IGNORECASE)


def push_axis(moves: list[Series], forces: list[Series], wanted: str | None) -> str | None:
    """Return the wanted axis if it was pushed, else the one with the larger shear or movement."""
    for series in (forces, moves):
        sizes: dict[str, float] = defaultdict(float)
        for each in series:
            if each.axis:
                sizes[each.axis] = max(sizes[each.axis], abs(each.reach()))
        if len(sizes) > 1:
            largest = max(sizes, key=lambda axis: sizes[axis])
            return wanted if wanted and sizes[wanted] >= MINOR_AXIS * sizes[largest] else largest
    return next((each.axis for each in [*forces, *moves] if each.axis), None)


def along(series: list[Series], axis: str | None) -> list[Series]:
    """Return the series along an axis, and those that name none."""
    return [each for each in series if each.axis in (axis, None)]


def one_joint(options: list[Series]) -> tuple[Series, tuple[str, ...]]:
    """Return a storey's mass centre if a joint is named so, else the joint nearest the mean."""
    if len(options) == 1:
        return options[0], ()
    centres = [each for each in options if _CENTRE.search(each.joint)]
    reach = np.array([each.reach() for each in options])
    chosen = centres[0] if centres else options[int(np.abs(reach - reach.mean()).argmin())]
    why = "its name says mass centre" if centres else "it moves closest to their mean"
    note = (
        f"of {len(options)} joints on {chosen.storey or 'its level'}, took {chosen.joint}, since "
        f'{why} (to choose, fill "Joint" on sheet Curves)'
    )
    return chosen, (note,)


def _in_same_rows(forces: list[Series], move: Series) -> list[Series]:
    """Return the forces that stand beside a displacement in its table; else all."""
    beside = [f for f in forces if f.table is move.table and np.array_equal(f.rows, move.rows)]
    return beside or forces


def _by_column(moves: list[Series], forces: list[Series]) -> list[Found]:
    """Pair the columns of a wide table: in order if they come in pairs, else with the one shear."""
    shears = forces if len(forces) == len(moves) else forces[:1] * len(moves)
    if len(moves) == 1:
        return [Found(moves[0], shears[0])]
    return [Found(u, v, u.label or u.columns[0].name) for u, v in zip(moves, shears, strict=True)]


def curves_of_case(
    moves: list[Series], forces: list[Series], wanted: str | None, joint: str | None
) -> list[Found]:
    """Return one curve for each storey of a case, or for each joint or column that has none."""
    axis = push_axis(moves, forces, wanted)
    several = len({each.axis for each in moves}) > 1 or len({each.axis for each in forces}) > 1
    notes = (f"took the columns along {axis}, the direction of the push",) if several else ()
    moves, forces = along(moves, axis), along(forces, axis)
    moves = [each for each in moves if joint is None or fold(each.joint) == fold(joint)]
    if not moves or not forces:
        return []
    places = defaultdict(list)
    for each in moves:
        places[each.storey, "" if each.storey else each.joint].append(each)
    found = []
    for (storey, lone_joint), options in places.items():
        if not storey and not lone_joint:
            curves = _by_column(options, _in_same_rows(forces, options[0]))
        else:
            joints = [each for each in options if each.columns == options[0].columns]
            chosen, why = one_joint(joints)
            if chosen.rank == AVERAGE:
                why += ("took the storey's average displacement",)
            label = f"joint {lone_joint}" if lone_joint else ""
            curves = [Found(chosen, _in_same_rows(forces, chosen)[0], label, why)]
        found += [Found(each.u, each.v, each.label, notes + each.notes) for each in curves]
    return [each for each in found if key(each.u.storey) != "base"]
