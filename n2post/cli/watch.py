"""The watch command: run again once the folder's inputs have changed and come to rest."""

import time
import traceback
from collections.abc import Callable
from pathlib import Path

from n2post.cli.console import complain, say, status_of
from n2post.exports.files.discovery import discover
from n2post.exports.records import record_files
from n2post.project.folder import workbook_in
from n2post.resources import REPORT_TEMPLATE

REST_SECONDS = 1.0
LOOK_SECONDS = 2.0

Snapshot = dict[Path, tuple[int, int]]


def snapshot(folder: Path) -> Snapshot:
    """Return the size and time of each input. Results and Excel's lock files are none."""
    try:
        files = [folder / file for file in discover(folder).files] + record_files(folder)
        files += [p for p in (workbook_in(folder), folder / REPORT_TEMPLATE) if p and p.exists()]
        return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in files}
    except OSError:  # a file went while it was being looked at
        return {}


def _at_rest(folder: Path) -> Snapshot:
    before = None
    while (now := snapshot(folder)) != before:
        before = now
        time.sleep(REST_SECONDS)
    return now


def watch(folder: Path, run: Callable[[], int]) -> int:
    """Run now, and after every change, until Ctrl+C."""
    from watchfiles import watch as changes

    # Network drives send no events, so the folder is also looked at every few seconds.
    events = changes(folder, rust_timeout=int(1000 * LOOK_SECONDS), yield_on_timeout=True)
    seen: Snapshot | None = None
    try:
        while True:
            if snapshot(folder) != seen and (now := _at_rest(folder)) != seen:
                seen = now
                try:
                    status_of(run)
                except Exception:  # a fault of ours in one run must not end the watch
                    complain(traceback.format_exc())
                say(f"{time.strftime('%H:%M:%S')} Watching {folder}. Ctrl+C stops.")
            next(events)
    except KeyboardInterrupt:
        return 0
