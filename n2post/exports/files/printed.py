"""SAP2000's printed tables: a title, right-aligned headers, a unit row, and the rows."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from n2post.cells import Cell
from n2post.exports.files.grid import Grid

PRINTED = "printed tables"
_SEARCHED_LINES = 200
_TITLE = re.compile(r"\s*Table:\s+(.+?)(?:, Part (\d{1,3}) of \d+)?\s*")


@dataclass
class _Part:
    """The columns of a table that fit the page's width, from all of its pages."""

    head: list[list[str]]
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def is_printed(lines: list[str]) -> bool:
    """Return whether a table's title stands alone above a header of several words."""
    if "Table:" not in "".join(lines[:_SEARCHED_LINES]):
        return False
    top = [line[:2000] for line in lines[:_SEARCHED_LINES]]
    return any(
        _TITLE.fullmatch(title) and not gap.strip() and re.fullmatch(r"( +[A-Z]\w*){2,} *", header)
        for title, gap, header in zip(top, top[1:], top[2:], strict=False)
    )


def _cells(line: str, ends: list[int]) -> list[str]:
    """Cut a line under its headers, since a name may hold a space, and a cell be blank."""
    words = line.split()
    is_aligned = all(not line[end : end + 1].strip() for end in ends)
    if not is_aligned and len(words) == len(ends):
        return words
    return [line[start:end].strip() for start, end in pairwise([0, *ends[:-1], len(line)])]


def _read_page(lines: list[str], start: int, end: int, parts: dict[str, _Part]) -> None:
    first = next((row for row in range(start, end) if lines[row].strip()), end)
    if first + 1 >= end:
        return
    ends = [word.end() for word in re.finditer(r"\S+", lines[first][:2000])]
    head = [_cells(line, ends) for line in lines[first : first + 2]]
    part = parts.setdefault(" ".join(head[0]), _Part(head))
    for row in range(first + 2, end):
        cells = _cells(lines[row], ends)
        if any(cells) and cells not in head and not lines[row].lstrip().startswith("SAP2000"):
            part.rows.append(cells)
            part.lines.append(row + 1)


def _grid(file: str, title: str, parts: list[_Part]) -> Grid:
    """Put the parts side by side; each repeats the columns that name a row."""
    first = parts[0]
    columns: dict[str, tuple[str, ...]] = {}
    for part in parts:
        if len(part.rows) == len(first.rows):
            for column in zip(*part.head, *part.rows, strict=True):
                columns.setdefault(column[0], column)
    rows: list[list[Cell]] = [[f"TABLE:  {title}"]]
    rows += [list(row) for row in zip(*columns.values(), strict=True)]
    return Grid(file, rows, lines=first.lines[:1] * 3 + first.lines, form=PRINTED)


def read_printed(lines: list[str], file: str) -> list[Grid]:
    """Return each table as a sheet with a title, a header and a unit row."""
    matches = (_TITLE.fullmatch(line[:300]) for line in lines)
    titles = {row: match[1] for row, match in enumerate(matches) if match}
    tables: dict[str, dict[str, _Part]] = defaultdict(dict)
    for start, end in pairwise([*titles, len(lines)]):
        _read_page(lines, start + 1, end, tables[titles[start]])
    return [_grid(file, title, list(parts.values())) for title, parts in tables.items() if parts]
