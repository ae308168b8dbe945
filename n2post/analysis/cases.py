"""Read one case's results out of its batch, and assess them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from n2post.analysis.batch import Batch
from n2post.analysis.prepare import Prepared
from n2post.analysis.result import CaseResult, HazardResult, PatternShape, ProcedureResult
from n2post.analysis.warnings import case_warnings, root_warnings
from n2post.arrays import Array, Mask, pick
from n2post.assessment.extended import extend
from n2post.assessment.limits import Action, Verdict, meets, verdict
from n2post.assessment.overstrength import overstrength
from n2post.assessment.state import BEYOND, OK, state_at
from n2post.assessment.storeys import check_storeys, damage_limitation
from n2post.demand.spectrum import Spectrum, covers
from n2post.errors import InputError
from n2post.model import Job
from n2post.procedures.annex_b import Fit

DESIGN_ACTION = "design action"
CURVE_POINTS = 200


def _fit(fits: Fit[Array], row: int) -> Fit[float]:
    return Fit(*(float(values[row, 0]) for values in fits))


def _actions(ready: Prepared, batch: Batch, row: int, job: Job) -> list[Action]:
    fits = batch.solution.governing(job.settings.fit)
    names = [(DESIGN_ACTION, None), *((each.name, each.limit_state) for each in job.hazards)]
    return [
        Action(
            name,
            float(ag),
            limit_state,
            float(mu),
            state_at(ready.cleaned, job.storeys, float(dt)),
            state_at(ready.cleaned, job.storeys, float(dt) * ready.case.torsion_factor),
        )
        for (name, limit_state), ag, mu, dt in zip(
            names, batch.ag, fits.mu[row], fits.dt[row], strict=True
        )
    ]


def _hazard(
    action: Action, ready: Prepared, verdicts: Mapping[str, Verdict], job: Job
) -> HazardResult:
    name, drifts = action.limit_state, action.torsion.drifts
    passes = None if action.state.status == OK else False
    if name and name in verdicts:
        passes = meets(action, ready.limits[name], verdicts[name].ag_capacity)
    elif name:
        ready.warnings.append(
            f'The hazard "{action.name}" is tied to {name}, for which this case has no limit. '
            f'Fill {name} on sheet Cases, or the setting "{name} drift".'
        )
    checked = name == "DL" and not np.isnan(drifts).all()
    damage = damage_limitation(drifts, 1.0, job.settings.partitions) if checked else None
    return HazardResult(action, passes, damage)


def _procedure(name: str, ready: Prepared, batch: Batch, row: int, job: Job) -> ProcedureResult:
    performance, trials = batch.procedures[name]

    def ours(values: Array | Mask) -> float:
        return float(np.broadcast_to(values, performance.dt.shape)[row, 0])

    ready.warnings.extend(text for text, where in performance.remarks.items() if ours(where))
    values = {key: ours(value) for key, value in performance.values.items()}
    table = (
        {key: value[row, np.isfinite(trials["dp"][row])] for key, value in trials.items()}
        if trials
        else None
    )
    if ours(performance.beyond):
        if name != "N2":
            ready.warnings.append(f"{name}: the demand is beyond the curve.")
        return ProcedureResult(BEYOND, None, None, None, None, values, table)
    dt = ours(performance.dt)
    shear = state_at(ready.cleaned, job.storeys, dt).v
    mu, period = ours(performance.mu), ours(performance.period)
    return ProcedureResult(OK, dt, shear, mu, period, values | {"dt": dt}, table)


def _check_periods(periods: list[float], spectrum: Spectrum, name: str) -> None:
    for period in periods:
        if not covers(spectrum, period):
            raise InputError(
                f'project.xlsx, sheet Spectrum: the case "{name}" needs the spectrum at '
                f"{period:.3g} s, which the table does not reach. Add rows up to that period."
            )


def case_result(
    ready: Prepared, batch: Batch, row: int, job: Job, spectrum: Spectrum
) -> CaseResult:
    """Return the results of the case in this row of the batch."""
    case, cleaned, solution = ready.case, ready.cleaned, batch.solution
    initial, iterative = _fit(solution.initial, row), _fit(solution.iterative, row)
    fit = initial if job.settings.fit == "initial" else iterative
    procedures = {name: _procedure(name, ready, batch, row, job) for name in batch.procedures}
    periods = [initial.T_star, *solution.iterative.T_star[row]]
    _check_periods(
        periods + [p.period for p in procedures.values() if p.period], spectrum, case.name
    )
    design, *hazards = _actions(ready, batch, row, job)
    verdicts = {
        name: verdict(name, limit, float(batch.ag_capacity[name][row, 0]), design, hazards)
        for name, limit in ready.limits.items()
    }
    u, ag = ready.track.u, batch.incremental[row, : len(ready.track.u)]
    drawn = np.unique(np.searchsorted(u, np.linspace(0, u[-1], CURVE_POINTS)))
    points = [p for p in job.plan_points if p.axis == case.axis and p.case in (None, case.name)]
    modal, pattern = job.modal_storeys.get(case.axis), ready.pattern_shape
    result = CaseResult(
        case=case,
        cleaned=cleaned,
        shape=ready.shape,
        stiffness=ready.stiffness,
        shear_shares=ready.shear_shares,
        initial=initial,
        iterative=iterative,
        fit=fit,
        trials=pick(batch.trials, row),
        design=design,
        reaches_150=bool(cleaned.whole.u[-1] >= 1.5 * fit.dt),
        strength=overstrength(case, cleaned, fit),
        pattern_shape=pattern and PatternShape(pattern.gamma, float(batch.pattern_dt[row, 0])),
        limit_states=verdicts,
        hazards={each.name: _hazard(each, ready, verdicts, job) for each in hazards},
        incremental=(u[drawn], ag[drawn]),
        storeys=check_storeys(
            design.torsion, cleaned.cut, job.storeys, ready.shear_shares, job.settings
        ),
        sensitivity=batch.sensitivities[row],
        extended=extend(design.state, job.storeys, max(case.curves), modal, points),
        procedures=procedures,
        warnings=(),
    )
    roots = root_warnings(solution, row, [design, *hazards], u, ag, job.settings.fit)
    warnings = [*case_warnings(result, job, spectrum), *roots, *ready.warnings]
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))
