"""From a job to its result."""

from n2post.analysis import second_opinions
from n2post.analysis.assess import assess, directions_of
from n2post.analysis.conventions import conventions
from n2post.analysis.details import with_details
from n2post.analysis.not_checked import not_checked
from n2post.analysis.prepare import hand_pushover_along
from n2post.analysis.questions import ask
from n2post.analysis.result import CaseResult, Result
from n2post.analysis.warnings import hazard_warnings, q_warnings
from n2post.assessment.code_q import BY_TABLE, code_q, q_rule
from n2post.demand import elastic_spectrum
from n2post.demand.hazards import earthquakes
from n2post.demand.spectrum import Spectrum
from n2post.errors import InputError
from n2post.model import Job


def _with_dynamics(
    cases: list[CaseResult], job: Job, spectrum: Spectrum, warnings: list[str]
) -> list[CaseResult]:
    cases = second_opinions.with_harmonic_drive(cases, job)
    if job.records:
        try:
            cases = second_opinions.with_histories(cases, job, spectrum)
            cases = second_opinions.with_shear_buildings(cases, job)
        except InputError as error:
            warnings.append(f"A time-history check is left out. {error}")
    return cases


def analyse(job: Job) -> Result:
    """Compute everything that the job has the data for. Raise only if no case is sound."""
    spectrum = elastic_spectrum(job.settings)
    hands = {axis: hand_pushover_along(axis, job) for axis in job.frames}
    assessment = assess(job)
    asked = ask(job, assessment.cases)
    cases, errors = with_details(assessment._replace(cases=asked.cases), job, spectrum)
    if not cases:
        raise InputError(*dict.fromkeys(errors.values()))
    warnings = [*job.warnings, *hazard_warnings(job)]
    directions, codes, forces = directions_of(job, {c.name: c for c in cases}), {}, {}
    rule = q_rule(job.settings, len(job.storeys.names))
    for axis, direction in directions.items():
        if rule and rule.source == BY_TABLE:
            codes[axis] = code_q(rule, direction.au_a1)
        on_axis = [case for case in cases if case.case.axis == axis]
        if force := second_opinions.lateral_force_of(on_axis, job, direction, rule):
            forces[axis] = force
    warnings += q_warnings(job, directions, rule)
    cases = [
        second_opinions.with_behaviour(c, forces.get(c.case.axis), job, spectrum.TC) for c in cases
    ]
    cases = [second_opinions.with_hand_comparison(c, hands.get(c.case.axis), job) for c in cases]
    cases = _with_dynamics(cases, job, spectrum, warnings)
    if job.records and job.settings.fit == "infilled":
        warnings.append("The time history's spring keeps its strength: it never loses the infills.")
    return Result(
        job=job,
        spectrum=spectrum,
        earthquakes={each.name: each for each in earthquakes(job.hazards, job.settings)[1:]},
        cases={case.name: case for case in cases},
        errors=errors,
        directions=directions,
        q_rule=rule,
        code_q=codes,
        lateral_force=forces,
        hand_pushover=hands,
        record_spectra=second_opinions.record_spectra(job),
        questions=asked.questions,
        warnings=tuple(warnings),
        conventions=tuple(conventions(job, spectrum, cases)),
        not_checked=tuple(not_checked(job, cases)),
    )
