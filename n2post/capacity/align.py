"""Put the storeys' curves of one case on the same steps."""

from collections.abc import Mapping
from difflib import SequenceMatcher

import numpy as np

from n2post.arrays import Array, Index, floats, positions
from n2post.capacity.track import Edit, Track, push_sign, resolution
from n2post.errors import InputError, spans
from n2post.model import RawCurve

SAME_VALUE = 1e-6
"""Unrounded values within this share of the largest are the same: single precision."""
COARSEST_ROUNDING = 1e-3
"""No export is rounded to more than this share of its largest value."""
HALF_A_STEP = 0.51
"""Rounding moves a value by half a step; the rest is for floating point."""
SAME_SHEAR = 0.01
"""Two exports agree on a step if their shears differ by no more than this share of the peak."""
SLOPE_STEPS = 5
"""A storey that starts late is extended backwards along this many of its first steps."""


def distinct_rows(curve: RawCurve, edits: list[Edit]) -> Index:
    """Return the indices left after unconverged iterations and repeated rows are removed."""
    kept = np.arange(len(curve.u))
    if curve.iteration is not None and curve.step is not None:
        superseded = np.append((np.diff(curve.step) == 0) & (np.diff(curve.iteration) > 0), False)
        if superseded.any():
            text = "kept only the last iteration of each increment"
            edits.append(Edit(text, curve.source, spans(curve.rows[superseded])))
        kept = kept[~superseded]
    repeated = np.append(False, (np.diff(curve.u[kept]) == 0) & (np.diff(curve.v[kept]) == 0))
    if repeated.any():
        count = int(repeated.sum())
        text = "removed 1 repeated row" if count == 1 else f"removed {count} repeated rows"
        edits.append(Edit(text, curve.source, spans(curve.rows[kept[repeated]])))
    return np.compress(~repeated, kept)


def _tolerance(a: Array, b: Array) -> float:
    """Return by how much two exports of the same values may differ."""
    peak = float(np.abs(a).max())
    step = max(resolution(values, COARSEST_ROUNDING * peak) for values in (a, b))
    return max(SAME_VALUE * peak, HALF_A_STEP * step)


def _positive(values: Array) -> Array:
    return values * push_sign(values)


def _counts_rows(curve: RawCurve) -> bool:
    """Return whether the step numbers run on through repeated rows, as line numbers do."""
    repeated = (np.diff(curve.u) == 0) & (np.diff(curve.v) == 0)
    return curve.step is not None and bool(np.any(np.diff(curve.step)[repeated] != 0))


def _on_step(control: RawCurve, kept: Index, storey: RawCurve) -> Array | None:
    """Return the storey's displacement at the control floor's steps, if the shears bear it out."""
    if control.source == storey.source and np.array_equal(control.rows, storey.rows):
        return storey.u[kept]
    if control.step is None or storey.step is None:
        return None
    if control.source != storey.source and (_counts_rows(control) or _counts_rows(storey)):
        return None
    rows = positions(control.step[kept], storey.step)
    found = rows >= 0
    ours, theirs = _positive(control.v)[kept], _positive(storey.v)[rows]
    if found.sum() < 2 or np.abs(ours - theirs)[found].max() > _tolerance(ours, storey.v):
        return None
    return np.where(found, storey.u[rows], np.nan)


def _pairs_in_sequence(ours: Array, theirs: Array) -> Index:
    """Return, for each of our values, the index of the same value in their sequence, or −1."""
    tolerance = _tolerance(ours, theirs)
    if len(ours) == len(theirs) and np.abs(ours - theirs).max() <= tolerance:
        return np.arange(len(ours))
    levels, our_levels = np.unique(ours, return_inverse=True)
    closest = np.searchsorted((levels[1:] + levels[:-1]) / 2, theirs)
    their_levels = np.where(np.abs(levels[closest] - theirs) <= tolerance, closest, -1)
    matcher = SequenceMatcher(None, our_levels.tolist(), their_levels.tolist(), autojunk=False)
    pairs = np.full(len(ours), -1)
    for start, their_start, size in matcher.get_matching_blocks():
        pairs[start : start + size] = np.arange(their_start, their_start + size)
    return pairs


def _in_sequence(control: RawCurve, kept: Index, storey: RawCurve, own: Index) -> Array:
    """Return the storey's displacement where its load factor or shear is the control floor's."""
    shear, own_shear = _positive(control.v)[kept], _positive(storey.v)[own]
    ours, theirs = shear, own_shear
    if control.load_factor is not None and storey.load_factor is not None:
        factors = control.load_factor[kept], storey.load_factor[own]
        if all(np.isfinite(values).all() and values.any() for values in factors):
            ours, theirs = factors
    pairs = _pairs_in_sequence(ours, theirs)
    found = pairs >= 0
    agree = found & (np.abs(shear - own_shear[pairs]) <= SAME_SHEAR * shear.max())
    if agree.sum() < max(2, min(len(kept), len(own)) / 2):
        raise InputError(
            f"{storey.source}: its base shears are not those of {control.source}, so the two "
            "cannot be steps of one analysis. Export both from the same load case, or correct "
            "the Case in project.xlsx, sheet Curves."
        )
    u = np.where(found, storey.u[own][pairs], np.nan)
    # A storey that stands still on a plateau lost those steps as repeated rows.
    previous = np.maximum.accumulate(np.where(found, np.arange(len(pairs)), 0))
    repeats = np.diff(own, append=len(storey.u)) > 1
    still = ~found & (ours == ours[previous]) & repeats[pairs[previous]]
    return np.where(still, u[previous], u)


def _filled(u: Array, control_u: Array) -> Array:
    """Interpolate missing steps along the control floor's path; those at the end stay unknown."""
    have = np.flatnonzero(np.isfinite(u))
    path = np.append(0.0, np.cumsum(np.abs(np.diff(control_u))))
    filled = np.where(np.isfinite(u), u, np.interp(path, path[have], u[have], right=np.nan))
    first, second = have[0], have[min(len(have) - 1, SLOPE_STEPS)]
    if path[second] > path[first]:
        slope = (u[second] - u[first]) / (path[second] - path[first])
        filled[:first] = u[first] + slope * (path[:first] - path[first])
    return filled


def aligned(curves: Mapping[int, RawCurve], storey_count: int, edits: list[Edit]) -> Track:
    """Return all storeys on the distinct steps of the control floor, signs as exported."""
    control = curves[max(curves)]
    kept = distinct_rows(control, edits)
    floors = np.full((len(kept), storey_count), np.nan)
    floors[:, max(curves)] = control.u[kept]
    for level, storey in sorted(curves.items())[:-1]:
        own = distinct_rows(storey, edits if storey.source != control.source else [])
        u = _on_step(control, kept, storey)
        if u is None:
            u = _in_sequence(control, kept, storey, own)
        floors[:, level] = _filled(u, control.u[kept])
        unknown = np.isnan(floors[:, level])
        for missing, what in (
            (np.isnan(u) & ~unknown, "was interpolated"),
            (unknown, "is unknown"),
        ):
            if missing.any():
                text = f"{storey.source} lacks these steps; its displacement there {what}"
                edits.append(Edit(text, control.source, spans(control.rows[kept[missing]])))
    factors = (
        np.full(len(control.u), np.nan) if control.load_factor is None else control.load_factor
    )
    exported = np.ones(len(kept), dtype=bool)
    return Track(
        u=control.u[kept],
        v=control.v[kept],
        floors=floors,
        load_factor=floats(factors[kept]),
        source=kept,
        exported=exported,
    )
