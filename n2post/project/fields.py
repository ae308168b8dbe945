"""What a cell of project.xlsx may hold, and how it becomes a value in our units."""

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from n2post import units
from n2post.cells import EMPTY_MARKS, as_text, fold, readings, tidy
from n2post.errors import InputError, suggestion
from n2post.project.workbook_cells import Entry

TEXT, NUMBER, WORD, WORDS = "text", "number", "word", "words"
LEAST, MOST = 1e-9, 1e12
POSITIVE, NOT_NEGATIVE, ANY = (LEAST, MOST), (0.0, MOST), (-MOST, MOST)

_WITH_UNIT = re.compile(r"(.*?\d)\s*([^\W\deE].*|[%‰])")
_ALIASES = {"x": "+X", "y": "+Y", "x+": "+X", "y+": "+Y", "x-": "-X", "y-": "-Y"}
_ALIASES |= {"type1": "1", "type2": "2", "eurocode8": "EC8", "true": "yes", "false": "no"}
_ALIASES |= {"+x": "X", "+y": "Y"}
_ALIASES |= {"sld": "DL", "slv": "SD", "slc": "NC", "io": "DL", "ls": "SD", "cp": "NC"}


class Field(NamedTuple):
    """A setting or a column. `unit` is the one we compute in."""

    name: str
    kind: str
    note: str
    unit: str = ""
    bounds: tuple[float, float] = POSITIVE
    words: tuple[str, ...] = ()
    required: bool = False
    whole: bool = False

    @property
    def key(self) -> str:
        """The name in Python."""
        name = re.sub(r"\W+", "_", self.name.replace("*", " star"))
        return name if self.name in _SYMBOLS else name.lower()

    @property
    def header(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


_SYMBOLS = ("agR", "S", "TB", "TC", "TD", "F0", "Tc*", "SDS", "SD1", "TL", "DL", "SD", "NC")


def text(name: str, note: str, *, required: bool = False) -> Field:
    return Field(name, TEXT, note, required=required)


def number(
    name: str,
    unit: str,
    note: str,
    bounds: tuple[float, float] = POSITIVE,
    *,
    required: bool = False,
    whole: bool = False,
) -> Field:
    return Field(
        name=name, kind=NUMBER, note=note, unit=unit, bounds=bounds, required=required, whole=whole
    )


def word(name: str, words: Iterable[str], note: str, *, required: bool = False) -> Field:
    return Field(name, WORD, note, words=tuple(words), required=required)


def is_blank(field: Field, cell: Entry) -> bool:
    """Return whether a cell gives no value."""
    if field.kind == TEXT:
        return cell.value == ""
    return cell.value in EMPTY_MARKS or (cell.value == "none" and "none" not in field.words)


def _loose(name: str) -> str:
    return re.sub(r"(?<=\w)[-.](?=\w)", "", fold(name))


def _word(field: Field, typed: str, place: str) -> str:
    known = {_loose(name): name for name in field.words}
    found = known.get(_loose(typed)) or _ALIASES.get(_loose(typed))
    if dimension := {"kN": "force", "m": "length", "g": "acceleration"}.get(field.words[0]):
        found = units.unit_name(typed, dimension)
    if found is None or found not in field.words:
        cure = suggestion(typed, field.words)
        raise InputError(f'{place}: "{typed}" is not a known value of "{field.name}". {cure}')
    return found


def _words(field: Field, typed: str, place: str) -> tuple[str, ...]:
    parts = filter(None, (part.strip() for part in re.split(r"[,;+/&\n]| and ", typed)))
    found = {_word(field, part, place) for part in parts}
    return tuple(name for name in field.words if name != "all" and found & {name, "all"})


def _reading(cell: Entry, decimal: str | None) -> float:
    point, comma = readings(cell.value)
    if math.isnan(point) or math.isnan(comma) or point == comma:
        return comma if math.isnan(point) else point
    if decimal or "." in str(cell.value):
        return comma if decimal == "comma" else point
    raise InputError(
        f'{cell.place}: "{cell.value}" could be {comma:g} or {point:g}. Type it as a number, or '
        'set "Decimal mark" on sheet Settings.'
    )


def _factor(field: Field, unit: str, cell: Entry) -> float:
    dimension = units.dimension_of(field.unit) if field.unit else "ratio"
    assert dimension
    if cell.per_cent and not isinstance(cell.value, str) and dimension == "per cent":
        return 100.0
    found = units.factor(unit or field.unit or "-", dimension)
    if found is None:
        cure = f"Use one of: {units.examples(dimension)}." if field.unit else "Give no unit."
        raise InputError(f'{cell.place}: "{unit}" is no unit for "{field.name}". {cure}')
    return found


def split_unit(text: str) -> tuple[str, str]:
    """Return the number and the unit of "300 mm"; any other text as it is, with no unit."""
    found = _WITH_UNIT.fullmatch(tidy(text))
    return (found[1], found[2]) if found and units.dimension_of(found[2]) else (text, "")


def _number(field: Field, cell: Entry, unit: str, decimal: str | None, owner: str) -> float:
    typed = as_text(cell.value)
    digits, own_unit = split_unit(typed)
    if own_unit:
        cell, unit = cell._replace(value=digits), own_unit
    value = _reading(cell, decimal)
    what = f'"{field.name}"' + (f' of "{owner}"' if owner else "")
    if math.isnan(value):
        raise InputError(f'{cell.place}: {what} is "{typed}", which is not a number. Enter one.')
    converted = value * _factor(field, unit, cell)
    least, most = field.bounds
    if least <= converted <= most and (not field.whole or converted.is_integer()):
        return converted
    kind = "whole number" if field.whole else "number"
    cure = f"a {kind} from {least:g} to {most:g} {field.unit}".strip()
    if most == MOST and converted <= most:
        cure = f"a positive {kind}" if least == LEAST else f"a {kind} of {least:g} or more"
    elif least == LEAST:
        cure = f"a positive {kind} of at most {most:g} {field.unit}".strip()
    amount = f"{value:g} {unit or field.unit}".strip()
    raise InputError(f"{cell.place}: {what} is {amount}. Enter {cure}.")


def value_of(field: Field, cell: Entry, unit: str, decimal: str | None, owner: str = "") -> Any:
    """Return a filled cell's value, or raise. `owner` is the row's name, for the message."""
    if cell.fault:
        raise InputError(f'{cell.place}: "{cell.value}" {cell.fault}.')
    if field.kind == NUMBER:
        return _number(field, cell, unit, decimal, owner)
    typed = as_text(cell.value)
    if field.kind == TEXT:
        return typed
    if field.kind == WORD:
        return _word(field, typed, cell.place)
    return _words(field, typed, cell.place)
