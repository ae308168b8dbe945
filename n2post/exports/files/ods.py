"""The extents and error cells of an OpenDocument spreadsheet, in which one tag may repeat."""

import re

from n2post.exports.files.extents import Extents

_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)((?: [^>]*)?)>")
_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})')
_TEXT = re.compile(rb"\s*<text:p>([^<]{1,30})")


def scan_ods(content: bytes, extents: Extents) -> None:
    position, rows, columns = -1, 0, 0
    for tag in _TAG.finditer(content):
        name, attributes = tag.groups()
        repeats = _REPEATS.search(attributes)
        count = int(repeats[1]) if repeats else 1
        if name == b"table":
            position, rows = position + 1, 0
            extents.next_sheet()
        elif name == b"table-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if b"value" in attributes:
                extents.reach(rows, columns)
            if b'value-type="error"' in attributes and (text := _TEXT.match(content, tag.end())):
                extents.errors[position][rows - 1, columns - 1] = text[1].decode(errors="replace")
