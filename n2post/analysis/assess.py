"""Check each case against what the governing procedure asks of it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from n2post.analysis.prepare import Prepared, groups_of, prepare
from n2post.analysis.result import Assessed
from n2post.analysis.solved import Solved, solve
from n2post.analysis.warnings import solver_warnings
from n2post.arrays import Array
from n2post.assessment import checks
from n2post.assessment.checks import HazardResult
from n2post.assessment.code_q import q_rule
from n2post.assessment.limits import Action, Limit, Verdict, verdict, worst
from n2post.assessment.overstrength import Direction, Member, envelope, overstrength
from n2post.assessment.state import ERROR, OK, state_at
from n2post.assessment.storeys import check_storeys, damage_limitation
from n2post.assessment.zeta import END_OF_THE_CURVE, Zeta, zeta
from n2post.capacity.clean import Cleaned
from n2post.demand.spectrum import Spectrum, covers
from n2post.errors import InputError
from n2post.model import LIMIT_STATES, Job
from n2post.procedures import governing_procedure
from n2post.procedures.annex_b import Fit
from n2post.progress import track


class Assessment(NamedTuple):
    """The sound cases in the job's order, and the errors of the others."""

    cases: dict[str, Assessed]
    errors: dict[str, str]
    prepared: list[Prepared]


def _fit(fits: Fit[Array], row: int) -> Fit[float]:
    return Fit(*(float(values[row, 0]) for values in fits))


def _actions(ready: Prepared, solved: Solved, row: int, job: Job) -> Iterator[Action]:
    found, factor = solved.performance, ready.case.torsion_factor
    for index, earthquake in enumerate(solved.earthquakes):
        dt = float(found.dt[row, index])
        state = state_at(ready.cleaned, job.storeys, dt)
        yield Action(
            name=earthquake.name,
            ag=earthquake.ag,
            limit_state=earthquake.limit_state,
            mu=float(found.mu[row, index]),
            state=state,
            torsion=state if factor == 1 else state_at(ready.cleaned, job.storeys, dt * factor),
            period=float(found.period[row, index]),
            values={key: float(x[row, index]) for key, x in found.values.items()} | {"dt": dt},
        )


def _tied(name: str, actions: Sequence[Action]) -> list[int]:
    """Return which actions a limit state is checked under: its hazards, else the job's own."""
    return [index for index, each in enumerate(actions) if each.limit_state == name] or [0]


def _verdicts(
    name: str, ready: Prepared, solved: Solved, row: int, actions: Sequence[Action]
) -> dict[int, Verdict]:
    """Return a limit state's verdict under each of its actions; none if it has no limit."""
    return {
        index: verdict(limit, float(solved.ag_capacity[name][row, index]), actions[index])
        for index in _tied(name, actions)
        if (limit := solved.limit(name, ready, row, index))
    }


def _zetas(
    ready: Prepared, solved: Solved, row: int, actions: Sequence[Action]
) -> Iterator[tuple[str, Zeta]]:
    """Where SD, or a state that has a hazard, lacks a limit, the end of the curve stands in."""
    end = Limit(ready.cleaned.u_cut, END_OF_THE_CURVE)
    for name in LIMIT_STATES:
        found = []
        for index in _tied(name, actions):
            limit = solved.limit(name, ready, row, index)
            if limit or name == "SD" or (name == "NC" and index):
                capacity = float(solved.ag_capacity[name][row, index])
                S = solved.earthquakes[index].spectrum.parameters.get("S", 1.0)
                found.append(zeta(verdict(limit or end, capacity, actions[index]), S))
        if found:
            yield name, min(found, key=lambda each: each.zeta_E)


def _hazard(action: Action, own: Verdict | None, job: Job) -> HazardResult:
    drifts = action.torsion.drifts
    checked = action.limit_state == "DL" and not np.isnan(drifts).all()
    damage = damage_limitation(drifts, 1.0, job.settings.partitions) if checked else None
    if own:
        return HazardResult(action, own.passes, damage, own)
    return HazardResult(action, None if action.torsion.status == OK else False, damage)


