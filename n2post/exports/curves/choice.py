"""The stated rules that pick one curve where an export offers several."""

import re
from collections import defaultdict

import numpy as np

from n2post.cells import fold
from n2post.exports.curves.found import Found
from n2post.exports.curves.series import PLAIN, Series
from n2post.exports.names import storey_in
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


def _is_users_own(series: Series, first: Series) -> bool:
    """Return whether a column is a sum or a fit that the user put beside the export."""
    column, rows = series.columns[0], series.table.rows
    if series.columns == first.columns or storey_in(column.label):
        return False
    filled = column.numeric[rows].sum() / max(1, first.columns[0].numeric[rows].sum())
    return column.apart or filled < 0.6 or key(first.columns[0].label) == "monitoreddispl"


def _by_column(moves: list[Series], forces: list[Series]) -> list[Found]:
    """Pair the columns of a wide table: in order if they come in pairs, else with the one shear."""
    moves = [each for each in moves if not _is_users_own(each, moves[0])]
    forces = [each for each in forces if not _is_users_own(each, forces[0])]
    if len(moves) == len(forces):
        pairs = list(zip(moves, forces, strict=True))
        notes: tuple[str, ...] = ()
    else:
        total = re.compile(r"base|sum|total|σ")
        shear = next((f for f in forces if total.search(key(f.columns[0].label))), forces[0])
        pairs = [(each, shear) for each in moves]
        notes = (f"of {len(forces)} force columns, took {shear.name}",) * (len(forces) > 1)
    if len(pairs) == 1:
        return [Found(*pairs[0], notes=notes)]
    return [Found(u, v, u.columns[0].label or u.columns[0].name, notes) for u, v in pairs]


def curves_of_case(
    moves: list[Series], forces: list[Series], wanted: str | None, joint: str | None
) -> list[Found]:
    """Return one curve for each storey of a case, or for each joint or column that has none."""
    axis = push_axis(moves, forces, wanted)
    several = len({each.axis for each in moves}) > 1 or len({each.axis for each in forces}) > 1
    notes = (f"took the columns along {axis}, the direction of the push",) * several
    moves, forces = along(moves, axis), along(forces, axis)
    moves = [each for each in moves if joint is None or fold(each.joint) == fold(joint)]
    if not moves or not forces:
        return []
    places = defaultdict(list)
    for each in moves:
        places[each.storey, "" if each.storey else each.joint].append(each)
    found = []
    for (storey, lone_joint), options in places.items():
        own = [
            f
            for f in forces
            if f.table is options[0].table and np.array_equal(f.rows, options[0].rows)
        ]
        if not storey and not lone_joint:
            curves = _by_column(options, own or forces)
        else:
            chosen, why = one_joint(
                [each for each in options if each.columns == options[0].columns]
            )
            why += ("took the storey's average displacement",) * (chosen.rank == PLAIN + 1)
            own = [
                f for f in forces if f.table is chosen.table and np.array_equal(f.rows, chosen.rows)
            ]
            curves = [Found(chosen, (own or forces)[0], lone_joint and f"joint {lone_joint}", why)]
        found += [Found(each.u, each.v, each.label, notes + each.notes) for each in curves]
    return [each for each in found if key(each.u.storey) != "base"]
