"""Tables of the checks: limit states, hazard levels, storeys and the extended N2 method."""

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.checks import CHECKS, Check, HazardResult
from n2post.assessment.state import ERROR, OK
from n2post.assessment.zeta import END_OF_THE_CURVE
from n2post.report.tables.table import (
    CASE,
    STATUS,
    VERDICT,
    Column,
    Row,
    Table,
    column_of,
    per_storey,
    table,
    verdict,
)
from n2post.report.tables.targets import DISPLACEMENT, DRIFT

HAZARD, LIMIT_STATE = Column("Hazard"), Column("Limit state")
CHECK, UTILISATION = Column("Check"), Column("Utilisation", 2)


def verdicts(result: Result) -> Table:
    names = [n for n in CHECKS if any(n in case.checks for case in result.cases.values())]
    rows: list[Row] = []
    for case in result.job.cases:
        if done := result.cases.get(case.name):
            words = {name: verdict(check.passes) for name, check in done.checks.items()}
        else:
            words = dict.fromkeys(names, ERROR)
        rows.append({CASE: case.name, **{Column(n, is_verdict=True): words.get(n) for n in names}})
    return table("Verdicts", rows)


def _check_row(case: CaseResult, check: Check) -> Row:
    return {
        CASE: case.name,
        CHECK: check.check,
        Column("Action"): check.action,
        column_of("ag"): check.ag,
        Column("Demand", 4): check.demand,
        Column("Capacity", 4): check.capacity,
        Column("Unit"): check.unit,
        UTILISATION: check.utilisation,
        VERDICT: verdict(check.passes),
    }


def checks(result: Result) -> Table:
    rows = [_check_row(case, c) for case in result.cases.values() for c in case.checks.values()]
    note = "Utilisation is demand over capacity. Displacements are the control floor's."
    return table("Checks", rows, note)


def _gravity(check: Check) -> tuple[int, float]:
    of_verdict = {False: 2, None: 1, True: 0}
    return of_verdict[check.passes], check.utilisation


def governing_checks(result: Result) -> Table:
    """Return each check in its worst case: a failure, else an open one, else the fullest."""
    rows, notes = [], []
    for name in CHECKS:
        cases = [case for case in result.cases.values() if name in case.checks]
        if not cases:
            continue
        worst = max(cases, key=lambda case: _gravity(case.checks[name]))
        fullest = max(cases, key=lambda case: case.checks[name].utilisation)
        governing, highest = worst.checks[name], fullest.checks[name]
        rows.append({CHECK: name, **_check_row(worst, governing)})
        if round(highest.utilisation, 2) > round(governing.utilisation, 2):
            notes.append(
                f"{name} is highest in {fullest.name}: {highest.utilisation:.2f}, "
                f"{verdict(highest.passes)}."
            )
    return table("Each check in its governing case", rows, " ".join(notes))


def limit_states(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            LIMIT_STATE: name,
            Column("Limit [m]", 4): each.u,
            Column("Limit from"): each.source,
            Column("Action"): each.action,
            column_of("ag"): each.ag_demand,
            column_of("dt_torsion"): each.dt_torsion,
            column_of("ag_capacity"): each.ag_capacity,
            Column("Capacity / demand", 2): each.capacity_ratio,
            VERDICT: verdict(each.passes),
        }
        for case in result.cases.values()
        for name, each in case.limit_states.items()
    ]
    note = "ag capacity is the least ag at which δ·dt reaches the limit, or leaves the curve."
    return table("Limit states", rows, note + _scaling_note(result))


def _scaling_note(result: Result) -> str:
    spectra = [result.spectrum, *result.own_spectra.values()]
    if any(each.follows_ag for each in spectra):
        return " It scales the action's spectrum with its shape and S fixed: an approximation."
    return ""


def zetas(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            LIMIT_STATE: name,
            Column("Limit"): each.source if each.source == END_OF_THE_CURVE else None,
            Column("Action"): each.action,
            Column("ag·S demand [g]", 3): each.demand,
            Column("ag·S capacity [g]", 3): each.capacity,
            column_of("zeta_E"): each.zeta_E,
        }
        for case in result.cases.values()
        for name, each in case.zetas.items()
    ]
    note = (
        "ζE is capacity over demand (NTC 2018, 8.3); the job's is the lowest of SD (SLV) and NC "
        "(SLC). The capacity is the least ag·S at which δ·dt reaches the limit."
    )
    return table("ζE", rows, note + _scaling_note(result))


