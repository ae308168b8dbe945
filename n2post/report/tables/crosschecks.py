"""Tables of the independent checks: hand pushover, lateral force method and time history."""

import numpy as np

from n2post.analysis.result import Result
from n2post.crosscheck.lateral_force import BaseShear
from n2post.report.tables.table import (
    CASE,
    DIRECTION,
    Column,
    Row,
    Table,
    column_of,
    per_storey,
    table,
)
from n2post.report.tables.targets import DRIFT

RECORD, MASS, PERIOD = Column("Record"), Column("Mass [t]", 1), Column("T [s]", 3)
_CRITICAL = Column("Critical storey")


def hand_pushover(result: Result) -> Table:
    rows = [
        {
            DIRECTION: axis,
            Column("Expected mechanism"): hand.mechanism,
            _CRITICAL: hand.critical_storey,
            Column("V at yield [kN]", 1): hand.shears[0],
            Column("Overturning [kNm]", 0): hand.overturning_moment,
            Column("Effective height [m]", 2): hand.effective_height,
            column_of("v_max"): hand.v.max(),
        }
        for axis, hand in result.hand_pushover.items()
    ]
    notes = [f"{axis}: {n}" for axis, hand in result.hand_pushover.items() for n in hand.notes]
    return table("Simplified pushover by hand", rows, " ".join(notes))


def hand_storeys(result: Result) -> Table:
    rows: list[Row] = []
    for axis, hand in result.hand_pushover.items():
        columns = {
            Column("Yields in"): hand.storeys.mechanisms,
            Column("Resistance [kN]", 1): hand.storeys.resistance,
            Column("Yield drift [%]", 3): 100 * hand.storeys.yield_drift,
            Column("Stiffness [kN/m]", 0): hand.storeys.stiffness,
            Column("Shear at yield [kN]", 1): hand.shears,
            Column("u at yield [m]", 4): hand.displacements,
            Column("Sway potential", 2): hand.storeys.sway_potential,
            Column("Sway demand", 2): hand.sway_demand,
        }
        rows += per_storey(result.job.storeys.names, {DIRECTION: axis}, columns)
    note = (
        "By Sullivan, Saborio-Romano, O'Reilly, Welch and Landi, “Simplified Pushover Analysis "
        "of Moment Resisting Frame Structures”, equations 1 to 18."
    )
    return table("Storeys of the simplified pushover", rows, note)


def hand_comparison(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            Column("Strength [%]", 1): 100 * (case.hand.strength - 1),
            Column("Stiffness [%]", 1): 100 * (case.hand.stiffness - 1),
            Column("Critical by hand"): result.hand_pushover[case.case.axis].critical_storey,
            Column("Critical in the export"): case.hand.critical_storey,
        }
        for case in result.cases.values()
        if case.hand
    ]
    note = (
        "Positive where the hand curve is higher. By hand, the critical storey yields first; in "
        "the export, it has the most plastic drift at the cut."
    )
    return table("The hand curve against the imported one", rows, note)


def _base_shear(found: BaseShear) -> Row:
    return {
        MASS: found.mass,
        PERIOD: found.period,
        Column("λ", 2): found.correction,
        Column("Sd·m·λ [kN]", 1): found.unbounded,
        Column("Lower bound [kN]", 1): found.lower_bound,
        Column("Fb [kN]", 1): found.base_shear,
    }


def lateral_force(result: Result) -> Table:
    rows = [
        {
            DIRECTION: axis,
            column_of("q"): each.q,
            **_base_shear(each.design),
            Column("Fb/Vy1", 2): each.utilisation,
            Column("Modified q", 2): each.modified_q,
            Column("Method applies"): each.applicable,
        }
        for axis, each in result.lateral_force.items()
    ]
    notes = [
        f'{axis}: q is from {each.q_source}, T is {each.period_source}, the case is "{each.case}".'
        for axis, each in result.lateral_force.items()
    ]
    notes.append("The modified q is not part of the code.")
    return table("Lateral force method (4.3.3.2)", rows, " ".join(notes))


def storey_forces(result: Result) -> Table:
    rows: list[Row] = []
    for axis, each in result.lateral_force.items():
        columns = {Column("Fi [kN]", 1): each.forces, DRIFT: 100 * each.drifts}
        rows += per_storey(result.job.storeys.names, {DIRECTION: axis}, columns)
    return table("Storey forces", rows, "The drift is q times that of the elastic branch under Fb.")


def mass_variation(result: Result) -> Table:
    rows = [
        {DIRECTION: axis, **_base_shear(found)}
        for axis, each in result.lateral_force.items()
        for found in each.mass_variation
    ]
    return table("Half and double the mass", rows)


def history_median(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            column_of("dt"): case.dt,
            Column("dt, initial fit [m]", 4): case.initial.dt,
            Column("Median peak [m]", 4): case.history_median,
            Column("Median / dt", 2): case.history_median / case.dt,
            Column("Median q", 2): np.median([run.q or np.nan for run in case.history.values()]),
        }
        for case in result.cases.values()
        if case.history_median
    ]
    note = f"The equivalent system of the initial fit, {result.job.settings.hysteresis}."
    return table("Time history beside dt", rows, note)


def history(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            RECORD: name,
            Column("Scale", 3): run.scale,
            Column("Peak [m]", 4): run.peak,
            Column("Past the cut"): run.peak > case.cleaned.u_cut,
            Column("PGA at yield [g]", 3): run.pga_yield,
            Column("PGA at ultimate [g]", 3): run.pga_ultimate,
            column_of("q"): run.q,
        }
        for case in result.cases.values()
        for name, run in case.history.items()
    ]
    note = "Peaks are the control floor's. q = PGA at ultimate / PGA at yield: a research estimate."
    return table("Each record", rows, note)


def shear_building(result: Result) -> Table:
    rows: list[Row] = []
    for case in result.cases.values():
        if runs := case.shear_building:
            given = case.case.axis in result.job.springs
            columns = {
                Column("Springs from"): "sheet Springs" if given else "curves",
                Column("Stiffness [kN/m]", 0): runs.springs.stiffness,
                Column("Yield shear [kN]", 1): runs.springs.yield_shear,
                Column("Median u [m]", 4): np.median(runs.displacements, axis=0),
                Column("Largest u [m]", 4): runs.displacements.max(axis=0),
                Column("Median drift [%]", 3): 100 * np.median(runs.drifts, axis=0),
                Column("Largest drift [%]", 3): 100 * runs.drifts.max(axis=0),
            }
            rows += per_storey(result.job.storeys.names, {CASE: case.name}, columns)
    return table("Shear building: peaks over the records", rows)


def harmonic(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            MASS: each.mass,
            PERIOD: each.period,
            Column("Amplification", 2): each.amplification,
            Column("Effective damping [%]", 1): each.effective_damping,
            Column("Driven at T*", 2): each.detuned,
        }
        for case in result.cases.values()
        for each in case.harmonic
    ]
    note = (
        "Half the range of the response over the drive's amplitude, with each mass at its own "
        "resonance; in the last column the drive keeps the period of the job's mass."
    )
    return table("Harmonic base drive", rows, note)
