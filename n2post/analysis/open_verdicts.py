"""Leave open each verdict that another reading does not share."""

from dataclasses import replace

from n2post.analysis.outcomes import passes
from n2post.analysis.result import Assessed
from n2post.assessment.checks import HazardResult
from n2post.assessment.storeys import DamageLimitation


def _shared(ours: bool | None, theirs: bool | None) -> bool | None:
    return ours if ours == theirs else None


def _damage(ours: DamageLimitation, theirs: DamageLimitation | None) -> DamageLimitation:
    by_storey: tuple[bool | None, ...] = (None,) * len(ours.by_storey)
    if theirs and len(theirs.by_storey) == len(by_storey):
        by_storey = tuple(map(_shared, ours.by_storey, theirs.by_storey))
    verdict = _shared(ours.passes, theirs.passes) if theirs else None
    return ours._replace(passes=verdict, by_storey=by_storey)


def _hazard(ours: HazardResult, theirs: HazardResult | None) -> HazardResult:
    theirs = theirs or HazardResult(ours.action, None, None)
    damage = ours.damage and _damage(ours.damage, theirs.damage)
    return ours._replace(passes=_shared(ours.passes, theirs.passes), damage=damage)


def opened(ours: Assessed, theirs: Assessed | None) -> Assessed:
    """Return the case with only the verdicts that hold in both; None shares no verdict."""
    checks = {
        name: check._replace(passes=_shared(check.passes, passes(theirs, name) if theirs else None))
        for name, check in ours.checks.items()
    }
    storeys, their_hazards = ours.storeys, theirs.hazards if theirs else {}
    if storeys:
        their_damage = theirs.storeys.damage if theirs and theirs.storeys else None
        storeys = storeys._replace(damage=_damage(storeys.damage, their_damage))
    return replace(
        ours,
        checks=checks,
        limit_states={n: x._replace(passes=checks[n].passes) for n, x in ours.limit_states.items()},
        hazards={n: _hazard(each, their_hazards.get(n)) for n, each in ours.hazards.items()},
        storeys=storeys,
    )
