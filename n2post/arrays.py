"""Array types, and the few operations that every numeric layer needs."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Index = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Real = Array | float

TINY = 1e-30
"""Stands in for zero under a division bar."""

ROUNDING = 1e-9
"""A difference under this share, or under this many metres, is only rounding."""

LEAST_LENGTH = 1e-12
"""Stands in for a displacement of zero under a division bar [m]."""

ABSURD = 1e15
"""No building has such a number, in any unit."""

BLOCK = 65_536
"""Numbers per block of rows: its working arrays still fit in the processor's cache."""

# Freeing one large array makes glibc keep freed memory, instead of handing each block's back to
# the system and faulting it in again: that alone halves the solver's time on Linux.
np.empty(32 * BLOCK)

T = TypeVar("T")


def floats(values: ArrayLike) -> Array:
    """Return `values` as an array of floats."""
    return np.asarray(values, dtype=np.float64)


def known(value: Real | np.floating[Any] | None) -> float | None:
    """Return a single number as a float, or None where it is not finite."""
    return float(value) if value is not None and math.isfinite(value) else None


def pick(arrays: T, index: Any) -> T:
    """Index every array of a (nested) named tuple alike."""
    if arrays is None:
        return arrays
    if isinstance(arrays, tuple):
        return cast(T, type(arrays)(*(pick(part, index) for part in arrays)))
    return cast(T, cast(Array, arrays)[index])


def stacked(parts: Sequence[T]) -> T:
    """Return (nested) named tuples of arrays as one, the rows of each under those before."""
    first = parts[0]
    if len(parts) == 1 or first is None:
        return first
    if isinstance(first, tuple):
        fields = zip(*cast(Sequence[tuple[Any, ...]], parts), strict=True)
        return cast(T, type(first)(*map(stacked, fields)))
    return cast(T, np.concatenate(cast(Sequence[Array], parts)))


def slices_of(rows: int, size: int) -> list[slice]:
    """Return the rows in slices of a size, or of one row."""
    size = max(1, size)
    return [slice(start, min(rows, start + size)) for start in range(0, rows, size)]


def in_blocks(work: Callable[[slice], T], rows: int, width: int) -> T:
    """Run `work` on cache-sized slices of rows, and stack the (named tuples of) arrays it gives."""
    return stacked([work(block) for block in slices_of(rows, BLOCK // max(1, width))])


def running_peak(values: Array) -> Array:
    """Return the largest value so far along each row, and at least `TINY`."""
    # Positive floats are ordered as their bits are, and integers accumulate four times faster.
    bits = np.maximum(values, TINY, dtype=np.float64).view(np.int64)
    return np.maximum.accumulate(bits, axis=-1, out=bits).view(np.float64)


def positions(wanted: Array, among: Array) -> Index:
    """Return where each wanted value last stands among others, or −1."""
    position = {value: index for index, value in enumerate(among.tolist())}
    return np.array([position.get(value, -1) for value in wanted.tolist()], dtype=np.intp)


def search_rows(ascending: Array, rows: Index, values: Array) -> Index:
    """Return, for each value, the first column of its row that reaches it (else the last)."""
    low = np.zeros(np.broadcast(rows, values).shape, dtype=np.intp)
    high: Index = low + (ascending.shape[1] - 1)
    for _ in range(ascending.shape[1].bit_length()):
        middle = (low + high) // 2
        reached = ascending[rows, middle] >= values
        high = np.where(reached, middle, high)
        low = np.where(reached, low, np.minimum(middle + 1, high))
    return high


def fraction(value: Real, start: Real, end: Real) -> Array:
    """Return how far `value` lies from `start` to `end`, within 0 to 1."""
    return floats(np.minimum(np.maximum((value - start) / np.maximum(end - start, TINY), 0.0), 1.0))


def first_reach(x: Array, y: Array, rows: Index, values: Array) -> Array:
    """Return y where the non-decreasing rows of x first reach `values`."""
    end = np.maximum(search_rows(x, rows, values), 1)
    share = fraction(values, x[rows, end - 1], x[rows, end])
    return floats(y[rows, end - 1] + share * (y[rows, end] - y[rows, end - 1]))
