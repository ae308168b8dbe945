"""The report and the results workbook: writing them as `run` does, and finding them again."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from n2post import api
from n2post.page.workspace import Workspace
from n2post.project.editing.saving import inside
from n2post.project.folder import results_folder
from n2post.report.results_folder import FIGURES, put_in_place
from n2post.report.writer import OUTPUTS
from n2post.resources import PROJECT

OPENED = {
    "report.pdf": "application/pdf",
    "results.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
"""The only files that the page serves from disk, with their types."""
SAME_RUN_SECONDS = 5.0


def _folder(space: Workspace) -> Path:
    return inside(space.path, results_folder(space.path, space.review.listings.files))


def output(space: Workspace, name: str) -> Path | None:
    """Return a written file that may be served."""
    with suppress(OSError):
        if name in OPENED and (path := inside(space.path, _folder(space) / name)).is_file():
            return path
    return None


def is_current(space: Workspace, path: Path) -> bool:
    """Return whether a file comes from the very inputs that the page shows."""
    result, record = space.review.result, path.with_name("results.json")
    if result is None or space.saved is None or space.has_unsaved:
        return False
    inputs = {**result.job.checksums, PROJECT: hashlib.sha256(space.saved).hexdigest()}
    with suppress(OSError, ValueError, KeyError, TypeError):
        # A run with --only leaves some files older than others.
        is_same_run = abs(path.stat().st_mtime - record.stat().st_mtime) < SAME_RUN_SECONDS
        return is_same_run and bool(json.loads(record.read_bytes())["checksums"] == inputs)
    return False


def write(space: Workspace) -> None:
    """Save, then compute the job afresh from the disk."""
    space.save()
    out = _folder(space)
    inside(space.path, out / FIGURES)
    written = put_in_place(api.run(space.path)._rendered(out, OUTPUTS, None), out)
    space.notices.append(f"Wrote the report, the workbook and the figures in {out}.")
    if written.kept:
        space.notices.append(
            f"Changed since n2post wrote it, so kept as: {', '.join(written.kept)}."
        )
