"""Text exports: find the separator, and split the lines into cells."""

import csv
import re
from collections import Counter
from itertools import accumulate

import numpy as np

from n2post.arrays import Array
from n2post.cells import Cell, is_number
from n2post.errors import InputError
from n2post.exports.files.grid import MOST_CELLS, Grid, too_large
from n2post.exports.files.last_line import without_half_line
from n2post.units import dimension_of

_PHRASE = (
    r"(?:base|roof|top|monitored|load|beyond|output|step) "
    r"(?:shear|force|displ\w*|factor|case|number|cp)\b|(?:store?y|floor|level) \d+"
)
_WORD = re.compile(rf'(?:"[^"]*"|{_PHRASE}|\S+)(?: +[\[(][^\])]*[\])])?', re.IGNORECASE)
_UP_TO_UNIT = re.compile(r"[^\])]+[\])]?")
_ONLY_WITH_A_POINT = re.compile(r"\.\d{1,2}(?!\d)|\.\d{4}|(?<![\d.])0?\.\d")
_AFTER_NUMBER = re.compile(r"(?<=\d) ?([^\W\d]{1,5})\b")
_DIGIT, _LETTER = re.compile(r"\d"), re.compile(r"[^\W\deE]")
_OF_NUMBERS = "0123456789+-.,;eE \t"  # quicker to strip than a letter is to search for
_SAMPLE = 60
_HEAD_ROWS = 20
"""This many rows of numbers are enough to find the header by."""
_WITHOUT_WORDS = 0.25
"""If more than this share of the lines with digits have no words, only those are the data."""


def _sample(lines: list[str]) -> list[str]:
    """Return some lines from all over the file that are likely to be data."""
    spread = [line[:2000] for line in lines[:: 1 + len(lines) // (5 * _SAMPLE)]]
    digits = [line for line in spread if _DIGIT.search(line)]
    numeric = [line for line in digits if not line.strip(_OF_NUMBERS) or not _LETTER.search(line)]
    return numeric if len(numeric) > _WITHOUT_WORDS * len(digits) else digits


def _numeric_share(rows: list[list[str]]) -> float:
    cells = [cell.strip('" ') for row in rows[:_SAMPLE] for cell in row]
    return sum(map(is_number, cells)) / max(1, len(cells))


def _without_units(line: str) -> str:
    return _AFTER_NUMBER.sub(lambda word: "" if dimension_of(word[1]) else word[0], line)


def _separator(sample: list[str]) -> str:
    """Return the separator of most lines; a space stands for any run of blanks."""
    whole = "".join(sample)
    for mark in ";\t|":
        if mark in whole and sum(mark in line.strip() for line in sample) > len(sample) / 2:
            return mark
    if sum("," in line for line in sample) <= len(sample) / 2:
        return " "
    sample = [_without_units(line) for line in sample]
    by_blanks = [re.findall(r"[^ \t]+", line) for line in sample]
    several = sum(len(row) > 1 for row in by_blanks) > len(sample) / 2
    by_commas = [line.split(",") for line in sample]
    if several and _numeric_share(by_blanks) >= _numeric_share(by_commas):
        return " "
    return ","


def _words(line: str, width: int) -> list[str]:
    """Split a line of words into `width` cells if some reading allows it; else it is a title."""
    text = line.strip().lstrip("#%! ")
    for cells in (
        re.split(r"\s{2,}|\t", text),
        _WORD.findall(text),
        text.split(),
        _UP_TO_UNIT.findall(text),
    ):
        if len(cells) == width:
            return [cell.strip('" ') for cell in cells]
    units = re.fullmatch(r"(\s*[\[(][^\])]*[\])])+", text)
    return text.split() if units or is_number(text.partition(" ")[0]) else [text]


def _by_blanks(lines: list[str], sample: list[str]) -> list[list[Cell]]:
    def split(line: str) -> list[str]:
        return line.split() if line.isascii() else re.findall(r"[^ \t]+", line)

    if not any(map(_LETTER.search, lines)):
        return [[*split(line)] for line in lines]
    widths = Counter(len(_WORD.findall(line)) for line in sample)
    width = widths.most_common(1)[0][0] if widths else 1
    rows = (_words(line[:2000], width) if _LETTER.search(line) else split(line) for line in lines)
    return [list(row) for row in rows]


def _cells(lines: list[str], separator: str, sample: list[str], file: str) -> list[list[Cell]]:
    if separator == " ":
        return _by_blanks(lines, sample)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        return [[cell.strip() for cell in row] for row in reader]
    except csv.Error:
        raise InputError(
            f"{file}, row {reader.line_num}: a cell never ends; a quotation mark may be missing. "
            "Export the file again."
        ) from None


def _numbers_alone(lines: list[str], separator: str, sample: list[str]) -> tuple[int, Array] | None:
    """Return where a long block of plain numbers starts that runs to the end, and that block."""
    start = max((n for n, x in enumerate(lines[:_SAMPLE], 1) if not _is_plain(x)), default=0)
    body = lines[start:-1] if lines[-1] == "" else lines[start:]
    if len(body) < _SAMPLE or not _ONLY_WITH_A_POINT.search(" ".join(sample)):
        return None
    try:
        numbers = np.loadtxt(body, delimiter=separator.strip(" ") or None, comments=None, ndmin=2)
    except (ValueError, TypeError):
        return None
    return (start, numbers) if len(numbers) == len(body) and np.isfinite(numbers).all() else None


def _is_plain(line: str) -> bool:
    return bool(re.fullmatch(r"[\s,;|+.-]*\d[\d\s,;|+.eE-]*", line))


def _check_cells(lines: list[str], separator: str, file: str) -> None:
    if sum(map(len, lines)) > MOST_CELLS:
        marks = (len(x.split()) if separator == " " else x.count(separator) for x in lines)
        if any(so_far > MOST_CELLS for so_far in accumulate(marks)):
            raise too_large(file, "it has more cells than that", f"{MOST_CELLS:,} cells")


def read_text(lines: list[str], file: str, notes: tuple[str, ...]) -> Grid:
    """Return the lines as cells."""
    declared = re.fullmatch(r'"?sep=(.)"?[;,\t ]*', lines[0], re.IGNORECASE)
    if declared:
        lines = ["", *lines[1:]]
    sample = _sample(lines)
    separator = declared[1] if declared and declared[1] != '"' else _separator(sample)
    _check_cells(lines, separator, file)
    lines, cut_off = without_half_line(lines, separator)
    tail = None
    if found := _numbers_alone(lines, separator, sample):
        start, numbers = found
        rows = _cells(lines[:start], separator, sample, file) + numbers[:_HEAD_ROWS].tolist()
        tail = numbers[_HEAD_ROWS:]
    else:
        rows = _cells(lines, separator, sample, file)
    return Grid(file, rows, separator=separator, notes=notes, cut_off=cut_off, tail=tail)
