"""Read the Storeys sheet."""

import math
import re
from collections.abc import Sequence

from n2post import units
from n2post.arrays import Array, floats
from n2post.cells import as_text, fold, plain, rough_number
from n2post.model import Storeys
from n2post.project.layout import STOREYS
from n2post.project.reader import Reader, Row
from n2post.resources import PROJECT

_SUMS = re.compile(
    r"\b(total[ei]?s?|tot|sum(m[ae]|s)?|somm[ae]|suma|gesamt\w*|σ|yhteensa|celkem)\b"
)
_ROUNDING = 0.005
"""A number is the sum of the others within this share, since a typed total may be rounded."""


def _number(row: Row, column: str) -> float:
    return rough_number(row.cells[column].value)


def _is_sum(row: Row, others: Sequence[Row], column: str) -> bool:
    total = sum(_number(other, column) for other in others)
    return len(others) > 1 and math.isclose(_number(row, column), total, rel_tol=_ROUNDING)


def _is_total(row: Row, others: Sequence[Row], is_outermost: bool) -> bool:
    """Return whether a row's name says so; or both its numbers do, and its name has no number."""
    name = plain(as_text(row.cells["Storey"].value)).replace("∑", "σ")
    has_number = re.search(r"\d", name)
    if others and _SUMS.search(name) and (is_outermost or not has_number):
        return True
    if has_number or not is_outermost:
        return False
    is_height = _is_sum(row, others, "Height") or not row.filled("Height")
    return is_height and _is_sum(row, others, "Mass")


def storey_rows(reader: Reader) -> list[Row]:
    """Return the rows that are storeys."""
    every = rows = reader.raw_rows(STOREYS)
    for row in reversed(every):
        others = [other for other in rows if other is not row]
        if _is_total(row, others, is_outermost=row is every[0] or row is every[-1]):
            reader.warnings.append(f"{row.place('Storey')}: this row is a total, and is not read.")
            rows = others
    return rows


def _convert(reader: Reader, row: Row) -> None:
    """Fill in a row's values, taking a force in the column of masses as a weight."""
    name, height, mass = STOREYS.fields[:3]
    if _number(row, "Height") == 0:
        reader.problems.append(
            f"{row.place('Height')}: the height is 0. If this row is the base, remove it: the base "
            "is no storey, and its mass does not move. Give every other row the height of its own "
            "storey, not its elevation."
        )
        return
    unit = row.units["Mass"]
    is_weight = units.dimension_of(unit) == "force"
    mass = mass._replace(unit="kN") if is_weight else mass
    reader.convert(STOREYS._replace(fields=(name, height, mass)), row)
    if is_weight and "Mass" in row.values:
        row.values["Mass"] /= units.G
        reader.warnings.append(
            f"{PROJECT}, sheet Storeys: the masses are weights in {unit}. They were converted to "
            f"t with g = {units.G} m/s²."
        )


def _shape(reader: Reader, rows: Sequence[Row], name: str) -> Array | None:
    if not any(row.filled(name) for row in rows):
        return None
    reader.problems += [
        f'{row.place(name)}: "{name}" is blank here. Fill it for every storey, or for none.'
        for row in rows
        if not row.filled(name)
    ]
    return floats([value or 0.0 for value in reader.column(STOREYS, rows, name)])


def read_storeys(reader: Reader) -> Storeys:
    """Return the storeys, with the standard shapes and those that a case names."""
    used = {"shapex", "shapey", *reader.named_shapes}
    before = len(reader.problems)
    rows = storey_rows(reader)
    for row in rows:
        _convert(reader, row)
    reader.distinct(rows, "Storey")
    if not rows and len(reader.problems) == before:
        reader.problems.append(
            f"{PROJECT}, sheet Storeys: there is no storey. Fill one row for each, lowest first."
        )
    names = [name for name in rows[0].cells if fold(name) in used] if rows else []
    shapes = {name: _shape(reader, rows, name) for name in names}
    return Storeys(
        tuple(row.values.get("Storey", "") for row in rows),
        floats([row.values.get("Height", 1.0) for row in rows]),
        floats([row.values.get("Mass", 1.0) for row in rows]),
        {name: values for name, values in shapes.items() if values is not None},
    )
