"""Find the files of a job's folder that may be exports."""

import os
from pathlib import Path
from typing import NamedTuple

from n2post.resources import MANIFEST, PROJECT, RECORDS, RESULTS

WORKBOOKS = {".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}
SUFFIXES = {*WORKBOOKS, ".csv", ".tsv", ".txt", ".out", ".dat", ".s2k", ".$2k", ".xml"}


class Discovered(NamedTuple):
    """Relative paths, and a warning for each folder that could not be searched."""

    files: list[str]
    warnings: list[str]


def is_scratch(name: str) -> bool:
    """Return whether a file or folder is hidden, a read-me, or an open program's lock."""
    return name.lower().startswith(("~$", ".", "__", "readme"))


def named(folder: Path, name: str) -> Path:
    """Return a folder's entry in whatever letter case it has, as Windows would find it."""
    entries = sorted(folder.iterdir(), reverse=True)
    return next((path for path in entries if path.name.casefold() == name), folder / name)


def _is_anothers(names: list[str]) -> bool:
    """Return whether a folder's files make it a results folder, another job, or Python's."""
    return not {MANIFEST, "pyvenv.cfg", PROJECT}.isdisjoint(name.casefold() for name in names)


def may_be_export(name: str) -> bool:
    return (
        Path(name).suffix.lower() in SUFFIXES
        and not is_scratch(name)
        and name.casefold() != PROJECT
    )


def is_left_out(inner: Path, names: list[str]) -> bool:
    """Return whether a subfolder with these files is not searched for exports."""
    is_ours = inner.as_posix().casefold() in (RESULTS, RECORDS)
    return bool(inner.parts) and (is_ours or is_scratch(inner.name) or _is_anothers(names))


def discover(root: Path) -> Discovered:
    found = Discovered([], [])

    def warn(error: OSError) -> None:
        found.warnings.append(
            f"The folder {os.path.relpath(error.filename, root)} cannot be read "
            f"({error.strerror}), so no export in it is used."
        )

    for parent, folders, names in os.walk(root, onerror=warn):
        inner = Path(parent).relative_to(root)
        if is_left_out(inner, names):
            folders.clear()
            continue
        folders[:] = [name for name in folders if not is_scratch(name)]
        found.files.extend((inner / name).as_posix() for name in filter(may_be_export, names))
    found.files.sort()
    return found
