"""Where the curve of an infilled frame ends its fall, and the frame alone carries on."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from n2post.arrays import Array, Index, pick
from n2post.capacity.track import Track, last_peak
from n2post.errors import InputError
from n2post.model import Case

N = TypeVar("N")

LEAST_FALL = 0.05
"""A smaller loss, as a share of the peak, is no fall."""
LEAST_FRAME = 0.1
"""Under this share of the peak, no frame is left."""
STRETCH, LEAST_STRETCH = 0.5, 0.15
"""A level is judged over the next 50 % of its displacement; at the curve's end, over 15 %."""
LEVEL = 0.04
"""A level loses under this share of the fall while its displacement doubles."""
STEEP, KNEE = 0.3, 0.5
"""Slopes over the fall's mean: a step above the first belongs to it; one below the second bends."""
SHELF = 0.25
"""A pause in the fall over this share of its displacement may be the frame, which then fails."""
EARLIER_FALL = 0.15
"""A loss of this share of the peak, on the way up to it, may be the infills'."""
AT_THE_DROP, SUDDEN = 0.005, 0.02
"""A typed point this close to a drop of this share of the peak is meant to be at its foot."""

TYPED, LEVELS_OFF, BENDS, SLOPES, NO_FALL = "typed", "levels off", "bends", "slopes", "no fall"
STILL_THE_PEAK = 0.999
"""A typed end of the fall has lost nothing if its shear is above this share of the peak."""


class Fall(NamedTuple, Generic[N]):
    """The peak and the end of the fall: displacement [m], shear [kN] and the area up to there."""

    u_peak: N
    v_peak: N
    area_peak: N
    u_gone: N
    v_gone: N
    area_gone: N


class Infills(NamedTuple):
    """A curve's fall, what shows its end, and the other displacements [m] at which it may end."""

    fall: Fall[float]
    basis: str
    others: tuple[float, ...] = ()

    @property
    def frame_carries_on(self) -> bool:
        return self.basis in (TYPED, LEVELS_OFF, BENDS)


def _fall(u: Array, v: Array) -> Fall[float]:
    """Return the fall that ends at the last of these points."""
    peak = last_peak(v)
    return Fall(
        u_peak=float(u[peak]),
        v_peak=float(v[peak]),
        area_peak=float(np.trapezoid(v[: peak + 1], u[: peak + 1])),
        u_gone=float(u[-1]),
        v_gone=float(v[-1]),
        area_gone=float(np.trapezoid(v, u)),
    )


def _typed(track: Track, case: Case, u_gone: float) -> Infills:
    where = f'{case.places.get("Infills gone at", case.name)}: "Infills gone at" is {u_gone:g} m'
    if u_gone > track.u[-1] * (1 + AT_THE_DROP):
        raise InputError(
            f"{where}, but the cleaned curve ends at {track.u[-1]:.6g} m. Enter a smaller "
            "displacement, or leave the cell blank."
        )
    head = track.until(*track.locate(track.u, u_gone))
    near = np.flatnonzero(np.abs(track.u - u_gone) <= AT_THE_DROP * u_gone)
    u, v = head.u, head.v
    if near.size and track.v[near].min() < v[-1] - SUDDEN * v.max():
        foot = near[track.v[near].argmin()]
        u, v = track.u[: foot + 1], track.v[: foot + 1]
    if not 0 < v[-1] < STILL_THE_PEAK * v.max():
        raise InputError(
            f"{where}, where the shear {'has not fallen from a peak' if v[-1] > 0 else 'is gone'}. "
            "Enter the displacement at which the fall ends and the frame alone carries on."
        )
    return Infills(_fall(u, v), TYPED)


def _foot(u: Array, v: Array, start: int) -> int:
    """A slow stretch is found a little before its corner, so follow the fall to its foot."""
    steps, drops = np.diff(u[start:]), -np.diff(v[start:])
    steep = drops * (u[start] - u[0]) > STEEP * (v[0] - v[start]) * steps
    return start + int(np.argmin(np.append(steep, False)))


def _levels(u: Array, v: Array, lows: Index) -> list[int]:
    """Return where each level stretch of a falling branch starts, the longest first."""
    reach = np.minimum((1 + STRETCH) * u[lows], u[-1])
    least = np.minimum.accumulate(v)[np.searchsorted(u, reach, side="right") - 1]
    loss, growth = v[lows] - np.minimum(least, np.interp(reach, u, v)), reach / u[lows] - 1
    level = lows[(growth >= LEAST_STRETCH) & (loss <= LEVEL * (v[0] - v[lows]) * growth)]
    lengths = {}
    while level.size:
        start = _foot(u, v, int(level[0]))
        fallen = v[start:] < v[start] - LEAST_FALL * v[0]
        end = start + int(np.argmax(fallen)) if fallen.any() else len(u) - 1
        lengths[start] = u[end] - u[start]
        level = level[level >= max(end, start + 1)]
    return sorted(lengths, key=lambda start: -lengths[start])


