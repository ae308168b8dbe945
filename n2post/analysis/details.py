"""What the report adds to a case's checks: trials, sensitivity, other procedures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from n2post.analysis.assess import Assessment, check_periods
from n2post.analysis.prepare import Prepared, as_problem, groups_of
from n2post.analysis.result import Assessed, CaseResult, PatternShape, ProcedureResult
from n2post.analysis.warnings import case_warnings, jump_warnings
from n2post.arrays import Array, Mask, pick
from n2post.assessment.extended import extend
from n2post.assessment.sensitivity import Sensitivity, sensitivities
from n2post.assessment.state import BEYOND, OK, state_at
from n2post.capacity.systems import column
from n2post.demand import elastic_spectrum
from n2post.demand.hazards import reference_agR
from n2post.demand.spectrum import Spectrum
from n2post.errors import InputError
from n2post.model import Job
from n2post.procedures import governing_procedure, n2, procedure_named
from n2post.procedures.annex_b import Fit
from n2post.procedures.crossing import along_curves
from n2post.procedures.interface import Performance, Problem, Procedure

CURVE_POINTS = 200


class _Batch(NamedTuple):
    """Arrays by case, under the job's spectrum."""

    spectrum: Spectrum
    trials: Fit[Array]
    pattern_dt: Array
    incremental: tuple[Array, Array]
    """Displacements [m], and the ag [g] that makes each the target."""
    sensitivities: list[Sensitivity]
    procedures: Mapping[str, tuple[Performance, Mapping[str, Array] | None]]


def _for(procedure: Procedure, problem: Problem) -> Problem:
    return problem._replace(demand=elastic_spectrum(procedure.site(problem.settings)))


def _solve(group: Sequence[Prepared], job: Job, spectrum: Spectrum) -> _Batch:
    settings, design, problem = job.settings, np.ones(1), as_problem(group, job)
    systems, governing = problem.systems, governing_procedure(settings)
    shapes = [each.pattern_shape or each.shape for each in group]
    by_pattern = systems._replace(
        gamma=column([shape.gamma for shape in shapes]),
        m_star=column([shape.m_star for shape in shapes]),
    )
    procedures = {}
    compared = dict.fromkeys(("N2", *settings.procedures, settings.governing_procedure))
    if len(compared) > 1:
        for name in compared:
            method = procedure_named(name, settings)
            trials = method.trials(_for(method, problem)) if method.trials else None
            procedures[name] = method.solve(_for(method, problem), design), trials
    problem = _for(governing, problem)
    return _Batch(
        spectrum=spectrum,
        trials=n2.iterations(systems, spectrum),
        pattern_dt=governing.solve(problem._replace(systems=by_pattern), design).dt,
        incremental=(systems.u, spectrum.ag * along_curves(systems, governing.intensity(problem))),
        sensitivities=sensitivities(problem, governing, reference_agR(settings, spectrum)),
        procedures=procedures,
    )


def _procedure(
    name: str, ready: Prepared, batch: _Batch, *, row: int, job: Job, warnings: list[str]
) -> ProcedureResult:
    performance, trials = batch.procedures[name]

    def ours(values: Array | Mask) -> float:
        return float(np.broadcast_to(values, performance.dt.shape)[row, 0])

    if name not in ("N2", job.settings.governing_procedure):
        warnings.extend(text for text, where in performance.remarks.items() if ours(where))
        for u, rule in performance.limits.values():
            if ours(performance.dt) > ours(u):
                warnings.append(f"{name}: the job's own action does not meet {rule}.")
        if ours(performance.beyond):
            warnings.append(f"{name}: the demand is beyond the curve.")
    values = {key: ours(value) for key, value in performance.values.items()}
    table = None
    if trials:
        was_tried = np.isfinite(trials["dp"][row])
        table = {key: value[row, was_tried] for key, value in trials.items()}
    if ours(performance.beyond):
        return ProcedureResult(
            status=BEYOND, dt=None, v_at_dt=None, mu=None, period=None, values=values, trials=table
        )
    dt = ours(performance.dt)
    shear = state_at(ready.cleaned, job.storeys, dt).v
    mu, period = ours(performance.mu), ours(performance.period)
    return ProcedureResult(
        status=OK,
        dt=dt,
        v_at_dt=shear,
        mu=mu,
        period=period,
        values=values | {"dt": dt},
        trials=table,
    )


def _detailed(
    assessed: Assessed, ready: Prepared, batch: _Batch, *, row: int, job: Job
) -> CaseResult:
    spectrum = batch.spectrum
    case, warnings = ready.case, list(assessed.warnings)
    procedures = {
        name: _procedure(name, ready, batch, row=row, job=job, warnings=warnings)
        for name in batch.procedures
    }
    check_periods([each.period for each in procedures.values() if each.period], spectrum, case.name)
    u, ag = (values[row] for values in batch.incremental)
    # Not np.unique, whose first call imports all of numpy.ma.
    drawn = sorted(set(np.searchsorted(u, np.linspace(0, u[-1], CURVE_POINTS)).tolist()))
    points = [p for p in job.plan_points if p.axis == case.axis and p.case in (None, case.name)]
    modal, pattern = job.modal_storeys.get(case.axis), ready.pattern_shape
    result = CaseResult(
        **vars(assessed),
        trials=pick(batch.trials, row),
        pattern_shape=pattern and PatternShape(pattern.gamma, float(batch.pattern_dt[row, 0])),
        incremental=(u[drawn], ag[drawn]),
        sensitivity=batch.sensitivities[row],
        extended=extend(assessed.design.state, job.storeys, max(case.curves), modal, points),
        procedures=procedures,
    )
    if governing_procedure(job.settings) is n2.ITERATIVE:
        warnings += jump_warnings(u, ag)
    warnings = [*case_warnings(result, job, spectrum), *warnings]
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))


def with_details(
    assessment: Assessment, job: Job, spectrum: Spectrum
) -> tuple[list[CaseResult], dict[str, str]]:
    """Return the cases in full, in the job's order, and the errors of the others."""
    found, errors = {}, dict(assessment.errors)
    for group in groups_of(assessment.prepared):
        batch = _solve(group, job, spectrum)
        for row, ready in enumerate(group):
            name = ready.case.name
            try:
                found[name] = _detailed(assessment.cases[name], ready, batch, row=row, job=job)
            except InputError as error:
                errors[name] = str(error)
    return [found[name] for name in assessment.cases if name in found], errors
