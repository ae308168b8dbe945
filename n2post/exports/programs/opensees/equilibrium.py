"""Which columns of a reaction recorder are the base shear.

A recorder has a column for each node and degree of freedom, node by node. Summed over the nodes,
the reactions along the push follow the load factor, and those across it stay as they are.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array
from n2post.exports.tables.numbers import LOADED, is_loaded, proportional, row_before_push

STEADY = 0.02
"""A sum stays as it is if it varies by less than this share of the shear."""
LEANING = 0.5
"""Leaning columns pull against the other supports, but by less than this share."""
_SOME_ROWS = 100
_END_FORCES = {4: 2, 6: 2, 12: 3}
"""The forces at each end, for elements with this many columns."""
_SPACE, _PLANE = 6, 3
"""The degrees of freedom of a node."""
_CANCELS = 1e-3
"""An element's end forces cancel within this share of their size; a smaller change is none."""
_ROUNDING = 1e-5
"""What a recorder's printed digits lose, as a share of its largest number."""


class Layout(NamedTuple):
    """Each node has `width` columns, and the push is along the one at `position`."""

    width: int
    position: int

    @property
    def is_usual(self) -> bool:
        """Whether it is all of a node's degrees of freedom, in space or in a plane frame."""
        return self.width == _SPACE or self == Layout(width=_PLANE, position=0)

    def of(self, values: Array) -> Array:
        return values[:, self.position :: self.width]


EVERY_COLUMN = Layout(width=1, position=0)
"""Only the degree of freedom along the push is recorded."""


def _pushed(values: Array, layout: Layout) -> slice:
    return slice(int(is_loaded(layout.of(values).sum(axis=1)).argmax()), None)


def _sums(values: Array, layout: Layout) -> Array:
    """Return steps × degrees of freedom, summed over the nodes, once the push has begun."""
    rows = values[_pushed(values, layout)]
    sums: Array = rows.reshape(len(rows), -1, layout.width).sum(axis=1)
    return sums


def steady(values: Array, layout: Layout) -> list[bool]:
    """Return, for each degree of freedom, whether its sum stays as it is during the push."""
    sums = _sums(values, layout)
    shear = np.abs(sums[:, layout.position]).max()
    return [bool(spread <= STEADY * shear) for spread in np.ptp(sums, axis=0)]


def follows(values: Array, layout: Layout, time: Array, tolerance: float = 0.01) -> bool:
    rows = _pushed(values, layout)
    return proportional(time[rows], layout.of(values)[rows].sum(axis=1), tolerance)


def _changes(values: Array, layout: Layout) -> Array:
    """Return each column's change from the first row of the push to the peak."""
    rows = values[row_before_push(layout.of(values).sum(axis=1)) :]
    change: Array = rows[np.abs(layout.of(rows).sum(axis=1)).argmax()] - rows[0]
    return change


def _opposes(values: Array, layout: Layout, position: int) -> bool:
    """Return whether this is a plane frame's base moment: against the shear, or none if pinned."""
    change = _changes(values, layout)
    shear, moment = change[layout.position :: layout.width], change[position :: layout.width]
    return bool(shear.sum() * moment.sum() <= 0)


def _pull_together(values: Array, layout: Layout) -> bool:
    change = _changes(values, layout)[layout.position :: layout.width]
    sides = sorted([change[change > 0].sum(), -change[change < 0].sum()])
    return bool(sides[0] <= LEANING * sides[1])


def is_proved(values: Array, layout: Layout) -> bool:
    """Return whether a steady sum is more than a sum of zeros: a weight, or a couple."""
    size = np.abs(layout.of(values).sum(axis=1)).max()
    is_steady = steady(values, layout)[:3]
    return any(
        np.abs(values[:, position :: layout.width]).max() > STEADY * size
        for position in np.flatnonzero(is_steady)
    )


def _is_possible(values: Array, layout: Layout) -> bool:
    width, position = layout
    is_steady = steady(values, layout)
    if is_steady[position]:
        return False
    across = sum(is_steady[:3])
    if width == 1:
        return True
    if width == 2:  # two translations; or degrees 1 and 3 of a plane frame
        sums = np.abs(_sums(values, layout)).max(axis=0)
        is_moment = position == 0 and sums[1] > LEANING * sums[0] and _opposes(values, layout, 1)
        return across == 1 or is_moment
    if across == 2:
        return True
    if width == _PLANE and position < 2 and is_steady[1 - position]:
        return position == 1 or is_proved(values, layout) or _opposes(values, layout, 2)
    return across == 1 and is_proved(values, layout) and (width > _PLANE or is_steady[2])  # askew


