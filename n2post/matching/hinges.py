"""Lend the hinge counts of a program's own pushover curve to a storey's curve of that push."""

from dataclasses import replace

import numpy as np

from n2post.arrays import Index, positions
from n2post.model import RawCurve

SAME_SHEAR = 1e-3
"""As a share of the peak."""
_ROUNDING = 1e-6
"""A displacement that falls short of another by no more than this share has reached it."""


def _by_step(curve: RawCurve, lender: RawCurve) -> Index:
    """Return the lender's row of each step, or −1; all −1 unless the shears bear the steps out."""
    if curve.step is not None and lender.step is not None:
        rows = positions(curve.step, lender.step)
        gaps = np.abs(np.abs(curve.v) - np.abs(lender.v[rows]))[rows >= 0]
        if gaps.max(initial=0) <= SAME_SHEAR * np.abs(curve.v).max():
            return rows
    return np.full(len(curve.u), -1)


def _by_displacement(curve: RawCurve, lender: RawCurve) -> Index:
    """Return the lender's first row at or past each displacement; past its end, its length."""
    ours, theirs = (np.abs(each.u - each.u[0]) for each in (curve, lender))
    rows: Index = np.searchsorted(np.maximum.accumulate(theirs), ours * (1 - _ROUNDING))
    return rows


def with_hinges(curve: RawCurve, lender: RawCurve) -> RawCurve:
    """Return the curve with the lender's counts; they are NaN past the lender's end."""
    if lender.hinges is None:
        return curve
    by_step = _by_step(curve, lender)
    rows = np.where(by_step >= 0, by_step, _by_displacement(curve, lender))
    note = f"took the hinge counts of each step from {lender.source}"
    if by_step.min() < 0:
        note += ", by displacement where the steps differ"
    return replace(curve, hinges=lender.hinges.at(rows), notes=(*curve.notes, note))
