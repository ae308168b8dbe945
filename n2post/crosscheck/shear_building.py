"""A building of yielding storey springs under the job's records."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, floats, pick
from n2post.capacity.track import Track, last_peak
from n2post.crosscheck.dynamics import Buildings, Material, frequencies, shake
from n2post.model import Record, Springs, Storeys
from n2post.procedures.annex_b import yield_displacement

LEAST_YIELD_DRIFT = 1e-6
"""A storey that yields sooner [m] is rigid, and no time step would be short enough for it."""


class StoreyRuns(NamedTuple):
    """Peaks, records × storeys."""

    springs: Springs
    period: float
    displacements: Array
    drifts: Array


def springs_from_curves(cut: Track, shear_shares: Array) -> Springs | None:
    """Fit each storey's shear against its drift by equal energy, up to the peak of the push.

    A storey that stayed elastic gets the largest shear it carried, which understates it.
    """
    rising = pick(cut, slice(last_peak(cut.v) + 1))
    drifts = np.diff(rising.floors, prepend=0.0, axis=1)
    if not (np.all(drifts[-1] > 0) and np.all(shear_shares > 0)):
        return None
    energy = floats(np.trapezoid(rising.v[:, None], drifts, axis=0))
    d_y = yield_displacement(drifts[-1], energy, floats(rising.v[-1]))
    strength = shear_shares * rising.v[-1]
    return Springs(strength / d_y, strength) if np.all(d_y > LEAST_YIELD_DRIFT) else None


def run_storeys(
    springs: Sequence[Springs],
    scales: Array,
    storeys: Storeys,
    records: Sequence[Record],
    material: Material,
) -> list[StoreyRuns]:
    """Return the peaks of each set of springs under each record; `scales` is sets × records."""
    count = len(records)
    stiffness, strength = np.repeat(floats(springs), count, axis=0).transpose(1, 2, 0)
    masses = np.broadcast_to(storeys.masses[:, None], stiffness.shape)
    buildings = Buildings(masses, stiffness, strength)
    record_of = np.arange(scales.size) % count
    response = shake(buildings, material, records, record_of=record_of, scales=scales.ravel())
    periods = 2 * np.pi / frequencies(buildings)[0, ::count]
    peaks = response.peak.T.reshape(*scales.shape, -1)
    drifts = response.peak_drift.T.reshape(peaks.shape) / storeys.heights
    return [
        StoreyRuns(*each) for each in zip(springs, periods.tolist(), peaks, drifts, strict=True)
    ]
