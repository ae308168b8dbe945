"""Put files into a results folder: together or not at all, and never over a user's own."""

import hashlib
import json
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from n2post.errors import InputError, OutputError, listed
from n2post.resources import MANIFEST

FIGURES = "figures"
STAGING = ".n2post-staging"
ABANDONED_SECONDS = 10.0
"""A run that is writing changes its staging folder far more often than this."""


class Written(NamedTuple):
    """The files of this run, the earlier ones that it left, and its copies of edited ones."""

    files: list[Path]
    older: list[str]
    kept: list[str]


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _ours(folder: Path) -> dict[str, str | None]:
    """Return what earlier runs wrote, ignoring any entry that points elsewhere."""
    try:
        found = json.loads((folder / MANIFEST).read_bytes())
        checksums = found if isinstance(found, dict) else dict.fromkeys(map(str, found))
    except (OSError, ValueError, TypeError):
        return {}
    return {
        name: checksum
        for name, checksum in checksums.items()
        if PurePosixPath(name).parent.as_posix() in (".", FIGURES)
        and not set(name) & set("\\:\0")
        and (folder / name).is_file()
    }


def _as_now_named(
    before: Mapping[str, str | None], files: Mapping[str, bytes], folder: Path
) -> dict[str, str | None]:
    """Where case is ignored, a case renamed from x to X still has the same file."""
    new_names = {name.casefold(): name for name in files if (folder / name).exists()}
    renamed = {}
    for name, checksum in before.items():
        new = new_names.get(name.casefold(), name)
        renamed[new if (folder / new).samefile(folder / name) else name] = checksum
    return renamed


def _is_edited(path: Path, checksum: str | None) -> bool:
    """A manifest that only lists names cannot tell."""
    return checksum is not None and _checksum(path.read_bytes()) != checksum


def _is_figure(name: str) -> bool:
    return name.startswith(f"{FIGURES}/")


def _free_name(folder: Path, name: str) -> str:
    path = PurePosixPath(name)
    names = (path.with_stem(f"{path.stem} (edited {number})").as_posix() for number in count(1))
    return next(each for each in names if not (folder / each).exists())


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """Only one run can make this folder, so another waits; one that was killed is not awaited."""
    staging = folder / STAGING
    seen, since = None, time.monotonic()
    while True:
        with suppress(FileExistsError):
            staging.mkdir()
            break
        with suppress(FileNotFoundError):
            if (changed := staging.lstat().st_mtime_ns) != seen:
                seen, since = changed, time.monotonic()
            elif time.monotonic() - since > ABANDONED_SECONDS:
                shutil.rmtree(staging)
        time.sleep(0.05)
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _swap(files: Mapping[str, bytes], folder: Path, staging: Path) -> None:
    for index, (name, data) in enumerate(files.items()):
        (staging / f"{index}.new").write_bytes(data)
        if (folder / name).exists():
            shutil.copy2(folder / name, staging / f"{index}.old")
        (folder / name).parent.mkdir(exist_ok=True)
    try:
        for index, name in enumerate(files):
            (staging / f"{index}.new").replace(folder / name)
    except BaseException:
        for index, name in enumerate(files):
            if not (staging / f"{index}.new").exists():
                old = staging / f"{index}.old"
                if old.exists():
                    old.replace(folder / name)
                else:
                    (folder / name).unlink()
        raise


def _replace(files: Mapping[str, bytes], folder: Path, staging: Path) -> Written:
    before = _as_now_named(_ours(folder), files, folder)
    paths = [folder / name for name in files if name not in before]
    if foreign := [str(path) for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(
            f"n2post has no record of writing {listed(foreign)}, so nothing was replaced. Move "
            f"{'it' if len(foreign) == 1 else 'them'} away, or choose another folder with --out."
        )
    stale = []
    if any(map(_is_figure, files)):
        stale = [name for name in before if _is_figure(name) and name not in files]
    older = {name: before[name] for name in before if name not in files and name not in stale}
    edited = [n for n in before if n not in older and _is_edited(folder / n, before[n])]
    kept = {_free_name(folder, name): (folder / name).read_bytes() for name in edited}
    manifest = older | {name: _checksum(data) for name, data in files.items()}
    # The manifest goes first, so that a killed run leaves no file that looks like a user's.
    first = {MANIFEST: json.dumps(manifest, indent=1, sort_keys=True).encode()}
    _swap({**first, **kept, **files}, folder, staging)
    for name in stale:
        with suppress(OSError):
            (folder / name).unlink()
    outputs = sorted({name.partition("/")[0] for name in older})
    return Written([folder / name for name in files], outputs, list(kept))


def put_in_place(files: Mapping[str, bytes], folder: Path) -> Written:
    """Write files, given by their relative names, and remove the figures that no longer belong."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _staging(folder) as staging:
            return _replace(files, folder, staging)
    except OSError as error:
        raise OutputError(
            f"{error.filename2 or error.filename or folder} cannot be written ({error.strerror}). "
            "If it is open in Excel or a viewer, close it and run again; or choose another folder "
            "with --out. The earlier results are unchanged."
        ) from None
