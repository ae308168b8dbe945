"""results.json. Its keys are a promise: add to them, but rename or drop none."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from n2post.analysis.result import CaseResult, ProcedureResult, Result
from n2post.assessment.checks import Check, HazardResult, verdict_of
from n2post.assessment.state import ERROR, State
from n2post.assessment.zeta import lowest
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.crosscheck.history import Run
from n2post.demand.spectrum import Spectrum
from n2post.model import Case
from n2post.procedures import N2_FITS
from n2post.report.tables.targets import q_note
from n2post.report.tables.verdict import log_lines
from n2post.version import __version__

FORMAT_VERSION = 1
_NULL_IF_NOT_COMPUTED = (
    "shape",
    "gamma",
    "m_star",
    "u_cut",
    "v_max",
    "initial",
    "iterative",
    "dt",
    "dt_torsion",
    "v_at_dt",
    "reaches_150",
    "v_first_yield",
    "au_a1",
    "storey_displacements",
    "drift_ratios",
)
"""The keys that even a case with an error has."""


def plain(value: Any) -> Any:
    """Return arrays, mappings and named tuples as JSON's own types, with None for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _profiles(state: State) -> dict[str, Any]:
    known = state.v is not None
    return {
        "v_at_dt": state.v,
        "storey_displacements": state.displacements if known else None,
        "drift_ratios": state.drifts if known else None,
    }


def _spectrum(spectrum: Spectrum) -> dict[str, Any]:
    return {"name": spectrum.name, **spectrum.parameters}


def _hazard(hazard: HazardResult, result: Result) -> dict[str, Any]:
    action = hazard.action
    own = result.own_spectra.get(action.name)
    return {
        "status": action.state.status,
        "dt": action.state.u,
        "dt_torsion": action.torsion.u,
        "ag": action.ag,
        "mu": action.mu,
        "limit_state": action.limit_state,
        **_profiles(action.state),
        "passes": hazard.passes,
        "damage_limitation": hazard.damage,
        "ag_capacity": hazard.ag_capacity,
        "spectrum": _spectrum(own) if own else None,
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "check": check.check,
        "action": check.action,
        "ag": check.ag,
        "demand": check.demand,
        "capacity": check.capacity,
        "unit": check.unit,
        "utilisation": check.utilisation,
        "verdict": verdict_of(check.passes),
    }


def _procedure(found: ProcedureResult) -> dict[str, Any]:
    headline = {
        "status": found.status,
        "dt": found.dt,
        "v_at_dt": found.v_at_dt,
        "mu": found.mu,
        "period": found.period,
    }
    return headline if found.dt is None else {**found.values, **headline}


def _record(run: Run) -> dict[str, Any]:
    return {
        "peak": run.peak,
        "scale": run.scale,
        "pga_yield": run.pga_yield,
        "pga_ultimate": run.pga_ultimate,
        "q": run.q,
        "ida_ag": run.ida_ag,
        "ida_peak": run.ida_peak,
    }


def _asked_for(case: CaseResult, result: Result) -> dict[str, Any]:
    found = {
        "pattern_shape": case.pattern_shape,
        "hinges_at_dt": case.design.state.hinges,
        "infilled": case.design.values if result.procedure is N2_FITS["infilled"] else None,
        "limit_states": case.limit_states,
        "zeta_E_by_state": case.zetas,
        "hazards": {name: _hazard(hazard, result) for name, hazard in case.hazards.items()},
        "storey_checks": case.storeys,
        "behaviour_factor": case.behaviour,
        "extended_n2": case.extended,
        "procedures": {name: _procedure(each) for name, each in case.procedures.items()},
        "hand_comparison": case.hand,
        "history": {name: _record(run) for name, run in case.history.items()},
        "history_median": case.history_median,
        "shear_building": case.shear_building,
        "harmonic": case.harmonic,
    }
    return {key: value for key, value in found.items() if value}


