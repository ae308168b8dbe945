"""Where a curve first yields."""

from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY
from n2post.capacity.clean import Cleaned
from n2post.capacity.stiffness import stiffness_losses
from n2post.capacity.track import Track, last_peak

ESTIMATE = "estimate"
CAPPED, LIKELY_CRACKING, ABSURD = 1.5, 1.7, 3.0
"""αu/α1 from which an early loss of stiffness may be, likely is, or surely is no yield."""
LONG_STRETCH = 0.25
"""A cracked branch gains this share of the peak; the samples' hinges follow each other sooner."""
FINE_STRETCH, FINE_CURVE = 4, 20
"""Fewer steps than these cannot show that a stretch is straight, or that a curve is smooth."""
MARKED_LOSS, OFFSET_LOSS = 0.4, 0.8
"""Stiffness after a bend over that before it: under one it is a corner, over the other none."""
SMOOTH_YIELD = 0.75
"""The share of the peak that stands for yield on a curve with no corner, as in Park's secant."""
MOST_LOSSES = 8
UNDER_GRAVITY = 0.001
"""A hinge counted below this share of the peak shear yielded before the push."""


class FirstYield(NamedTuple):
    """Base shear [kN] at first yield, and its origin."""

    v: float
    source: str
    other: float | None = None
    """Another shear that the curve allows as first yield."""


def _slope(track: Track, start: int, end: int) -> float:
    return float((track.v[end] - track.v[start]) / max(track.u[end] - track.u[start], TINY))


def _long_stretches(track: Track, losses: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Yield the ends of each straight stretch that gains a good share of the peak shear."""
    for start, end in pairwise(losses):
        if track.v[end] - track.v[start] >= LONG_STRETCH * track.v.max() and end + 1 < len(track.u):
            is_sharp = _slope(track, end, end + 1) < MARKED_LOSS * _slope(track, start, end)
            if end - start >= FINE_STRETCH or is_sharp:
                yield start, end


def _is_offset(track: Track, end: int) -> bool:
    """Return whether the curve goes on from its first row almost as it came from the origin."""
    return end > FINE_STRETCH and _slope(track, 1, end) > OFFSET_LOSS * _slope(track, 0, 1)


def estimate(track: Track, *, may_crack: bool) -> FirstYield | None:
    """Return the first lasting 2 % loss of stiffness, unless that is an offset or cracking."""
    reached, losses = np.maximum.accumulate(track.v).tolist(), stiffness_losses(track)
    first = next(losses, None)
    if first is None or reached[first] <= 0:
        return None
    peak, stretches = reached[-1], []
    if peak > (CAPPED if may_crack or first == 1 else ABSURD) * reached[first]:
        stretches = list(_long_stretches(track, [first, *islice(losses, MOST_LOSSES)]))
    if stretches and stretches[0][0] == 1 and _is_offset(track, stretches[0][1]):
        first = stretches.pop(0)[1]
    early = reached[first]
    if stretches and peak > (CAPPED if may_crack else ABSURD) * early:
        start, end = stretches[-1]
        cracked = _slope(track, start, end) < MARKED_LOSS * _slope(track, 0, first)
        if peak > LIKELY_CRACKING * early and (end - start >= FINE_STRETCH or cracked):
            return FirstYield(reached[end], ESTIMATE, early)
        return FirstYield(early, ESTIMATE, reached[end])
    if peak > ABSURD * early and last_peak(track.v) >= FINE_CURVE:
        return FirstYield(SMOOTH_YIELD * peak, ESTIMATE, early)
    return FirstYield(early, ESTIMATE)


def first_yield(cleaned: Cleaned, given: float | None, material: str | None) -> FirstYield | None:
    """Return first yield as given, else from the hinge counts, else estimated from the curve."""
    if given is not None:
        return FirstYield(given, "given")
    hinges = cleaned.raw.hinges
    if hinges and "yield" in hinges.past and np.any(hinges.past["yield"] > 0):
        index = int(np.argmax(hinges.past["yield"] > 0))
        if cleaned.raw_v[index] > UNDER_GRAVITY * cleaned.v_max:
            row = cleaned.raw.rows[index]
            return FirstYield(float(cleaned.raw_v[index]), f"hinge counts, row {row}")
    return estimate(cleaned.cut, may_crack=material != "steel")
