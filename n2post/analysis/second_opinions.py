"""Set the independent checks beside each case's result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from n2post.analysis.prepare import HAND_SOURCE
from n2post.analysis.result import CaseResult, HandComparison
from n2post.arrays import LEAST_LENGTH, Array, floats
from n2post.assessment.behaviour import behaviour, estimates
from n2post.assessment.code_q import Rule
from n2post.assessment.overstrength import Direction, ratio
from n2post.assessment.state import drift_ratios, state_at
from n2post.assessment.storeys import plastic_drifts
from n2post.capacity.shape import elastic_point
from n2post.crosscheck import harmonic, history, lateral_force
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.crosscheck.lateral_force import LateralForce
from n2post.crosscheck.record_spectra import response_spectrum
from n2post.crosscheck.shear_building import run_storeys, springs_from_curves
from n2post.demand import five_percent_spectrum
from n2post.demand.spectrum import Spectrum, covers
from n2post.model import Job
from n2post.procedures.annex_b import period

SPECTRUM_PERIODS = np.geomspace(0.04, 4.0, 60)
SECANT_AT_MOST = 0.75
"""Stiffnesses are compared at no more than this share of the imported curve's peak."""


def with_hand_comparison(result: CaseResult, hand: HandPushover | None, job: Job) -> CaseResult:
    """Compare peak strength, the secant to the hand curve's first yield, and the weak storey."""
    cleaned = result.cleaned
    if hand is None or cleaned.raw.source == HAND_SOURCE:
        return result
    shear = min(float(hand.shears[0]), SECANT_AT_MOST * cleaned.v_max)
    imported = shear / max(float(cleaned.cut.where(cleaned.cut.v, shear).u[0]), LEAST_LENGTH)
    by_hand = float(hand.shears[0] / hand.displacements[max(result.case.curves)])
    plastic = plastic_drifts(
        state_at(cleaned, job.storeys, cleaned.u_cut), cleaned.cut, job.storeys
    )
    critical = job.storeys.names[int(plastic.argmax())] if plastic.max() > 0 else None
    comparison = HandComparison(float(hand.v.max()) / cleaned.v_max, by_hand / imported, critical)
    return replace(result, hand=comparison)


def lateral_force_of(
    cases: Sequence[CaseResult], job: Job, direction: Direction, rule: Rule | None
) -> LateralForce | None:
    """Return the lateral force method for a direction whose q is known, on its first modal case."""
    settings, storeys = job.settings, job.storeys
    q, source = direction.q, rule.source if rule else ""
    if settings.design_q:
        q, source = settings.design_q, 'the setting "Design q"'
    if not q or not cases:
        return None
    result = min(cases, key=lambda each: each.case.pattern != "modal")
    given = settings.period_x if result.case.axis == "X" else settings.period_y
    T = given or float(period(result.shape.m_star, 1.0, result.stiffness))
    elastic = five_percent_spectrum(settings)
    if not covers(elastic, T):
        return None
    inputs = elastic, float(storeys.masses.sum()), T, q, len(storeys.names)
    design = lateral_force.base_shear(*inputs)
    shape = result.shape.phi if result.case.pattern == "modal" else storeys.elevations
    point = elastic_point(result.cleaned.cut)
    utilisation = ratio(design.base_shear, result.strength.v_first_yield)
    return LateralForce(
        case=result.name,
        q=q,
        q_source=source,
        period_source="as given" if given else "from m* and the curve's initial stiffness",
        design=design,
        forces=lateral_force.storey_forces(design.base_shear, storeys.masses, shape),
        drifts=q * design.base_shear / point.v[0] * drift_ratios(point.floors[0], storeys),
        utilisation=utilisation,
        modified_q=utilisation and lateral_force.modified_q(q, utilisation),
        mass_variation=tuple(
            each for each in lateral_force.mass_variation(*inputs) if covers(elastic, each.period)
        ),
        applicable=lateral_force.longest_period(elastic.TC) >= T
        and settings.regular_in_elevation == "yes",
    )


def with_behaviour(
    result: CaseResult, force: LateralForce | None, job: Job, TC: float
) -> CaseResult:
    """Add the estimates of q, taking Vd from the lateral force method where it is not given."""
    strength = result.strength
    if strength.design_shear is None and force:
        strength = strength._replace(
            design_shear=force.design.base_shear, design_shear_source="lateral force method"
        )
    if strength.design_shear is None:
        return result
    limit = result.limit_states.get("NC") or result.limit_states.get("SD")
    shears = strength.v_first_yield, strength.design_shear
    found = estimates(result.cleaned, *shears, limit.u if limit else None)
    detail = behaviour(found, *shears, result.shape.m_star, TC, job.settings)
    return replace(result, strength=strength, behaviour=detail)


def _oscillators(cases: Sequence[CaseResult]) -> history.Oscillator:
    rows = [
        (
            c.shape.m_star,
            c.initial.Fy_star,
            c.initial.dy_star,
            c.cleaned.u_cut / c.shape.gamma,
            c.shape.gamma,
        )
        for c in cases
    ]
    return history.Oscillator(*floats(rows).T)


def with_harmonic_drive(cases: Sequence[CaseResult], job: Job) -> list[CaseResult]:
    """Add the response to a harmonic base drive, where the job gives its amplitude."""
    amplitude = job.settings.harmonic_amplitude
    if not amplitude:
        return list(cases)
    drives = harmonic.drive(*_oscillators(cases)[:3], amplitude, history.material(job.settings))
    return [replace(case, harmonic=drive) for case, drive in zip(cases, drives, strict=True)]


def with_histories(cases: Sequence[CaseResult], job: Job, spectrum: Spectrum) -> list[CaseResult]:
    """Add the time histories of each case's equivalent system."""
    runs = history.run_records(_oscillators(cases), job.records, spectrum, job.settings)
    return [replace(case, history=each) for case, each in zip(cases, runs, strict=True)]


def with_shear_buildings(cases: Sequence[CaseResult], job: Job) -> list[CaseResult]:
    """Add the storey peaks of each case that has springs, under its records' scales."""
    found = [
        job.springs.get(case.case.axis) or springs_from_curves(case.cleaned.cut, case.shear_shares)
        for case in cases
    ]
    chosen = [(case, springs) for case, springs in zip(cases, found, strict=True) if springs]
    if not chosen:
        return list(cases)
    scales = floats([[run.scale for run in case.history.values()] for case, _ in chosen])
    material = history.material(job.settings)
    runs = run_storeys([each for _, each in chosen], scales, job.storeys, job.records, material)
    by_name = {case.name: each for (case, _), each in zip(chosen, runs, strict=True)}
    return [replace(case, shear_building=by_name.get(case.name)) for case in cases]


def record_spectra(job: Job) -> Mapping[str, tuple[Array, Array]]:
    """Return each record's elastic spectrum at the job's damping."""
    damping = job.settings.damping / 100
    return {
        record.name: (SPECTRUM_PERIODS, response_spectrum(record, SPECTRUM_PERIODS, damping))
        for record in job.records
    }
