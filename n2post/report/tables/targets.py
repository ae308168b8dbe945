"""Tables of the target displacement: by case, by direction, by procedure, and its sensitivity."""

import math

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.code_q import BY_Q0, UNCONFIRMED
from n2post.assessment.overstrength import overstrength_cap
from n2post.assessment.sensitivity import CONFIDENCE
from n2post.assessment.state import BEYOND, ERROR, OK
from n2post.procedures import procedure_named
from n2post.procedures.annex_b import Fit
from n2post.quantities import QUANTITIES
from n2post.report.tables.inputs import quantity_row
from n2post.report.tables.table import (
    CASE,
    DIRECTION,
    STATUS,
    Column,
    Row,
    Table,
    column_of,
    per_storey,
    table,
)

DISPLACEMENT, DRIFT = Column("u [m]", 4), Column("Drift [%]", 3)
GOVERNING, LOWEST = Column("Governing case"), Column("Lowest αu/α1", 2)
PROCEDURE = Column("Procedure")
ROOT_TOLERANCE = 1e-6
"""A fit is a root if its dt* and dm* differ by no more than this share."""


def _headline(result: Result, case: CaseResult) -> Row:
    return {
        STATUS: case.status,
        column_of("gamma"): case.shape.gamma,
        column_of("m_star"): case.shape.m_star,
        column_of(result.procedure.period_key): case.design.period,
        column_of("dt"): case.dt,
        column_of("mu"): case.mu,
        column_of("v_at_dt"): case.design.state.v,
        column_of("au_a1"): case.strength.au_a1,
    }


def summary(result: Result) -> Table:
    rows = []
    for case in result.job.cases:
        done = result.cases.get(case.name)
        numbers = _headline(result, done) if done else {STATUS: ERROR}
        rows.append({CASE: case.name, DIRECTION: case.direction, **numbers})
    return table(f"Target displacements, by {result.procedure.name}", rows)


def q_note(result: Result) -> str:
    """Return how q is found."""
    rule, settings = result.q_rule, result.job.settings
    if rule is None:
        return ""
    factors = [f"{rule.basic:g}"]
    if rule.multiplied:
        factors.append("αu/α1")
    if rule.kw != 1:
        factors.append(f"{rule.kw:.2f} (kw)")
    if rule.regularity != 1:
        factors.append(f"{rule.regularity:g} (irregular in elevation)")
    formula = f"q = {' · '.join(factors)}"
    if rule.source == BY_Q0:
        return f"{formula}, which holds only where the code's table has the multiplier αu/α1."
    system = f"{settings.material}, {settings.structural_type}, {settings.ductility_class}"
    if (settings.material, settings.structural_type) in UNCONFIRMED:
        system += " (this row of Table 6.2 is unconfirmed)"
    return f"{formula}, and at least {rule.least:g}: the code's for {system}."


def directions_note(result: Result) -> str:
    cap = overstrength_cap(result.job.settings.material)
    notes = [f"αu/α1 is a direction's lowest, and at most {cap}."]
    if any(each.status == BEYOND for each in result.directions.values()):
        notes.append("Its status is that of its worst case, which may not have the largest dt.")
    if count := sum(case.strength.is_estimated for case in result.cases.values()):
        notes.append(f"First yield is estimated from the curve in {count} of the cases.")
    return " ".join([*notes, q_note(result)]).strip()


def directions(result: Result) -> Table:
    rows: list[Row] = [
        {
            DIRECTION: axis,
            GOVERNING: each.governing_case,
            STATUS: each.status,
            column_of("dt"): each.dt,
            LOWEST: each.au_a1_lowest,
            column_of("au_a1"): each.au_a1,
            column_of("q"): each.q,
        }
        for axis, each in result.directions.items()
    ]
    if result.srss_status:
        rows.append(
            {DIRECTION: "SRSS", STATUS: result.srss_status, column_of("dt"): result.dt_srss}
        )
    return table("Directions", rows, directions_note(result))


def fits(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            Column("Fit"): name,
            **{column_of(key): value for key, value in fit._asdict().items()},
        }
        for case in result.cases.values()
        for name, fit in (("initial", case.initial), ("iterative", case.iterative))
    ]
    return table("Both fits of Annex B", rows)


def _fits_on_the_way(case: CaseResult) -> list[tuple[str, Fit[float]]]:
    """Return the fits that lead to the iterative one, each after its label."""
    last = case.iterative
    if not math.isclose(last.d_star, last.dt_star, rel_tol=ROOT_TOLERANCE):
        return [("curve's end", last)]
    trials: list[Fit[float]] = [Fit(*values) for values in zip(*case.trials, strict=True)]
    labels = ["segment start", "segment end", *(f"trial {n}" for n in range(1, len(trials) - 1))]
    return [*zip(labels, trials, strict=True), ("root", last)]


def iterations(result: Result) -> Table:
    rows: list[Row] = []
    for case in result.cases.values():
        rows += [
            {
                CASE: case.name,
                Column("Fit at"): label,
                column_of("d_star"): fit.d_star,
                column_of("Fy_star"): fit.Fy_star,
                column_of("dy_star"): fit.dy_star,
                column_of("T_star"): fit.T_star,
                column_of("Se"): fit.Se,
                column_of("dt_star"): fit.dt_star,
                Column("dt* − dm* [mm]", 4): round(1000 * float(fit.dt_star - fit.d_star), 4),
            }
            for label, fit in _fits_on_the_way(case)
        ]
    note = (
        "The root of dt* = dm* is bracketed on the curve's points, then refined by false "
        "position. With no root, the fit is the one at the curve's end."
    )
    return table("Iteration", rows, note)


