"""All cases as one padded matrix of equivalent systems."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index, floats, fraction, running_peak
from n2post.capacity.infills import Fall


class Points(NamedTuple):
    """States of an equivalent system, in arrays of any one shape."""

    d: Array
    force: Array
    peak: Array
    """The largest force reached up to d."""
    energy: Array
    """The area under the curve up to d."""

    def towards(self, end: "Points", share: Array) -> "Points":
        """Return the states `share` of the way along the straight segments to `end`."""
        step = share * (end.d - self.d)
        force = self.force + share * (end.force - self.force)
        energy = self.energy + step * (self.force + force) / 2
        return Points(self.d + step, force, np.maximum(self.peak, force), energy)

    def columns(self, index: Index) -> "Points":
        """Return, of a cases × steps matrix, the steps that `index` names for each case."""
        flat = index + np.arange(len(index))[:, None] * self.d.shape[1]
        return Points(*(values.ravel()[flat] for values in self))

    def at(self, d: Array) -> "Points":
        """Return, of a cases × steps matrix, each case's state at its own d (cases × 1)."""
        end = np.clip(np.count_nonzero(self.d < d, axis=1), 1, self.d.shape[1] - 1)[:, None]
        before, after = self.columns(end - 1), self.columns(end)
        return before.towards(after, fraction(d, before.d, after.d))

    def last_peak(self) -> Index:
        """Return, of a cases × steps matrix, each case's last step of peak force (cases × 1)."""
        at_peak = self.force >= self.peak[:, -1:] * (1 - 1e-12)
        index: Index = at_peak.shape[1] - 1 - at_peak[:, ::-1].argmax(axis=1, keepdims=True)
        return index


class Curves(NamedTuple):
    """Displacements and base shears, cases × steps."""

    u: Array
    v: Array


class Systems(NamedTuple):
    """Cut curves, cases × steps, each padded with its last point; the rest is cases × 1."""

    u: Array
    v: Array
    gamma: Array
    m_star: Array
    total_mass: Array
    stiffness: Array
    """The initial stiffness, which V–u and F*–d* share."""
    u_mechanism: Array
    """Where the initial fit is made; NaN for the last point of peak shear."""
    uncut: Curves | None = None
    """The curves before their cut, for ASCE 41."""
    fall: Fall[Array] | None = None
    """For the infilled fit."""

    def points(self) -> Points:
        """Return d* = u/Γ and F* = V/Γ at every step. EN 1998-1:2004, (B.4) and (B.5)."""
        d, force = self.u / self.gamma, self.v / self.gamma
        strips = d[:, 1:] - d[:, :-1]
        strips *= force[:, 1:] + force[:, :-1]
        energy = np.zeros(d.shape)
        np.cumsum(strips, axis=1, out=energy[:, 1:])
        energy *= 0.5
        return Points(d, force, running_peak(force), energy)

    def truncated(self, u_end: Array) -> "Systems":
        """Return the systems with each curve ended at its `u_end` (cases × 1)."""
        shear = self.points().at(u_end / self.gamma).force * self.gamma
        past = self.u > u_end
        return self._replace(
            u=np.where(past, u_end, self.u),
            v=np.where(past, shear, self.v),
            u_mechanism=np.minimum(self.u_mechanism, u_end),
        )


def column(values: Sequence[float | None]) -> Array:
    """Return one value per case as a cases × 1 array, with NaN for None."""
    return floats([np.nan if value is None else value for value in values])[:, None]


def padded(rows: Sequence[Array]) -> Array:
    """Return rows of unequal length as one matrix, each continued with its last value."""
    matrix = np.empty((len(rows), max(len(row) for row in rows)))
    for target, row in zip(matrix, rows, strict=True):
        target[: len(row)], target[len(row) :] = row, row[-1]
    return matrix


def similar_lengths(lengths: Sequence[int], free: int = 100_000) -> list[list[int]]:
    """Group curves so that padding at most doubles a matrix of more than `free` numbers.

    An ordinary job is one group; one very long curve gets a matrix of its own.
    """
    groups: list[list[int]] = []
    filled = 0
    for index in sorted(range(len(lengths)), key=lambda i: -lengths[i]):
        filled += lengths[index]
        if groups and lengths[groups[-1][0]] * (len(groups[-1]) + 1) <= max(2 * filled, free):
            groups[-1].append(index)
        else:
            groups.append([index])
            filled = lengths[index]
    return groups
