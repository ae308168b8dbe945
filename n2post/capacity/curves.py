"""Many curves as one matrix, cases × steps, each padded with its last point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index, Mask, floats, fraction
from n2post.capacity.track import AT_THE_PEAK, PIECES, pieces_of

FREE_PADDING = 100_000
"""A matrix of fewer numbers than this costs nothing, however much of it is padding."""


class Curves(NamedTuple):
    """Displacements and base shears, cases × steps."""

    u: Array
    v: Array

    def until_strength_loss(self, drop: float) -> "Curves":
        """Return the curves up to where each has lost `drop` % after its last peak."""
        u, v = self
        strength = v.max(axis=1, keepdims=True)
        if drop >= 100 or (v[:, -1:] == strength).all():
            return self
        residual, steps = (1 - drop / 100) * strength, np.arange(v.shape[1])
        peak = last_true(v >= AT_THE_PEAK * strength)
        fallen = (v <= residual) & (steps > peak)
        is_cut = fallen.any(axis=1, keepdims=True)
        if not is_cut.any():
            return self
        rows, end = np.arange(len(v))[:, None], fallen.argmax(axis=1, keepdims=True)
        share = fraction(-residual, -v[rows, end - 1], -v[rows, end])
        u_cut = u[rows, end - 1] + share * (u[rows, end] - u[rows, end - 1])
        past = steps >= np.where(is_cut, end, len(steps))
        return Curves(np.minimum(u, np.where(is_cut, u_cut, np.inf)), np.where(past, residual, v))

    def subdivided(self) -> "Curves":
        """Return the same polylines in the pieces of `Track.subdivided`."""
        u, v = self
        longest = np.maximum.reduceat(np.diff(u.ravel()), np.arange(0, u.size, u.shape[1]))
        if (pieces_of(longest, u[:, -1]) == 1).all():
            return self
        pieces = pieces_of(np.diff(u, append=u[:, -1:]), u[:, -1:])
        counts, pieces = pieces.sum(axis=1), pieces.ravel()
        start = np.repeat(np.arange(u.size), pieces)
        share = (np.arange(len(start)) - (np.cumsum(pieces) - pieces)[start]) / pieces[start]
        place = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
        place += (np.cumsum(counts) - counts)[:, None]

        def between(values: Array) -> Array:
            rise = np.diff(values, append=values[:, -1:]).ravel()
            return floats((values.ravel()[start] + share * rise[start])[place])

        return Curves(between(u), between(v))


def last_true(mask: Mask) -> Index:
    """Return the last column in which each row is true, cases × 1."""
    index: Index = mask.shape[1] - 1 - mask[:, ::-1].argmax(axis=1, keepdims=True)
    return index


def padded(rows: Sequence[Array]) -> Array:
    """Return rows of unequal length as one matrix, each continued with its last value."""
    matrix = np.empty((len(rows), max(len(row) for row in rows)))
    for target, row in zip(matrix, rows, strict=True):
        target[: len(row)], target[len(row) :] = row, row[-1]
    return matrix


def similar_lengths(lengths: Sequence[int]) -> list[list[int]]:
    """Group curves so that padding at most doubles a large matrix, once they are subdivided.

    An ordinary job is one group; one very long curve gets a matrix of its own.
    """
    widths = [length + PIECES for length in lengths]
    groups: list[list[int]] = []
    filled = 0
    for index in sorted(range(len(widths)), key=lambda i: -widths[i]):
        filled += widths[index]
        room = max(2 * filled, FREE_PADDING)
        if groups and widths[groups[-1][0]] * (len(groups[-1]) + 1) <= room:
            groups[-1].append(index)
        else:
            groups.append([index])
            filled = widths[index]
    return groups
