"""Every table of a result, by name. A table that has no rows is left out of every output."""

from collections.abc import Callable

from n2post.analysis.result import Result
from n2post.report.tables import behaviour, checks, crosschecks, inputs, targets, verdict
from n2post.report.tables.table import Table

TABLES: dict[str, Callable[[Result], Table]] = {
    "summary": targets.summary,
    "directions": targets.directions,
    "verdicts": checks.verdicts,
    "checks": checks.checks,
    "governing_checks": checks.governing_checks,
    "questions": verdict.questions,
    "log": verdict.log,
    "not_checked": verdict.not_checked,
    "warnings": inputs.warnings,
    "conventions": inputs.conventions,
    "settings": inputs.settings,
    "spectrum": inputs.spectrum,
    "hazard_spectra": inputs.hazard_spectra,
    "building": inputs.building,
    "cases": inputs.cases,
    "files": inputs.files,
    "curves": inputs.curves,
    "cleaning": inputs.cleaning,
    "fits": targets.fits,
    "iterations": targets.iterations,
    "target": targets.target,
    "storeys": targets.storeys,
    "pattern_shapes": targets.pattern_shapes,
    "overstrength": behaviour.overstrength,
    "limit_states": checks.limit_states,
    "zeta_E": checks.zetas,
    "hinges": checks.hinges,
    "hazards": checks.hazards,
    "hazard_storeys": checks.hazard_storeys,
    "storey_checks": checks.storey_checks,
    "extended_n2": checks.extended,
    "sensitivity": targets.sensitivity,
    "sensitivity_grid": targets.sensitivity_grid,
    "code_q": behaviour.code_q,
    "q_definitions": behaviour.definitions,
    "q_relations": behaviour.relations,
    "procedures": targets.procedures,
    "procedure_values": targets.procedure_values,
    "procedure_trials": targets.procedure_trials,
    "hand_pushover": crosschecks.hand_pushover,
    "hand_storeys": crosschecks.hand_storeys,
    "hand_comparison": crosschecks.hand_comparison,
    "lateral_force": crosschecks.lateral_force,
    "storey_forces": crosschecks.storey_forces,
    "mass_variation": crosschecks.mass_variation,
    "history_median": crosschecks.history_median,
    "history": crosschecks.history,
    "shear_building": crosschecks.shear_building,
    "harmonic": crosschecks.harmonic,
}


def all_tables(result: Result) -> dict[str, Table]:
    """Return the tables that have rows."""
    return {name: table for name, build in TABLES.items() if (table := build(result)).rows}
