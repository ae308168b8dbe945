"""Steps so long that the analysis may have collapsed in them."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Mask
from n2post.capacity.track import Track

LEAP_POINTS, LEAP_GROWTH, LEAP_SHEAR = 20, 0.25, 0.10
OUTSIZED_STEPS, OUTSIZED_LENGTH = 8, 5.0
SOFT = 0.5
"""A step under this share of the secant stiffness, past this share of the peak, has yielded."""


class Leap(NamedTuple):
    """A stretch of the curve [m, kN], and whether it is taken as collapse."""

    u_start: float
    u_end: float
    v_start: float
    v_end: float
    is_collapse: bool


def is_leap(u: Array, v: Array) -> Mask:
    """Return whether the step from the first u and v to the second is long and nearly level."""
    is_long = (u[0] > 0) & (u[1] > (1 + LEAP_GROWTH) * u[0])
    is_long_and_level: Mask = is_long & (abs(v[1] - v[0]) < LEAP_SHEAR * abs(v[0]))
    return is_long_and_level


def _last_leap(track: Track) -> int:
    """Return the last point before a finely stepped curve leaps to its end."""
    u, v, last = track.u, track.v, len(track.u) - 1
    while last + 1 >= LEAP_POINTS and is_leap(u[last - 1 :], v[last - 1 :]):
        last -= 1
    return last


def _outsized(track: Track) -> list[int]:
    """Return the points at which a step starts that dwarfs all before it."""
    steps, u, v = np.diff(track.u), track.u[1:-1], track.v[1:-1]
    if len(steps) < OUTSIZED_STEPS:
        return []
    longest, step = np.maximum.accumulate(steps)[:-1], steps[1:]
    long = (step > LEAP_GROWTH * u) & (step > OUTSIZED_LENGTH * longest) & (u > 0)
    soft = (np.diff(track.v)[1:] * u < SOFT * v * step) & (v > SOFT * track.v.max())
    return [int(index) + 1 for index in np.flatnonzero(long & soft)]


def leaps_of(track: Track) -> list[Leap]:
    """Return the outsized steps, which are kept, and then the last leap, which is cut off."""
    u, v, last = track.u.tolist(), track.v.tolist(), _last_leap(track)
    found = [
        Leap(u_start=u[i], u_end=u[i + 1], v_start=v[i], v_end=v[i + 1], is_collapse=False)
        for i in _outsized(track)
        if i < last
    ]
    if last < len(u) - 1:
        found.append(
            Leap(u_start=u[last], u_end=u[-1], v_start=v[last], v_end=v[-1], is_collapse=True)
        )
    return found
