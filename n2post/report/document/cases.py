"""A case's two pages: its checks, curve and AD diagram; then the formulas with their numbers."""

from collections.abc import Iterator
from typing import NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.demand import elastic_spectrum
from n2post.model import Settings
from n2post.procedures import n2
from n2post.procedures.annex_b import Fit
from n2post.procedures.interface import Procedure, Step, Values
from n2post.report.document import blocks
from n2post.report.document.blocks import Block, lines_of
from n2post.report.document.content import Content
from n2post.report.tables.table import Table
from n2post.report.worked_steps import spectrum_step

FURTHER_TABLES = "Further tables of the cases"
LINES_FOR_WARNINGS = 7
ROWS_FOR_TABLES, ROWS_OF_A_TITLE = 25, 4
"""What the second page holds beside the formulas, and what a table takes beside its own rows."""
ROWS_OF_A_FORMULA, ROWS_OF_ANNEX_B = 1.7, 18
"""Another procedure's steps take what they need beyond those of Annex B from the tables."""

_SYSTEM: list[Step] = [
    ("m_star", "sum m_i Phi_i"),
    ("m_phi2", ""),
    ("gamma", "{m_star} / ({m_phi2})"),
]
_TORSION: Step = ("dt_torsion", "{torsion_factor} dot {dt}")
_OVERSTRENGTH: Step = ("au_a1", "{v_u} / {v_first_yield}")
_ELASTIC_SHEAR: Step = ("Ve", "{u_cut} dot {Fy_star} / {dy_star}")
_IN_THE_CHECKS = ("Action", "δ·dt [m]", "Verdict")
_ONLY_IN_FULL = ("ν", "Limit [%]", "Drift [%]", "ATC-40 level", "Plastic drift [%]", "Gathers")


def _values(case: CaseResult) -> dict[str, float]:
    shape, strength = case.shape, case.strength
    values = {
        "m_star": shape.m_star,
        "m_phi2": shape.m_star / shape.gamma,
        "gamma": shape.gamma,
        "dt": case.dt,
        "Fy_star": case.fit.Fy_star,
        "dy_star": case.fit.dy_star,
        "u_cut": case.cleaned.u_cut,
        "torsion_factor": case.case.torsion_factor,
        "dt_torsion": case.design.torsion.u,
        "v_u": strength.v_u,
        "v_first_yield": strength.v_first_yield,
        "au_a1": strength.au_a1,
        "Ve": strength.Ve,
    }
    return {key: value for key, value in values.items() if value is not None}


def steps_to_dt(result: Result, procedure: Procedure, values: Values) -> Block:
    """Return a procedure's steps, with the spectrum's own among them."""
    spectrum = elastic_spectrum(procedure.site(result.job.settings))
    values = {**spectrum.parameters, **values}
    on_spectrum = spectrum_step(values, procedure.period_key)
    steps = [on_spectrum if step[0] == "Se" else step for step in procedure.steps(values)]
    return blocks.steps(steps, values, procedure.clause)


def fit_steps(result: Result, case: CaseResult, fit: Fit[float]) -> Block:
    """Return the steps from a fit of Annex B to its dt."""
    return steps_to_dt(result, n2.ITERATIVE, _values(case) | fit._asdict())


def further_steps(case: CaseResult) -> Block:
    return blocks.steps([_TORSION, _ELASTIC_SHEAR], _values(case))


def _all_steps(result: Result, case: CaseResult) -> Block:
    last = [_OVERSTRENGTH] if case.case.torsion_factor == 1 else [_TORSION, _OVERSTRENGTH]
    system = blocks.steps(_SYSTEM, _values(case))
    strength = blocks.steps(last, _values(case))
    to_dt = steps_to_dt(result, result.procedure, case.design.values)
    return to_dt | {"rows": system["rows"] + to_dt["rows"] + strength["rows"]}


