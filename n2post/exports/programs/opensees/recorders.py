"""What each recorder of a folder holds, and which are of one run."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from n2post.arrays import Array
from n2post.cells import plain
from n2post.exports.files.recorder_xml import RECORDER_XML
from n2post.exports.names import copy_mark, is_copy, storey_in, traits, words
from n2post.exports.programs.opensees.equilibrium import are_end_forces, follows_load
from n2post.exports.programs.partners import FORCES, MOVES, best_named, name_of, name_words
from n2post.exports.tables.numbers import STRAIGHT, bulge, is_bare, proportional, unknown_columns
from n2post.exports.tables.table import Column, Table

DISPLACEMENTS, REACTIONS, UNNAMED = "displacements", "reactions", "numbers"
DRIFTS, ELEMENTS, OTHER = "drift ratios", "elements", "something other than the push"
_REACTIONS = re.compile(r"reac|rbase|vbase|rxn|base.?shear")
_DRIFTS = re.compile(r"drift|\b(sdr|idr|isd)\b")
_ELEMENTS = re.compile(
    r"\b[fd]?(eles?|elem\w*|col(umn)?s?|beams?|braces?|truss|sec(tion)?s?|hinges?|springs?"
    r"|fib(er|re)s?|stress|strain|curv(ature)?|local|basic)\b"
)
_OTHER = re.compile(
    r"\b(vert(ical)?|axial|moments?|rot(ations?)?|grav(ity)?|vel\w*|accel(erations?)?|eigen\w*)\b"
)
_NOISE = 1e-10
"""A first column that varies by less than this is no time."""
_SAME_TIME, _ZERO_TIME = 1e-4, 1e-6
"""Two times are the same within the first share of their own, or the second of the largest."""
_ACROSS = 0.05
"""Movement under this share of that along another axis is across the push."""
_EVEN_STEPS = 1e-3
"""The node that drives a run keeps to a straight line within this share."""
_XML_COLUMN = re.compile(r"Node \w+ ([DR])(\d)")
_SUPPORT_MARK = re.compile(r"\d+|left|right|mid(dle)?|cent(er|re)|[a-hlr]")


@dataclass(frozen=True, eq=False)
class Recorder:
    table: Table

    @property
    def is_xml(self) -> bool:
        return self.table.grid.form == RECORDER_XML

    @cached_property
    def columns(self) -> list[Column]:
        is_headed = self.is_xml or not is_bare(self.table)
        return list(self.table.columns) if is_headed else unknown_columns(self.table)

    @cached_property
    def values(self) -> Array:
        """Steps × columns."""
        return np.array([self.table.sketch(column) for column in self.columns]).T

    @cached_property
    def dofs(self) -> tuple[int, ...]:
        """Those of each node, where the file names them."""
        named = filter(None, (_XML_COLUMN.fullmatch(column.label) for column in self.columns))
        return tuple(dict.fromkeys(int(found[2]) for found in named))

    @cached_property
    def clock(self) -> tuple[str, ...]:
        """The same for two recorders of one run, if both start with the time."""
        first = self.values[:, 0]
        if len(self.columns) < 2 or np.ptp(first) < _NOISE:
            return ()
        return tuple(f"{value:.4g}" for value in (len(first), first[len(first) // 2], first[-1]))

    def shares_time(self, other: "Recorder") -> bool:
        if not (self.clock and other.clock):
            return False
        count = min(len(self.values), len(other.values))
        ours, theirs = self.values[:count, 0], other.values[:count, 0]
        noise = _ZERO_TIME * np.abs(ours).max()
        return bool(np.allclose(ours, theirs, rtol=_SAME_TIME, atol=noise))

    def _xml_content(self) -> str:
        label = self.columns[-1].label
        if found := _XML_COLUMN.fullmatch(label):
            return DISPLACEMENTS if found[1] == "D" else REACTIONS
        return {"Element": ELEMENTS, "Drift": DRIFTS}.get(label.partition(" ")[0], OTHER)

    @cached_property
    def content(self) -> str:
        """What the file's tags or its name say; end forces also show in their numbers."""
        if self.is_xml:
            return self._xml_content()
        name = plain(name_of(self.table))
        spaced = " ".join(words(name_of(self.table)))
        if re.search("disp|dfree", name):
            return UNNAMED if FORCES.search(name) else DISPLACEMENTS
        if _DRIFTS.search(spaced):
            return DRIFTS
        if _ELEMENTS.search(spaced) and not _REACTIONS.search(name):
            return ELEMENTS
        if self.has_end_forces:
            return ELEMENTS
        if MOVES.search(name):
            return UNNAMED if FORCES.search(name) else DISPLACEMENTS
        return REACTIONS if FORCES.search(name) or "support" in name else UNNAMED

    @cached_property
    def has_end_forces(self) -> bool:
        if self.is_xml:
            return self._xml_content() == ELEMENTS
        return are_end_forces(self.values) or are_end_forces(self.values[:, 1:])

    @cached_property
    def is_aside(self) -> bool:
        """Whether its name speaks of something beside the push, such as vertical reactions."""
        return not self.is_xml and bool(_OTHER.search(" ".join(words(name_of(self.table)))))

    @cached_property
    def follows_load(self) -> bool:
        return bool(self.clock) and follows_load(self.values[:, 1:], self.values[:, 0])

    @cached_property
    def reach(self) -> float:
        return float(np.ptp(self.values[:, 1:] if self.clock else self.values, axis=0).max())

    @cached_property
    def is_controlled(self) -> bool:
        """Whether a column moves in even steps, as the node that drives a run does."""
        late = self.values[len(self.values) // 2 :]
        steps = np.arange(len(late), dtype=float)
        return any(proportional(steps, column, _EVEN_STEPS) for column in late.T)


def may_be_recorder(table: Table) -> bool:
    if table.grid.form == RECORDER_XML:
        return bool(table.columns)
    return is_bare(table) and bool(unknown_columns(table))


def _is_time_first(moves: Recorder) -> bool:
    """Return whether the first column is the load, and not the displacement of a whole curve."""
    furthest = moves.values[:, 1 + int(np.ptp(moves.values[:, 1:], axis=0).argmax())]
    return moves.is_xml or bulge(moves.values[:, 0], furthest) < STRAIGHT


def _are_supports(recorders: Sequence[Recorder]) -> bool:
    """Return whether the names differ only as those of supports do: node1, node4; left, right."""
    names = [words(name_of(each.table)) for each in recorders]
    shared = set.intersection(*map(set, names))
    marks = [[word for word in own if word not in shared] for own in names]
    return all(own and all(map(_SUPPORT_MARK.fullmatch, own)) for own in marks)


class Recorders:
    """The tables of a folder that may be recorders."""

    def __init__(self, tables: list[Table]) -> None:
        self.of = {table: Recorder(table) for table in tables if may_be_recorder(table)}
        self._by_clock: dict[tuple[str, ...], list[Recorder]] = defaultdict(list)
        for each in self.of.values():
            self._by_clock[each.clock].append(each)
        files = {table.grid.file for table in self.of}
        named = [each for each in self.of.values() if each.content == REACTIONS]
        self._copies = [each for each in named if is_copy(each.table.grid.file, files)]
        self._named = [each for each in named if not is_copy(each.table.grid.file, files)]
        moves = [r for r in self.of.values() if r.content == DISPLACEMENTS and r.reach]
        self._moves_by_name = {name_words(each.table): each for each in moves}
        self._lengths_of_moves = {len(each.values) for each in moves}
        self._moves: dict[tuple[str, ...], list[Recorder]] = defaultdict(list)
        for each in moves:
            if each.clock and not each.is_aside and _is_time_first(each):
                self._moves[each.clock].append(each)
        self._reactions: dict[tuple[str, ...], list[Recorder]] = {(): []}

    def run_of(self, recorder: Recorder) -> list[Recorder]:
        """Return the recorders that start with the same time, this one among them."""
        return self._by_clock[recorder.clock] if recorder.clock else [recorder]

    def reactions_of_run(self, recorder: Recorder) -> list[Recorder]:
        """Return those named as reactions; else, beside displacements, those that bear the load."""
        if recorder.clock not in self._reactions:
            run = self.run_of(recorder)
            found = [each for each in self._named if each.clock == recorder.clock]
            if not found and len(run) > 1 and not all(each.follows_load for each in run):
                found = [each for each in run if each.content == UNNAMED and each.follows_load]
            self._reactions[recorder.clock] = found
        return self._reactions[recorder.clock]

    def has_other_moves(self, recorder: Recorder) -> bool:
        """Return whether another recorder of its run is named as the displacements."""
        return any(each is not recorder for each in self._moves[recorder.clock][:2])

    def lends_reactions(self, recorder: Recorder) -> bool:
        """Without time, only its name and its length tie it to the displacements."""
        return recorder.content == REACTIONS and len(recorder.values) in self._lengths_of_moves

    def is_across(self, recorder: Recorder) -> bool:
        """Return whether it is named after an axis along which its run hardly moves."""
        axis = traits([name_of(recorder.table)]).axis
        return bool(axis) and any(
            recorder.reach < _ACROSS * each.reach
            and traits([name_of(each.table)]).axis not in (axis, None)
            for each in self._moves[recorder.clock]
        )

    def rival_supports(self, reactions: Recorder) -> list[Recorder]:
        """Return numbered files that were taken as runs, but may be the supports of one."""
        alike = [
            each
            for each in self._named
            if each.values.shape == reactions.values.shape
            and (each.clock == reactions.clock or not self.has_other_moves(each))
            and (each is reactions or _are_supports([each, reactions]))
        ]
        moves = [self._moves_by_name.get(name_words(each.table)) for each in alike]
        are_runs = len(alike) < 2 or all(each and each.is_controlled for each in moves)
        return [] if are_runs else alike

    def is_floor(self, recorder: Recorder) -> bool:
        """Return whether a recorder whose name does not say displacements may hold them."""
        name = name_of(recorder.table)
        is_named = storey_in(name) or "node" in plain(name)
        if len(recorder.columns) == 1 or (is_named and self.reactions_of_run(recorder)):
            return True
        if self.has_other_moves(recorder):
            return False
        is_out = recorder.table.grid.file.lower().endswith(".out")
        return bool(self.reactions_of_run(recorder)) or is_out

    def _saved_with(self, moves: Recorder) -> list[Recorder]:
        """A second run beside the first is disp (2).out and react (2).out."""
        mark = copy_mark(moves.table.grid.file)
        alike = [each for each in self._copies if copy_mark(each.table.grid.file) == mark]
        return [each for each in alike if each.clock == moves.clock] or alike

    def reactions_for(self, moves: Recorder) -> list[Recorder]:
        """Return the reactions that may go with displacements: one file, or several to choose."""
        own = name_words(moves.table)
        options = self.reactions_of_run(moves) or [
            each
            for each in self._named
            if name_words(each.table) == own or not self.has_other_moves(each)
        ]
        options = self._saved_with(moves) or options
        options = [each for each in options if not each.is_aside] or options
        if self.are_supports(options):
            return options
        return [self.of[table] for table in best_named(moves.table, [o.table for o in options])]

    def are_supports(self, options: Sequence[Recorder]) -> bool:
        """Numbered files are runs, not supports, if each has displacements of its own name."""
        if len(options) < 2 or all(name_words(o.table) in self._moves_by_name for o in options):
            return False
        return _are_supports(options)
