"""What the numbers of a table without headers look like."""

import numpy as np
from numpy.typing import NDArray

from n2post.arrays import Array
from n2post.capacity.track import push_sign
from n2post.exports.tables.table import Column, Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR

LOADED = 0.01
"""The push has begun once the shear is this share of its peak; gravity's steps come before."""
MOSTLY_NUMBERS = 0.6
"""A column with numbers in more than this share of its rows holds data, and not remarks."""
STRAIGHT = 0.02
"""A curve whose `bulge` is within this of zero does not show which column is the force."""
_FLAT = 1e-100
"""A column that varies by no more than this is constant, and cannot be divided by."""


def unknown_columns(table: Table) -> list[Column]:
    """Return the columns of numbers that have no role yet."""
    unknown = [column for column in table.having("") if not column.apart]
    return [column for column in unknown if column.numeric[table.rows].mean() > MOSTLY_NUMBERS]


def is_bare(table: Table) -> bool:
    """Return whether nothing in the header says displacement or force."""
    return not table.having(DISPLACEMENT, SHEAR, "spectral", "acceleration", "storey", "case")


def proportional(a: Array, b: Array, tolerance: float = 0.01) -> bool:
    """Return whether two columns rise and fall together, on one straight line."""
    a, b = a - a.mean(), b - b.mean()
    if len(a) < 3 or not np.abs(a).max() > _FLAT or not np.abs(b).max() > _FLAT:
        return False
    a, b = a / np.abs(a).max(), b / np.abs(b).max()
    return bool(np.abs(b - a * (a @ b) / (a @ a)).max() <= tolerance)


def bulge(u: Array, v: Array) -> float:
    """Return the area between a curve and its chord, as a share of its box: capacity bulges up."""
    u, v = (u - u[0]) * push_sign(u - u[0]), (v - v[0]) * push_sign(v - v[0])
    box = u.max() * v.max()
    return float((np.trapezoid(v, u) - u[-1] * v[-1] / 2) / box) if box > _FLAT * _FLAT else 0.0


def is_one_way(values: Array, share: float) -> bool:
    """Return whether all have one sign, but for those within this share of the largest."""
    return bool(min(values.max(), -values.min()) <= share * np.abs(values).max())


def is_loaded(shear: Array) -> NDArray[np.bool_]:
    size = np.abs(shear)
    return size > LOADED * float(size.max())


def row_before_push(shear: Array) -> int:
    """Return the last row before the shear rises, or the first if it is loaded already."""
    return max(0, int(is_loaded(shear).argmax()) - 1)
