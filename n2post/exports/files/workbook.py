"""Spreadsheets: refuse the oversized, encrypted and cut-off by name, and read the rest."""

import re
import zipfile
import zlib
from pathlib import Path
from typing import IO

from n2post.cells import Cell
from n2post.errors import InputError
from n2post.exports.files.grid import MOST_BYTES, MOST_CELLS, MOST_ROWS, Grid, too_large

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_FILLED_CELL = re.compile(rb'[<:]c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_CHUNK = 1 << 22


def damaged(file: str) -> InputError:
    return InputError(
        f"{file}: the workbook is cut off or damaged. Wait until it is fully copied, or export "
        "it again."
    )


def _encrypted(file: str) -> InputError:
    return InputError(f"{file}: the workbook is encrypted. Save a copy without a password.")


def _scan(sheet: IO[bytes], file: str, rows_before: int) -> int:
    """Return the number of rows so far; a sheet is read as the rectangle around its cells."""
    rows, last_row, last_column = rows_before, 0, 0
    while chunk := sheet.read(_CHUNK):
        rows += chunk.count(b"</row>")
        if found := _FILLED_CELL.findall(chunk):
            last_row = max(last_row, int(found[-1][1]))
            letters = max({letters for letters, _ in found}, key=lambda text: (len(text), text))
            number = sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
            last_column = max(last_column, number)
        if max(rows, last_row) > MOST_ROWS:
            raise too_large(file, "it has more rows than that", f"{MOST_ROWS:,} rows")
        if last_row * last_column > MOST_CELLS / 2:
            what = f"a sheet spans {last_row:,} rows by {last_column:,} columns (a stray cell?)"
            raise too_large(file, what, f"{MOST_CELLS // 2:,} cells")
    return rows


def check_workbook(path: Path, file: str) -> None:
    """Raise for a workbook that cannot, or should not, be loaded."""
    with path.open("rb") as stream:
        if stream.read(4) == OLE:
            if _ENCRYPTED in stream.read():
                raise _encrypted(file)
            return
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > MOST_BYTES:
                raise too_large(file, f"{unpacked / 1e6:,.0f} MB unpacked", "200 MB")
            rows = 0
            for member in archive.infolist():
                with archive.open(member) as stream:
                    rows = _scan(stream, file, rows)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError):
        raise damaged(file) from None


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    return float(value) if type(value) is int else str(value)


def read_workbook(path: Path, file: str) -> list[Grid]:
    """Return a workbook's sheets."""
    from python_calamine import CalamineWorkbook, PasswordError

    check_workbook(path, file)
    grids = []
    try:
        with path.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        for name in workbook.sheet_names:
            values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = [[x if type(x) is float else _cell(x) for x in row] for row in values]
            grids.append(Grid(file, rows, name))
    except PasswordError:
        raise _encrypted(file) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the Rust reader is no Exception
        raise damaged(file) from None
    return grids
