"""SAP2000's text format: tables of Key=Value records."""

import re
from collections.abc import Iterator
from itertools import pairwise

from n2post.cells import Cell
from n2post.exports.files.grid import Grid

S2K = "s2k"
_SEARCHED_LINES = 500
_MOST_KEYS = 100
_TITLE = re.compile(r'\s*TABLE:\s+"([^"]+)"\s*')
_PAIR = re.compile(r'(?:"([^"=]+)"|([^\s="]+))=(?:"([^"]*)"|(\S*))')
_LENGTHS = re.compile(r"U[123]|Displacement|Z|GlobalZ")
_FORCES = re.compile(r"(Global)?F[XYZ123]|BaseForce")
_WANTED = re.compile(
    r"PROGRAM CONTROL|JOINT (DISPL|REACT|COORD)|BASE REACT|PUSHOVER (CAP|CURVE)", re.IGNORECASE
)

Records = list[tuple[int, dict[str, str]]]


def is_s2k(lines: list[str]) -> bool:
    """Return whether a table's title is followed by a Key=Value record."""
    return "TABLE:" in "".join(lines[:_SEARCHED_LINES]) and any(
        _TITLE.fullmatch(line) and _PAIR.match(following.strip()[:200])
        for line, following in pairwise(lines[:_SEARCHED_LINES])
    )


def _tables(lines: list[str]) -> Iterator[tuple[str, Records]]:
    title, continued = "", False
    records: Records = []
    for number, line in enumerate([*lines, ""], 1):
        heading = _TITLE.fullmatch(line)
        if heading or not line.strip():
            if records:
                yield title, records
                title, records = "", []
            if heading:
                title = heading[1]
            continued = False
        elif _WANTED.match(title):
            if not continued:
                records.append((number, {}))
            _, record = records[-1]
            for quoted_key, key, quoted_value, value in _PAIR.findall(line[:5000]):
                record[quoted_key or key] = quoted_value or value
            continued = line.rstrip().endswith(" _")


def _unit(key: str, force: str, length: str) -> str:
    if _LENGTHS.fullmatch(key):
        return length
    return force if _FORCES.fullmatch(key) else ""


def read_s2k(lines: list[str], file: str) -> list[Grid]:
    """Return each table of results as a sheet with a title, a header and a unit row."""
    tables = list(_tables(lines))
    stated = (r["CurrUnits"] for _, records in tables for _, r in records if "CurrUnits" in r)
    force, length, *_ = [*(unit.strip() for unit in next(stated, "").split(",")), ""]
    grids = []
    for title, records in tables:
        keys = list(dict.fromkeys(key for _, record in records for key in record))[:_MOST_KEYS]
        units = [_unit(key, force, length) for key in keys]
        rows: list[list[Cell]] = [[f"TABLE:  {title}"], [*keys], [*units]]
        rows += [[record.get(key, "") for key in keys] for _, record in records]
        numbers = [number for number, _ in records]
        grids.append(Grid(file, rows, lines=[numbers[0] - 1] * 3 + numbers, form=S2K))
    return grids
