"""The kinds of block that a template lays out.

Companies keep their own copies of the template, and those know only these five kinds. What is new
must therefore be a further key of one of them, which an older template can ignore.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from n2post.cells import printable
from n2post.procedures.interface import Step
from n2post.report.tables.checks import UTILISATION
from n2post.report.tables.table import VERDICT, Table
from n2post.report.worked_steps import worked

Block = dict[str, Any]
LONGEST_CELL = 600
LETTERS_IN_A_LINE = 115


def heading(text: str, level: int = 1, *, new_page: bool = False) -> Block:
    return {"kind": "heading", "text": printable(text), "level": level, "new_page": new_page}


def items(texts: Sequence[str], title: str = "") -> Block:
    block: Block = {"kind": "list", "items": [printable(text) for text in texts]}
    return block | {"title": title} if title else block


def steps(formulas: Sequence[Step], values: Mapping[str, float], clause: str = "") -> Block:
    return {"kind": "steps", "rows": worked(formulas, values, clause)}


def figure(svg: str) -> Block:
    return {"kind": "figure", "svg": svg}


def table(source: Table) -> Block:
    source = source.compact()
    rows = [list(zip(source.columns, row, strict=True)) for row in source.rows]
    block = {
        "kind": "table",
        "title": printable(source.title),
        "headers": [printable(column.header) for column in source.columns],
        "numeric": [column.digits is not None for column in source.columns],
        "rows": [[shortened(column.text(value)) for column, value in row] for row in rows],
        "alarms": [[column.alarms(value) for column, value in row] for row in rows],
        "note": printable(source.note),
    }
    if UTILISATION not in source.columns:
        return block
    bars = zip(source.values(UTILISATION), source.values(VERDICT), strict=True)
    return block | {"bars": [{"value": value, "verdict": word} for value, word in bars]}


def shortened(text: str) -> str:
    if len(text) > LONGEST_CELL:
        text = f"{text[:LONGEST_CELL]} … (in full in results.xlsx)"
    return printable(text)


def lines_of(texts: Iterable[str]) -> int:
    """Return about how many lines the items of a list take."""
    return sum(math.ceil(len(text) / LETTERS_IN_A_LINE) for text in texts)
