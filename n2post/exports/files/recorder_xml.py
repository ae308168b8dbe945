"""OpenSees's XML recorders: a tag for each column, and then rows of numbers."""

import re
from dataclasses import replace

from n2post.cells import Cell
from n2post.errors import InputError
from n2post.exports.files.grid import Grid
from n2post.exports.files.text import read_text

RECORDER_XML = "XML recorder"
_OWNER_OR_COLUMN = re.compile(
    r'<(Time|Node|Element|Drift)Output\b(?:[^>]{0,200}?Tag="(\w{1,12})")?'
    r"|<ResponseType>\s*([^<\s]{0,40})"
)


def is_xml(lines: list[str]) -> bool:
    return next(line for line in lines if line.strip()).lstrip().startswith("<")


def _labels(head: list[str]) -> list[Cell]:
    """Return "Time time", "Node 3 D1", "Element 1 Px_1" and so on."""
    labels: list[Cell] = []
    owner = ""
    for kind, tag, response in _OWNER_OR_COLUMN.findall("\n".join(head)):
        if kind:
            owner = f"{kind} {tag}".strip()
        else:
            labels.append(f"{owner} {response}")
    return labels


def read_xml(lines: list[str], file: str) -> Grid:
    """Return the numbers under a header that names each column's node and response."""
    if not any("<OpenSees" in line for line in lines[:10]):
        raise InputError(f"{file}: this is HTML or XML. Open it in Excel and save it as xlsx.")
    start = next((n for n, line in enumerate(lines, 1) if "<Data>" in line), len(lines))
    end = next((n for n in range(start, len(lines)) if "</Data" in lines[n]), None)
    body = lines[start:] if end is None else [*lines[start:end], ""]
    if not any(line.strip() for line in body):
        raise InputError(f"{file}: this recorder is empty. Run the analysis again.")
    grid = read_text(body, file, ())
    rows = [_labels(lines[:start]), *grid.rows]
    numbers = list(range(start, start + len(body) + 1))
    return replace(grid, rows=rows, lines=numbers, separator="", form=RECORDER_XML)
