"""The choices that a job's results rest on, each said once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from n2post.analysis.prepare import cut_rule
from n2post.analysis.result import CaseResult
from n2post.assessment.limits import drift_limits
from n2post.assessment.storeys import reduction_factor
from n2post.demand.spectrum import Spectrum
from n2post.model import LIMIT_STATES, Job, Settings
from n2post.procedures import governing_procedure

SCALING_IS_APPROXIMATE = (
    "This spectrum changes its shape or its S with ag. Each hazard has its own, but capacity "
    "accelerations and sensitivity scale it as it is, which is an approximation."
)
_SHAPES = {
    "curves": "the storeys' displacements at a quarter of the peak shear",
    "curves at cut": "the storeys' displacements at the cut",
    "uniform": "uniform",
    "triangular": "triangular",
}


def _shapes(cases: Sequence[CaseResult]) -> Iterator[str]:
    by_source = defaultdict(list)
    for case in cases:
        by_source[_SHAPES.get(case.shape.source, "as given for the storeys")].append(case)
    parts = [
        words if len(by_source) == 1 else f"{words} in {len(members)} of the cases"
        for words, members in by_source.items()
    ]
    yield f"Φ is {'; '.join(parts)}."
    changes = [case.pattern_shape.dt / case.dt - 1 for case in cases if case.pattern_shape]
    if changes:
        yield (
            "B.1 ties Φ to the load pattern. Where Φ is from the curves, the pattern's own would "
            f"change dt by up to {max(map(abs, changes)):.1%}; the results give its Γ and dt."
        )


def _method(settings: Settings) -> Iterator[str]:
    if settings.governing_procedure != "N2":
        yield (
            f"{governing_procedure(settings).title} governs: it gives dt, the drifts and every "
            "verdict. The checks of 1.5·dt and of drift, and q, remain those of EN 1998-1."
        )
    elif settings.fit == "infilled":
        yield (
            "The infilled fit of Dolšek and Fajfar governs. The peak shear, and so αu/α1, holds "
            "the infills' strength."
        )
    else:
        yield f"The {settings.fit} fit governs."


def _cut(settings: Settings, cases: Sequence[CaseResult]) -> Iterator[str]:
    drop, ultimate_loss = settings.strength_drop, cut_rule(settings).ultimate_loss
    if ultimate_loss:
        yield f"No curve goes past du*, where it has lost {ultimate_loss:g} % of its peak shear."
    if drop < (ultimate_loss or 100) and any(case.case.cut_at is None for case in cases):
        start = "the peak"
        if settings.infilled_fit_governs:
            start = "the frame's own peak, after the infills"
        yield f"A curve ends where its shear has fallen {drop:g} % from {start}."


def conventions(job: Job, spectrum: Spectrum, cases: Sequence[CaseResult]) -> Iterator[str]:
    """Yield the conventions that bear on this job."""
    settings = job.settings
    yield from _method(settings)
    yield from _cut(settings, cases)
    yield from _shapes(cases)
    yield from spectrum.notes
    if spectrum.follows_ag:
        yield SCALING_IS_APPROXIMATE
    if settings.spectrum == "EC8" and settings.national_annex:
        yield f"Of the annex of {settings.national_annex}, only the elastic spectrum is applied."
    if not settings.importance_class and any(case.storeys for case in cases):
        yield (
            f"ν is {reduction_factor(settings):g}, going by γI, since no importance class is given."
        )
    drifts = drift_limits(settings)
    for name in LIMIT_STATES:
        typed = [case for case in cases if name in case.case.limits]
        if typed and (name in drifts or any(case.cleaned.raw.hinges for case in typed)):
            yield f"{name} on sheet Cases replaces the limits by drift and by hinge counts."
    for hazard in job.hazards:
        if hazard.with_importance:
            yield (
                f'The hazard "{hazard.name}" has the {hazard.return_period:g} years that '
                f"EN 1998-3 recommends for {hazard.limit_state}, and is multiplied by γI."
            )
