"""Notice the half-written last line of a file whose program, or copy, was stopped."""

import re

from n2post.cells import is_number, rough_number

_COMPARED_ROWS = 3
_DECIMALS = re.compile(r"[.,]\d*(?:[eE][+-]?\d+)?$")
LOST_DIGIT = 0.2
"""A number that lost a digit before its decimal mark is about a tenth of the one above."""


def _decimals(cell: str) -> int:
    found = _DECIMALS.search(cell)
    return len(found[0]) if found else 0


def _judged(last: str, above: list[str]) -> tuple[bool, bool]:
    """Return whether a file's very last cell looks cut off, and whether its value suffered."""
    if not is_number(last):
        is_begun = bool(re.fullmatch(r"[\d.,eE+-]*", last))
        return is_begun, is_begun
    size, before = abs(rough_number(last)), abs(rough_number(above[-1]))
    shrank = 0 < size < LOST_DIGIT * before and len(last) < len(above[-1])
    decimals = set(map(_decimals, above))
    is_short = len(decimals) == 1 and _decimals(last) < min(decimals)
    lost_exponent = "e" not in last.lower() and all("e" in cell.lower() for cell in above)
    lost_exponent &= size > 2 * before
    suffered = shrank or lost_exponent or (is_short and not before / 2 <= size <= 2 * before)
    return suffered or (is_short and min(decimals) > 2), suffered


def without_half_line(lines: list[str], separator: str) -> tuple[list[str], str]:
    """Return the lines that can be trusted, and the last one if it looks half written."""
    is_ended = lines[-1].strip() == ""
    end = len(lines) - 1 if is_ended else len(lines)
    if end <= _COMPARED_ROWS:
        return lines, ""
    *above, last = (
        [cell.strip('" ') for cell in line.split(separator.strip(" ") or None)]
        for line in lines[end - _COMPARED_ROWS - 1 : end]
    )
    if len({len(row) for row in above}) > 1 or not all(row and is_number(row[-1]) for row in above):
        return lines, ""
    is_data = bool(last) and (is_number(last[0]) or last[0] in (above[-1][0], "-"))
    if not is_data or len(last) > len(above[0]):
        return lines, ""
    is_cut = suffered = len(last) < len(above[0])
    if not is_cut and not is_ended:
        is_cut, suffered = _judged(last[-1], [row[-1] for row in above])
    trusted = lines[: end - 1] if suffered else lines
    half_line = lines[end - 1].strip() if is_cut else ""
    return trusted, half_line
