"""The watch command: run again once the folder's inputs have changed and come to rest."""

import time
import traceback
from collections.abc import Collection, Mapping
from functools import partial
from pathlib import Path

from n2post.cli import jobs
from n2post.cli.console import complain, say, status_of
from n2post.errors import OutputError
from n2post.project.folder import Snapshot, existing_folder, snapshot
from n2post.report.results_folder import Written, put_in_place

LOOK_SECONDS = 1.0
"""The folder is looked at, not listened to: network drives send no events."""


def _at_rest(folder: Path) -> Snapshot:
    before = None
    while (now := snapshot(folder)) != before:
        before = now
        time.sleep(LOOK_SECONDS)
    return now


def _put_when_free(folder: Path, seen: Snapshot, files: Mapping[str, bytes], out: Path) -> Written:
    """Try until a locked output is free, or the inputs have changed."""
    told = False
    while True:
        try:
            return put_in_place(files, out)
        except OutputError as error:
            if snapshot(folder) != seen:
                raise
            if not told:
                complain(str(error))
                say(f"Watching {folder}, and trying again by itself. Ctrl+C stops.")
            told = True
        time.sleep(2 * LOOK_SECONDS)


def watch(folder: Path, out: Path | None, only: Collection[str], layout: Path | None) -> int:
    """Run now, and after every change, until Ctrl+C."""
    folder = existing_folder(folder)
    seen: Snapshot | None = None
    try:
        while True:
            if snapshot(folder) != seen and (now := _at_rest(folder)) != seen:
                seen = now
                put = partial(_put_when_free, folder, now)
                try:
                    status_of(partial(jobs.compute, folder, out, only, layout, put))
                except Exception:  # a fault of ours in one run must not end the watch
                    complain(traceback.format_exc())
                say(f"{time.strftime('%H:%M:%S')} Watching {folder}. Ctrl+C stops.")
            time.sleep(LOOK_SECONDS)
    except KeyboardInterrupt:
        return 0
