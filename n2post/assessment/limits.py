"""Limit states: where they lie on the curve, and whether the demand stays short of them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, TINY, fraction
from n2post.assessment.state import OK, State, drift_ratios
from n2post.capacity.clean import Cleaned
from n2post.model import LIMIT_STATES, Case, Settings, Storeys

HINGE_LEVEL = {"DL": "IO", "SD": "LS", "NC": "CP"}


class Limit(NamedTuple):
    """A limit state's control-floor displacement [m], and where it comes from."""

    u: float
    source: str


class Action(NamedTuple):
    """A case's response to one level of the earthquake."""

    name: str
    ag: float
    limit_state: str | None
    mu: float
    state: State
    torsion: State
    """The state at dt times the torsion factor."""
    period: float
    values: Mapping[str, float]
    """The governing procedure's, by the key of their quantity."""


class Verdict(NamedTuple):
    """One limit state of one case."""

    u: float
    source: str
    action: str
    ag_demand: float
    dt_torsion: float
    ag_capacity: float
    capacity_ratio: float
    passes: bool | None


def _from_hinges(cleaned: Cleaned, level: str) -> Limit | None:
    hinges = cleaned.raw.hinges
    if not hinges or level not in hinges.past or not np.any(hinges.past[level] > 0):
        return None
    first = int(np.argmax(hinges.past[level] > 0))
    if first == 0:
        return Limit(0.0, f"hinge counts: past {level} from the first step")
    u = max(0.0, float(cleaned.raw_u[:first].max()))
    return Limit(u, f"hinge counts: last step before {level}, row {cleaned.raw.rows[first - 1]}")


def limit_by_drift(cleaned: Cleaned, storeys: Storeys, per_cent: float) -> Limit | None:
    """Return where the first storey whose drift is known reaches this one."""
    drifts, limit = drift_ratios(cleaned.cut.floors, storeys), per_cent / 100
    reached = (drifts >= limit).any(axis=1)
    if not reached.any():
        return None
    end = int(reached.argmax())
    shares = np.where(drifts[end] >= limit, fraction(limit, drifts[end - 1], drifts[end]), 2.0)
    u = np.interp(shares.min(), [0, 1], cleaned.cut.u[end - 1 : end + 1])
    return Limit(float(u), f"drift of {per_cent:g} % in {storeys.names[int(shares.argmin())]}")


def drift_limits(settings: Settings) -> dict[str, float]:
    """Return the storey drifts [%] that are given for limit states."""
    drifts = (settings.dl_drift, settings.sd_drift, settings.nc_drift)
    return {name: drift for name, drift in zip(LIMIT_STATES, drifts, strict=True) if drift}


def has_every_drift(cleaned: Cleaned) -> bool:
    return bool(np.isfinite(cleaned.cut.floors).all())


def _first_reached(
    name: str, cleaned: Cleaned, storeys: Storeys, drift: float | None
) -> Limit | None:
    """Return the first limit of hinges and drift; the curve's end if it reaches neither."""
    level, hinges = HINGE_LEVEL[name], cleaned.raw.hinges
    reached = [
        _from_hinges(cleaned, level),
        limit_by_drift(cleaned, storeys, drift) if drift else None,
    ]
    if any(reached):
        return min(filter(None, reached))
    if drift:
        return Limit(cleaned.u_cut, f"end of the curve: no drift reaches {drift:g} %")
    if hinges and level in hinges.past:
        return Limit(cleaned.u_cut, f"end of the curve: no hinge passes {level}")
    return None


def find_limits(
    case: Case, cleaned: Cleaned, storeys: Storeys, settings: Settings, warnings: list[str]
) -> dict[str, Limit]:
    """Return each limit from the Cases sheet, else the first that hinges or drifts reach."""
    limits, drifts = {}, drift_limits(settings)
    for name in LIMIT_STATES:
        drift = drifts.get(name)
        if name in case.limits:
            limits[name] = Limit(case.limits[name], "sheet Cases")
            continue
        if drift and not has_every_drift(cleaned):
            warnings.append(f'"{name} drift" is not used: it needs a curve for every storey.')
            drift = None
        if limit := _first_reached(name, cleaned, storeys, drift):
            limits[name] = limit
    if any(limit.u > cleaned.u_cut * (1 + ROUNDING) for limit in limits.values()):
        warnings.append(
            "A limit state lies past the end of the cut curve; a demand beyond that end fails it."
        )
    ordered = [limit.u for limit in limits.values()]
    if ordered != sorted(ordered):
        warnings.append("The limit displacements are not in the order DL, SD, NC: check them.")
    return limits


def verdict(limit: Limit, ag_capacity: float, action: Action) -> Verdict:
    """Check that the demand stays short of a limit, under this and every weaker action."""
    is_short = action.torsion.u < limit.u and action.ag < ag_capacity
    return Verdict(
        u=limit.u,
        source=limit.source,
        action=action.name,
        ag_demand=action.ag,
        dt_torsion=action.torsion.u,
        ag_capacity=ag_capacity,
        capacity_ratio=ag_capacity / action.ag,
        passes=action.torsion.status == OK and bool(is_short),
    )


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """Return, of one limit state's verdicts, the fullest; among those that fail, if any does."""
    return max(verdicts, key=lambda each: (not each.passes, each.dt_torsion / max(each.u, TINY)))
