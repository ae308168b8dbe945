"""The initial stiffness of a curve, and the points at which it loses some."""

from collections.abc import Iterator

import numpy as np

from n2post.arrays import TINY, Array, Index, pick
from n2post.capacity.track import Track, displacement_resolution, last_peak, resolution

STIFFNESS_LOSS = 0.02
WINDOW = 80
"""A tangent spans this many rounding steps, which keeps its noise well under the 2 %."""


def initial_stiffness(track: Track) -> float:
    """Return the secant [kN/m] to the first point that rounding cannot spoil."""
    rounding = displacement_resolution(track.u[track.exported])
    far_enough = (track.u >= 500 * rounding) | (track.v >= 0.25 * track.v.max())
    usable = np.flatnonzero(far_enough & (track.u > 0) & (track.v > 0))
    return float(track.v[usable[0]] / track.u[usable[0]]) if usable.size else 1 / TINY


def _running_sums(u: Array, v: Array) -> Array:
    """Return the sums of 1, u, v, u² and u·v over the points before each, for `_slopes`."""
    return np.cumsum(np.vstack([np.zeros(5), np.column_stack([u**0, u, v, u * u, u * v])]), 0)


def _slopes(sums: Array, start: Index | int, end: Index) -> Array:
    """Return the least-squares slopes of the points from each `start` to each `end`."""
    count, su, sv, suu, suv = (sums[end + 1] - sums[start]).T
    slope: Array = (count * suv - su * sv) / np.maximum(count * suu - su * su, TINY)
    return slope


def _kink(u: Array, v: Array, first: int, last: int, end: int) -> int:
    """Return the point, from `first` to `last`, at which a broken line best fits the curve."""
    stride = 1 + end // 2000
    x, y = u[: end + 1 : stride], v[: end + 1 : stride]

    def misfit(index: int) -> float:
        terms = np.column_stack([x**0, x, np.maximum(x - u[index], 0)])
        return float(np.sum((terms @ np.linalg.lstsq(terms, y)[0] - y) ** 2))

    return min(range(first, last + 1, 1 + (last - first) // 100), key=misfit)


def _rounding(track: Track, reach: float) -> float:
    """Return how far [m] rounding may have moved a point along the elastic branch."""
    exported, peak = pick(track, track.exported), float(track.v.max())
    found = max(
        displacement_resolution(exported.u), resolution(exported.v, 1e-3 * peak) * reach / peak
    )
    early = pick(exported, np.maximum.accumulate(exported.v) <= peak / 2)
    if len(early.u) > 2 and np.ptp(early.v) > 0:
        # Round numbers may be chosen steps; they are coarse rounding if the rows zigzag.
        bends = np.diff(np.diff(early.u) / np.maximum(np.diff(early.v), TINY)) * peak / reach
        if min(np.count_nonzero(bends > 0.05), np.count_nonzero(bends < -0.05)) > 0:
            shear = resolution(exported.v, 1e-2 * peak) * reach / peak
            found = max(found, resolution(exported.u, 1e-3), shear)
    return found


def _first_loss(u: Array, v: Array, reach: float, rounding: float) -> int | None:
    """Return the point of the first lasting loss of tangent stiffness; None if there is none."""
    window = max(min(WINDOW * rounding, 0.2 * reach), 1e-4 * reach)
    points = np.arange(len(u))

    def ahead(distance: float) -> Index:
        return np.minimum(np.searchsorted(u, u + distance), len(u) - 1)

    near, far = ahead(window), ahead(max(3 * window, 0.05 * reach))
    settled = np.clip(points, near[0], ahead(4 * window)[0])
    noise = min(0.2, 1.5 * rounding / window)  # where the elastic branch is too short for WINDOW
    sums = _running_sums(u, v)
    elastic = _slopes(sums, 0, settled) * (1 - max(STIFFNESS_LOSS, noise))
    softer = (_slopes(sums, points, near) < elastic) & (_slopes(sums, points, far) < elastic)
    candidates = np.flatnonzero(softer & (v > v[0]) & (u + window / 2 < u[-1]))
    if not candidates.size:
        return len(v) - 2 if v[-1] < 0.98 * v[-2] else None
    first = int(candidates[0])
    last = int(near[first])
    if last - first > 1:  # the window reaches past the kink, so its start is too early
        end = min(len(u) - 1, last + (last - first) // 4 + 1)
        first = _kink(u, v, first, last, end)
    return first


def stiffness_losses(track: Track) -> Iterator[int]:
    """Yield the points at which the curve loses stiffness, one after another, up to its peak."""
    reach = max(2 * float(track.where(track.v, 0.5 * track.v.max()).u[0]), 1e-9)
    rounding, start, end = _rounding(track, reach), 0, last_peak(track.v) + 2
    while len(u := track.u[start:end]) > 1:
        found = _first_loss(u - u[0], track.v[start:end], reach, rounding)
        if found is None or (start and not found):
            return
        start += found
        yield start
