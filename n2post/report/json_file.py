"""results.json. Its keys are a promise: add to them, but rename or drop none."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.checks import Check, HazardResult, verdict_of
from n2post.assessment.state import ERROR, State
from n2post.assessment.zeta import lowest
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.demand.spectrum import Spectrum
from n2post.model import Case
from n2post.procedures import N2_FITS
from n2post.report.tables.targets import q_note
from n2post.report.tables.verdict import log_lines
from n2post.version import __version__

FORMAT_VERSION = 1
_ALWAYS = (
    "shape gamma m_star u_cut v_max initial iterative dt dt_torsion v_at_dt reaches_150 "
    "v_first_yield au_a1 storey_displacements drift_ratios"
)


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


def _only(source: object, keys: str) -> dict[str, Any]:
    return {key: getattr(source, key) for key in keys.split()}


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
    action, own = hazard.action, result.own_spectra.get(hazard.action.name)
    return {
        "status": action.state.status,
        "dt": action.state.u,
        "dt_torsion": action.torsion.u,
        **_only(action, "ag mu limit_state"),
        **_profiles(action.state),
        "passes": hazard.passes,
        "damage_limitation": hazard.damage,
        "ag_capacity": hazard.ag_capacity,
        "spectrum": own and _spectrum(own),
    }


def _check(check: Check) -> dict[str, Any]:
    numbers = _only(check, "check action ag demand capacity unit utilisation")
    return numbers | {"verdict": verdict_of(check.passes)}


def _asked_for(case: CaseResult, result: Result) -> dict[str, Any]:
    run_keys = "peak scale pga_yield pga_ultimate q ida_ag ida_peak"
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
        "procedures": {
            name: {**each.values, **_only(each, "status dt v_at_dt mu period")}
            if each.dt is not None
            else _only(each, "status dt v_at_dt mu period")
            for name, each in case.procedures.items()
        },
        "hand_comparison": case.hand,
        "history": {name: _only(run, run_keys) for name, run in case.history.items()},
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
        **_only(case.case, "direction pattern"),
        "checks": [_check(check) for check in case.checks.values()],
        "shape": case.shape.phi,
        "shape_source": case.shape.source,
        **_only(case.shape, "gamma m_star"),
        **_only(case.cleaned, "u_cut v_max"),
        **_only(case, "initial iterative"),
        **_only(case, "dt mu"),
        "period": case.design.period,
        "dt_torsion": case.design.torsion.u,
        **_profiles(state),
        "load_factor_at_dt": state.load_factor,
        "step_at_dt": state.step,
        "reaches_150": case.reaches_150,
        **({"zeta_E": lowest([case.zetas])} if case.zetas else {}),
        **case.strength._asdict(),
        **_only(case.strength, "au_a1 Ve_Vy1 Ve_Vd"),
        **_asked_for(case, result),
        "incremental": dict(zip(("dt", "ag"), case.incremental, strict=True)),
        "sensitivity": case.sensitivity,
        "edits": [str(edit) for edit in case.cleaned.edits],
        "warnings": [*asked, *case.warnings],
    }


def _failed(case: Case, message: str) -> dict[str, Any]:
    head = {"status": ERROR, "message": message, **_only(case, "direction pattern")}
    lists = {"checks": [], "edits": [], "warnings": case.warnings}
    return head | dict.fromkeys(_ALWAYS.split()) | lists


def _hand(hand: HandPushover) -> dict[str, Any]:
    parts = hand._asdict()
    del parts["storeys"], parts["floors"]
    return hand.storeys._asdict() | parts | {"u": hand.floors[:, -1]}


def questions_of(result: Result) -> list[dict[str, Any]]:
    return [plain(each) for each in result.questions if each.is_shown]


def as_dict(result: Result) -> dict[str, Any]:
    """Return what results.json holds."""
    job = result.job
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
            **_only(job.settings, "title fit governing_procedure"),
            **({"zeta_E": result.zeta_E} if job.settings.has_zeta else {}),
            "verdict": result.verdict,
            "questions": questions_of(result),
            "not_checked": result.not_checked,
            "spectrum": _spectrum(result.spectrum),
            "storeys": job.storeys.names,
            "cases": {
                case.name: _case(result.cases[case.name], result)
                if case.name in result.cases
                else _failed(case, result.errors[case.name])
                for case in job.cases
            },
            **_only(result, "directions dt_srss srss_status"),
            **{key: value for key, value in optional.items() if value},
            **_only(job, "matches checksums"),
            "warnings": [*map(str, result.open_questions), *result.warnings],
            "conventions": result.conventions,
            "log": log_lines(result),
        }
    )
    return found


def json_bytes(result: Result) -> bytes:
    """Return results.json, in ASCII so that any reader's code page does."""
    return (json.dumps(as_dict(result), indent=1, allow_nan=False) + "\n").encode("ascii")
