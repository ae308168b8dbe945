"""What an engineer should know before trusting a result: failures and weak ground."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from n2post.analysis.result import Assessed, CaseResult
from n2post.analysis.solved import Solved
from n2post.arrays import ROUNDING, Array
from n2post.assessment.checks import PUSH_MARGIN
from n2post.assessment.code_q import Rule
from n2post.assessment.overstrength import Direction
from n2post.assessment.state import BEYOND
from n2post.assessment.storeys import THETA_BOUNDS
from n2post.capacity.infills import find_infills
from n2post.crosscheck.lateral_force import longest_period
from n2post.demand.hazards import earthquakes, spectrum_type_of
from n2post.demand.spectrum import Spectrum
from n2post.errors import listed
from n2post.model import Job
from n2post.procedures import governing_procedure
from n2post.quantities import QUANTITIES

LOW_MODAL_MASS = 0.75
NOTABLE_DIP = 0.01
COARSE_STEP = 0.1
HIGH_OVERSTRENGTH = 2.0
HIGH_DRIFT = 0.2
ROUNDED_Q = 0.005
"""What rounding to two decimals may add to q."""
STIFFENING = 1.001
"""dy*/dm* from which a curve stiffens by more than its export's rounding."""
NO_FIRST_MODE = 1.05
"""A lower storey's Φ above this, with 1 at the control floor, belongs to a higher mode."""


def hazard_warnings(job: Job) -> Iterator[str]:
    """Yield where SD is checked under less than the design action."""
    settings, (design, *others) = job.settings, earthquakes(job.hazards, job.settings)
    tied = [
        np.inf if hazard.return_period else earthquake.ag
        for hazard, earthquake in zip(job.hazards, others, strict=True)
        if hazard.limit_state == "SD"
        and spectrum_type_of(hazard, settings) == settings.spectrum_type
    ]
    if tied and max(tied) < design.ag:
        agR, design_agR = (ag / settings.importance_factor for ag in (max(tied), design.ag))
        yield (
            f"SD is checked under agR = {agR:g} g (sheet Hazards), less than the design action's "
            f"{design_agR:g} g."
        )


def q_warnings(job: Job, directions: Mapping[str, Direction], rule: Rule | None) -> Iterator[str]:
    """Yield what weakens the q of each direction."""
    for axis, direction in directions.items():
        if rule is None or direction.q is None:
            continue
        design_q = job.settings.design_q
        if design_q and design_q > direction.q + ROUNDED_Q:
            yield (
                f'"Design q" is {design_q:g}, above the q of {direction.q:.2f} along {axis}. Only '
                "the lateral force method uses it."
            )
        if not rule.multiplied:
            continue
        if direction.au_a1_lowest is None:
            yield f"q along {axis} has the code's default αu/α1, since the pushover gives none."
            continue
        patterns = {case.pattern for case in job.cases if case.axis == axis}
        if "uniform" not in patterns or len(patterns) < 2:
            lacking = "modal" if "uniform" in patterns else "uniform"
            basis = "one load pattern" if len(patterns) == 1 else "two like load patterns"
            yield (
                f"q along {axis} rests on {basis}. EN 1998-1 4.3.3.4.2.2 asks for two, uniform and "
                f"modal, and takes the lower αu/α1: add a {lacking} push."
            )
        if direction.au_a1_lowest > HIGH_OVERSTRENGTH:
            yield (
                f"αu/α1 along {axis} is {direction.au_a1_lowest:.2f}, far above the cap of "
                f'{direction.au_a1:g} that q rests on. Check first yield, and fill "First yield" '
                "if it is wrong."
            )


def drift_above(most: float, case: Assessed, job: Job) -> tuple[str, str] | None:
    """Return the words for a drift ratio above `most`, and what to suspect."""
    height = float(job.storeys.elevations[max(case.case.curves)])
    drift = np.nanmax([case.cleaned.u_cut / height, *case.design.state.drifts])
    if drift <= most:
        return None
    return (
        f"The curve reaches a drift of {drift * 100:.0f} %.",
        "Are the displacements in mm or cm rather than m, or the heights too small?",
    )


def _reach(result: CaseResult) -> Iterator[str]:
    dt, cleaned = result.dt, result.cleaned
    if result.status == BEYOND:
        yield (
            f"BEYOND THE CURVE: the target {dt:.4g} m exceeds the end of the cut curve, "
            f"{cleaned.u_cut:.4g} m. The building fails, or the push stopped too soon."
        )
    elif result.design.torsion.status == BEYOND:
        yield "With the torsion factor the target is beyond the curve, so no drift is checked."
    if not result.reaches_150:
        yield (
            f"The analysis stops at {cleaned.whole.u[-1]:.4g} m, short of the 1.5·dt = "
            f"{PUSH_MARGIN * dt:.4g} m that EN 1998-1 4.3.3.4.2.3 asks for."
        )
    elif cleaned.u_cut < PUSH_MARGIN * dt:
        yield (
            f"The analysis reaches 1.5·dt = {PUSH_MARGIN * dt:.4g} m, but the curve is cut "
            f"sooner, at {cleaned.u_cut:.4g} m."
        )
    for name, hazard in result.hazards.items():
        if hazard.action.state.status == BEYOND:
            yield f'Under the hazard "{name}" the demand is beyond the curve.'


