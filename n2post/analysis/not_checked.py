"""What a job's verdict does not cover, and what would let it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from n2post.analysis.result import Assessed
from n2post.assessment.checks import DRIFT, DRIFT_AT_DL
from n2post.assessment.state import OK
from n2post.assessment.storeys import DRIFT_LIMIT
from n2post.demand.ec8 import annex_of
from n2post.demand.hazards import spectrum_type_of
from n2post.errors import listed
from n2post.model import LIMIT_STATES, Job


def _drifts(case: Assessed, job: Job) -> Iterator[str]:
    names, curves = job.storeys.names, case.case.curves
    if case.design.torsion.status != OK:
        yield "No drifts: the demand is beyond the curve. Push further, if the building can."
    elif case.storeys is None:
        reason = "no two adjacent floors have a curve"
        if set(curves) == {len(names) - 1}:
            reason = "only the top storey has a curve"
        yield f"No drifts: {reason}. Export every storey's displacement."
    elif np.isnan(case.storeys.drifts).any():
        unknown = [names[level] for level in np.flatnonzero(np.isnan(case.storeys.drifts))]
        yield f"No drift in {listed(unknown)}. Export every storey's displacement at every step."
    drifts = [
        case.checks[name].demand / 100 for name in (DRIFT, DRIFT_AT_DL) if name in case.checks
    ]
    least, most = min(DRIFT_LIMIT.values()), max(DRIFT_LIMIT.values())
    if not job.settings.partitions and any(least < drift <= most for drift in drifts):
        yield 'The drift check is open, since its limit depends on the setting "Partitions".'


def _limits(case: Assessed) -> Iterator[str]:
    if missing := [name for name in LIMIT_STATES if name not in case.checks]:
        yield (
            f"No check of {listed(missing)}: there is no limit. Fill one on sheet Cases, export "
            f'hinge counts, or give every storey a curve and set "{missing[0]} drift".'
        )


def _other_type(job: Job, cases: Sequence[Assessed]) -> Iterator[str]:
    settings, other = job.settings, job.settings.other_spectrum_type
    if not annex_of(settings).has_both_types:
        return
    done = {x.limit_state for x in job.hazards if spectrum_type_of(x, settings) == other}
    due = [x for x in LIMIT_STATES if x == "SD" or any(x in case.checks for case in cases)]
    if missing := [name for name in due if name not in done]:
        yield (
            f"No check of {listed(missing)} under type {other}, though {settings.national_annex} "
            f'asks for both. Give sheet Hazards a row with its agR and "Spectrum type" {other}.'
        )


def not_checked(job: Job, cases: Sequence[Assessed]) -> Iterator[str]:
    """Yield each gap once, after its cases unless it is in all of them."""
    computed = {case.name for case in cases}
    if errors := [case.name for case in job.cases if case.name not in computed]:
        yield f"{listed(errors)}: not computed. Correct the input that the message names."
    gaps = defaultdict(list)
    for case in cases:
        for text in (*_drifts(case, job), *_limits(case)):
            gaps[text].append(case.name)
    for text, names in gaps.items():
        yield text if len(names) == len(cases) else f"{listed(names)}: {text}"
    if untied := [f'"{each.name}"' for each in job.hazards if not each.limit_state]:
        yield f'No check under {listed(untied)}. Fill "Limit state" on sheet Hazards.'
    yield from _other_type(job, cases)
    if job.modal_storeys or job.plan_points:
        yield "Extended N2's corrected drifts: no check uses them. Compare them with the limits."
    for axis in "XY":
        patterns = {case.pattern for case in job.cases if case.axis == axis}
        if not patterns:
            yield f"No push along {axis}. Add its cases."
        elif len(patterns) == 1:
            yield f"No second load pattern along {axis} (4.3.3.4.2.2). Add a case with one."
    yield "Members' shear and other brittle failures, unless the model holds them."