def _shelf(u: Array, v: Array, lows: Index, end: int) -> list[int]:
    """Return where the fall to `end` first slows down, if it steepens again after that."""
    least, lows = np.minimum.accumulate(v), lows[lows < end]
    ahead = SHELF * u[lows]
    loss = v[lows] - np.interp(u[lows] + ahead, u, least)
    slow = lows[loss * (u[lows] - u[0]) < STEEP * (v[0] - v[lows]) * ahead]
    if not slow.size or (start := _foot(u, v, int(slow[0]))) >= end:
        return []
    chord = np.interp(u[start:end], u[[start, end]], v[[start, end]])
    return [start] if (least[start:end] - chord).max() >= LEAST_FALL * v[0] else []


def _earlier_fall(rise: Track) -> list[float]:
    """Return the displacement at the foot of a fall after which the curve rises higher."""
    loss = np.maximum.accumulate(rise.v) - rise.v
    foot = int(loss.argmax())
    is_fall = loss[foot] >= EARLIER_FALL * rise.v[-1] and rise.v[foot] > 0
    return [float(rise.u[foot])] if is_fall else []


def _knee(u: Array, v: Array, lows: Index) -> int | None:
    """Return the point past which a branch falls much more slowly, and for a good stretch."""
    knees = []
    # A final collapse would hide the knee, so the chord may also end where the branch bulges most.
    for end in {lows[-1], lows[np.argmax((v[lows] / v[0]) * (u[lows] - u[0]))]}:
        chord = np.interp(u[lows], u[[0, end]], v[[0, end]])
        knee = int(lows[np.argmax(np.where(lows < end, chord - v[lows], -np.inf))])
        fall, rest = u[knee] - u[0], u[end] - u[knee]
        is_slower = (v[knee] - v[end]) * fall < KNEE * (v[0] - v[knee]) * rest
        if is_slower and rest >= STRETCH * u[knee]:
            knees.append(knee)
    return min(knees, default=None)


def _with_floor(u: Array, v: Array, floor: float) -> tuple[Array, Array]:
    """Return a falling branch up to where it first reaches a force."""
    below = np.flatnonzero(v < floor)
    if not below.size:
        return u, v
    end = int(below[0])
    u_floor = np.interp(floor, v[[end, end - 1]], u[[end, end - 1]])
    return np.append(u[:end], u_floor), np.append(v[:end], floor)


def _as_the_curve_shows(track: Track) -> Infills:
    peak = last_peak(track.v)
    u, v = _with_floor(track.u[peak:], track.v[peak:], LEAST_FRAME * track.v[peak])
    is_low = (v <= np.minimum.accumulate(v)) & (v <= (1 - LEAST_FALL) * v[0]) & (u > 0)
    lows, earlier = np.flatnonzero(is_low), _earlier_fall(pick(track, slice(peak + 1)))

    def ending_at(end: int) -> Fall[float]:
        rise = pick(track, slice(peak))
        return _fall(np.append(rise.u, u[: end + 1]), np.append(rise.v, v[: end + 1]))

    if not lows.size:
        return Infills(ending_at(len(u) - 1)._replace(v_gone=float(v[0])), NO_FALL, (*earlier,))
    if levels := _levels(u, v, lows):
        others = sorted({*levels[1:], *_shelf(u, v, lows, min(levels))})
        return Infills(ending_at(levels[0]), LEVELS_OFF, (*earlier, *u[others].tolist()))
    end = float(u[lows[-1]])
    if (knee := _knee(u, v, lows)) is not None:
        return Infills(ending_at(knee), BENDS, (*earlier, end))
    halfway = float(u[0] + end) / 2
    if np.interp(halfway, u, v) < (1 - LEAST_FALL) * v[0]:
        earlier.append(halfway)
    return Infills(ending_at(int(lows[-1])), SLOPES, (*earlier, end))


def find_infills(track: Track, case: Case) -> Infills:
    """Return the fall of an uncut curve: up to "Infills gone at", else as far as it shows.

    What lies past "Cut at" counts only if the curve has not levelled off before it.
    """
    if case.infills_gone_at:
        return _typed(track, case, case.infills_gone_at)
    if case.cut_at:
        kept = track.until(*track.locate(track.u, case.cut_at))
        if kept.v.max() > 0 and (found := _as_the_curve_shows(kept)).frame_carries_on:
            return found
    return _as_the_curve_shows(track)
