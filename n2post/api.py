"""The Python API. Only what `n2post/__init__.py` exports is public."""

import html
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import ArrayLike

from n2post import model
from n2post.analysis.pipeline import analyse
from n2post.analysis.result import CaseResult, Result
from n2post.errors import InputError, suggestion
from n2post.project.definition import Changes, Definition, define
from n2post.project.folder import Folder, existing_folder, read_project
from n2post.project.from_arrays import (
    Curve,
    Setting,
    SpectrumTable,
    book_of,
    given_settings,
    raw_curves,
    with_curves,
)
from n2post.project.layout import HAZARD_SPECTRUM
from n2post.project.reader import is_ours
from n2post.project.settings import shown_settings
from n2post.project.workbook_cells import Book, read_book, sheet_of
from n2post.report import writer
from n2post.report.json_file import as_dict, questions_of
from n2post.report.results_folder import put_in_place
from n2post.report.tables import TABLES, all_tables, inputs
from n2post.report.tables.table import CASE
from n2post.report.tables.verdict import verdict_line
from n2post.report.terminal import harmless, summary_text
from n2post.resources import PROJECT, REPORT_TEMPLATE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

PathLike = str | os.PathLike[str]
_SHOWN = (
    "questions",
    "not_checked",
    "summary",
    "directions",
    "checks",
    "zeta_E",
    "warnings",
    "conventions",
)
_WIDE_FIGURE = 8.4, 4.4  # inches, with room for a legend beside the plot


def _check_known(name: str, known: Collection[str], what: str) -> None:
    if name not in known:
        raise InputError(f'There is no {what} "{name}". {suggestion(name, known)}')


def _updated(earlier: Mapping[str, object], later: Mapping[str, object]) -> dict[str, object]:
    """Return both with the later ones last, since the last spelling of a name is the one read."""
    return {key: value for key, value in earlier.items() if key not in later} | dict(later)


