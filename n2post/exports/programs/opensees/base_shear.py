"""The base shear from the reaction recorders of one run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array
from n2post.errors import InputError, listed
from n2post.exports.curves.series import Guess, Series, added, taken_as_whole
from n2post.exports.programs.opensees.equilibrium import (
    EVERY_COLUMN,
    Layout,
    follows,
    is_certain,
    is_proved,
    likeliest,
    steady,
)
from n2post.exports.programs.opensees.recorders import Recorder
from n2post.exports.programs.reading import Picks, picked_columns
from n2post.exports.tables.numbers import proportional

DOFS_CURE = (
    'Fill "Degrees of freedom" (sheet Curves; for inspect, --dofs) as in the recorder: 1 2 3'
)
OFF_BALANCE = 0.03
"""The sum over all supports is proportional to the load factor, within this tolerance."""
_LEAST_STEPS = 5
"""Fewer steps cannot show that it does not."""


class BaseShear(NamedTuple):
    """`dof` is the degree of freedom of the push, where it is stated."""

    series: Series
    layout: Layout
    dof: int | None = None


def _starts_with_time(reactions: Recorder, moves: Recorder, dofs: Sequence[int]) -> bool:
    values = reactions.values
    if reactions.is_xml:
        return reactions.columns[0].label.startswith("Time")
    count = values.shape[1]
    has_spare_column = len(dofs) > 1 and count > 1 and count % len(dofs) == 1
    if reactions.shares_time(moves) or has_spare_column:
        return True
    if not reactions.follows_load or any(is_certain(values, x) for x in likeliest(values, None)):
        return False
    time, rest = values[:, 0], values[:, 1:]
    layout = likeliest(rest, time)[0]
    return is_certain(rest, layout) or bool(time @ layout.of(rest).sum(axis=1) < 0)


class _Reactions:
    """The columns of all the files side by side, without their time, as far as all go."""

    def __init__(self, files: Sequence[Recorder], moves: Recorder, picks: Picks, rows: int) -> None:
        self.rows = np.arange(rows)
        self.name = listed([each.table.grid.source for each in files])
        firsts = [1 if _starts_with_time(each, moves, picks.dofs) else 0 for each in files]
        own = list(zip(files, firsts, strict=True))
        self.columns = [(each.table, c) for each, first in own for c in each.columns[first:]]
        self.values = np.hstack([each.values[:rows, first:] for each, first in own])
        self.time: Array | None = files[0].values[:rows, 0] if firsts[0] else None

    def series(self, layout: Layout) -> Series:
        own = self.columns[layout.position :: layout.width]
        return added([Series(table, (column,), self.rows, sign=-1.0) for table, column in own])

    def words(self, layout: Layout) -> str:
        return listed([part.name for part in self.series(layout).parts])

    def asked(self, layouts: Sequence[Layout], *, is_blind: bool) -> Series:
        first, *others = layouts
        guess = Guess(
            kind="degrees-of-freedom",
            asks=f"Which columns of {self.name} are the reactions along the push?",
            assumed=self.words(first),
            others={self.words(each): self.series(each) for each in others} or {"others": None},
            cure=DOFS_CURE if is_blind else 'Fill "Shear column" (sheet Curves), as in B+E+H',
            is_blind=is_blind,
        )
        return replace(self.series(first), guess=guess)


def _stated_layout(values: Array, dofs: Sequence[int], axis: str | None) -> tuple[Layout, bool]:
    """Return the layout under these degrees of freedom, and whether equilibrium bears it out."""
    layouts = {dof: Layout(len(dofs), dofs.index(dof)) for dof in (1, 2, 3) if dof in dofs}
    if not layouts:
        raise InputError("The degrees of freedom have no translation: 1, 2 or 3. Correct them.")
    for dof, layout in layouts.items():
        is_steady = steady(values, layout)
        across = [layouts[other].position for other in (1, 2) if other != dof and other in layouts]
        if not is_steady[layout.position] and all(is_steady[position] for position in across):
            return layout, True
    pushed = 2 if axis == "Y" else 1
    first = next(iter(layouts.values()))
    return layouts.get(pushed, first), False


def _by_equilibrium(reactions: _Reactions) -> BaseShear:
    layouts = likeliest(reactions.values, reactions.time)
    if not layouts:
        raise InputError(
            f"{reactions.name}: no sum of these reactions changes during the run, so none is the "
            "base shear. Record the reactions along the push, at every support."
        )
    if len(layouts) > 1:
        return BaseShear(reactions.asked(layouts, is_blind=True), layouts[0])
    return BaseShear(reactions.series(layouts[0]), layouts[0])


def _by_dofs(reactions: _Reactions, dofs: Sequence[int], axis: str | None) -> BaseShear:
    """The stated degrees of freedom may be those of the displacements alone."""
    values = reactions.values
    if values.shape[1] % len(dofs):
        return _by_equilibrium(reactions)
    layout, is_balanced = _stated_layout(values, dofs, axis)
    likely = likeliest(values, reactions.time)
    all_vary = len(dofs) > 2 and not any(steady(values, layout))
    shows_more = len(dofs) == 1 and any(is_proved(values, each) for each in likely)
    if all_vary or shows_more:
        return _by_equilibrium(reactions)
    series = reactions.series(layout)
    if not is_balanced and likely == [EVERY_COLUMN]:
        series = reactions.asked([layout, *likely], is_blind=False)
    return BaseShear(series, layout, dofs[layout.position])


def _may_lack_a_support(reactions: _Reactions, layout: Layout, moves: Recorder) -> bool:
    """A time that rises evenly, or with the displacement, may be no load factor."""
    time = reactions.time
    if time is None or len(time) < _LEAST_STEPS:
        return False
    for start in (0, len(time) // 5):  # after gravity, the load factor may settle slowly
        if follows(reactions.values[start:], layout, time[start:], OFF_BALANCE):
            return False
    half = slice(len(time) // 2, len(time))
    clocks = [np.arange(len(time), dtype=float), *moves.values[:, 1:].T]
    return not any(proportional(time[half], clock[half]) for clock in clocks)


def base_shear(files: Sequence[Recorder], moves: Recorder, picks: Picks, rows: int) -> BaseShear:
    """Return minus the sum of the reactions along the push, over the first rows."""
    if picks.shear:
        columns = [(each.table, tuple(picked_columns(each.table, picks.shear))) for each in files]
        parts = [Series(table, own, np.arange(rows), sign=-1.0) for table, own in columns]
        return BaseShear(added(parts), EVERY_COLUMN)
    reactions = _Reactions(files, moves, picks, rows)
    dofs = files[0].dofs or picks.dofs
    found = _by_dofs(reactions, dofs, picks.axis) if dofs else _by_equilibrium(reactions)
    note = f"the base shear is minus the sum of {found.series.name} of {reactions.name}"
    series = replace(found.series, notes=(note,))
    if not series.guess and _may_lack_a_support(reactions, found.layout, moves):
        series = taken_as_whole(
            series,
            asks=f"Is every support in {reactions.name}? The sum does not follow the load factor.",
            cure="Record the reactions at every support, leaning columns too",
        )
    return found._replace(series=series)
