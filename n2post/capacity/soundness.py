"""Whether the rows of a matrix are clean capacity curves and, if one is not, why."""

import numpy as np

from n2post.arrays import ABSURD, ROUNDING, Array, Mask, in_blocks, pick
from n2post.capacity.curves import Curves
from n2post.errors import InputError

_CLEANING = "from_arrays cleans raw curves"


def _is_clean(curves: Curves) -> Mask:
    """Every comparison with NaN is false, so these few passes find those too."""
    u, v = curves
    end, peak = u[:, -1], v.max(axis=1)
    is_clean: Mask = (
        (u[:, 1:] >= u[:, :-1]).all(axis=1)
        & (end > ROUNDING)
        & (end < ABSURD)
        & (peak < ABSURD)
        & (v.min(axis=1) > -peak)
        & (np.abs(u[:, 0]) <= ROUNDING * end)
        & (np.abs(v[:, 0]) <= ROUNDING * peak)
    )
    return is_clean


def _fault(u: Array, v: Array) -> str:
    for name, values in (("u", u), ("v", v)):
        for point in np.flatnonzero(~(np.abs(values) < ABSURD)):
            return (
                f"has {name} = {values[point]} at point {point}. Give finite numbers, and pad a "
                "short curve by repeating its last point."
            )
    if u[-1] <= ROUNDING or v.min() <= -v.max():
        return "does not go to a positive u and v. Give a push in the negative direction as −u, −v."
    for point in np.flatnonzero(u[1:] < u[:-1]) + 1:
        return (
            f"turns back at point {point}, from u = {u[point - 1]:g} to {u[point]:g}. Give a u "
            f"that never falls; {_CLEANING}."
        )
    return f"starts at u = {u[0]:g}, v = {v[0]:g}. Start it at (0, 0); {_CLEANING}."


def check_clean(curves: Curves, *, first: int) -> None:
    """Raise for the first curve that is not clean. `first` is the number of the first row."""
    is_clean = in_blocks(lambda rows: _is_clean(pick(curves, rows)), *curves.u.shape)
    for row in np.flatnonzero(~is_clean):
        raise InputError(f"targets: curve {first + row} {_fault(curves.u[row], curves.v[row])}")
