"""Doubts about where the limit states lie."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, curve_of, with_cases
from n2post.analysis.result import Assessed
from n2post.assessment.checks import DRIFT
from n2post.assessment.limits import HINGE_LEVEL, drift_limits, has_every_drift, limit_by_drift
from n2post.assessment.state import OK
from n2post.errors import listed
from n2post.model import LIMIT_STATES, Job

PLASTIC_DRIFT_PAST_IO = 0.01
"""Hinges that have criteria pass immediate occupancy before the roof drifts this far past yield."""


def _sooner(case: Assessed, limits: Mapping[str, float]) -> dict[str, object]:
    """Return the change to a case that brings its limit states forward to these."""
    found = {name: verdict.u for name, verdict in case.limit_states.items()}
    sooner = {name: min(u, found.get(name, u)) for name, u in limits.items()}
    return {"limits": {**sooner, **case.case.limits}}


def _left_to_hinges(case: Assessed) -> list[str]:
    """Return the limit states that the hinges are counted for, but never reach."""
    past = case.cleaned.raw.hinges.past if case.cleaned.raw.hinges else {}
    return [
        name
        for name, level in HINGE_LEVEL.items()
        if name not in case.case.limits and level in past and not np.any(past[level] > 0)
    ]


def hinges_of_another_run(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        if stray := case.case.stray_hinges:
            yield Doubt(
                kind="stray-hinges",
                asks=(
                    f"{stray} has hinge counts, but is of another run than "
                    f"{case.cleaned.raw.source}. Which is the current one?"
                ),
                assumed=f"{case.cleaned.raw.source}, without hinge counts",
                others={stray: None},
                cure="Export the older one again, or remove it",
                data=curve_of(case),
                cases=(name,),
            )


def hinges_that_end_early(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        hinges, states = case.cleaned.raw.hinges, _left_to_hinges(case)
        if not (hinges and states):
            continue
        counted = np.isfinite(hinges.past[HINGE_LEVEL[states[0]]])
        end = float(case.cleaned.raw_u[counted].max(initial=0))
        if not counted.all() and end < case.cleaned.u_cut:
            other = with_cases(job, {name: _sooner(case, dict.fromkeys(states, end))})
            yield Doubt(
                kind="hinges-end",
                asks=(
                    f"The hinge counts end at {end:.4g} m, before the curve does. Is any hinge "
                    f"past {listed(states)} after that?"
                ),
                assumed="none is",
                others={"one is, in the next step": other},
                cure="Export the pushover curve again, with every step",
                data=(end, curve_of(case)),
                cases=(name,),
            )


def hinges_without_criteria(job: Job, cases: Cases) -> Iterator[Doubt]:
    """Without criteria nothing is known past first yield, so that bounds every limit."""
    changes = {}
    for name, case in cases.items():
        hinges, states = case.cleaned.raw.hinges, _left_to_hinges(case)
        if not (hinges and states) or np.any(hinges.past.get("IO", 0) > 0):
            continue
        yielded = case.cleaned.raw_u[hinges.past.get("yield", 0 * case.cleaned.raw_u) > 0]
        plastic = np.ptp(yielded) if yielded.size else 0.0
        if plastic > PLASTIC_DRIFT_PAST_IO * job.storeys.elevations[max(case.case.curves)]:
            changes[name] = _sooner(case, dict.fromkeys(states, float(yielded.min())))
    if changes:
        yield Doubt(
            kind="hinge-criteria",
            asks=(
                "Do the hinges have criteria for IO, LS and CP? They yield far, yet none passes IO."
            ),
            assumed="having them",
            others={"having none, with the limits at first yield": with_cases(job, changes)},
            cure="Give the hinges their criteria in the model, or fill DL, SD and NC (sheet Cases)",
            data=[curve_of(cases[name]) for name in changes],
            cases=tuple(changes),
        )


def drift_limit_without_drifts(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A drift spread evenly fails last, and one that gathers in a storey first."""
    drifts, storeys, spread, gathered = drift_limits(job.settings), job.storeys, {}, {}
    for name, case in cases.items():
        unused = {state: x / 100 for state, x in drifts.items() if state not in case.case.limits}
        if unused and not has_every_drift(case.cleaned):
            height, least = storeys.elevations[max(case.case.curves)], storeys.heights.min()
            latest = {state: x * height for state, x in unused.items()}
            for state in unused:
                if known := limit_by_drift(case.cleaned, storeys, drifts[state]):
                    latest[state] = min(latest[state], known.u)
            spread[name] = _sooner(case, latest)
            checked = {s: x * least for s, x in unused.items() if s in case.limit_states}
            gathered[name] = _sooner(case, checked)
    if not spread:
        return
    others: dict[str, Job | None] = {
        "spread as evenly as the curves allow": with_cases(job, spread)
    }
    if any(state in cases[name].limit_states for name in spread for state in drifts):
        others["gathered in one storey"] = with_cases(job, gathered)
    yield Doubt(
        kind="drift-limit",
        asks=(
            f"Is the drift within the limit for {listed(list(drifts))}? Not every storey has a "
            "curve."
        ),
        assumed="within it",
        others=others,
        cure="Export every storey's displacement, or clear the drift limit (sheet Settings)",
        data=(drifts, [curve_of(cases[name]) for name in spread]),
        cases=tuple(spread),
        checks=LIMIT_STATES,
        are_bounds=True,
    )


def mean_drift_past_its_limit(job: Job, cases: Cases) -> Iterator[Doubt]:
    """Some storey drifts at least as much as the mean, so the roof's curve can prove a failure."""
    elevations, changes = job.storeys.elevations, {}
    for name, case in cases.items():
        roof = case.case.curves.get(len(elevations) - 1)
        if job.settings.partitions and roof and not case.storeys and case.status == OK:
            shares = enumerate(elevations / elevations[-1])
            curves = {level: replace(roof, u=share * roof.u) for level, share in shares}
            changes[name] = {"curves": curves, "shape": case.shape.source}
    if changes:
        yield Doubt(
            kind="mean-drift",
            asks=(
                "Do the storeys meet 4.4.3.2? Their drifts are unknown, but the roof gives their "
                "mean."
            ),
            assumed="not checked",
            others={"all at the mean": with_cases(job, changes)},
            cure="Export every storey's displacement",
            data=(job.settings.partitions, [cases[name].dt for name in changes]),
            cases=tuple(changes),
            checks=[DRIFT],
            are_bounds=True,
        )
