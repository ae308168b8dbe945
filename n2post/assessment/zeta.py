"""ζE of NTC 2018, 8.3: the action that a building bears, over that for a new one, as ag·S."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from n2post.assessment.limits import Verdict

ULTIMATE_STATES = ("SD", "NC")
END_OF_THE_CURVE = "end of the curve, for want of a limit"


class Zeta(NamedTuple):
    """One limit state under the earthquake that leaves it least. Accelerations are ag·S [g]."""

    source: str
    action: str
    demand: float
    capacity: float
    zeta_E: float


def zeta(verdict: Verdict, soil_factor: float) -> Zeta:
    """The capacity scales the whole spectrum, so S is on both sides."""
    return Zeta(
        source=verdict.source,
        action=verdict.action,
        demand=verdict.ag_demand * soil_factor,
        capacity=verdict.ag_capacity * soil_factor,
        zeta_E=verdict.capacity_ratio,
    )


def lowest(cases: Iterable[Mapping[str, Zeta]]) -> float | None:
    """Return the lowest ζE of the ultimate limit states."""
    found = (case[name].zeta_E for case in cases for name in ULTIMATE_STATES if name in case)
    return min(found, default=None)


def is_upper_bound(cases: Iterable[Mapping[str, Zeta]]) -> bool:
    """Return whether a limit that is not known could lower it."""
    return any(each.source == END_OF_THE_CURVE for case in cases for each in case.values())