def check_periods(periods: Iterable[float], spectrum: Spectrum, name: str) -> None:
    """Raise if a case needs the spectrum where its table does not reach."""
    for period in periods:
        if not covers(spectrum, period):
            raise InputError(
                f'project.xlsx, sheet Spectrum: the case "{name}" needs the spectrum at '
                f"{period:.3g} s, which the table does not reach. Add rows up to that period."
            )


def _assessed(ready: Prepared, solved: Solved, row: int, job: Job) -> Assessed:
    case, cleaned = ready.case, ready.cleaned
    initial, iterative = _fit(solved.fits.initial, row), _fit(solved.fits.iterative, row)
    fit = iterative if job.settings.fit == "iterative" else initial
    periods = [initial.T_star, iterative.T_star, *solved.performance.period[row]]
    check_periods(periods, solved.earthquakes[0].spectrum, case.name)
    design, *others = actions = list(_actions(ready, solved, row, job))
    by_state = {name: _verdicts(name, ready, solved, row, actions) for name in LIMIT_STATES}
    verdicts = {name: worst(found.values()) for name, found in by_state.items() if found}
    hazards = {
        each.name: _hazard(each, by_state.get(each.limit_state or "", {}).get(index), job)
        for index, each in enumerate(others, 1)
    }
    storeys = check_storeys(
        design.torsion, cleaned.cut, job.storeys, ready.shear_shares, job.settings
    )
    found = [*checks.curve_checks(design, cleaned)]
    found += checks.strength_ratio([design, *(each for each in others if each.limit_state)])
    if storeys:
        found.append(checks.drift_check(checks.DRIFT, design, storeys.damage))
    found += checks.drift_at_dl(hazards.values())
    found += checks.limit_checks(verdicts, hazards.values(), cleaned.u_cut)
    return Assessed(
        case=case,
        cleaned=cleaned,
        shape=ready.shape,
        stiffness=cleaned.stiffness,
        shear_shares=ready.shear_shares,
        initial=initial,
        iterative=iterative,
        fit=fit,
        procedure=governing_procedure(job.settings),
        design=design,
        strength=overstrength(case, cleaned, fit, job.settings.material),
        limit_states=verdicts,
        hazards=hazards,
        storeys=storeys,
        checks={check.check: check for check in found},
        zetas=dict(_zetas(ready, solved, row, actions)) if job.settings.has_zeta else {},
        warnings=(*solver_warnings(solved, row), *ready.warnings),
    )


def assess(job: Job, cleaned: Mapping[str, Cleaned] | None = None) -> Assessment:
    """Return each case's target and checks. `cleaned` has the curves that are known already."""
    prepared, assessed, errors = [], {}, {}
    for case in track(job.cases, "Cleaning curves"):
        try:
            prepared.append(prepare(case, job, (cleaned or {}).get(case.name)))
        except InputError as error:
            errors[case.name] = str(error)
    for group in groups_of(prepared):
        solved = solve(group, job)
        for row, each in enumerate(track(group, "Assessing cases")):
            try:
                assessed[each.case.name] = _assessed(each, solved, row, job)
            except InputError as error:
                errors[each.case.name] = str(error)
    cases = {case.name: assessed[case.name] for case in job.cases if case.name in assessed}
    return Assessment(cases, errors, [each for each in prepared if each.case.name in cases])


def _member(case: Assessed) -> Member:
    return Member(case.name, case.status, case.dt, case.strength.au_a1)


def directions_of(job: Job, cases: Mapping[str, Assessed]) -> dict[str, Direction]:
    """Return the envelope of each axis; a case of the job that is not among `cases` is an error."""
    members: dict[str, list[Member]] = {}
    for case in job.cases:
        found = _member(cases[case.name]) if case.name in cases else Member(case.name, ERROR)
        members.setdefault(case.axis, []).append(found)
    rule = q_rule(job.settings, len(job.storeys.names))
    return {axis: envelope(members[axis], job.settings.material, rule) for axis in sorted(members)}
