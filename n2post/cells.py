"""Cells as people fill them: words in any case and spacing, numbers in any notation."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

Cell = str | float

NAN = math.nan
EMPTY_MARKS = ("", "-", "--", "—", "–")
TOTALS = {"total", "sum", "max", "min", "maximum", "minimum", "average", "mean", "σ"}

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DASHES = str.maketrans(dict.fromkeys("−–—‑‐", "-") | dict.fromkeys("\ufeff\u200b\u200e\u200f"))
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’])(\d{2}\1)*\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_SWAP = str.maketrans(",.", ".,")
_LONGEST_NUMBER = 63  # characters


def tidy(text: str) -> str:
    """Return text with plain dashes and single spaces, and none around it."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).split())


def elided(text: str, most: int) -> str:
    """Return a text of at most that length; a longer one loses its middle."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def as_text(cell: Cell) -> str:
    """Return a cell as it reads: the storey 3 is "3", not "3.0"."""
    return cell.strip() if isinstance(cell, str) else f"{cell:.12g}"


def printable(text: str) -> str:
    """Return text that XML, fonts and consoles accept: a control character becomes a space."""
    return _CONTROLS.sub(" ", text)


def plain(text: str) -> str:
    """Return tidy text in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", tidy(text).casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Return the key under which words match whatever their case and spacing."""
    return re.sub(r"[\s_]", "", tidy(text).casefold())


def column_letter(index: int) -> str:
    """Return Excel's name of a column counted from zero."""
    before = column_letter(index // 26 - 1) if index >= 26 else ""
    return before + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    """Return the column, counted from zero, that Excel names so."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _with_point(text: str) -> float:
    grouped = _GROUPED.fullmatch(text)
    if grouped:
        text = text.replace(grouped[1], "")
    value = float(text) if grouped or _PLAIN.fullmatch(text) else NAN
    return value if math.isfinite(value) else NAN


def readings(cell: Cell) -> tuple[float, float]:
    """Return a cell's number if the decimal mark is a point, and if it is a comma; else NaN."""
    if not isinstance(cell, str):
        return (cell, cell) if math.isfinite(cell) else (NAN, NAN)
    if not 0 < len(cell) <= _LONGEST_NUMBER:
        return NAN, NAN
    text = cell.lower()
    if not _PLAIN.fullmatch(text):
        text = re.sub(r"(?<=[\d.])d(?=[+-]\d)", "e", tidy(text).lstrip("'"))
        text = re.sub(r"^\((.+)\)$|^(.+\d)-$|^- (.+)", r"-\1\2\3", text)
    return _with_point(text), _with_point(text.translate(_SWAP))


def rough_number(cell: Cell) -> float:
    """Return a cell's number with a decimal point, else with a decimal comma; else NaN."""
    point, comma = readings(cell)
    return comma if math.isnan(point) else point


def proved_mark(cells: Iterable[Cell]) -> str | None:
    """Return "comma" or "point" if some cells read only with it, and none only with the other."""
    marks = set()
    for point, comma in map(readings, cells):
        if math.isnan(point) != math.isnan(comma):
            marks.add("comma" if math.isnan(point) else "point")
    return marks.pop() if len(marks) == 1 else None


def says_total(cell: Cell) -> bool:
    """Return whether a cell is a label such as "Total:" or "Max."."""
    return fold(str(cell)).strip(":.") in TOTALS


def is_number(cell: Cell) -> bool:
    """Return whether a cell is a number in some notation."""
    if not isinstance(cell, str):
        return math.isfinite(cell)
    return not all(map(math.isnan, readings(cell)))
