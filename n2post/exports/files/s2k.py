"""SAP2000's text format: tables of Key=Value records."""

import re
from collections.abc import Iterator
from itertools import pairwise

from n2post.cells import Cell
from n2post.exports.files.grid import Grid

S2K = "s2k"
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
    return "TABLE:" in "".join(lines[:500]) and any(
        _TITLE.fullmatch(line) and _PAIR.match(following.strip()[:200])
        for line, following in pairwise(lines[:500])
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
            title, continued = heading[1] if heading else title, False
        elif _WANTED.match(title):
            if not continued:
                records.append((number, {}))
            records[-1][1].update({a or b: c or d for a, b, c, d in _PAIR.findall(line[:5000])})
            continued = line.rstrip().endswith(" _")


def read_s2k(lines: list[str], file: str) -> list[Grid]:
    """Return each table of results as a sheet with a title, a header and a unit row."""
    tables = list(_tables(lines))
    stated = (r["CurrUnits"] for _, records in tables for _, r in records if "CurrUnits" in r)
    force, length, *_ = [*(unit.strip() for unit in next(stated, "").split(",")), ""]
    grids = []
    for title, records in tables:
        keys = list(dict.fromkeys(key for _, record in records for key in record))[:100]
        units = [
            length if _LENGTHS.fullmatch(k) else force if _FORCES.fullmatch(k) else "" for k in keys
        ]
        rows: list[list[Cell]] = [[f"TABLE:  {title}"], [*keys], [*units]]
        rows += [[record.get(key, "") for key in keys] for _, record in records]
        numbers = [number for number, _ in records]
        grids.append(Grid(file, rows, lines=[numbers[0] - 1] * 3 + numbers, form=S2K))
    return grids