class Results:
    """The results of a job. `run` makes them."""

    def __init__(self, result: Result, folder: Path | None) -> None:
        self._result, self._folder = result, folder

    def _case(self, name: str | None) -> CaseResult:
        if name is None:
            return self._result.governing
        if name in self._result.errors:
            raise InputError(self._result.errors[name])
        _check_known(name, self._result.cases, "case")
        return self._result.cases[name]

    @property
    def verdict(self) -> str:
        """The job's verdict: "pass", "fail" or "open"."""
        return self._result.verdict

    @property
    def questions(self) -> list[dict[str, Any]]:
        """The decisive and the confirmed questions, as results.json holds them."""
        return questions_of(self._result)

    @property
    def summary(self) -> "DataFrame":
        """One row for each case: its status, Γ, m*, T*, dt, μ, V(dt) and αu/α1."""
        return self.table("summary").set_index(CASE.header)

    @property
    def table_names(self) -> list[str]:
        """The tables that this job has the data for."""
        return list(all_tables(self._result))

    def table(self, name: str) -> "DataFrame":
        """Return a table by its name; it is empty if the job has no data for it."""
        from pandas import DataFrame

        _check_known(name, TABLES, "table")
        table = TABLES[name](self._result)
        return DataFrame(table.rows, columns=[column.header.strip() for column in table.columns])

    def curve(self, case: str | None = None) -> "DataFrame":
        """Return a case's cleaned and cut curve, with each point's row in the export."""
        from pandas import DataFrame

        cleaned, storeys = self._case(case).cleaned, self._result.job.storeys.names
        cut = cleaned.cut
        floors = {f"u {name} [m]": u for name, u in zip(storeys, cut.floors.T, strict=True)}
        return DataFrame(
            {"u [m]": cut.u, "V [kN]": cut.v, **floors, "Row": cleaned.raw.rows[cut.source]}
        )

    def to_dict(self) -> dict[str, Any]:
        """Return what results.json holds."""
        return as_dict(self._result)

    def plot(self, name: str, case: str | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw a plot of a case, by default the governing one, on `ax` or on a new figure."""
        from n2post.report.plots import PLOTS, style

        found = self._case(case)
        _check_known(name, [n for n, plot in PLOTS.items() if plot.applies(found)], "plot")
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(figsize=_WIDE_FIGURE if name == "ad" else None)[1]
        PLOTS[name].draw(ax, self._result, found)
        if name == "ad":
            style.legend_beside(ax)
        elif ax.get_legend_handles_labels()[1]:
            ax.legend(fontsize="small")
        return ax

    def write(
        self,
        folder: PathLike,
        *,
        only: str | Collection[str] | None = None,
        template: PathLike | None = None,
    ) -> list[Path]:
        """Write the outputs named by `only` (json, xlsx, pdf, figures), by default all."""
        files = self._rendered(Path(folder), writer.chosen_outputs(only), template)
        return put_in_place(files, Path(folder)).files

    def _rendered(
        self, out: Path, only: Collection[str], template: PathLike | None
    ) -> dict[str, bytes]:
        if self._folder:
            for file in self._result.job.checksums:
                if (self._folder / file).resolve().is_relative_to(out.resolve()):
                    raise InputError(f"{out} holds the input {file}. Choose a folder of its own.")
            if template is None and (self._folder / REPORT_TEMPLATE).is_file():
                template = self._folder / REPORT_TEMPLATE
        return writer.rendered(self._result, only, None if template is None else Path(template))

    def __repr__(self) -> str:
        errors = [f"{name}: {message}" for name, message in self._result.errors.items()]
        return harmless("\n".join([summary_text(self._result, "utf-8"), *errors]))

    def _repr_html_(self) -> str:
        from pandas import DataFrame

        parts = [f"<h3>{html.escape(verdict_line(self._result))}</h3>"]
        shown = TABLES | {"warnings": partial(inputs.warnings, with_questions=False)}
        for name in _SHOWN:
            table = shown[name](self._result).compact()
            rows = [
                [c.text(x) for c, x in zip(table.columns, row, strict=True)] for row in table.rows
            ]
            if rows:
                frame = DataFrame(rows, columns=[column.header for column in table.columns])
                parts.append(f"<h4>{html.escape(table.title)}</h4>{frame.to_html(index=False)}")
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


class _Source(NamedTuple):
    book: Book
    complete: Callable[[Definition], model.Job]
    folder: Path | None


class Job:
    """A job that is ready to run. `load` and `from_arrays` make one; a change gives a new one."""

    def __init__(self, source: _Source, changes: Changes) -> None:
        title = source.folder.resolve().name if source.folder else "Pushover"
        definition = define(source.book, changes, title)
        job = source.complete(definition)
        self._job = replace(job, shown_settings=shown_settings(job, definition.typed))
        self._source, self._changes = source, changes

    @property
    def cases(self) -> list[str]:
        """The names of the cases."""
        return [case.name for case in self._job.cases]

    def with_settings(self, **settings: Setting) -> "Job":
        """Return the job with other settings, as in `agR=0.3`; None is the default."""
        merged = _updated(self._changes.settings, settings)
        return Job(self._source, self._changes._replace(settings=merged))

    def with_case(self, case: str, /, **columns: float | str | None) -> "Job":
        """Return the job with other values in a row of Cases, as in `cut_at=0.3`, in m and kN."""
        _check_known(case, self.cases, "case")
        cases = self._changes.cases
        merged = {**cases, case: _updated(cases.get(case, {}), columns)}
        return Job(self._source, self._changes._replace(cases=merged))

    def with_hazards(
        self,
        agR: Mapping[str, float | None],
        limit_states: Mapping[str, str] | None = None,
        *,
        spectra: Mapping[str, Mapping[str, float | str]] | None = None,
    ) -> "Job":
        """Return the job with these hazard levels [g] by name, and their limit states.

        `spectra` has a hazard's own values, as in `{"SLC": {"F0": 2.4, "Tc_star": 0.35}}`.
        """
        states, spectra = limit_states or {}, spectra or {}
        for name in (*states, *spectra):
            _check_known(name, agR, "hazard")
        keys = {name: field.key for field in HAZARD_SPECTRUM for name in (field.name, field.key)}
        for name in (name for values in spectra.values() for name in values):
            _check_known(name, keys, "value of a spectrum")
        own = {name: {keys[k]: x for k, x in spectra.get(name, {}).items()} for name in agR}
        columns = {"Hazard": agR, "agR [g]": agR.values(), "Limit state": map(states.get, agR)}
        for field in HAZARD_SPECTRUM:
            columns[field.header] = [values.get(field.key) for values in own.values()]
        book = {**self._source.book, "Hazards": sheet_of(columns, "with_hazards")}
        return Job(self._source._replace(book=book), self._changes)

    def with_confirmed(self, question: str, note: str = "") -> "Job":
        """Return the job with the assumed reading of a question accepted, by its id."""
        confirmed = {**self._changes.confirmed, question.strip().lower(): note}
        return Job(self._source, self._changes._replace(confirmed=confirmed))

    def run(self) -> Results:
        """Compute the job; write nothing. A bad case among good ones gets the status "error"."""
        return Results(analyse(self._job), self._source.folder)

    def __repr__(self) -> str:
        return f"<n2post.Job with the cases {', '.join(self.cases)}>"


def load(folder: PathLike) -> Job:
    """Read a job's folder: its project.xlsx, exports and records."""
    path = existing_folder(Path(folder))
    workbook = read_project(path)
    book = read_book(workbook, is_ours)
    return Job(_Source(book, Folder(path, {PROJECT: workbook}).complete, path), Changes())


def run(folder: PathLike) -> Results:
    """Read and compute a job's folder, without writing anything."""
    return load(folder).run()


def from_arrays(
    curves: Curve | Sequence[Curve],
    *,
    masses: ArrayLike,
    heights: ArrayLike,
    spectrum_table: SpectrumTable | None = None,
    **settings: Setting,
) -> Job:
    """Make a job from masses [t] and storey heights [m], lowest first, and settings by name.

    `spectrum_table` is periods [s] and accelerations [g], for `spectrum="table"`.
    """
    cases = [curves] if isinstance(curves, Curve) else curves
    book = book_of(cases, masses, heights, spectrum_table)
    raw = [raw_curves(curve, len(book["Storeys"]) - 1) for curve in cases]
    return Job(
        _Source(book, partial(with_curves, raw), None), given_settings(settings, spectrum_table)
    )