def _storeys(content: Content, case: CaseResult) -> Table:
    """Return the shape and the storeys' checks side by side."""
    shape = content.table("storeys", case.name)
    shape = shape._replace(title=f"Storeys, with Φ from: {case.shape.source}")
    if case.storeys is None:
        return shape
    checks = content.table("storey_checks", case.name).without("Storey", *_ONLY_IN_FULL)
    note = (
        f"ν·dr/h (4.4.3.2, with ν = {case.storeys.damage.nu:g}) and θ (4.4.2.2) are at δ·dt. θ is "
        "for information: a pushover with P-Δ already holds the effect."
    )
    rows = [left + right for left, right in zip(shape.rows, checks.rows, strict=True)]
    return Table(shape.title, shape.columns + checks.columns, rows, note)


class CaseTables(NamedTuple):
    """The case's pages have room for the first two kinds."""

    of_checks: list[Block]
    of_storeys: list[Block]
    too_long: list[Block]


def case_tables(content: Content, case: CaseResult) -> CaseTables:
    limits = content.table("limit_states", case.name).without(*_IN_THE_CHECKS)
    steps = content.result.procedure.steps(case.design.values)
    height = sum(ROWS_OF_A_FORMULA if formula else 1 for _, formula in steps)
    room = ROWS_FOR_TABLES - max(0, height - ROWS_OF_ANNEX_B)
    found = CaseTables(of_checks=[], of_storeys=[], too_long=[])
    for table, place in (
        (limits, found.of_checks),
        (content.table("hazards", case.name), found.of_checks),
        (_storeys(content, case), found.of_storeys),
    ):
        if table.rows and len(table.rows) + ROWS_OF_A_TITLE <= room:
            place.append(blocks.table(table))
            room -= len(table.rows) + ROWS_OF_A_TITLE
        elif table.rows:
            found.too_long.append(blocks.table(table))
    return found


def _warnings(case: CaseResult) -> Iterator[Block]:
    shown = list(case.warnings)
    while lines_of(shown) > LINES_FOR_WARNINGS:
        shown.pop()
    if len(shown) < len(case.warnings):
        count = f"{len(shown)} of {len(case.warnings)}"
        yield blocks.items(shown, f"Warnings: {count} here, and all at the front")
    elif shown:
        yield blocks.items(shown, "Warnings")


def _remarks(case: CaseResult, settings: Settings) -> str:
    state = case.design.state
    sentences = []
    if state.v is not None:
        sentences.append(f"V(dt) = {state.v:.1f} kN; the export reaches dt at row {state.row}.")
    where = "the peak" if case.case.mechanism_at is None else f"at {case.case.mechanism_at:g} m"
    if case.strength.is_estimated:
        sentences.append(f"Vu is {where}, and Vy1 is estimated from the curve.")
    elif source := case.strength.first_yield_source:
        origin = "given" if source == "given" else f"from the {source}"
        sentences.append(f"Vu is {where}, and Vy1 is {origin}.")
    if settings.is_annex_b:
        name, dt = f"The {settings.other_fit} fit", getattr(case, settings.other_fit).dt
    else:
        name, dt = "Annex B's iterative fit", case.iterative.dt
    sentences.append(f"{name} gives dt = {dt:.4f} m ({dt / case.dt - 1:+z.1%}).")
    return " ".join(sentences)


def case_pages(content: Content, case: CaseResult, tables: CaseTables) -> Iterator[Block]:
    result, name = content.result, case.name
    yield blocks.heading(f"Case {name}", new_page=True)
    yield from _warnings(case)
    title = f"Checks of the push along {case.case.direction}, with the {case.case.pattern} pattern"
    yield blocks.table(content.table("checks", name)._replace(title=title))
    yield from content.figures("capacity", "ad", case=name)
    yield from tables.of_checks
    yield blocks.heading(f"From the curve to dt, by {result.procedure.name}", level=2)
    yield from (table | {"with_next": True} for table in tables.of_storeys)
    yield _all_steps(result, case) | {"with_next": True}
    remarks = [_remarks(case, result.job.settings)]
    if tables.too_long:
        remarks.append(f"The section “{FURTHER_TABLES}” has this case's longer tables.")
    yield blocks.items(remarks)
