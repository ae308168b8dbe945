"""Save the workbook and the dropped files: all or nothing, and never over what is not ours."""

import os
import secrets
import shutil
import stat
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from n2post.errors import OutputError
from n2post.project.editing.package import Package
from n2post.project.folder import read_project, workbook_in
from n2post.resources import PROJECT

BACKUPS = "backups"
CHANGED = (
    f"{PROJECT} has changed on disk since the page read it, so it is not saved over. Download a "
    "copy with your changes, or discard them and go on with the file on disk."
)


def on_disk(folder: Path) -> bytes | None:
    return read_project(folder) if workbook_in(folder) else None


def inside(folder: Path, path: Path) -> Path:
    """Return a path, unless a link leads it out of the job's folder."""
    if not path.resolve().is_relative_to(folder.resolve()):
        raise OutputError(
            f"{path} leads out of the job's folder, and the page keeps within that. Replace the "
            "link with a real file or folder."
        )
    return path


def _refuse_in_use(workbook: Path) -> None:
    """The lock files also tell of a colleague who has it open on a shared drive."""
    for name in (f"~${workbook.name}", f".~lock.{workbook.name}#"):
        if workbook.with_name(name).exists():
            raise OutputError(
                f"{PROJECT} is open in Excel or LibreOffice, so it is not saved over. Close it "
                f'there, and save again. If it is closed, delete the hidden file "{name}".'
            )
    if not workbook.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise OutputError(f"{PROJECT} is read-only, so it is not saved over. Allow writing to it.")
    workbook.open("r+b").close()  # Windows refuses this while another program holds it


def _backup_path(folder: Path) -> Path:
    """A folder that holds a project.xlsx is not searched for exports."""
    stamp = time.strftime("%Y-%m-%d %H.%M.%S")
    path = folder / BACKUPS / stamp
    number = 1
    while path.exists():
        number += 1
        path = folder / BACKUPS / f"{stamp} ({number})"
    return path / PROJECT


def _write_new(path: Path, data: bytes, made: list[Path]) -> None:
    """Write a file that must not exist yet, and note it and each folder made for it."""
    for parent in reversed([each for each in path.parents if not each.exists()]):
        parent.mkdir()
        made.append(parent)
    with path.open("xb") as stream:
        made.append(path)
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def _replace(folder: Path, data: bytes, before: bytes | None, made: list[Path]) -> Path | None:
    target = inside(folder, workbook_in(folder) or folder / PROJECT)
    backup = None
    new = folder / f".{PROJECT}.{secrets.token_hex(4)}.saving"
    _write_new(new, data, made)
    if before is not None:
        if Package.unpacked(before).is_signed:
            raise OutputError(
                f"{PROJECT} is digitally signed, and saving over it would void the signature. "
                "Download a copy with your changes, or remove the signature in Excel."
            )
        _refuse_in_use(target)
        backup = inside(folder, _backup_path(folder))
        _write_new(backup, before, made)
        with suppress(OSError):  # some shared drives have no modes
            shutil.copymode(target, new)
    if on_disk(folder) != before:
        raise OutputError(CHANGED)
    new.replace(target.resolve())
    return backup


def save(
    folder: Path, workbook: bytes | None, before: bytes | None, dropped: Mapping[str, bytes]
) -> Path | None:
    """Write the dropped files, and any workbook in place of `before`. Return the backup."""
    made: list[Path] = []
    try:
        if on_disk(folder) != before:
            raise OutputError(CHANGED)
        for file, data in dropped.items():
            _write_new(inside(folder, folder / file), data, made)
        return _replace(folder, workbook, before, made) if workbook else None
    except BaseException as error:
        for path in reversed(made):
            with suppress(OSError):
                if path.is_dir():
                    path.rmdir()
                else:
                    path.unlink()
        if isinstance(error, FileExistsError):
            raise OutputError(
                f"{error.filename} has appeared since you dropped a file of that name, so nothing "
                "is saved. Rename it, or undo the drop."
            ) from None
        if isinstance(error, OSError) and not isinstance(error, OutputError):
            raise OutputError(
                f"{error.filename2 or error.filename or folder} cannot be written "
                f"({error.strerror}), so nothing is saved. If it is open in Excel, close it and "
                "save again."
            ) from None
        raise
