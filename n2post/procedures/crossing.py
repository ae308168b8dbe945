"""Where along each curve the demand meets it: the search that all procedures share.

The fit at a point of a curve does not depend on the earthquake, and demand grows with the
spectrum. So each point has one *intensity*: the multiple of the spectrum that makes it the
target. A hazard level's target is where the intensity rises through that level's multiple.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array, Index, Mask, floats, in_blocks, pick
from n2post.capacity.systems import Points, Systems

Intensity = Callable[[Points, Index], Array]
"""Gives the intensity of states, each belonging to the case that the index names."""

_FALSE_POSITION_STEPS, _MOST_STEPS = 12, 70
_TOLERANCE = 1e-13
_NARROWEST = 1e-15
"""A bracket of this width, as a share of its step, is at the end of floating point."""
_UNEQUAL = 1e-6
"""Demand and capacity differ by far less than this share at a true root."""


class Search(NamedTuple):
    """Where to look: `points` gives the states of some cases, about `width` for each."""

    points: Callable[[slice], Points]
    cases: int
    width: int


class Brackets(NamedTuple):
    """The segment that holds each crossing, cases × hazards. With none, both ends are the last."""

    start: Points
    end: Points
    low: Array
    high: Array
    found: Mask
    first_d: Array
    """Where the segment of the first crossing ends."""
    overtaken: Mask
    """Whether demand exceeds the curve at its end."""


def refine(gap: Callable[[Array, Index], Array], low: Array, high: Array) -> Array:
    """Return t in 0 to 1 where each gap(t, which) turns from `low` < 0 to `high` ≥ 0.

    False position (Anderson–Björck), then halving, so it always ends; at a jump it gives the
    point just past it. Where there is no such bracket, t is 1.
    """
    roots = np.ones(len(low))
    which = np.flatnonzero((low < 0) & (high > _TOLERANCE))
    a, b, low, high = np.zeros(len(which)), np.ones(len(which)), low[which], high[which]
    for step in range(_MOST_STEPS):
        if not which.size:
            break
        t = a + (b - a) * (low / (low - high) if step < _FALSE_POSITION_STEPS else 0.5)
        value = gap(t, which)
        past = value >= 0
        shrink = 1 - value / np.where(past, np.maximum(high, TINY), low)
        shrink = np.where(shrink > 0, shrink, 0.5)
        a, b = np.where(past, a, t), np.where(past, t, b)
        low, high = np.where(past, low * shrink, value), np.where(past, value, high * shrink)
        hit = np.abs(value) <= _TOLERANCE
        roots[which] = np.where(hit, t, b)
        going = ~hit & (b - a > _NARROWEST)
        if not going.all():
            which, a, b, low, high = which[going], a[going], b[going], low[going], high[going]
    return roots


def _bracket(points: Points, intensity: Array, scales: Array, *, last: bool) -> Brackets:
    """Return the first or last segment on which each curve's intensity rises through each scale."""
    cases, steps = intensity.shape
    order = np.argsort(scales)
    # Counting the scales that each point reaches lists every crossing without a third axis.
    if len(scales) == 1:
        reached = (intensity >= scales[0]).view(np.int8)
    else:
        reached = np.searchsorted(scales[order], intensity, side="right")
    reached[:, 0] = 0
    case, segment = np.divmod(np.flatnonzero(reached[:, 1:] > reached[:, :-1]), steps - 1)
    before = reached[case, segment].astype(np.intp)
    count = reached[case, segment + 1] - before
    rank = np.arange(count.sum()) + np.repeat(before - (np.cumsum(count) - count), count)
    slot = np.repeat(case, count) * len(scales) + order[rank]
    segment = np.repeat(segment, count)
    first, final = np.full(cases * len(scales), steps - 1), np.full(cases * len(scales), -1)
    np.minimum.at(first, slot, segment)
    np.maximum.at(final, slot, segment)
    found = (final >= 0).reshape(cases, -1)
    start = np.where(found, (final if last else first).reshape(cases, -1), steps - 1)
    end = np.minimum(start + 1, steps - 1)
    rows = np.arange(cases)[:, None]
    return Brackets(
        start=points.columns(start),
        end=points.columns(end),
        low=intensity[rows, start] / scales - 1,
        high=intensity[rows, end] / scales - 1,
        found=found,
        first_d=points.d[rows, np.minimum(first.reshape(cases, -1) + 1, steps - 1)],
        overtaken=intensity[:, -1:] < scales,
    )


def case_numbers(rows: slice) -> Index:
    """Return the numbers of a block's cases, cases × 1."""
    return np.arange(rows.start, rows.stop)[:, None]


def settle(brackets: Brackets, intensity: Intensity, scales: Array) -> Points:
    """Return the state at the crossing inside each bracket, cases × hazards."""

    def block(rows: slice) -> Points:
        part = pick(brackets, rows)
        shape = part.found.shape
        start = Points(*(values.ravel() for values in part.start))
        end = Points(*(values.ravel() for values in part.end))
        case = np.broadcast_to(case_numbers(rows), shape).ravel()
        scale = np.broadcast_to(scales, shape).ravel()

        def gap(t: Array, which: Index) -> Array:
            state = pick(start, which).towards(pick(end, which), t)
            return intensity(state, case[which]) / scale[which] - 1

        share = refine(gap, part.low.ravel(), part.high.ravel())
        return part.start.towards(part.end, share.reshape(shape))

    return in_blocks(block, len(brackets.found), 2 * len(scales))


def whole_curves(systems: Systems) -> Search:
    return Search(lambda rows: pick(systems, rows).points(), *systems.u.shape)


def scan(search: Search, intensity: Intensity, scales: Array, *, last: bool) -> Brackets:
    """Return the segment of each first or last crossing."""

    def block(rows: slice) -> Brackets:
        points = search.points(rows)
        return _bracket(points, intensity(points, case_numbers(rows)), scales, last=last)

    return in_blocks(block, search.cases, max(search.width, len(scales)))


def first_crossing(systems: Systems, intensity: Intensity, scales: Array) -> tuple[Points, Mask]:
    """Return the state at each first crossing, and where there is none (the state is the last)."""
    brackets = scan(whole_curves(systems), intensity, scales, last=False)
    return settle(brackets, intensity, scales), ~brackets.found


def along_curves(systems: Systems, intensity: Intensity) -> Array:
    """Return the intensity of every step, cases × steps."""
    return intensity(systems.points(), case_numbers(slice(0, len(systems.u))))


def least_scale(systems: Systems, intensity: Intensity, u_limit: Array) -> Array:
    """Return the least scale whose first crossing is at or past a limit, or off the curve."""
    points, cases = systems.points(), case_numbers(slice(0, len(u_limit)))
    limit = points.at(u_limit / systems.gamma)
    before = np.where((points.d > 0) & (points.d < limit.d), intensity(points, cases), 0.0)
    return floats(np.maximum(before.max(axis=1, keepdims=True), intensity(limit, cases)))


def is_at_a_jump(demand: Array, d: Array) -> Mask:
    """Return whether demand passes the curve at `d` without ever being equal to it."""
    return np.abs(demand / d - 1) > _UNEQUAL
