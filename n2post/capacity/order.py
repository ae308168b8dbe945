"""Curves whose rows are not one push in order: a cyclic push, or digitised points."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index
from n2post.capacity.origin import WELL_BELOW_PEAK
from n2post.model import RawCurve

REVERSED = 0.25
"""A push is reversed if it gets this share as far, and as strong, on the other side."""
UNLOADED = 0.05
"""As a share of the highest shear so far."""
FAR_BACK = 0.1
"""A step back by this share of the whole is no snap-back of an analysis."""
SMOOTH = 0.03
"""Sorted points are one curve if none dips this share of the peak below those around it."""
LEAST_SORTED = 5
"""Fewer points make a smooth curve in almost any order."""
AT_THE_START = 0.01
"""A step back to within this share of the whole from the first row begins another run."""


class Reordering(NamedTuple):
    """The rows to take, in their order, and what was done."""

    rows: Index
    text: str
    is_envelope: bool = False


def _is_reversed(u: Array, v: Array) -> bool:
    return all(min(x.max(), -x.min()) > REVERSED * np.abs(x).max() for x in (u, v))


def _unloads_again_and_again(u: Array, v: Array) -> bool:
    """Several runs start from nothing each time; an unloaded building keeps some of its sway."""
    reach = np.maximum.accumulate(u)
    is_unloaded = (v < UNLOADED * np.maximum.accumulate(v)) & (u < reach) & (reach < u.max())
    is_unloaded &= reach > UNLOADED * u.max()  # gravity's steps wander about zero
    keeps_sway = u[is_unloaded] > FAR_BACK * reach[is_unloaded]
    return len(set(reach[is_unloaded])) > 1 and bool(keeps_sway.any())


def _envelope(u: Array, v: Array) -> Index:
    """Return the rows that go further than all before, without the reloading up to the curve."""
    ahead = np.flatnonzero(np.append(True, u[1:] > np.maximum.accumulate(u)[:-1]))
    excursions = np.split(ahead, np.flatnonzero(np.diff(ahead) > 1) + 1)
    kept = excursions[:1]
    for before, rows in pairwise(excursions):
        is_back = v[rows] >= min(v[before[-1]], v[rows].max())
        kept.append(rows[int(is_back.argmax()) :])
    return np.concatenate(kept)


def _cyclic(curve: RawCurve, sign: str) -> Reordering | None:
    u = curve.u - curve.u[0]
    first = int(np.argmax(np.abs(u) >= np.abs(u).max() / 2))
    v = curve.v if curve.v[first] * u[first] > 0 else -curve.v
    side = -1.0 if sign == "-" else 1.0
    if not _is_reversed(u, v):
        side = float(np.sign(u[np.abs(u).argmax()]))
        if not _unloads_again_and_again(side * u, side * v):
            return None
    name = "positive" if side > 0 else "negative"
    text = f"the push is cyclic: took its envelope on the {name} side"
    return Reordering(_envelope(side * u, side * v), text, is_envelope=True)


def sorted_rows(curve: RawCurve) -> Index | None:
    """Return the rows by displacement, if nothing numbers them and some are far out of order."""
    is_numbered = curve.step is not None or curve.load_factor is not None or curve.hinges
    if is_numbered or len(curve.u) < LEAST_SORTED:
        return None
    u = curve.u * np.sign(curve.u[np.abs(curve.u).argmax()])
    is_far_back = np.maximum.accumulate(u) - u > FAR_BACK * np.ptp(u)
    is_restart = u[is_far_back] <= u[0] + AT_THE_START * np.ptp(u)
    if not is_far_back.any() or (u[0] == u.min() and is_restart.any()):
        return None
    return np.argsort(u, kind="stable")


def _is_smooth(v: Array) -> bool:
    around = np.minimum(np.maximum.accumulate(v), np.maximum.accumulate(v[::-1])[::-1])
    return bool((around - v).max() <= SMOOTH * v.max() and v[0] < WELL_BELOW_PEAK * v.max())


def reordering(curve: RawCurve, sign: str) -> Reordering | None:
    """Return how to make one push of a curve's rows, if they are none; `sign` is the case's."""
    if len(curve.u) < 4 or not np.any(np.diff(curve.u) < 0) or not np.ptp(curve.u):
        return None
    if found := _cyclic(curve, sign):
        return found
    rows = sorted_rows(curve)
    if rows is None or not _is_smooth(np.abs(curve.v[rows])):
        return None
    return Reordering(rows, "the points are out of order: sorted them by displacement")
