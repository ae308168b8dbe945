"""All cases as one padded matrix of equivalent systems."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, Index, floats, fraction, running_peak
from n2post.capacity.curves import Curves, last_true
from n2post.capacity.infills import Fall
from n2post.capacity.track import AT_THE_PEAK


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
        return last_true(self.force >= AT_THE_PEAK * self.peak[:, -1:])


def points_along(d: Array, force: Array) -> Points:
    """Return the states along the last axis, with the areas counted from its start."""
    strips = d[..., 1:] - d[..., :-1]
    strips *= force[..., 1:] + force[..., :-1]
    energy = np.zeros(d.shape)
    np.cumsum(strips, axis=-1, out=energy[..., 1:])
    energy *= 0.5
    return Points(d, force, running_peak(force), energy)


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
        return points_along(self.u / self.gamma, self.v / self.gamma)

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
