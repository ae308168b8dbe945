"""A check: a demand against a capacity under an action, with its verdict."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from n2post.assessment.limits import Action, Verdict
from n2post.assessment.state import OK
from n2post.assessment.storeys import DRIFT_LIMIT, DamageLimitation, all_pass
from n2post.capacity.clean import Cleaned
from n2post.model import LIMIT_STATES

ON_THE_CURVE, PUSHED = "On the curve", "Pushed to 1.5·dt"
DRIFT, DRIFT_AT_DL = "Drift 4.4.3.2", "Drift at DL"
STRENGTH_RATIO = "Strength ratio"
CHECKS = (ON_THE_CURVE, PUSHED, STRENGTH_RATIO, DRIFT, DRIFT_AT_DL, *LIMIT_STATES)
PUSH_MARGIN = 1.5  # EN 1998-1:2004, 4.3.3.4.2.3


class HazardResult(NamedTuple):
    """One hazard level; it has a verdict only if it is tied to a limit state of the case."""

    action: Action
    passes: bool | None
    damage: DamageLimitation | None
    verdict: Verdict | None = None
    """Of its limit state under this hazard alone, by the assumed readings."""

    @property
    def ag_capacity(self) -> float | None:
        return self.verdict.ag_capacity if self.verdict else None


class Check(NamedTuple):
    """`passes` is None where the check is open."""

    check: str
    action: str
    ag: float
    demand: float
    capacity: float
    unit: str
    passes: bool | None

    @property
    def utilisation(self) -> float:
        return self.demand / self.capacity if self.capacity else np.inf


def verdict_of(passes: bool | None) -> str:
    """Return "pass", "fail" or "open"."""
    if passes is None:
        return "open"
    return "pass" if passes else "fail"


def _displacement(name: str, action: Action, capacity: float, passes: bool | None) -> Check:
    return Check(
        check=name,
        action=action.name,
        ag=action.ag,
        demand=action.torsion.u,
        capacity=capacity,
        unit="m",
        passes=passes,
    )


def curve_checks(design: Action, cleaned: Cleaned) -> Iterator[Check]:
    """Yield whether the target lies on the cut curve, and whether the push went far enough."""
    yield _displacement(ON_THE_CURVE, design, cleaned.u_cut, design.torsion.status == OK)
    wanted, reached = PUSH_MARGIN * design.state.u, float(cleaned.whole.u[-1])
    yield Check(
        check=PUSHED,
        action=design.name,
        ag=design.ag,
        demand=wanted,
        capacity=reached,
        unit="m",
        passes=reached >= wanted,
    )


def strength_ratio(actions: Iterable[Action]) -> Iterator[Check]:
    """Yield whether ASCE 41 allows its coefficient method, for a curve with a falling branch."""
    found = []
    for each in actions:
        if np.isfinite(each.values.get("mu_max", np.nan)):
            mu, most = each.values["mu_strength"], each.values["mu_max"]
            found.append(
                Check(
                    check=STRENGTH_RATIO,
                    action=each.name,
                    ag=each.ag,
                    demand=mu,
                    capacity=most,
                    unit="–",
                    passes=mu <= most,
                )
            )
    if found:
        yield max(found, key=lambda check: check.utilisation)


def drift_check(name: str, action: Action, damage: DamageLimitation) -> Check:
    """Return the worst storey's check. Unknown partitions count as the kind that decides it."""
    limits = DRIFT_LIMIT.values()
    limit = damage.limit or (max(limits) if damage.passes is False else min(limits))
    demand = float(np.nanmax(damage.drifts))
    return Check(
        check=name,
        action=action.name,
        ag=action.ag,
        demand=100 * demand,
        capacity=100 * limit,
        unit="%",
        passes=damage.passes,
    )


def drift_at_dl(hazards: Iterable[HazardResult]) -> Iterator[Check]:
    """Yield the drift check of the worst hazard that is tied to DL."""
    found = [drift_check(DRIFT_AT_DL, each.action, each.damage) for each in hazards if each.damage]
    if found:
        worst = max(found, key=lambda check: check.demand)
        yield worst._replace(passes=all_pass([check.passes for check in found]))


def limit_checks(
    verdicts: Mapping[str, Verdict], hazards: Iterable[HazardResult], u_cut: float
) -> Iterator[Check]:
    """Yield the limit states. One without a limit still fails where its hazard leaves the curve."""
    beyond = [each.action for each in hazards if each.action.torsion.status != OK]
    for name in LIMIT_STATES:
        tied = [action for action in beyond if action.limit_state == name]
        if found := verdicts.get(name):
            demand, capacity = found.dt_torsion, min(found.u, u_cut)
            yield Check(
                check=name,
                action=found.action,
                ag=found.ag_demand,
                demand=demand,
                capacity=capacity,
                unit="m",
                passes=found.passes,
            )
        elif tied:
            yield _displacement(name, max(tied, key=lambda each: each.torsion.u), u_cut, False)
