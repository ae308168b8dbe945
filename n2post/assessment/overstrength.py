"""Overstrength of a case, and the envelope, αu/α1 and q of a direction."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from n2post.assessment.code_q import Rule
from n2post.assessment.state import BEYOND, ERROR, OK
from n2post.capacity.clean import Cleaned
from n2post.capacity.first_yield import ESTIMATE, first_yield
from n2post.model import Case
from n2post.procedures.annex_b import Fit


def ratio(top: float | None, bottom: float | None) -> float | None:
    """Return a quotient, or None where either part is unknown."""
    return top / bottom if top is not None and bottom else None


class Overstrength(NamedTuple):
    """Base shears [kN] of one case."""

    v_first_yield: float | None
    first_yield_source: str | None
    v_u: float
    Ve: float
    design_shear: float | None
    design_shear_source: str | None
    v_first_yield_other: float | None
    """Another shear that the curve allows as first yield."""

    @property
    def is_estimated(self) -> bool:
        return self.first_yield_source == ESTIMATE

    @property
    def au_a1(self) -> float | None:
        return ratio(self.v_u, self.v_first_yield)

    @property
    def Ve_Vy1(self) -> float | None:
        return ratio(self.Ve, self.v_first_yield)

    @property
    def Ve_Vd(self) -> float | None:
        return ratio(self.Ve, self.design_shear)


def overstrength(
    case: Case, cleaned: Cleaned, fit: Fit[float], material: str | None
) -> Overstrength:
    """Return Vy1, Vu and Ve. EN 1998-1:2004, 4.3.3.4.2.4."""
    v_first, source, other = first_yield(cleaned, case.first_yield, material) or (None, None, None)
    v_u = cleaned.v_max
    if case.mechanism_at is not None:
        v_u = float(cleaned.cut.at(case.mechanism_at).v[0])
    elastic = cleaned.u_cut * fit.Fy_star / fit.dy_star
    given = "given" if case.design_shear else None
    return Overstrength(
        v_first_yield=v_first,
        first_yield_source=source,
        v_u=v_u,
        Ve=elastic,
        design_shear=case.design_shear,
        design_shear_source=given,
        v_first_yield_other=other,
    )


def overstrength_cap(material: str | None) -> float:
    """Return the most that αu/α1 may be. EN 1998-1:2004, 5.2.2.2(8) and 6.3.2(6)."""
    return 1.6 if material in ("steel", "composite") else 1.5


class Member(NamedTuple):
    """What a direction needs of each of its cases."""

    name: str
    status: str
    dt: float = math.nan
    au_a1: float | None = None


class Direction(NamedTuple):
    """The envelope of an axis. All is None if one of its cases could not be computed."""

    status: str
    dt: float | None = None
    governing_case: str | None = None
    au_a1_lowest: float | None = None
    au_a1: float | None = None
    q: float | None = None


def worst_status(statuses: Sequence[str]) -> str:
    """Return the status of something that depends on all of these."""
    return next((status for status in (ERROR, BEYOND) if status in statuses), OK)


def envelope(members: Sequence[Member], material: str | None, rule: Rule | None) -> Direction:
    """Return the largest dt and the lowest αu/α1 of a direction's cases, and its q."""
    status = worst_status([member.status for member in members])
    if status == ERROR:
        return Direction(status)
    governing = max(members, key=lambda member: member.dt)
    ratios = [member.au_a1 for member in members if member.au_a1 is not None]
    lowest = min(ratios) if len(ratios) == len(members) else None
    capped = lowest and min(lowest, overstrength_cap(material))
    q = rule.q(capped) if rule else None
    return Direction(
        status=status,
        dt=governing.dt,
        governing_case=governing.name,
        au_a1_lowest=lowest,
        au_a1=capped,
        q=q,
    )


def srss(directions: Mapping[str, Direction]) -> float | None:
    """Return √(dtX² + dtY²), if both are known. EN 1998-1:2004, 4.3.3.5.1(6)."""
    targets = [direction.dt for direction in directions.values() if direction.dt is not None]
    return math.hypot(*targets) if len(targets) == 2 else None
