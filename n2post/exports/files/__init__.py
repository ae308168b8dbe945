"""Bytes in, grids of cells out: open a file whatever its extension claims."""

from pathlib import Path

from n2post.errors import InputError
from n2post.exports.files.encoding import decode
from n2post.exports.files.grid import MOST_BYTES, Grid, too_large
from n2post.exports.files.printed import is_printed, read_printed
from n2post.exports.files.recorder_xml import is_xml, read_xml
from n2post.exports.files.s2k import is_s2k, read_s2k
from n2post.exports.files.stored import Stored, bytes_of, size_of
from n2post.exports.files.text import read_text
from n2post.exports.files.workbook import OLE, ZIP, read_workbook

LARGE_BYTES = 5_000_000
_BEGINNING_BYTES = 60_000


def read_start(stored: Stored, file: str) -> bytes:
    """Return the first bytes of a file that exists, can be opened and is not too large."""
    try:
        if isinstance(stored, Path) and not stored.is_file():
            raise InputError(f"{file}: there is no such file. Check its name and folder.")
        size, start = size_of(stored), bytes_of(stored, len(OLE))
    except OSError as error:
        raise InputError(
            f"{file}: the file cannot be opened ({error.strerror}). Close the program that "
            "holds it, and try again."
        ) from None
    if size > MOST_BYTES:
        raise too_large(file, f"{size / 1e6:,.0f} MB", "200 MB")
    if not size:
        raise InputError(f"{file}: the file is empty. Save or export it again.")
    return start


def _text_grids(data: bytes, file: str) -> list[Grid]:
    lines, notes = decode(data, file)
    if is_xml(lines):
        return [read_xml(lines, file)]
    if is_s2k(lines):
        return read_s2k(lines, file)
    return read_printed(lines, file) if is_printed(lines) else [read_text(lines, file, notes)]


def read_grids(stored: Stored, file: str) -> list[Grid]:
    """Return the cells of a file; `file` is its name in messages."""
    if read_start(stored, file) in (ZIP, OLE):
        return read_workbook(stored, file)
    return _text_grids(bytes_of(stored), file)


def read_beginning(stored: Stored, file: str) -> list[Grid] | None:
    """Return the first cells of a large text file, to judge it by; None for any other file."""
    if read_start(stored, file) in (ZIP, OLE) or size_of(stored) < LARGE_BYTES:
        return None
    data = bytes_of(stored, _BEGINNING_BYTES)
    if b"\n" in data and b"\0" not in data:  # UTF-16 has zeros, and cannot be cut at any byte
        data = data[: data.rfind(b"\n") + 1]
    return _text_grids(data, file)
