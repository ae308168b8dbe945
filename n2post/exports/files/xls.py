"""The extents and error cells of an Excel 97-2003 workbook, from its records ([MS-XLS])."""

import struct
from collections.abc import Iterator
from typing import IO

from n2post.exports.files.extents import Extents

_HEADER_BYTES = 4  # of a record: its type and its size
_LEAST_CELL_BYTES = 8  # its row, column, format and the start of its value
_SHEET, _NUMBER_RUN, _BOOL_OR_ERROR, _FORMULA = 0x85, 0xBD, 0x205, 0x06
_CELLS = {_NUMBER_RUN, _BOOL_OR_ERROR, _FORMULA, 0x203, 0x27E, 0xFD, 0x204, 0xD6}
_ERRORS = {
    0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?",
    0x24: "#NUM!", 0x2A: "#N/A",
}  # fmt: skip


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Yield the offset, type and body of each record."""
    offset = 0
    while offset + _HEADER_BYTES <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        start = offset + _HEADER_BYTES
        yield offset, kind, stream[start : start + size]
        offset = start + size


def _error(kind: int, body: bytes) -> str | None:
    """Return a cell's error, from the bytes of a BoolErr or a Formula record."""
    if kind == _BOOL_OR_ERROR and body[7] == 1:
        return _ERRORS.get(body[6])
    if kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        return _ERRORS.get(body[8])
    return None


def scan_xls(file: IO[bytes], extents: Extents) -> None:
    from olefile import OleFileIO

    container = OleFileIO(file)
    stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    starts: dict[int, int] = {}
    position = 0
    for offset, kind, body in _records(stream):
        if offset in starts:
            position = starts[offset]
            extents.next_sheet()
        if kind == _SHEET:
            starts[int.from_bytes(body[:4], "little")] = len(starts)
        elif kind in _CELLS and len(body) >= _LEAST_CELL_BYTES:
            row, column = struct.unpack_from("<HH", body)
            last = int.from_bytes(body[-2:], "little") if kind == _NUMBER_RUN else column
            extents.reach(row + 1, last + 1)
            if text := _error(kind, body):
                extents.errors[position][row, column] = text
