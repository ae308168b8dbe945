"""RFEM: a calculation diagram is a curve, and none of its result tables is."""

import re
from dataclasses import replace

from n2post.cells import as_text, is_number
from n2post.exports.programs import plain
from n2post.exports.programs.reading import Picks, Reading, Siblings
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import SHEAR, key

ADVICE = (
    "Open a calculation diagram of a floor node's displacement against the sum of support forces, "
    "and export the numbers from the diagram itself."
)
_HEADER_ROWS = 3
_HEADER_COLUMNS = 40
_LIST_OF_DIAGRAMS = re.compile(r"calc(ulation)?diagram|berechnungsdiagramm|berdiagramm")
_OBJECT_NUMBER = re.compile(r"(mode|node|member|line|surface|solid|knoten|stab|linie|flache)n[or]")
_TABLES = {
    "normalized|normiert": "mode shapes",
    "supportforce|lagerkraft": "support forces, node by node",
    "displacement|deformation|verschiebung|verformung": "deformations, node by node",
    "": "results or data, object by object",
}


def _headers(table: Table) -> list[str]:
    """Return the words above each column; RFEM breaks "Node No." over two rows at times."""
    rows = table.grid.rows[: min(_HEADER_ROWS, table.start or _HEADER_ROWS)]
    width = max(map(len, rows), default=0)
    headers = []
    for index in range(min(width, _HEADER_COLUMNS)):
        cells = [row[index] for row in rows if index < len(row)]
        headers.append(key(" ".join(as_text(cell) for cell in cells if not is_number(cell))))
    return headers


def _what(table: Table) -> str:
    """Return which of RFEM's tables without a curve this is, or nothing."""
    headers = _headers(table)
    first = next(filter(None, headers), "")
    words = " ".join(headers)
    if _LIST_OF_DIAGRAMS.match(first) and not table.having(SHEAR):
        return "list of calculation diagrams, which names them but lacks their numbers"
    if "iteration" in words and not table.having(SHEAR) and re.search("umax|status", words):
        return "convergence diagram, which has no force"
    is_stepped = table.having("load factor") or re.search("step|in[ck]rement|stufe", words)
    if _OBJECT_NUMBER.match(first) and not is_stepped:
        content = next(text for pattern, text in _TABLES.items() if re.search(pattern, words))
        return f"table of {content}"
    return ""


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    """A diagram's headers are in the user's language, or left out, so it is read as a plain one."""
    if what := _what(table):
        return [Reading(replace(table, program="RFEM"), idle_kind=f"RFEM's {what}", advice=ADVICE)]
    factors = table.having("load factor")
    if any(key(column.label) not in ("time", "pseudotime") for column in factors):
        return plain.read(replace(table, program="RFEM"), picks, siblings)
    return []
