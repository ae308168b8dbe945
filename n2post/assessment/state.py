"""The building's state at a target displacement."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, known
from n2post.capacity.clean import Cleaned
from n2post.model import Storeys
from n2post.procedures.n2 import is_beyond

OK, BEYOND, ERROR = "ok", "beyond curve", "error"


class State(NamedTuple):
    """What the curves give at `u`. Nothing is extrapolated: the unknown is None or NaN."""

    u: float
    status: str
    v: float | None
    displacements: Array
    drifts: Array
    load_factor: float | None = None
    step: float | None = None
    """The first exported step at or past `u`; the row and the hinge counts are that step's."""
    row: int | None = None
    hinges: Mapping[str, float] | None = None


def drift_ratios(floors: Array, storeys: Storeys) -> Array:
    """Return the magnitude of each storey's drift over its height; storeys are the last axis."""
    ratios: Array = np.abs(np.diff(floors, prepend=0.0, axis=-1)) / storeys.heights
    return ratios


def state_at(cleaned: Cleaned, storeys: Storeys, u: float) -> State:
    """Return the state where the control floor has moved by `u`."""
    if is_beyond(u, cleaned.u_cut):
        unknown = np.full(len(storeys.names), np.nan)
        return State(u=u, status=BEYOND, v=None, displacements=unknown, drifts=unknown)
    point, raw = cleaned.cut.at(u), cleaned.raw
    index = int(point.source[0])
    counts = raw.hinges.counts if raw.hinges else {}
    return State(
        u=u,
        status=OK,
        v=abs(float(point.v[0])),
        displacements=np.abs(point.floors[0]),
        drifts=drift_ratios(point.floors[0], storeys),
        load_factor=known(abs(point.load_factor[0])),
        step=None if raw.step is None else known(raw.step[index]),
        row=int(raw.rows[index]),
        hinges={name: float(values[index]) for name, values in counts.items()} or None,
    )
