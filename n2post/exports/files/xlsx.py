"""What an xlsx workbook's own XML tells: its extents, its error cells, and its empty rows."""

import io
import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from n2post.cells import column_index
from n2post.exports.files.extents import Extents
from n2post.exports.files.grid import MOST_BYTES, too_large

NO_VALUE = "a formula with no stored value"
_CELL = rb'<c r="([A-Z]{1,3})(\d{1,7})"'
_FORMULA = rb"<f[^>]*?(?:/>|>[^<]*</f>)"
_FILLED_CELL = re.compile(rb'[<:]c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>(?!</)')
_ERROR_CELL = re.compile(_CELL + rb'[^>]*t="e"[^>]*>(?:' + _FORMULA + rb")?<v>([^<]{1,30})")
_UNCOMPUTED_CELL = re.compile(
    _CELL + rb'(?![^>]*t="str")[^>]*>' + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>()"
)
_EMPTY_ROW = re.compile(rb'<row r="\d+"[^>]*?(?:/>|>(?:<c [^>]*?(?:/>|></c>))*+</row>)')
_CHUNK_BYTES = 4 * 1024 * 1024
_LAST_ROWS_BYTES = 2000
_MOST_FORMATTED_BYTES = 10 * MOST_BYTES


def _pieces(member: IO[bytes]) -> Iterator[bytes]:
    """Yield a member in pieces that hold whole rows."""
    rest = b""
    while chunk := member.read(_CHUNK_BYTES):
        data = rest + chunk
        end = data.rfind(b"<row ")
        data, rest = (data[:end], data[end:]) if end > 0 else (data, b"")
        yield data
    yield rest


def _has_values(piece: bytes) -> bool:
    return b"v>" in piece or b"is>" in piece or b"f>" in piece


def _sheet_members(archive: ZipFile) -> list[str]:
    """Return the file name of each sheet, in the workbook's order."""
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    sheets = fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    ids = [value for sheet in sheets for name, value in sheet.items() if name.endswith("}id")]
    return [targets.get(each, "") for each in ids]


def _outermost_cells(piece: bytes) -> list[tuple[bytes, bytes]]:
    """Return filled cells, the last and the widest among them: often those of the last rows."""
    last = _FILLED_CELL.findall(piece, max(0, len(piece) - _LAST_ROWS_BYTES))
    widest = max((letters for letters, _ in last), default=b"")
    if len(widest) == 1 and not re.search(rb'r="(?:[^A-%s\d]|[A-Z]{2})' % widest, piece):
        return last
    return _FILLED_CELL.findall(piece)


def _scan_sheet(member: IO[bytes], extents: Extents) -> dict[tuple[int, int], str]:
    errors = {}
    for piece in filter(_has_values, _pieces(member)):
        if found := _outermost_cells(piece):
            columns = {letters for letters, _ in found}
            widest = 1 + max(column_index(letters.decode()) for letters in columns)
            extents.reach(int(found[-1][1]), widest)
        cells = _ERROR_CELL.findall(piece) if b't="e"' in piece else []
        cells += _UNCOMPUTED_CELL.findall(piece) if b"<f" in piece else []
        for letters, row, text in cells:
            place = int(row) - 1, column_index(letters.decode())
            errors[place] = text.decode(errors="replace") or NO_VALUE
    return errors


def scan_xlsx(archive: ZipFile, extents: Extents) -> None:
    errors = {}
    for member in archive.infolist():
        extents.next_sheet()
        with archive.open(member) as stream:
            if found := _scan_sheet(stream, extents):
                errors[PurePosixPath(member.filename).name] = found
    if errors:
        for position, name in enumerate(_sheet_members(archive)):
            extents.errors[position] = errors.get(name, {})


def _without_empty_rows(piece: bytes) -> bytes:
    is_all_rows = piece.startswith(b"<row r=") and b"sheetData>" not in piece
    if is_all_rows and not _has_values(piece):
        return b""
    return _EMPTY_ROW.sub(b"", piece)


def filled_rows(archive: ZipFile, file: str) -> io.BytesIO:
    """Return the workbook without the rows that are formatted, but hold nothing."""
    unpacked = sum(member.file_size for member in archive.infolist())
    refusal = too_large(file, f"{unpacked / 1e6:,.0f} MB unpacked", "200 MB")
    if unpacked > _MOST_FORMATTED_BYTES:
        raise refusal
    kept = io.BytesIO()
    with ZipFile(kept, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as source, copy.open(name, "w") as target:
                for piece in _pieces(source):
                    target.write(_without_empty_rows(piece) if "worksheets/" in name else piece)
                    if kept.tell() > MOST_BYTES:
                        raise refusal
    return kept