def _possible(values: Array) -> Iterator[Layout]:
    for width in range(1, _SPACE + 1):
        if values.shape[1] % width:
            continue
        for position in range(min(width, 3)):
            if _is_possible(values, Layout(width, position)):
                yield Layout(width, position)


def _likelihood(values: Array, layout: Layout, time: Array | None) -> tuple[float, ...]:
    return (
        is_proved(values, layout),
        time is not None and follows(values, layout, time),
        layout.width in (_PLANE, _SPACE),
        layout.width > 1 or _pull_together(values, layout),
    )


def _has_moments(values: Array, narrow: Layout, wide: Layout) -> bool:
    """Return whether the wide layout shows, among the narrow one's shears, a large opposed sum."""
    sums = _changes(values, wide).reshape(-1, wide.width).sum(axis=0)
    shares = sums[narrow.position :: narrow.width] * np.sign(sums[wide.position])
    return bool(shares.min() < -LEANING * abs(sums[wide.position]))


def _without_repeats(values: Array, layouts: list[Layout]) -> list[Layout]:
    """Two nodes of three columns pass for one of six, and the reverse: keep the steadier."""
    share = {layout: float(np.mean(steady(values, layout))) for layout in layouts}
    beaten = set()
    for narrow, wide in combinations(layouts, 2):
        if 1 < narrow.width < wide.width and wide.width % narrow.width == 0:
            is_tie = share[narrow] == share[wide]
            is_wide = _has_moments(values, narrow, wide) if is_tie else share[wide] > share[narrow]
            beaten.add(narrow if is_wide else wide)
    return [each for each in layouts if each not in beaten]


def likeliest(values: Array, time: Array | None) -> list[Layout]:
    """Return the likeliest layouts, one for each base shear that they give."""
    possible = _without_repeats(values, list(_possible(values)))
    ranked = {layout: _likelihood(values, layout, time) for layout in possible}
    best = max(ranked.values(), default=())
    found: list[Layout] = []
    for layout, rank in ranked.items():
        if rank != best:
            continue
        shear = layout.of(values).sum(axis=1)
        gaps = [np.abs(other.of(values).sum(axis=1) - shear).max() for other in found]
        if all(gap > LOADED * np.abs(shear).max() for gap in gaps):
            found.append(layout)
    return found


def is_certain(values: Array, layout: Layout) -> bool:
    """Return whether the layout shows itself, whatever a first column of time would add."""
    return is_proved(values, layout) or layout.is_usual


def _some_sum_follows(values: Array, time: Array) -> bool:
    """Rule out most of a folder's other long recorders on a few rows, well after gravity's."""
    late = np.linspace(len(time) // 2, len(time) - 1, _SOME_ROWS).astype(int)
    load, columns = (x[late] - x[late].mean(axis=0) for x in (time, values))
    rest = load - columns @ np.linalg.lstsq(columns, load)[0]
    return bool(rest.std() <= STEADY * np.ptp(time))


def follows_load(values: Array, time: Array) -> bool:
    if len(time) > 2 * _SOME_ROWS and not _some_sum_follows(values, time):
        return False
    return any(follows(values, layout, time) for layout in likeliest(values, time))


def are_end_forces(values: Array) -> bool:
    """Return whether the columns are an element's: what one end takes, the other gives."""
    change = values[len(values) // 2 :] - values[len(values) // 2]  # well after gravity's steps
    for width, forces in _END_FORCES.items():
        if change.shape[1] and change.shape[1] % width == 0:
            ends = change.reshape(-1, 2, width // 2)[:, :, :forces]
            sizes = np.abs(ends).max(axis=(0, 1))
            rests = np.abs(ends.sum(axis=1)).max(axis=0)
            largest = np.abs(values).max()
            if sizes.any() and np.all(rests <= _CANCELS * sizes + _ROUNDING * largest):
                return bool(sizes.max() > _CANCELS * largest)
    return False
