"""Make the outputs, all in memory, before any is put in place."""

import os
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from n2post.analysis.result import Result
from n2post.errors import InputError, suggestion
from n2post.progress import track
from n2post.report.json_file import json_bytes
from n2post.report.results_folder import FIGURES

OUTPUTS = ("json", "xlsx", "pdf", FIGURES)
FIGURES_AT_ONCE = 2
"""Typst holds the pixels of its last ten tasks, so small tasks keep the memory low."""
MOST_THREADS = 3

Task = Callable[[], dict[str, bytes]]


def chosen_outputs(only: str | Collection[str] | None) -> list[str]:
    """Return the outputs named by a list, or by words with commas; None is all."""
    if only is None:
        return list(OUTPUTS)
    names = only.split(",") if isinstance(only, str) else only
    chosen = [name.strip().lower() for name in names]
    for name in chosen:
        if name not in OUTPUTS:
            raise InputError(f'"{name}" is no output. {suggestion(name, OUTPUTS)}')
    return chosen


def _typesetting(result: Result, only: Collection[str], template: Path | None) -> Iterator[Task]:
    """Draw the figures, and yield each task for Typst as soon as it has those that it needs."""
    from n2post.report.document import document
    from n2post.report.drawing import house_style
    from n2post.report.figures import Figures
    from n2post.report.typeset import find_fonts, pdf_bytes, png_files

    figures, fonts = Figures(result), find_fonts()
    with house_style():
        wanted = list(figures.wanted.values()) if FIGURES in only else []
        for start in track(range(0, len(wanted), FIGURES_AT_ONCE), "Drawing figures"):
            batch = {
                f"{FIGURES}/{each.file}.png": figures.svg(each.owner, each.name)
                for each in wanted[start : start + FIGURES_AT_ONCE]
            }
            yield partial(png_files, batch, fonts)
        if "pdf" in only:
            content = document(result, figures.svg)
            yield lambda: {"report.pdf": pdf_bytes(content, fonts, template)}


def rendered(result: Result, only: Collection[str], template: Path | None) -> dict[str, bytes]:
    """Return the files by relative name; the likeliest to be locked come first."""
    files = {}
    # Typst works outside Python, so it has the other cores while this one draws and writes.
    other_cores = (os.cpu_count() or 1) - 1
    pool = ThreadPoolExecutor(max(1, min(MOST_THREADS, other_cores)))
    try:
        started = []
        if "pdf" in only or FIGURES in only:
            started = [(task, pool.submit(task)) for task in _typesetting(result, only, template)]
        if "xlsx" in only:
            from n2post.report.live.workbook import workbook_bytes

            files["results.xlsx"] = workbook_bytes(result)
        # Then this core takes the tasks that are not begun, from the far end.
        done = [
            task() if future.cancel() else future.result()
            for task, future in track(started[::-1], "Typesetting")
        ]
    finally:
        pool.shutdown(cancel_futures=True)
    typeset = {name: data for part in reversed(done) for name, data in part.items()}
    if "pdf" in only:
        files["report.pdf"] = typeset.pop("report.pdf")
    files |= typeset
    if "json" in only:
        files["results.json"] = json_bytes(result)
    return files
