"""Where a curve starts, if its rows do not say."""

import numpy as np

from n2post.arrays import LEAST_LENGTH, Array, pick
from n2post.capacity.track import Track, displacement_resolution

WELL_BELOW_PEAK = 0.6
"""Rows under this share of the peak shear may belong to the elastic branch."""
LINE_ROUNDINGS, LINE_SHEAR = 200, 0.25
"""The line spans so many rounding steps (a slope good to 0.5 %), or this share of the peak."""
STRAIGHT = 0.005
"""Rows are straight if none is further from their line than this share of their length."""
NOTABLE_OFFSET = 0.02
"""As a share of the displacement at half the peak shear."""


def line_origin(track: Track) -> Array | None:
    """Return each storey's displacement where the first straight rows meet V = 0."""
    rounding = displacement_resolution(track.u)
    peak = np.maximum.accumulate(track.v)
    if len(peak) < 4 or peak[2] > WELL_BELOW_PEAK * peak[-1]:
        return None
    enough = (track.u - track.u[0] >= LINE_ROUNDINGS * rounding) | (peak > LINE_SHEAR * peak[-1])
    first = pick(track, slice(max(3, int(np.argmax(enough)))))
    if np.any(np.diff(first.v) <= 0) or first.u[-1] <= first.u[0]:
        return None
    spread = first.v - first.v.mean()
    flexibility = spread @ first.u / (spread @ spread)
    off_line = np.abs(first.u - first.u.mean() - flexibility * spread).max()
    if off_line > STRAIGHT * np.ptp(first.u) + rounding:
        return None
    origin: Array = (
        first.floors.mean(0) - spread @ first.floors / (spread @ spread) * first.v.mean()
    )
    return np.where(np.abs(origin) <= max(rounding / 2, LEAST_LENGTH), 0.0, origin)


def other_origin(track: Track, extended: Array | None, control: int) -> Array | None:
    """Return what another reading would take off each storey; `track` starts at (0, 0).

    `extended` is what `line_origin` took off. Curves soften, so a line that meets zero shear
    behind the file's zero may be a cracked branch; and a soft first segment may be an offset.
    """
    rows = pick(track, slice(1, None))
    if extended is not None:
        is_behind_the_files_zero = extended[control] < 0 < rows.u[0] + extended[control]
        shift = -extended if is_behind_the_files_zero else None
    elif len(rows.u) < 2 or rows.v[1] <= rows.v[0] or rows.u[1] <= rows.u[0]:
        shift = None
    else:
        first_move, first_gain = rows.floors[1] - rows.floors[0], rows.v[1] - rows.v[0]
        back = rows.floors[0] - rows.v[0] * first_move / first_gain
        shift = line_origin(rows) if track.exported[0] else back
        if shift is not None and shift[control] < 0 < rows.u[0]:
            shift = None
    half_way = abs(track.where(track.v, track.v.max() / 2).u[0])
    return shift if shift is not None and abs(shift[control]) > NOTABLE_OFFSET * half_way else None