def target(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            column_of("dt"): case.dt,
            column_of("dt_torsion"): case.design.torsion.u,
            column_of("v_at_dt"): case.design.state.v,
            column_of("load_factor"): case.design.state.load_factor,
            Column("Next step"): case.design.state.step,
            Column("Its row"): case.design.state.row,
            column_of("u_cut"): case.cleaned.u_cut,
            column_of("v_max"): case.cleaned.v_max,
            Column("Reaches 1.5·dt"): case.reaches_150,
        }
        for case in result.cases.values()
    ]
    return table("At the target", rows)


def storeys(result: Result) -> Table:
    building = result.job.storeys
    rows: list[Row] = []
    for case in result.cases.values():
        phi, state = case.shape.phi, case.design.state
        columns = {
            Column("m [t]", 3): building.masses,
            Column("Φ", 4): phi,
            Column("m·Φ [t]", 2): building.masses * phi,
            Column("m·Φ² [t]", 2): building.masses * phi**2,
            Column("u at dt [m]", 4): state.displacements,
            Column("Drift at dt [%]", 3): 100 * state.drifts,
        }
        rows += per_storey(building.names, {CASE: case.name}, columns)
    return table("Shape, and storeys at the target", rows)


def pattern_shapes(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            column_of("gamma"): case.shape.gamma,
            column_of("dt"): case.dt,
            Column("Pattern's Γ", 4): own.gamma,
            Column("Pattern's dt [m]", 4): own.dt,
            Column("Change of dt [%]", 1): 100 * (own.dt / case.dt - 1),
        }
        for case in result.cases.values()
        if (own := case.pattern_shape)
    ]
    return table("Φ from the curves, beside the load pattern's own (B.1)", rows)


def sensitivity(result: Result) -> Table:
    change = result.job.settings.mass_variation
    rows = []
    for case in result.cases.values():
        found, line = case.sensitivity, case.sensitivity.regression
        lighter, heavier = found.mass_dt
        rows.append(
            {
                CASE: case.name,
                column_of("dt"): case.dt,
                Column(f"dt, mass −{change:g} % [m]", 4): lighter,
                Column(f"dt, mass +{change:g} % [m]", 4): heavier,
                Column("Either beyond the curve"): found.mass_beyond.any(),
                Column("Initial over iterative dt [%]", 1): 100 * case.fit_effect,
                Column("Slope [m/g]", 4): line.slope if line else None,
                Column("Intercept [m]", 4): round(line.intercept, 6) if line else None,
                Column("R²", 4): line.r_squared if line else None,
            }
        )
    note = (
        "The line is dt = intercept + slope·agR, from 50 % to 150 % of agR, through the targets "
        f"that lie on the curve. Its {CONFIDENCE * 100:.0f} % band measures how straight that "
        "relation is, not the earthquake's uncertainty."
    )
    return table("Sensitivity", rows, note)


def sensitivity_grid(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            column_of("u_cut"): cut,
            column_of("agR"): agR,
            column_of("dt"): case.sensitivity.dt[i, j],
            STATUS: BEYOND if case.sensitivity.beyond[i, j] else OK,
        }
        for case in result.cases.values()
        for i, cut in enumerate(case.sensitivity.cuts)
        for j, agR in enumerate(case.sensitivity.agR)
    ]
    return table("dt over agR and the cut", rows)


def procedures(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            PROCEDURE: name,
            STATUS: each.status,
            column_of("dt"): each.dt,
            column_of("v_at_dt"): each.v_at_dt,
            column_of("mu"): each.mu,
            Column("Period [s]", 3): each.period,
        }
        for case in result.cases.values()
        for name, each in case.procedures.items()
    ]
    note = (
        f"{result.job.settings.governing_procedure} governs. Each procedure has its own idealised "
        "curve, so its own μ and period (T*, Tsec, Teff, Te)."
    )
    return table("The procedures compared", rows, note)


def procedure_values(result: Result) -> Table:
    settings = result.job.settings
    rows: list[Row] = []
    for case in result.cases.values():
        solved = {n: x.values for n, x in case.procedures.items() if n != "N2" and x.status == OK}
        if not settings.is_annex_b:
            solved[settings.governing_procedure] = case.design.values
        for name, values in solved.items():
            clause = procedure_named(name, settings).clause
            rows += [
                {CASE: case.name, PROCEDURE: name, **quantity_row(key, value, clause)}
                for key, value in values.items()
                if key in QUANTITIES and math.isfinite(value)
            ]
    return table("Intermediate values of the procedures", rows)


def procedure_trials(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            PROCEDURE: name,
            Column("Trial"): index + 1,
            **{column_of(key): values[index] for key, values in each.trials.items()},
        }
        for case in result.cases.values()
        for name, each in case.procedures.items()
        if each.trials
        for index in range(len(each.trials["dp"]))
    ]
    note = "By hand, the trials stop within 5 %. The result is the exact point that they approach."
    return table("Trials of the procedure", rows, note)
