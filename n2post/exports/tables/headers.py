"""Find a table's header among titles and notes, and read its labels and units."""

from collections.abc import Mapping
from typing import NamedTuple

from n2post.cells import Cell, as_text, is_number
from n2post.exports.tables import vocabulary
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR
from n2post.units import dimension_of, factor

SEARCHED_ROWS = 300
MOST_COLUMNS = 400
_MOSTLY_UNITS = 0.6
"""A row is one of units if this share of its texts are units that we know."""
_NUMBERS_WITHIN = 7
"""A header is followed by its numbers within this many filled rows."""

Row = list[Cell]


class Head(NamedTuple):
    """One column's header: its own label, the label that spans it, and what they mean."""

    label: str
    group: str
    unit: str
    role: str


class Header(NamedTuple):
    """A table's columns (none if it has no header), its title, and where its numbers start."""

    heads: list[Head]
    title: str
    rows: list[int]
    start: int


def _texts(row: Row) -> list[str]:
    return [cell for cell in row[:MOST_COLUMNS] if isinstance(cell, str) and cell]


def _numbered(row: Row) -> set[int]:
    return {index for index, cell in enumerate(row[:MOST_COLUMNS]) if is_number(cell)}


def _is_unit_row(row: Row) -> bool:
    texts = _texts(row)
    units = sum(map(vocabulary.is_unit, texts))
    return units > 0 and (units == len(texts) or units >= max(2, _MOSTLY_UNITS * len(texts)))


def _meaningful(row: Row) -> set[int]:
    """Return the columns in which a row has a known header or a unit."""
    is_unit_row = _is_unit_row(row)

    def is_known(text: str) -> bool:
        if is_unit_row:
            return vocabulary.is_unit(text)
        return bool(vocabulary.role(*vocabulary.split_unit(text)))

    return {
        index
        for index, cell in enumerate(row[:MOST_COLUMNS])
        if isinstance(cell, str) and cell.strip("-") and is_known(cell)
    }


def _first_numbers(rows: list[Row], filled: list[int]) -> tuple[int, set[int]] | None:
    """Return where in `filled` the numbers start under a known header, and its columns."""
    for position, index in enumerate(filled):
        columns = _meaningful(rows[index])
        if len(columns) < 2:
            continue
        for ahead in range(position + 1, min(position + 1 + _NUMBERS_WITHIN, len(filled))):
            if _numbered(rows[filled[ahead]]) & columns:
                return ahead, columns
    return None


def _first_run(rows: list[Row], filled: list[int]) -> tuple[int, set[int]] | None:
    """Return where in `filled` the commonest pattern of numbers starts, and its columns."""
    patterns = [frozenset(_numbered(rows[index])) for index in filled]
    usual = max(filter(None, patterns), key=patterns.count, default=None)
    if usual is None:
        return None
    return next(i for i, pattern in enumerate(patterns) if pattern >= usual), set(usual)


def _one_unit(in_row: str, in_label: str) -> str:
    """Return a column's unit; two that differ give one that no reader will accept."""
    kind = dimension_of(in_label)
    if kind not in ("length", "force"):
        return in_row or in_label
    if dimension_of(in_row) == kind and factor(in_row, kind) != factor(in_label, kind):
        return f"{in_label} or {in_row}"
    return in_label


def _heads(labels: list[Row], units: Row) -> list[Head]:
    """Combine up to two label rows and a unit row; an upper label spans the blanks to its right."""
    upper = labels[-2] if len(labels) > 1 else []
    lower = labels[-1] if labels else []
    heads: list[Head] = []
    group = ""
    for index in range(min(MOST_COLUMNS, max(len(upper), len(lower), len(units)))):
        above, own, unit = (
            as_text(row[index]) if index < len(row) else "" for row in (upper, lower, units)
        )
        group = above or (group if own or unit else "")
        if not own and not upper and unit and heads:
            group = heads[-1].label or heads[-1].group
        label, own_unit = vocabulary.split_unit(own)
        span, span_unit = vocabulary.split_unit(group)
        unit = _one_unit(unit.strip("[]() "), own_unit)
        role = vocabulary.role(label, unit)
        if not unit and role in ("", DISPLACEMENT, SHEAR, "axial"):
            inherited = vocabulary.role(label, span_unit)
            if role in ("", inherited):
                unit, role = span_unit, inherited
        by_group = vocabulary.role(span, unit)
        # "No." under "Iteration" counts iterations, and "Z" under "Displacement" is no elevation.
        if not role or (role == "step" and by_group == "iteration") or (not label and by_group):
            role = by_group
        heads.append(Head(label=label, group=span, unit=unit, role=role))
    return heads


def _with_units(row: Row, units: Mapping[int, str]) -> Row:
    width = max(len(row), *(index + 1 for index in units))
    return [units.get(index, row[index] if index < len(row) else "") for index in range(width)]


def find_header(
    rows: list[Row], first: int, end: int, cell_units: Mapping[int, str]
) -> Header | None:
    """Return the header of the first table in these rows, or None if they hold no numbers.

    `cell_units` are those that stood beside the numbers of some columns.
    """
    filled = [
        i for i in range(first, min(end, first + SEARCHED_ROWS)) if any(c != "" for c in rows[i])
    ]
    found = _first_numbers(rows, filled) or _first_run(rows, filled)
    if found is None:
        return None
    position, columns = found
    above = filled[:position]
    # A first row of dashes is RFEM's empty origin, not a unit row.
    while above and all(not text.strip("-") for text in _texts(rows[above[-1]])):
        above.pop()
    used = [above.pop()] if above and _is_unit_row(rows[above[-1]]) else []
    units = rows[used[0]] if used else []
    labels: list[Row] = []
    while above and len(labels) < 2:
        row = rows[above[-1]]
        places = [index for index, cell in enumerate(row) if cell != ""]
        is_title = len(places) == 1 and places[0] <= min(columns) and len(columns) > 1
        spans = not labels or (above[-1] == used[0] - 1 and not _numbered(row) & columns)
        if is_title or not spans or as_text(row[places[0]]).upper().startswith("TABLE:"):
            break
        labels.insert(0, row)
        used.insert(0, above.pop())
    title = " ".join(text for index in above[-3:] for text in _texts(rows[index]))
    units = _with_units(units, cell_units) if cell_units else units
    return Header(heads=_heads(labels, units), title=title[:200], rows=used, start=filled[position])
