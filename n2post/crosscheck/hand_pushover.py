"""The simplified pushover curve of a concrete frame; `frame_storeys` names the paper."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import Array
from n2post.capacity.shape import from_top
from n2post.crosscheck.frame_storeys import (
    BRITTLE_MECHANISMS,
    COLUMN_MECHANISMS,
    FrameStoreys,
    frame_storeys,
)
from n2post.model import Frame, Storeys

DOUBTFUL_SWAY_POTENTIAL = 0.85
_MOST_ROUNDS, _SETTLED = 1000, 1e-12
"""The shape is iterated until it changes by less than this share."""


class HandPushover(NamedTuple):
    """The frames of one direction together. Arrays by storey are at first yield."""

    storeys: FrameStoreys
    shears: Array
    displacements: Array
    sway_demand: Array
    overturning_moment: float
    effective_height: float
    critical_storey: str
    mechanism: str
    floors: Array
    """The curve's points × storeys."""
    v: Array
    notes: tuple[str, ...]


def yield_profile(frame: FrameStoreys, storeys: Storeys) -> tuple[Array, Array]:
    """Return the storey shears [kN] and displacements [m] at first yield: (13) to (16)."""
    z = storeys.elevations
    trial = z if len(z) <= 4 else z * (4 * z[-1] - z) / (4 * z[-1] - z[0])  # (1)
    for _ in range(_MOST_ROUNDS):
        shears = from_top(storeys.masses * trial)
        shears = shears / (shears / frame.resistance).max()
        previous, trial = trial, np.cumsum(shears / frame.stiffness)
        if np.allclose(previous, trial, rtol=_SETTLED, atol=0):
            break
    return shears, trial


def _soft_storeys(mechanisms: tuple[str, ...]) -> list[int]:
    """Return the storeys whose columns or joints hinge at both ends; the base always does."""
    hinges = [True, *(name in COLUMN_MECHANISMS for name in mechanisms)]
    return [level for level in range(len(mechanisms)) if hinges[level] and hinges[level + 1]]


def hand_pushover(
    frame: Frame, storeys: Storeys, strain: float, count: float, last_drift: float
) -> HandPushover:
    """Return the curve of `count` such frames, up to a storey drift ratio of `last_drift`."""
    one = frame_storeys(frame, storeys.heights, strain)
    found = one._replace(resistance=count * one.resistance, stiffness=count * one.stiffness)
    shears, displacements = yield_profile(found, storeys)
    demand = shears / found.resistance  # (18)
    weights = storeys.masses * displacements
    height = float(weights @ storeys.elevations / weights.sum())
    drifts = shears / found.stiffness

    # The shape at first yield grows until a soft or brittle storey yields, or to the last drift.
    brittle = [level for level, name in enumerate(found.mechanisms) if name in BRITTLE_MECHANISMS]
    weak = max({*brittle, *_soft_storeys(found.mechanisms)}, key=lambda i: demand[i], default=None)
    end = max(1.0, last_drift / float((drifts / storeys.heights).max()))
    if weak is not None and 1 / demand[weak] > end:
        weak = None
    end = end if weak is None else 1 / demand[weak]
    scales = np.unique(np.round(np.minimum(np.append(1 / demand, [0, end]), end), 12))[:, None]
    floors = scales * displacements
    v = np.minimum(scales * shears, found.resistance) @ storeys.heights / height

    mechanism = "beam sway"
    if weak in brittle and weak is not None:
        mechanism = f"{found.mechanisms[weak]} failure in {storeys.names[weak]}"
    elif weak is not None:
        mechanism = f"soft storey in {storeys.names[weak]}"
        plastic = last_drift * storeys.heights[weak] - end * drifts[weak]
        if plastic > 0:
            swayed = floors[-1].copy()
            swayed[weak:] += plastic
            floors = np.vstack([floors, swayed])
            v = np.append(v, v[-1])
    notes = tuple(
        f"The sway potential of {name} is {value:.2f}: above {DOUBTFUL_SWAY_POTENTIAL}, its "
        "columns may hinge before its beams."
        for name, value in zip(storeys.names, found.sway_potential, strict=True)
        if DOUBTFUL_SWAY_POTENTIAL < value <= 1
    )
    moment, critical = float(shears @ storeys.heights), storeys.names[int(demand.argmax())]
    return HandPushover(
        storeys=found,
        shears=shears,
        displacements=displacements,
        sway_demand=demand,
        overturning_moment=moment,
        effective_height=height,
        critical_storey=critical,
        mechanism=mechanism,
        floors=floors,
        v=v,
        notes=notes,
    )
