"""Whether the rows of a matrix are clean capacity curves and, if one is not, why."""

import numpy as np

from n2post.arrays import ABSURD, ROUNDING, Array, Index, Mask
from n2post.capacity.clean import NO_SHEAR
from n2post.capacity.curves import Curves
from n2post.capacity.leaps import LEAP_POINTS, is_leap
from n2post.errors import InputError

_CLEANING = "from_arrays cleans raw curves"


def _step_to(curves: Curves, point: Index) -> Curves:
    """Return each curve's step to its `point`, as curves × 2."""
    ends = np.column_stack([np.maximum(point - 1, 0), point])
    return Curves(*(np.take_along_axis(x, ends, axis=1) for x in curves))


def _sways_first(curves: Curves, peak: Array) -> Mask:
    """Whether each curve moves before it carries any shear."""
    u, v = _step_to(curves, (curves.v > NO_SHEAR * peak[:, None]).argmax(axis=1))
    sways: Mask = (v[:, 0] < NO_SHEAR * v[:, 1]) & (u[:, 0] > curves.u[:, 0] + ROUNDING)
    return sways


def _leaps_last(curves: Curves) -> Mask:
    """Whether each curve ends in a step that a run would cut off."""
    last = (curves.u == curves.u[:, -1:]).argmax(axis=1)  # past it there is only padding
    u, v = _step_to(curves, last)
    leaps: Mask = (last + 1 >= LEAP_POINTS) & is_leap(u.T, v.T)
    return leaps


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
        & ~_sways_first(curves, peak)
        & ~_leaps_last(curves)
    )
    return is_clean


def _fault(u: Array, v: Array) -> str:
    for name, values in (("u", u), ("v", v)):
        for point in np.flatnonzero(~(np.abs(values) < ABSURD)):
            return (
                f"has {name} = {values[point]} at point {point}. Give finite numbers, and pad a "
                "short curve by repeating its last point."
            )
    if u.max() <= ROUNDING or v.min() <= -v.max():
        return (
            "does not go to a positive u and v. Give each curve as a row, and a push in the "
            "negative direction as −u, −v."
        )
    for point in np.flatnonzero(u[1:] < u[:-1]) + 1:
        return (
            f"turns back at point {point}, from u = {u[point - 1]} to {u[point]}. Give a u that "
            f"never falls, and pad a short curve by repeating its last point; {_CLEANING}."
        )
    curve = Curves(u[None], v[None])
    if _leaps_last(curve):
        return (
            f"ends in a leap from u = {u[u < u[-1]][-1]:g} to {u[-1]:g}. If the analysis diverged "
            "there, remove that point; if not, add points along the step."
        )
    if _sways_first(curve, v.max(keepdims=True)):
        return f"moves before it carries any shear. Subtract that sway; {_CLEANING}."
    return f"starts at u = {u[0]:g}, v = {v[0]:g}. Start it at (0, 0); {_CLEANING}."


def check_clean(curves: Curves, *, first: int) -> None:
    """Raise for the first curve that is not clean. `first` is the number of the first row."""
    with np.errstate(invalid="ignore"):  # an infinite number is refused, not warned of
        is_clean = _is_clean(curves)
    for row in np.flatnonzero(~is_clean):
        raise InputError(f"targets: curve {first + row} {_fault(curves.u[row], curves.v[row])}")
