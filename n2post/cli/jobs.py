"""The work of the commands that act on a job's folder. Each returns its exit status."""

import shutil
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path

from n2post import api
from n2post.cli.console import BAD_INPUT, complain, encoding, say, showing_progress
from n2post.errors import InputError, OutputError, suggestion
from n2post.project.draft import draft
from n2post.project.folder import (
    existing_folder,
    refuse_misnamed_workbook,
    results_folder,
    workbook_in,
)
from n2post.project.template import write_project
from n2post.report.results_folder import Written, put_in_place
from n2post.report.terminal import summary_text
from n2post.resources import NOTEBOOK, PROJECT, REPORT_TEMPLATE, RESULTS, SAMPLES, TEMPLATES

SAMPLE_NAMES = ("steel_frame", "concrete_frame", "checked_frame")


def _copy_new(files: dict[Path, Path]) -> None:
    """Copy files, given by their targets, unless that would replace a different one."""
    for target, source in files.items():
        is_same = target.is_file() and target.read_bytes() == source.read_bytes()
        if (target.exists() or target.is_symlink()) and not is_same:
            raise InputError(f"{target} exists already, and is left as it is. Name a new folder.")
    new = [target for target in files if not target.exists()]
    folders = {parent for target in new for parent in target.parents if not parent.exists()}
    try:
        for target in new:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(files[target], target)
    except BaseException as error:
        for path in [*new, *sorted(folders, reverse=True)]:
            with suppress(OSError):
                if path in folders:
                    path.rmdir()
                else:
                    path.unlink()
        if isinstance(error, OSError):
            message = f"{target} cannot be written ({error.strerror}), so nothing was copied."
            raise OutputError(message) from None
        raise


def example(folder: Path, sample: str) -> int:
    name = next((n for n in SAMPLE_NAMES if sample.lower() in (n, n.partition("_")[0])), None)
    if name is None:
        raise InputError(f'There is no sample "{sample}". {suggestion(sample, SAMPLE_NAMES)}')
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a new folder.")
    root = SAMPLES / name
    parts = [path.relative_to(root) for path in root.rglob("*") if path.is_file()]
    files = {folder / p: root / p for p in parts if p.parts[0] not in (RESULTS, "__pycache__")}
    _copy_new(files | {folder / NOTEBOOK: TEMPLATES / NOTEBOOK})
    say(f'Copied the simulated sample {name} to {folder}. Next: n2post run "{folder}"')
    return 0


def template(folder: Path) -> int:
    target = existing_folder(folder) / REPORT_TEMPLATE
    _copy_new({target: TEMPLATES / REPORT_TEMPLATE})
    say(f"Wrote {target}. Edit its title block; the report of this job now uses it.")
    return 0


def init(folder: Path) -> int:
    folder = existing_folder(folder)
    if workbook := workbook_in(folder):
        raise InputError(
            f"{workbook} exists already, and is left as it is. Rename it to get a new one."
        )
    refuse_misnamed_workbook(folder)
    with showing_progress():
        found = draft(folder)
    to_fill = write_project(folder / PROJECT, found)
    say(f"Wrote {folder / PROJECT}.")
    for row in found.sheets["Cases"]:
        if row["Case"]:
            say(f"  Case {row['Case']}: {row['Direction'] or '?'}, {row['Pattern'] or '?'}")
    if storeys := [str(row["Storey"]) for row in found.sheets["Storeys"] if row["Storey"]]:
        say(f"  Storeys, lowest first: {', '.join(storeys)}")
    for note in (*found.notes, *found.guesses):
        say(f"  {note}")
    say("\n".join(["Fill the yellow cells:", *(f"  {cells}" for cells in to_fill)]))
    say(f'Then: n2post run "{folder}"')
    return 0


def run(folder: Path, out: Path | None, only: Collection[str], layout: Path | None) -> int:
    folder = existing_folder(folder)
    if workbook_in(folder) is None:
        say(f"{folder} has no {PROJECT}, so nothing is computed yet.")
        init(folder)
        return BAD_INPUT
    return compute(folder, out, only, layout, put_in_place)


def compute(
    folder: Path,
    out: Path | None,
    only: Collection[str],
    layout: Path | None,
    put: Callable[[Mapping[str, bytes], Path], Written],
) -> int:
    with showing_progress():
        results = api.run(folder)
    result = results._result
    out = out or results_folder(folder, result.job.checksums)
    say(summary_text(result, encoding()))
    for name, message in result.errors.items():
        complain(f'The case "{name}" is not computed. {message}')
    with showing_progress():
        files = results._rendered(out, only, layout)
    written = put(files, out)
    names = dict.fromkeys(path.relative_to(out).parts[0] for path in written.files)
    say(f"Wrote {', '.join(names)} in {out}")
    if written.kept:
        say(f"Changed since n2post wrote it, so kept under a new name: {', '.join(written.kept)}")
    if written.older:
        say(f"Left from an earlier run, so possibly out of date: {', '.join(written.older)}")
    return BAD_INPUT if result.errors else 0
