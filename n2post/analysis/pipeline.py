"""From a job to its result."""

from collections.abc import Mapping

from n2post.analysis import opinions
from n2post.analysis.batch import solve_batch
from n2post.analysis.cases import case_result
from n2post.analysis.conventions import conventions
from n2post.analysis.prepare import prepare
from n2post.analysis.result import CaseResult, Result
from n2post.analysis.warnings import job_warnings, q_warnings
from n2post.assessment.code_q import BY_TABLE, code_q, q_rule
from n2post.assessment.overstrength import Direction, Member, envelope
from n2post.assessment.state import ERROR
from n2post.capacity.systems import similar_lengths
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.demand import elastic_spectrum
from n2post.demand.spectrum import Spectrum
from n2post.errors import InputError
from n2post.model import Job
from n2post.progress import track


def _solved(
    job: Job, spectrum: Spectrum, hands: Mapping[str, HandPushover], errors: dict[str, str]
) -> list[CaseResult]:
    """Return the results of the sound cases in the job's order, and note the others' errors."""
    ready, solved = [], {}
    for case in track(job.cases, "Cleaning curves"):
        try:
            ready.append(prepare(case, job, hands.get(case.axis)))
        except InputError as error:
            errors[case.name] = str(error)
    for indices in similar_lengths([len(each.track.u) for each in ready]):
        group = [ready[index] for index in indices]
        batch = solve_batch(group, job, spectrum)
        for row, each in enumerate(track(group, "Assessing cases")):
            try:
                solved[each.case.name] = case_result(each, batch, row, job, spectrum)
            except InputError as error:
                errors[each.case.name] = str(error)
    return [solved[case.name] for case in job.cases if case.name in solved]


def _directions(job: Job, cases: list[CaseResult]) -> dict[str, Direction]:
    members = {c.name: Member(c.name, c.status, c.fit.dt, c.strength.au_a1) for c in cases}
    return {
        axis: envelope(
            [members.get(c.name, Member(c.name, ERROR)) for c in job.cases if c.axis == axis],
            job.settings.material,
            q_rule(job.settings, len(job.storeys.names)),
        )
        for axis in sorted({case.axis for case in job.cases})
    }


def _with_dynamics(
    cases: list[CaseResult], job: Job, spectrum: Spectrum, warnings: list[str]
) -> list[CaseResult]:
    cases = opinions.with_harmonic_drive(cases, job)
    if job.records:
        try:
            cases = opinions.with_histories(cases, job, spectrum)
            cases = opinions.with_shear_buildings(cases, job)
        except InputError as error:
            warnings.append(f"A time-history check is left out. {error}")
    return cases


def analyse(job: Job) -> Result:
    """Compute everything that the job has the data for. Raise only if no case is sound."""
    spectrum, hands = elastic_spectrum(job.settings), opinions.hand_pushovers(job)
    errors: dict[str, str] = {}
    cases = _solved(job, spectrum, hands, errors)
    if not cases:
        raise InputError(*dict.fromkeys(errors.values()))
    warnings = [*job.warnings, *job_warnings(job, spectrum)]
    directions, codes, forces = _directions(job, cases), {}, {}
    rule = q_rule(job.settings, len(job.storeys.names))
    for axis, direction in directions.items():
        if rule and rule.source == BY_TABLE:
            codes[axis] = code_q(rule, direction.au_a1)
        on_axis = [case for case in cases if case.case.axis == axis]
        if force := opinions.lateral_force_of(on_axis, job, direction, rule):
            forces[axis] = force
    warnings += q_warnings(job, directions, rule)
    cases = [opinions.with_behaviour(c, forces.get(c.case.axis), job, spectrum.TC) for c in cases]
    cases = [opinions.with_hand_comparison(c, hands.get(c.case.axis), job) for c in cases]
    cases = _with_dynamics(cases, job, spectrum, warnings)
    return Result(
        job=job,
        spectrum=spectrum,
        cases={case.name: case for case in cases},
        errors=errors,
        directions=directions,
        q_rule=rule,
        code_q=codes,
        lateral_force=forces,
        hand_pushover=hands,
        record_spectra=opinions.record_spectra(job),
        warnings=tuple(warnings),
        conventions=tuple(conventions(job, spectrum, cases)),
    )
