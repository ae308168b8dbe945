"""An accelerogram as its file has it, and what the readers of text records share."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post import units
from n2post.arrays import Array, floats
from n2post.cells import readings
from n2post.errors import InputError

REAL = r"(\d*\.?\d+(?:E[+-]?\d{1,2})?)"
_UNIT = r"([\w/^*²]+)"
_STATED_UNIT = re.compile(rf"\bUNITS?\s*(?:OF\b|ARE\b|IS\b|[:=])[\s(\[]*{_UNIT}", re.IGNORECASE)
_BRACKETED_UNIT = re.compile(rf"[(\[]{_UNIT}[)\]]")
_GLUED = re.compile(r"(?<=\d)(?=-)")
_END_MARK = re.compile(r"\W*end\b", re.IGNORECASE)


class Motion(NamedTuple):
    """The step [s] is None, and the unit blank, where the file states none."""

    step: float | None
    values: Array
    unit: str


def unit_in(header: Sequence[str]) -> str:
    text = " ".join(line[:300] for line in header)
    if stated := _STATED_UNIT.search(text):
        return stated[1]
    words = [*_BRACKETED_UNIT.findall(text), *re.findall(r"[^\W_]+/[\w/^*²]+", text)]
    return next((x for x in words if units.factor(x, "acceleration")), "")


def cells_of(line: str) -> list[str]:
    """Fortran leaves no blank before a minus sign."""
    return _GLUED.sub(" ", line).split()


def counted_values(lines: list[str], start: int, count: int, said_by: str, file: str) -> Array:
    """Return the numbers from a line on, as many as the header says, without their padding."""
    values = []
    for number, line in enumerate(lines[start:], start + 1):
        if _END_MARK.match(line):
            break
        for cell in cells_of(line):
            values.append(readings(cell)[0])
            if np.isnan(values[-1]):
                raise InputError(
                    f'{file}, row {number}: "{cell[:40]}" is not a number. Download it again.'
                )
    if len(values) < count or any(values[count:]):
        raise InputError(
            f"{file}: {said_by} says {count} points, but the file has {len(values)}. It is cut "
            "off or edited: download it again."
        )
    return floats(values[:count])
