"""Solve all cases under all actions as one matrix, and check each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from n2post.analysis.prepare import Prepared, as_systems, groups_of, prepare
from n2post.analysis.result import Assessed
from n2post.analysis.warnings import root_warnings
from n2post.arrays import Array, floats
from n2post.assessment import checks
from n2post.assessment.checks import HazardResult
from n2post.assessment.code_q import q_rule
from n2post.assessment.limits import Action, Verdict, meets, verdict
from n2post.assessment.overstrength import Direction, Member, envelope, overstrength
from n2post.assessment.state import ERROR, OK, state_at
from n2post.assessment.storeys import check_storeys, damage_limitation
from n2post.capacity.clean import Cleaned
from n2post.capacity.systems import column
from n2post.demand import elastic_spectrum
from n2post.demand.hazards import hazard_ag
from n2post.demand.spectrum import Spectrum, covers
from n2post.errors import InputError
from n2post.model import LIMIT_STATES, Job
from n2post.procedures import n2
from n2post.procedures.annex_b import Fit
from n2post.progress import track

DESIGN_ACTION = "design action"


class Assessment(NamedTuple):
    """The sound cases in the job's order, and the errors of the others."""

    cases: dict[str, Assessed]
    errors: dict[str, str]
    prepared: list[Prepared]


class _Batch(NamedTuple):
    """Arrays by case, then by action: the job's own first, then its hazard levels."""

    ag: Array
    solution: n2.Solution
    ag_capacity: Mapping[str, Array]


def _solve(group: Sequence[Prepared], job: Job, spectrum: Spectrum) -> _Batch:
    settings, systems = job.settings, as_systems(group, job)
    ag = floats([spectrum.ag, *(hazard_ag(each, settings, spectrum) for each in job.hazards)])
    torsion = column([each.case.torsion_factor for each in group])
    capacities = {}
    for name in LIMIT_STATES:
        limits = column([each.limits[name].u if name in each.limits else 0.0 for each in group])
        if any(name in each.limits for each in group):
            # δ·dt leaves the curve before dt does, which is all that the solver would see.
            limits = np.where(torsion > 1, np.minimum(limits, systems.u[:, -1:]), limits)
            scale = n2.capacity_scale(systems, spectrum, settings.fit, limits / torsion)
            capacities[name] = spectrum.ag * scale
    return _Batch(ag, n2.solve(systems, spectrum, ag / spectrum.ag), capacities)


def _fit(fits: Fit[Array], row: int) -> Fit[float]:
    return Fit(*(float(values[row, 0]) for values in fits))


def _actions(ready: Prepared, batch: _Batch, row: int, job: Job) -> Iterator[Action]:
    fits = batch.solution.governing(job.settings.fit)
    names = [(DESIGN_ACTION, None), *((each.name, each.limit_state) for each in job.hazards)]
    for index, (name, limit_state) in enumerate(names):
        dt, factor = float(fits.dt[row, index]), ready.case.torsion_factor
        state = state_at(ready.cleaned, job.storeys, dt)
        torsion = state if factor == 1 else state_at(ready.cleaned, job.storeys, dt * factor)
        ag, mu = float(batch.ag[index]), float(fits.mu[row, index])
        yield Action(name, ag, limit_state, mu, state, torsion)


def _hazard(
    action: Action, ready: Prepared, verdicts: Mapping[str, Verdict], job: Job
) -> HazardResult:
    name, drifts = action.limit_state, action.torsion.drifts
    passes = None if action.torsion.status == OK else False
    if name and name in verdicts:
        passes = meets(action, ready.limits[name], verdicts[name].ag_capacity)
    checked = name == "DL" and not np.isnan(drifts).all()
    damage = damage_limitation(drifts, 1.0, job.settings.partitions) if checked else None
    return HazardResult(action, passes, damage)


def check_periods(periods: Iterable[float], spectrum: Spectrum, name: str) -> None:
    """Raise if a case needs the spectrum where its table does not reach."""
    for period in periods:
        if not covers(spectrum, period):
            raise InputError(
                f'project.xlsx, sheet Spectrum: the case "{name}" needs the spectrum at '
                f"{period:.3g} s, which the table does not reach. Add rows up to that period."
            )


def _assessed(ready: Prepared, batch: _Batch, row: int, job: Job, spectrum: Spectrum) -> Assessed:
    case, cleaned, solution = ready.case, ready.cleaned, batch.solution
    initial, iterative = _fit(solution.initial, row), _fit(solution.iterative, row)
    fit = initial if job.settings.fit == "initial" else iterative
    check_periods([initial.T_star, *solution.iterative.T_star[row]], spectrum, case.name)
    design, *others = _actions(ready, batch, row, job)
    verdicts = {
        name: verdict(name, limit, float(batch.ag_capacity[name][row, 0]), design, others)
        for name, limit in ready.limits.items()
    }
    hazards = {each.name: _hazard(each, ready, verdicts, job) for each in others}
    storeys = check_storeys(
        design.torsion, cleaned.cut, job.storeys, ready.shear_shares, job.settings
    )
    found = [*checks.curve_checks(design, cleaned)]
    if storeys:
        found.append(checks.drift_check(checks.DRIFT, design, storeys.damage))
    found += checks.drift_at_dl(hazards.values())
    found += checks.limit_checks(verdicts, hazards.values(), cleaned.u_cut)
    return Assessed(
        case=case,
        cleaned=cleaned,
        shape=ready.shape,
        stiffness=ready.stiffness,
        shear_shares=ready.shear_shares,
        initial=initial,
        iterative=iterative,
        fit=fit,
        design=design,
        strength=overstrength(case, cleaned, fit, job.settings.material),
        limit_states=verdicts,
        hazards=hazards,
        storeys=storeys,
        checks={check.check: check for check in found},
        warnings=(*root_warnings(solution, row, [design, *others]), *ready.warnings),
    )


def assess(job: Job, cleaned: Mapping[str, Cleaned] | None = None) -> Assessment:
    """Return each case's target and checks. `cleaned` has the curves that are known already."""
    spectrum, prepared, solved, errors = elastic_spectrum(job.settings), [], {}, {}
    for case in track(job.cases, "Cleaning curves"):
        try:
            prepared.append(prepare(case, job, (cleaned or {}).get(case.name)))
        except InputError as error:
            errors[case.name] = str(error)
    for group in groups_of(prepared):
        batch = _solve(group, job, spectrum)
        for row, each in enumerate(track(group, "Assessing cases")):
            try:
                solved[each.case.name] = _assessed(each, batch, row, job, spectrum)
            except InputError as error:
                errors[each.case.name] = str(error)
    cases = {case.name: solved[case.name] for case in job.cases if case.name in solved}
    return Assessment(cases, errors, [each for each in prepared if each.case.name in cases])


def _member(case: Assessed) -> Member:
    return Member(case.name, case.status, case.fit.dt, case.strength.au_a1)


def directions_of(job: Job, cases: Mapping[str, Assessed]) -> dict[str, Direction]:
    """Return the envelope of each axis; a case of the job that is not among `cases` is an error."""
    members: dict[str, list[Member]] = {}
    for case in job.cases:
        found = _member(cases[case.name]) if case.name in cases else Member(case.name, ERROR)
        members.setdefault(case.axis, []).append(found)
    rule = q_rule(job.settings, len(job.storeys.names))
    return {axis: envelope(members[axis], job.settings.material, rule) for axis in sorted(members)}
