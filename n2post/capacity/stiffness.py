"""The initial stiffness of a curve, and the points at which it loses some."""

from collections.abc import Iterator

import numpy as np

from n2post.arrays import ROUNDING, TINY, Array, Index, pick
from n2post.capacity.shape import ELASTIC_SHARE
from n2post.capacity.track import Track, displacement_resolution, last_peak, resolution

STIFFNESS_LOSS = 0.02
FAR_FROM_ZERO = 500
"""At this many rounding steps, rounding moves a secant by at most 0.1 %."""
WINDOW = 80
"""A tangent spans this many rounding steps, which keeps its noise well under the 2 %."""
LEAST_WINDOW, MOST_WINDOW, LASTING = 1e-4, 0.2, 0.05
"""Shares of the elastic branch: the bounds of a tangent's span, and how far a loss must last."""
MOST_NOISE = 0.2
"""However coarse the rounding, a loss of this share of the stiffness is real."""
ZIGZAG = 0.05
"""Bends both ways, each by this share of the flexibility, are rounding and not the building."""
MOST_FITTED, MOST_TRIED = 2000, 100
"""Longer curves are thinned to this many points, and places, in the search for a kink."""


def initial_stiffness(track: Track) -> float:
    """Return the secant [kN/m] to the first point that rounding cannot spoil."""
    rounding = displacement_resolution(track.u[track.exported])
    far_enough = (track.u >= FAR_FROM_ZERO * rounding) | (track.v >= ELASTIC_SHARE * track.v.max())
    usable = np.flatnonzero(far_enough & (track.u > 0) & (track.v > 0))
    return float(track.v[usable[0]] / track.u[usable[0]]) if usable.size else 1 / TINY


def _running_sums(u: Array, v: Array) -> Array:
    """Return the sums of 1, u, v, u² and u·v over the points before each, for `_slopes`."""
    sums = np.zeros((5, len(u) + 1))
    np.cumsum([np.ones(len(u)), u, v, u * u, u * v], axis=1, out=sums[:, 1:])
    return sums


def _slopes(sums: Array, start: Index, end: Index) -> Array:
    """Return the least-squares slopes of the points from each `start` to each `end`."""
    count, su, sv, suu, suv = sums.take(end + 1, axis=1) - sums.take(start, axis=1)
    slope: Array = (count * suv - su * sv) / np.maximum(count * suu - su * su, TINY)
    return slope


def _kink(u: Array, v: Array, first: int, last: int) -> int:
    """Return the point, from `first` to `last`, at which a broken line best fits the curve."""
    end = min(len(u) - 1, last + (last - first) // 4 + 1)
    stride = 1 + end // MOST_FITTED
    x, y = u[: end + 1 : stride], v[: end + 1 : stride]

    def misfit(index: int) -> float:
        terms = np.column_stack([np.ones(len(x)), x, np.maximum(x - u[index], 0)])
        return float(np.sum((terms @ np.linalg.lstsq(terms, y)[0] - y) ** 2))

    return min(range(first, last + 1, 1 + (last - first) // MOST_TRIED), key=misfit)


def _rounding(track: Track, reach: float) -> float:
    """Return how far [m] rounding may have moved a point along the elastic branch."""
    exported, peak = pick(track, track.exported), float(track.v.max())
    of_shear = resolution(exported.v, coarsest=1e-3 * peak) * reach / peak
    found = max(displacement_resolution(exported.u), of_shear)
    early = pick(exported, np.maximum.accumulate(exported.v) <= peak / 2)
    if len(early.u) > 2 and np.ptp(early.v) > 0:
        # Round numbers may be chosen steps; they are coarse rounding if the rows zigzag.
        bends = np.diff(np.diff(early.u) / np.maximum(np.diff(early.v), TINY)) * peak / reach
        if bends.max() > ZIGZAG and bends.min() < -ZIGZAG:
            of_shear = resolution(exported.v, coarsest=1e-2 * peak) * reach / peak
            found = max(found, resolution(exported.u, coarsest=1e-3), of_shear)
    return found


class _Tangents:
    """The stiffness ahead of each point, up to just past the peak."""

    def __init__(self, track: Track) -> None:
        end = last_peak(track.v) + 2
        self.u, self.v = u, v = track.u[:end], track.v[:end]
        reach = max(2 * float(track.where(track.v, track.v.max() / 2).u[0]), ROUNDING)
        rounding = _rounding(track, reach)
        window = max(min(WINDOW * rounding, MOST_WINDOW * reach), LEAST_WINDOW * reach)

        def ahead(distance: float) -> Index:
            return np.minimum(np.searchsorted(u, u + distance), len(u) - 1)

        self.points, self.sums = np.arange(len(u)), _running_sums(u, v)
        self.near, self.settled = ahead(window), ahead(4 * window)
        far = ahead(max(3 * window, LASTING * reach))
        slopes = [_slopes(self.sums, self.points, ends) for ends in (self.near, far)]
        has_room = u + window / 2 < u[-1]
        self.stiffness = np.where(has_room, np.maximum(*slopes), np.inf)
        # Where the elastic branch is too short for WINDOW, the noise is more than the 2 %.
        self.loss = max(STIFFNESS_LOSS, min(MOST_NOISE, 1.5 * rounding / window))

    def next_loss(self, start: int) -> int | None:
        """Return the point of the first lasting loss from the branch that begins at `start`."""
        u, v, points = self.u, self.v, self.points[start:]
        branch_ends = np.minimum(np.maximum(points, self.near[start]), self.settled[start])
        branch = _slopes(self.sums, points[:1], branch_ends)
        is_softer = (self.stiffness[start:] < (1 - self.loss) * branch) & (v[start:] > v[start])
        if not is_softer.any():
            return len(v) - 2 if v[-1] < (1 - STIFFNESS_LOSS) * v[-2] else None
        first = int(is_softer.argmax())
        last = int(self.near[start + first]) - start
        if last - first > 1:  # the window reaches past the kink, so its start is too early
            first = _kink(u[start:] - u[start], v[start:], first, last)
        return start + first


def stiffness_losses(track: Track) -> Iterator[int]:
    """Yield the points at which the curve loses stiffness, one after another, up to its peak."""
    tangents, start = _Tangents(track), 0
    while start < len(tangents.u) - 1:
        found = tangents.next_loss(start)
        if found is None or (start and found == start):
            return
        start = found
        yield start
