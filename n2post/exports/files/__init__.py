"""Find the exports of a folder, and open one whatever its extension claims."""

import os
from pathlib import Path

from n2post.errors import InputError
from n2post.exports.files.grid import MOST_BYTES, Grid, too_large
from n2post.exports.files.s2k import is_s2k, read_s2k
from n2post.exports.files.text import decode, read_text
from n2post.exports.files.workbook import OLE, ZIP, read_workbook
from n2post.resources import MANIFEST, PROJECT, RECORDS, RESULTS

SUFFIXES = {
    ".xlsx",
    ".xlsm",
    ".xls",
    ".xlsb",
    ".ods",
    ".csv",
    ".tsv",
    ".txt",
    ".out",
    ".dat",
    ".s2k",
}


def is_scratch(name: str) -> bool:
    """Return whether a file or folder is hidden, a read-me, or an open program's lock."""
    return name.lower().startswith(("~$", ".", "__", "readme"))


def _is_searched(folder: Path, root: Path) -> bool:
    ours = folder.parent == root and folder.name.casefold() in (RESULTS, RECORDS)
    foreign = any((folder / name).exists() for name in (MANIFEST, "pyvenv.cfg", PROJECT))
    return not (ours or foreign or is_scratch(folder.name))


def discover(root: Path) -> list[str]:
    """Return the files under a job's folder that may be exports, as relative paths."""
    found = []
    for parent, folders, names in os.walk(root):
        folders[:] = [name for name in folders if _is_searched(Path(parent, name), root)]
        found += [
            Path(parent, name).relative_to(root).as_posix()
            for name in names
            if Path(name).suffix.lower() in SUFFIXES
            and not is_scratch(name)
            and name.casefold() != PROJECT
        ]
    return sorted(found)


def read_start(path: Path, file: str) -> bytes:
    """Return the first bytes of a file that exists, can be opened and is not too large."""
    try:
        if not path.is_file():
            raise InputError(f"{file}: there is no such file. Check its name and folder.")
        size = path.stat().st_size
        with path.open("rb") as stream:
            start = stream.read(4)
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


def read_grids(path: Path, file: str) -> list[Grid]:
    """Return the cells of a file; `file` is its name in messages."""
    if read_start(path, file) in (ZIP, OLE):
        return read_workbook(path, file)
    lines, notes = decode(path.read_bytes(), file)
    return read_s2k(lines, file) if is_s2k(lines) else [read_text(lines, file, notes)]