def hinges(result: Result) -> Table:
    rows: list[Row] = [
        {CASE: case.name, **{Column(f"{name} ", 0): count for name, count in counts.items()}}
        for case in result.cases.values()
        if (counts := case.design.state.hinges)
    ]
    return table("Hinge counts at the first step at or past dt", rows)


def _hazard_verdict(case: CaseResult, hazard: HazardResult) -> str | None:
    """A hazard that no check rests on has no verdict, even beyond the curve."""
    state = hazard.action.limit_state
    unchecked = state is None or (hazard.passes is None and state not in case.checks)
    return None if unchecked else verdict(hazard.passes)


def hazards(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            HAZARD: name,
            column_of("ag"): each.action.ag,
            STATUS: each.action.state.status,
            column_of("dt"): each.action.state.u,
            column_of("dt_torsion"): each.action.torsion.u,
            column_of("mu"): each.action.mu,
            column_of("v_at_dt"): each.action.state.v,
            LIMIT_STATE: each.action.limit_state,
            **({column_of("ag_capacity"): each.ag_capacity} if result.own_spectra else {}),
            VERDICT: _hazard_verdict(case, each),
        }
        for case in result.cases.values()
        for name, each in case.hazards.items()
    ]
    return table("Hazard levels", rows)


def hazard_storeys(result: Result) -> Table:
    rows: list[Row] = []
    for case in result.cases.values():
        for name, each in case.hazards.items():
            state = each.action.torsion
            if state.status == OK and len(case.case.curves) > 1:
                columns = {DISPLACEMENT: state.displacements, DRIFT: 100 * state.drifts}
                rows += per_storey(
                    result.job.storeys.names, {CASE: case.name, HAZARD: name}, columns
                )
    note = "At δ·dt. A hazard tied to DL is checked against the drift limit with ν = 1."
    return table("Storeys under each hazard level", rows, note)


def storey_checks(result: Result) -> Table:
    rows: list[Row] = []
    for case in result.cases.values():
        if found := case.storeys:
            damage, names = found.damage, result.job.storeys.names
            columns = {
                DRIFT: 100 * found.drifts,
                Column("ν", 1): damage.nu,
                Column("ν·dr/h [%]", 3): 100 * damage.drifts,
                Column("Limit [%]", 2): damage.limit and 100 * damage.limit,
                VERDICT: [verdict(passes) for passes in damage.by_storey],
                Column("θ", 3): found.theta,
                Column("Second order"): found.theta_verdicts,
                Column("ATC-40 level"): found.atc40_levels,
                Column("Plastic drift [%]", 3): (100 * found.plastic_drifts).round(3),
                Column("Gathers"): ["here" if n == found.critical_storey else "" for n in names],
            }
            rows += per_storey(names, {CASE: case.name}, columns)
    note = (
        "At δ·dt. The limit of 4.4.3.2 is 0.5 % with brittle partitions, 0.75 % with ductile ones "
        "and 1 % with none. θ (4.4.2.2: bounds 0.1, 0.2, 0.3) is for information: a pushover with "
        "P-Δ already holds the effect. So are ATC-40's levels, which are unconfirmed."
    )
    return table("Storey checks", rows, note)


def extended(result: Result) -> Table:
    rows: list[Row] = []
    for case in result.cases.values():
        if not case.extended:
            continue
        for name, point in case.extended.points.items():
            columns = {
                Column("cT", 3): point.c_T,
                Column("cE", 3): case.extended.c_E,
                DISPLACEMENT: point.displacements,
                DRIFT: 100 * point.drifts,
            }
            head = {CASE: case.name, Column("Point"): name}
            rows += per_storey(result.job.storeys.names, head, columns)
    note = "cT corrects displacements in plan; cT·cE corrects drifts. The formulas are unconfirmed."
    return table("Extended N2", rows, note)
