"""Spreadsheets: refuse the oversized, encrypted and cut-off by name, and read the rest."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import ZipFile

from n2post.cells import Cell
from n2post.errors import InputError
from n2post.exports.files.extents import Extents
from n2post.exports.files.grid import MOST_BYTES, Grid, too_large
from n2post.exports.files.ods import scan_ods
from n2post.exports.files.stored import Stored, stream_of
from n2post.exports.files.xls import scan_xls
from n2post.exports.files.xlsx import scan_xlsx

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    """The libraries name no error for a damaged file, and a panic in Rust is no Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise InputError(
            f"{file}: the workbook is cut off or damaged. Wait until it is fully copied, or "
            "export it again."
        ) from None


def _encrypted(file: str) -> InputError:
    return InputError(f"{file}: the workbook is encrypted. Save a copy without a password.")


def checked_extents(stream: IO[bytes], file: str) -> Extents:
    """Raise for a workbook that cannot, or should not, be loaded."""
    extents = Extents(file)
    stream.seek(0)
    if stream.read(len(OLE)) == OLE:
        if _ENCRYPTED in stream.read():
            raise _encrypted(file)
        scan_xls(stream, extents)
        return extents
    with ZipFile(stream) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_BYTES:
            raise too_large(file, f"{unpacked / 1e6:,.0f} MB unpacked", "200 MB")
        if "content.xml" in archive.namelist():
            scan_ods(archive.read("content.xml"), extents)
        else:
            scan_xlsx(archive, extents)
    return extents


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    return float(value) if type(value) is int else str(value)


def _row(values: list[Any]) -> list[Cell]:
    for value in values:
        if type(value) is not float:
            break
    else:
        return values
    if values.count("") == len(values):
        return []
    return [x if type(x) is float else _cell(x) for x in values]


def read_workbook(stored: Stored, file: str) -> list[Grid]:
    """Return a workbook's sheets."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

    with refusing_damage(file), stream_of(stored) as stream:
        errors = checked_extents(stream, file).errors
        stream.seek(0)
        try:
            workbook = CalamineWorkbook.from_filelike(stream)
        except PasswordError:
            raise _encrypted(file) from None
        grids = []
        for position, sheet in enumerate(workbook.sheets_metadata):
            values = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            grid = Grid(
                file=file,
                rows=list(map(_row, values)),
                sheet=sheet.name,
                book=tuple(workbook.sheet_names),
                is_hidden=sheet.visible != SheetVisibleEnum.Visible,
                errors=errors[position],
            )
            grids.append(grid)
        return grids
