"""Where a curve has lost so much strength that it ends."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import fraction
from n2post.capacity.infills import Infills
from n2post.capacity.track import Track, last_peak


class CutRule(NamedTuple):
    """All that the settings say of the cut. Losses are in per cent."""

    strength_drop: float
    is_infilled: bool = False
    """Whether to look for the fall of the infills."""
    is_from_the_frame: bool = False
    """Whether the loss is that of the frame, once the infills are gone."""
    ultimate_loss: float | None = None
    """Of the peak: where the governing procedure ends a curve, whatever else would."""


def until_strength_loss(track: Track, drop: float, infills: Infills | None = None) -> Track | None:
    """Return the track up to where its shear has fallen by `drop` %, if it does.

    That is measured from the peak or, where a frame carries on, from the frame's largest force.
    """
    start, strength = 0, 0.0
    if infills and infills.frame_carries_on:
        start = int(np.searchsorted(track.u, infills.fall.u_gone, side="right"))
        strength = infills.fall.v_gone
    if drop >= 100 or start == len(track.u):
        return None
    peak = start + last_peak(track.v[start:])
    if track.v[peak] >= strength:
        start, strength = peak + 1, float(track.v[peak])
    residual = (1 - drop / 100) * strength
    fallen = np.flatnonzero(track.v[start:] <= residual)
    if not fallen.size or strength <= 0:
        return None
    end = start + int(fallen[0])
    return track.until(end - 1, float(fraction(-residual, -track.v[end - 1], -track.v[end])))
