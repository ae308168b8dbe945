"""The optional sheets: modal results, frames and springs."""

import math
from collections import defaultdict
from collections.abc import Sequence

from n2post.arrays import Array, floats
from n2post.model import Frame, ModalStoreys, PlanPoint, Springs
from n2post.project import layout
from n2post.project.layout import Sheet
from n2post.project.reader import Reader, Row
from n2post.resources import PROJECT

Grid = list[list[Row]]
"""Rows by storey, then by bay or line."""


def _grids(
    reader: Reader, sheet: Sheet, storeys: Sequence[str], across: str = ""
) -> dict[str, Grid]:
    """Return each direction's rows, where there is one for every storey and bay or line."""
    before = len(reader.problems)
    rows = reader.rows(sheet)
    reader.distinct(rows, "Storey", "Direction", across)
    by_axis: dict[str, dict[tuple[int | None, int], Row]] = defaultdict(dict)
    for row in rows:
        place = reader.lookup(row, "Storey", storeys), int(row.values.get(across, 1))
        by_axis[row.values["Direction"]][place] = row
    if len(reader.problems) > before or not storeys:
        return {}
    grids = {}
    for axis, found in by_axis.items():
        levels = range(len(storeys))
        numbers = range(1, 1 + max(n for _, n in found))
        missing = [
            f"{storeys[level]} {across.lower()} {n}" if across else storeys[level]
            for level in levels
            for n in numbers
            if (level, n) not in found
        ]
        if missing:
            reader.problems.append(
                f"{PROJECT}, sheet {sheet.name}: direction {axis} has no row for "
                f"{', '.join(missing[:10])}. Add a row for each."
            )
        else:
            grids[axis] = [[found[level, n] for n in numbers] for level in levels]
    return grids


def _matrix(grid: Grid, name: str, blank: float = math.inf) -> Array:
    return floats([[row.values.get(name, blank) for row in rows] for rows in grid])


def modal_storeys(reader: Reader, storeys: Sequence[str]) -> dict[str, ModalStoreys]:
    return {
        axis: ModalStoreys(_matrix(grid, "Displacement")[:, 0], _matrix(grid, "Drift")[:, 0])
        for axis, grid in _grids(reader, layout.MODAL_STOREYS, storeys).items()
    }


def springs(reader: Reader, storeys: Sequence[str]) -> dict[str, Springs]:
    return {
        axis: Springs(_matrix(grid, "Stiffness")[:, 0], _matrix(grid, "Yield shear")[:, 0])
        for axis, grid in _grids(reader, layout.SPRINGS, storeys).items()
    }


def plan_points(reader: Reader, cases: Sequence[str]) -> tuple[PlanPoint, ...]:
    rows = reader.rows(layout.MODAL_PLAN)
    reader.distinct(rows, "Point", "Direction", "Case")
    points = []
    for row in rows:
        case = reader.lookup(row, "Case", cases)
        point = PlanPoint(
            axis=row.values["Direction"],
            name=row.values["Point"],
            modal_ratio=row.values["Modal ratio"],
            pushover_ratio=row.values.get("Pushover ratio", 1.0),
            case=None if case is None else cases[case],
        )
        points.append(point)
    return tuple(points)


def _frame(beams: Grid, columns: Grid) -> Frame:
    circular = [[row.values.get("Section") == "circular" for row in rows] for rows in columns]
    return Frame(
        span=_matrix(beams, "Span"),
        beam_depth=_matrix(beams, "Depth"),
        left_moment=_matrix(beams, "Left moment"),
        right_moment=_matrix(beams, "Right moment"),
        beam_shear=_matrix(beams, "Shear strength"),
        gravity_load=_matrix(beams, "Gravity load", 0.0),
        column_depth=_matrix(columns, "Depth"),
        column_moment=_matrix(columns, "Moment"),
        column_shear=_matrix(columns, "Shear strength"),
        joint_moment=_matrix(columns, "Joint moment"),
        circular=floats(circular),
    )


def frames(reader: Reader, storeys: Sequence[str]) -> dict[str, Frame]:
    before = len(reader.problems)
    beams = _grids(reader, layout.BEAMS, storeys, "Bay")
    columns = _grids(reader, layout.COLUMNS, storeys, "Line")
    if len(reader.problems) > before:
        return {}
    found = {}
    for axis in sorted({*beams, *columns}):
        bays = len(beams[axis][0]) if axis in beams else 0
        lines = len(columns[axis][0]) if axis in columns else 0
        if not bays or lines != bays + 1:
            reader.problems.append(
                f"{PROJECT}, sheets Beams and Columns: direction {axis} has {bays} bays and "
                f"{lines} column lines. Give one line more than there are bays."
            )
            continue
        frame = found[axis] = _frame(beams[axis], columns[axis])
        if frame.column_depth.max() >= frame.span.min() or (frame.beam_depth >= frame.span).any():
            reader.problems.append(
                f"{PROJECT}, sheets Beams and Columns: along {axis} a member is deeper than a "
                "span is long. Check the units of Depth and Span."
            )
    return found
