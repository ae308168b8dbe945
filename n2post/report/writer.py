"""Make the outputs, all in memory, before any is put in place."""

from collections.abc import Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from n2post.analysis.result import Result
from n2post.errors import InputError, suggestion
from n2post.progress import track
from n2post.report.json_file import json_bytes
from n2post.report.results_folder import FIGURES

OUTPUTS = ("json", "xlsx", "pdf", FIGURES)


def chosen_outputs(only: str | Collection[str] | None) -> list[str]:
    """Return the outputs named by a list, or by words with commas; None is all."""
    names = only.split(",") if isinstance(only, str) else OUTPUTS if only is None else only
    chosen = [name.strip().lower() for name in names]
    for name in chosen:
        if name not in OUTPUTS:
            raise InputError(f'"{name}" is no output. {suggestion(name, OUTPUTS)}')
    return chosen


def _typeset(
    pool: ThreadPoolExecutor, result: Result, only: Collection[str], template: Path | None
) -> Iterator[Future[dict[str, bytes]]]:
    from n2post.report.figures import render
    from n2post.report.typeset import pdf_bytes, png_bytes

    figures = render(result)
    if "pdf" in only:
        yield pool.submit(lambda: {"report.pdf": pdf_bytes(result, figures, template)})
    if FIGURES in only:
        names = [f"{FIGURES}/{each.file}.png" for each in figures]
        yield pool.submit(lambda: dict(zip(names, png_bytes(figures), strict=True)))


def rendered(result: Result, only: Collection[str], template: Path | None) -> dict[str, bytes]:
    """Return the files by relative name; the likeliest to be locked come first."""
    files = {}
    with ThreadPoolExecutor() as pool:  # Typst works outside Python, beside the workbook
        drawn = "pdf" in only or FIGURES in only
        running = list(_typeset(pool, result, only, template)) if drawn else []
        if "xlsx" in only:
            from n2post.report.live.workbook import workbook_bytes

            files["results.xlsx"] = workbook_bytes(result)
        for each in track(running, "Typesetting"):
            files |= each.result()
    if "json" in only:
        files["results.json"] = json_bytes(result)
    return files
