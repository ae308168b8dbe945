"""One case's path through its push: control floor, base shear and all storeys together."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, Array, Index, Mask, floats, fraction, pick
from n2post.units import LENGTH

PIECES = 100
"""The solver sees a curve in at least this many pieces."""
AT_THE_PEAK = 1 - 1e-12
"""A shear above this share of the largest is the largest, but for rounding."""
MILLIMETRE, INCH = LENGTH["mm"], LENGTH["in"]
_SLIVER = 1e-6
"""Of a piece."""
_DECADES = 5
"""So many decimal places are tried, from the coarsest down."""
_WHOLE_NUMBER = 1e-4
"""What floating point leaves of a whole number of rounding steps."""


class Track(NamedTuple):
    """A polyline, one entry per point. Unknown displacements and load factors are NaN."""

    u: Array
    v: Array
    floors: Array
    """Points × storeys."""
    load_factor: Array
    source: Index
    """Index into the control floor's export of this point, or of the next exported one."""
    exported: Mask
    """False for a point that n2post added."""

    def between(self, start: Index, share: Array) -> "Track":
        """Return the points `share` of the way from each `start` to the point after it."""
        end = np.minimum(start + 1, len(self.u) - 1)

        nearest = np.where(share > 0, end, start)
        is_at_a_point = (share == 0) | (share == 1)

        def mix(values: Array) -> Array:
            """Transposed, so that one share serves all the storeys of its point."""
            a, b = values[start].T, values[end].T
            return np.where(is_at_a_point, values[nearest].T, a + share * (b - a)).T

        return Track(
            u=mix(self.u),
            v=mix(self.v),
            floors=mix(self.floors),
            load_factor=mix(self.load_factor),
            source=self.source[nearest],
            exported=self.exported[nearest] & is_at_a_point,
        )

    def locate(self, values: Array, target: float) -> tuple[int, float]:
        """Return the segment and the share of it at which `values` first reaches `target`."""
        reached = np.flatnonzero(values >= target)
        end = max(1, int(reached[0])) if reached.size else len(values) - 1
        return end - 1, float(fraction(target, values[end - 1], values[end]))

    def where(self, values: Array, target: float) -> "Track":
        """Return the single point at which `values` first reaches `target`."""
        start, share = self.locate(values, target)
        return self.between(np.array([start]), floats([share]))

    def at(self, u: float) -> "Track":
        """Return the single point at displacement `u`; at a vertical drop, the one before it."""
        return self.where(self.u, u)

    def until(self, start: int, share: float) -> "Track":
        """Return the track up to a place inside a segment."""
        shares = np.zeros(start + 2)
        shares[-1] = share
        head = self.between(np.minimum(np.arange(start + 2), start), shares)
        return head if share > 0 else pick(head, slice(-1))

    def subdivided(self) -> "Track":
        """Return the same polyline with no segment longer than 1/`PIECES` of the whole.

        Demand can cross the curve and cross back within one long segment; a search that looks
        only at exported points would then depend on how finely the curve was exported.
        """
        parts = np.append(pieces_of(np.diff(self.u), self.u[-1]), 1)
        start = np.repeat(np.arange(len(parts)), parts)
        rank = np.arange(len(start)) - (np.cumsum(parts) - parts)[start]
        return self.between(start, rank / parts[start])


class Edit(NamedTuple):
    """One thing that cleaning did to a case's data."""

    text: str
    source: str
    rows: str = ""

    def __str__(self) -> str:
        rows = f", row{'' if self.rows.isdigit() else 's'} {self.rows}" if self.rows else ""
        return f"{self.source}{rows}: {self.text}"


def pieces_of(step: Array, whole: Array) -> Index:
    """Return into how many pieces each step is divided; one too long by rounding stays whole."""
    return np.maximum(1, np.ceil(step / whole * PIECES - _SLIVER)).astype(np.intp)


def last_peak(v: Array) -> int:
    """Return the index of the last point of peak shear."""
    return int(np.flatnonzero(v >= min(v.max(), AT_THE_PEAK * v.max()))[-1])


def push_sign(values: Array) -> float:
    """Return +1 or −1: the side on which the values first get half as far as they ever do."""
    size = np.abs(values)
    return -1.0 if values[np.argmax(size >= size.max() / 2)] < 0 else 1.0


def resolution(values: Array, coarsest: float, unit: float = 1.0) -> float:
    """Return the decimal step to which the values look rounded, at most `coarsest`; else 0."""
    steps = np.diff(values[1:-1])
    if not values.size:
        return 0.0
    if steps.size and np.ptp(steps) <= ROUNDING * np.abs(steps).max():
        return 0.0  # even steps are the analysis' control, not rounding
    top = int(np.floor(np.log10(coarsest / unit) + ROUNDING))
    for exponent in range(top, top - _DECADES, -1):
        scaled = (values - values[0]) / (unit * 10.0**exponent)
        if np.abs(scaled - np.round(scaled)).max() < _WHOLE_NUMBER:
            return float(unit * 10.0**exponent)
    return 0.0


def displacement_resolution(u: Array) -> float:
    """Return the rounding [m] of displacements exported in metric units or inches."""
    # Whole millimetres are taken for rounding only where many rows repeat their displacement.
    often_repeats = np.count_nonzero(np.diff(u) == 0) > len(u) / 10
    coarsest = MILLIMETRE if often_repeats else MILLIMETRE / 10
    return resolution(u, coarsest) or resolution(u, INCH / 100, unit=INCH)