def _infills(result: CaseResult, job: Job) -> Iterator[str]:
    cleaned, case = result.cleaned, result.case
    if job.settings.is_annex_b and case.cut_at is None and cleaned.u_cut < cleaned.whole.u[-1]:
        infills = find_infills(cleaned.whole, replace(case, infills_gone_at=None))
        if infills.frame_carries_on and cleaned.u_cut <= infills.fall.u_gone:
            yield (
                "The curve is cut in its fall, yet the frame carries on after it: if infills fail "
                'there, set "Fit" to infilled.'
            )


def _method(result: CaseResult, job: Job, spectrum: Spectrum) -> Iterator[str]:
    for name, fit in (("initial", result.initial), ("iterative", result.iterative)):
        if job.settings.is_annex_b and fit.dy_star > fit.d_star * STIFFENING:
            yield f"The curve stiffens: the {name} fit has dy* past the point where it is made."
    if result.shape.phi[: max(result.case.curves)].max(initial=0) > NO_FIRST_MODE:
        yield "Φ is larger at a lower storey than at the control floor: this is no first mode."
    share = result.shape.gamma * result.shape.m_star / float(job.storeys.masses.sum())
    cure = "" if result.extended else " Consider the extended N2 method."
    if share < LOW_MODAL_MASS:
        yield f"The shape holds only {share:.0%} of the mass, so higher modes matter.{cure}"
    T, longest = result.fit.T_star, longest_period(spectrum.TC)
    if longest < T:
        yield f"T* = {T:.2f} s is past {longest:.2f} s (4·TC, or 2 s): higher modes matter.{cure}"
    if result.design.period > 4:
        symbol = QUANTITIES[governing_procedure(job.settings).period_key].symbol
        yield f"{symbol} = {result.design.period:.2f} s is past 4 s, where the codes' spectra end."


def _second_order(result: CaseResult, job: Job) -> Iterator[str]:
    theta = np.nan_to_num(result.storeys.theta) if result.storeys else np.zeros(1)
    if theta.max() > max(THETA_BOUNDS):
        yield (
            f"θ is {theta.max():.2f} in {job.storeys.names[theta.argmax()]}, above the "
            f"{max(THETA_BOUNDS)} that EN 1998-1 4.4.2.2(4) allows. Make sure that the pushover "
            "includes P-Δ, and check that storey's stability."
        )


def _first_yield(result: CaseResult) -> Iterator[str]:
    strength = result.strength
    if strength.au_a1 is None:
        yield 'The curve shows no yielding, so αu/α1 is unknown. Fill "First yield".'
    elif strength.au_a1 < 1 - ROUNDING:
        yield f"First yield, {strength.v_first_yield:.1f} kN, is above Vu = {strength.v_u:.1f} kN."
    elif strength.is_estimated and strength.v_first_yield:
        shears, first = result.cleaned.cut.v, strength.v_first_yield
        following = shears[np.argmax(shears > first)]
        if following > (1 + COARSE_STEP) * first:
            yield (
                f"First yield is a rough estimate: the curve steps from {first:.0f} kN straight to "
                f'{following:.0f} kN, so αu/α1 may be too high. Fill "First yield".'
            )


def case_warnings(result: CaseResult, job: Job, spectrum: Spectrum) -> list[str]:
    """Return the warnings of a case, the gravest first."""
    drift = drift_above(HIGH_DRIFT, result, job)
    return [
        *_reach(result),
        *_infills(result, job),
        *([" ".join(drift)] if drift else []),
        *_second_order(result, job),
        *_first_yield(result),
        *_method(result, job, spectrum),
    ]


def solver_warnings(solved: Solved, row: int) -> Iterator[str]:
    """Yield what makes the iterative target ambiguous, and the governing procedure's remarks."""
    for text, where in solved.performance.remarks.items():
        names = [f'"{x.name}"' for x, on in zip(solved.earthquakes, where[row], strict=True) if on]
        if names:
            yield text if where[row, 0] else f"Under {listed(names)}: {text}"
    for index, earthquake in enumerate(solved.earthquakes):
        under = f' under the hazard "{earthquake.name}"' if index else ""
        if np.isfinite(earlier := solved.earlier_root[row, index]):
            yield (
                f"The iterative fit has several solutions{under}; the last is taken. The first "
                f"is near dt = {earlier:.3g} m."
            )
        if solved.overtaken[row, index]:
            yield (
                f"The iterative fit has a solution{under}, but at the curve's end the demand "
                "exceeds it again: the margin is small."
            )


def jump_warnings(u: Array, ag: Array) -> Iterator[str]:
    """Yield where the iterative target jumps; `ag` makes each `u` the target."""
    highest = np.maximum.accumulate(ag)
    fallen = np.flatnonzero(ag < (1 - NOTABLE_DIP) * highest)
    if fallen.size:
        crest = int(ag[: fallen[0]].argmax())
        yield (
            f"The incremental N2 curve falls after {u[crest]:.4g} m: near ag = {ag[crest]:.3g} g "
            "the target jumps."
        )
