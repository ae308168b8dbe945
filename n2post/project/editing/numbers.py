"""From what is typed or clicked to the number that a cell must hold, in that cell's unit."""

import math

from n2post import units
from n2post.cells import Cell, readings
from n2post.project.fields import Field, split_unit


def _typed_number(text: str, decimal: str | None) -> float:
    """A point is the decimal mark, as on the page. 1,234 is NaN, unless the job says which."""
    point, comma = readings(text)
    if math.isnan(point):
        return comma
    if math.isnan(comma) or "," not in text:
        return point
    return {"point": point, "comma": comma}.get(decimal or "", math.nan)


def _factor(field: Field, unit: str) -> float | None:
    """Return what one `unit` is in the field's own; a mass may be given as a weight."""
    if field.name == "Mass" and (weight := units.factor(unit, "force")):
        return weight / units.G
    return units.factor(unit, units.dimension_of(field.unit) or "ratio")


def shown_factor(field: Field, is_per_cent: bool) -> float:
    """Return the number that the page shows for a cell's 1: Excel's 5 % is 0.05."""
    return 100.0 if is_per_cent and field.unit == "%" else 1.0


def cell_number(
    value: Cell, field: Field, unit: str, is_per_cent: bool, decimal: str | None
) -> Cell:
    """A float is in our unit, and a text in the cell's unless it brings its own.

    A text that is no such number stays, for the reader to say what is wrong with it.
    """
    scale = shown_factor(field, is_per_cent)
    if isinstance(value, str):
        digits, own_unit = split_unit(value)
        number, factor = _typed_number(digits, decimal), _factor(field, own_unit)
        if math.isnan(number) or (own_unit and not factor):
            return value
        if not factor:
            return number / scale
        value = number * factor
    return value / (_factor(field, unit) or 1.0) / scale