def _case(case: CaseResult, result: Result) -> dict[str, Any]:
    state = case.design.state
    asked = [str(each) for each in result.open_questions if case.name in each.cases]
    return {
        "status": case.status,
        "direction": case.case.direction,
        "pattern": case.case.pattern,
        "checks": [_check(check) for check in case.checks.values()],
        "shape": case.shape.phi,
        "shape_source": case.shape.source,
        "gamma": case.shape.gamma,
        "m_star": case.shape.m_star,
        "u_cut": case.cleaned.u_cut,
        "v_max": case.cleaned.v_max,
        "initial": case.initial,
        "iterative": case.iterative,
        "dt": case.dt,
        "mu": case.mu,
        "period": case.design.period,
        "dt_torsion": case.design.torsion.u,
        **_profiles(state),
        "load_factor_at_dt": state.load_factor,
        "step_at_dt": state.step,
        "reaches_150": case.reaches_150,
        **({"zeta_E": lowest([case.zetas])} if case.zetas else {}),
        **case.strength._asdict(),
        "au_a1": case.strength.au_a1,
        "Ve_Vy1": case.strength.Ve_Vy1,
        "Ve_Vd": case.strength.Ve_Vd,
        **_asked_for(case, result),
        "incremental": dict(zip(("dt", "ag"), case.incremental, strict=True)),
        "sensitivity": case.sensitivity,
        "edits": [str(edit) for edit in case.cleaned.edits],
        "warnings": [*asked, *case.warnings],
    }


def _failed(case: Case, message: str) -> dict[str, Any]:
    return {
        "status": ERROR,
        "message": message,
        "direction": case.direction,
        "pattern": case.pattern,
        **dict.fromkeys(_NULL_IF_NOT_COMPUTED),
        "checks": [],
        "edits": [],
        "warnings": case.warnings,
    }


def _hand(hand: HandPushover) -> dict[str, Any]:
    parts = hand._asdict()
    del parts["storeys"], parts["floors"]
    return hand.storeys._asdict() | parts | {"u": hand.floors[:, -1]}


def questions_of(result: Result) -> list[dict[str, Any]]:
    return [plain(each) for each in result.questions if each.is_shown]


def as_dict(result: Result) -> dict[str, Any]:
    """Return what results.json holds."""
    job = result.job
    cases = {}
    for case in job.cases:
        if case.name in result.cases:
            cases[case.name] = _case(result.cases[case.name], result)
        else:
            cases[case.name] = _failed(case, result.errors[case.name])
    optional = {
        "q_note": q_note(result),
        "code_q": result.code_q,
        "lateral_force": result.lateral_force,
        "hand_pushover": {axis: _hand(hand) for axis, hand in result.hand_pushover.items()},
    }
    found: dict[str, Any] = plain(
        {
            "format_version": FORMAT_VERSION,
            "n2post_version": __version__,
            "title": job.settings.title,
            "fit": job.settings.fit,
            "governing_procedure": job.settings.governing_procedure,
            **({"zeta_E": result.zeta_E} if job.settings.has_zeta else {}),
            "verdict": result.verdict,
            "questions": questions_of(result),
            "not_checked": result.not_checked,
            "spectrum": _spectrum(result.spectrum),
            "storeys": job.storeys.names,
            "cases": cases,
            "directions": result.directions,
            "dt_srss": result.dt_srss,
            "srss_status": result.srss_status,
            **{key: value for key, value in optional.items() if value},
            "matches": job.matches,
            "checksums": job.checksums,
            "warnings": [*map(str, result.open_questions), *result.warnings],
            "conventions": result.conventions,
            "log": log_lines(result),
        }
    )
    return found


def json_bytes(result: Result) -> bytes:
    """Return results.json, in ASCII so that any reader's code page does."""
    return (json.dumps(as_dict(result), indent=1, allow_nan=False) + "\n").encode("ascii")
