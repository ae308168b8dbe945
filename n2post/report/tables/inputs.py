"""Tables of what went in: settings, building, files, cleaning, and the warnings."""

from collections import defaultdict

from n2post.analysis.result import Result
from n2post.quantities import QUANTITIES
from n2post.report.tables.table import (
    CASE,
    DIRECTION,
    STOREY,
    Column,
    Row,
    Table,
    Value,
    column_of,
    per_storey,
    table,
)

UNIT, VALUE, SOURCE = Column("Unit"), Column("Value"), Column("Source")


def _grouped_warnings(result: Result, *, with_errors: bool = True) -> list[tuple[str, str]]:
    """Return each error and warning once, after the cases that it concerns; the gravest first."""
    cases = defaultdict(list)
    if with_errors:
        for name, message in result.errors.items():
            cases[f"NOT COMPUTED. {message}"].append(name)
    for text in result.warnings:
        cases[text] = []
    for case in result.cases.values():
        for text in case.warnings:
            cases[text].append(case.name)
    grave = [text for text in cases if text.startswith(("NOT COMPUTED", "BEYOND"))]
    others = [text for text in cases if text not in grave]
    grouped = []
    for text in grave + others:
        concerns_all = 1 < len(cases[text]) == len(result.job.cases)
        grouped.append(("All cases" if concerns_all else ", ".join(cases[text]), text))
    return grouped


def warning_lines(result: Result, *, with_errors: bool = True) -> list[str]:
    """Return the warnings as sentences, each led by its cases."""
    grouped = _grouped_warnings(result, with_errors=with_errors)
    return [f"{names}: {text}" if names else text for names, text in grouped]


def warnings(result: Result, *, with_questions: bool = True) -> Table:
    """Open questions are among them, for scripts that know of nothing else."""
    asked = [(", ".join(q.cases), str(q)) for q in result.open_questions if with_questions]
    rows: list[list[Value]] = [
        [names or "Project", text] for names, text in (*asked, *_grouped_warnings(result))
    ]
    return Table("Warnings", [Column("Cases"), Column("Warning")], rows)


def conventions(result: Result) -> Table:
    return table("Conventions", [{Column("Convention"): text} for text in result.conventions])


def settings(result: Result) -> Table:
    columns = Column("Setting"), VALUE, UNIT, SOURCE
    return table(
        "Settings", [dict(zip(columns, x, strict=True)) for x in result.job.shown_settings]
    )


def quantity_row(key: str, value: float, clause: str) -> Row:
    """Return one quantity as a row: label, symbol, value, unit and clause."""
    quantity = QUANTITIES[key]
    return {
        Column("Quantity"): quantity.label,
        Column("Symbol"): quantity.symbol,
        VALUE: float(f"{value:.6g}"),
        UNIT: quantity.unit,
        Column("Clause"): clause or quantity.clause,
    }


def spectrum(result: Result) -> Table:
    elastic = result.spectrum
    clause = "" if result.job.settings.spectrum == "EC8" else elastic.clause
    rows = [quantity_row(key, value, clause) for key, value in elastic.parameters.items()]
    return table(f"Elastic spectrum: {elastic.name}", rows)


def hazard_spectra(result: Result) -> Table:
    rows = [
        {
            Column("Hazard"): name,
            Column("Spectrum"): each.name,
            **{column_of(key): value for key, value in each.parameters.items()},
        }
        for name, each in result.own_spectra.items()
    ]
    note = ""
    if len(rows) < len(result.earthquakes):
        note = "Any other hazard scales the job's spectrum."
    return table("Spectra of the hazards", rows, note)


def building(result: Result) -> Table:
    storeys = result.job.storeys
    columns = {
        Column("Height [m]", 3): storeys.heights,
        Column("Elevation [m]", 3): storeys.elevations,
        Column("Mass [t]", 3): storeys.masses,
        **{Column(f"{name} (given)", 4): values for name, values in storeys.shapes.items()},
    }
    return table("Storeys", per_storey(storeys.names, {}, columns))


def cases(result: Result) -> Table:
    has_infills = any(case.infills_gone_at for case in result.job.cases)
    rows = [
        {
            CASE: case.name,
            DIRECTION: case.direction,
            Column("Pattern"): case.pattern,
            Column("Φ from"): done.shape.source if (done := result.cases.get(case.name)) else None,
            Column("Cut at [m]", 4): case.cut_at,
            Column("Mechanism at [m]", 4): case.mechanism_at,
            Column("First yield [kN]", 1): case.first_yield,
            Column("Design shear [kN]", 1): case.design_shear,
            column_of("torsion_factor"): case.torsion_factor,
            **({Column("Infills gone at [m]", 4): case.infills_gone_at} if has_infills else {}),
        }
        for case in result.job.cases
    ]
    return table("Cases", rows)


def files(result: Result) -> Table:
    columns = Column("File"), Column("SHA-256")
    rows = [dict(zip(columns, each, strict=True)) for each in result.job.checksums.items()]
    return table("Source files", rows)


def curves(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            STOREY: result.job.storeys.names[level],
            SOURCE: curve.source,
            Column("Rows"): f"{curve.rows.min()}-{curve.rows.max()}",
            Column("Read as"): curve.columns,
        }
        for case in result.cases.values()
        for level, curve in sorted(case.case.curves.items())
    ]
    return table("Where each curve comes from", rows)


def cleaning(result: Result) -> Table:
    rows = [
        {CASE: case.name, SOURCE: edit.source, Column("Edit"): edit.text, Column("Rows"): edit.rows}
        for case in result.cases.values()
        for edit in case.cleaned.edits
    ]
    return table("What cleaning did", rows)
