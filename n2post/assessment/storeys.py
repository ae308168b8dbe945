"""Checks of each storey: damage limitation, second-order effects, and where drift gathers."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array
from n2post.assessment.state import State, drift_ratios
from n2post.capacity.shape import elastic_point, from_top
from n2post.capacity.track import Track
from n2post.model import Settings, Storeys
from n2post.units import G

DRIFT_LIMIT = {"brittle": 0.005, "ductile": 0.0075, "none": 0.010}  # EN 1998-1:2004, 4.4.3.2(1)
THETA_BOUNDS = {0.1: "negligible", 0.2: "amplify", 0.3: "second-order analysis"}  # 4.4.2.2
NU_ORDINARY, NU_IMPORTANT = 0.5, 0.4  # 4.4.3.2(2)
NOTABLE_PLASTIC_DRIFT = 2e-4


class DamageLimitation(NamedTuple):
    """ν·dr/h of each storey against the limit for the partitions."""

    nu: float
    drifts: Array
    limit: float | None
    passes: bool | None
    """None where the answer hangs on partitions that are not given, or on an unknown storey."""
    by_storey: tuple[bool | None, ...]


class StoreyChecks(NamedTuple):
    """All at dt times the torsion factor; NaN or None for a storey without a curve."""

    drifts: Array
    damage: DamageLimitation
    shears: Array
    theta: Array
    theta_verdicts: tuple[str | None, ...]
    atc40_levels: tuple[str | None, ...]
    plastic_drifts: Array
    critical_storey: str | None


def reduction_factor(settings: Settings) -> float:
    """Return ν; without an importance class, γI above 1 means III or IV. 4.4.3.2(2)."""
    if settings.importance_class:
        return NU_IMPORTANT if settings.importance_class in ("III", "IV") else NU_ORDINARY
    return NU_IMPORTANT if settings.importance_factor > 1 else NU_ORDINARY


def all_pass(verdicts: Collection[bool | None]) -> bool | None:
    """Return False if any fails, else None if any is open, else True."""
    return False if False in verdicts else None if None in verdicts else True


def possible_limits(partitions: str | None) -> list[float]:
    """Return the drift limit of the partitions; if they are not given, that of every kind."""
    return [DRIFT_LIMIT[partitions]] if partitions else list(DRIFT_LIMIT.values())


def damage_limitation(drifts: Array, nu: float, partitions: str | None) -> DamageLimitation:
    """Check ν·dr/h. EN 1998-1:2004, (4.31) to (4.33)."""
    limits = possible_limits(partitions)
    reduced = nu * drifts
    each = tuple(False if x > max(limits) else True if x <= min(limits) else None for x in reduced)
    return DamageLimitation(
        nu=nu,
        drifts=reduced,
        limit=limits[0] if partitions else None,
        passes=all_pass(each),
        by_storey=each,
    )


def second_order_coefficient(weight_above: Array, drift_ratio: Array, shear: Array) -> Array:
    """Return θ = Ptot·dr/(Vtot·h). EN 1998-1:2004, (4.28)."""
    return weight_above * drift_ratio / np.maximum(shear, TINY)


def _theta_verdict(theta: float) -> str | None:
    if np.isnan(theta):
        return None
    return next((word for bound, word in THETA_BOUNDS.items() if theta <= bound), "not allowed")


def atc40_level(drift: float, shear_over_weight: float) -> str | None:
    """Return the best of ATC-40's performance levels that a storey's drift meets."""
    if np.isnan(drift):
        return None
    levels = {
        "immediate occupancy": 0.01,
        "life safety": 0.02,
        "structural stability": 0.33 * shear_over_weight,
    }
    return next((name for name, most in levels.items() if drift <= most), "past stability")


def plastic_drifts(state: State, cut: Track, storeys: Storeys) -> Array:
    """Return each drift ratio, less what the same shear would give on the elastic branch."""
    elastic = elastic_point(cut)
    per_shear = drift_ratios(elastic.floors[0], storeys) / elastic.v[0]
    excess: Array = np.maximum(state.drifts - per_shear * (state.v or 0.0), 0.0)
    return excess


def check_storeys(
    state: State, cut: Track, storeys: Storeys, shear_shares: Array, settings: Settings
) -> StoreyChecks | None:
    """Return the storey checks, or None where no drift is known."""
    if state.v is None or np.isnan(state.drifts).all():
        return None
    shears, weights = state.v * shear_shares, G * from_top(storeys.masses)
    theta = second_order_coefficient(weights, state.drifts, shears)
    plastic = plastic_drifts(state, cut, storeys)
    gathers = bool(np.isfinite(plastic).all()) and plastic.max() > NOTABLE_PLASTIC_DRIFT
    return StoreyChecks(
        drifts=state.drifts,
        damage=damage_limitation(state.drifts, reduction_factor(settings), settings.partitions),
        shears=shears,
        theta=theta,
        theta_verdicts=tuple(map(_theta_verdict, theta)),
        atc40_levels=tuple(map(atc40_level, state.drifts, shears / weights)),
        plastic_drifts=plastic,
        critical_storey=storeys.names[int(plastic.argmax())] if gathers else None,
    )
