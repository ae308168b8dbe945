"""The exports as pushes to be matched, each with what its names say of its case and storey."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from n2post import storey_names
from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.exports.curves.floors import one_for_each_floor
from n2post.exports.curves.found_curve import Found
from n2post.exports.names import (
    Traits,
    is_copy,
    original_of,
    path_names,
    storey_in,
    traits,
    without_storey,
    words,
)
from n2post.exports.tables.table import Table
from n2post.matching.cases import is_monitored, names_of, same_push
from n2post.matching.storeys import has_several_floors, level_in, place_table, trailing_number


@dataclass
class Source:
    """The curves of one table and load case."""

    curves: list[Found]
    path: list[str]
    """Its names from the outermost folder inwards, without their storey."""
    sheet: str = ""
    """Its sheet, if others of the file have curves too."""
    number: int | None = None
    """The number that ends its name, where its like show that to be a storey's."""
    storey: str = ""
    """Likewise the word that ends its name, such as GF."""
    highest: int = 0
    """The highest storey number among its like."""
    case_name: str = ""
    """What a new workbook calls its case."""

    @property
    def first(self) -> Found:
        return self.curves[0]

    @property
    def storey_number(self) -> int | None:
        return next(filter(None, map(storey_in, names_of(self.first))), self.number)

    def level(self, case: str, storeys: Sequence[str]) -> int | None:
        """Return the storey that its names speak of. Raise if the building lacks that."""
        level = level_in(names_of(self.first), storeys, case, self.highest)
        if level is None and self.number not in (None, trailing_number(case)):
            return level_in([f"storey {self.number}"], storeys, highest=self.highest)
        if level is None and self.storey and fold(self.storey) not in words(case):
            raise InputError(f'"{self.storey}" names a storey that sheet Storeys does not have')
        return level

    def placed(
        self, case: str, storeys: Sequence[str], joints: Mapping[str, float]
    ) -> tuple[dict[int, Found], list[str]]:
        """Return its curves by storey, and warnings about the choice."""
        if has_several_floors(self.curves, storeys):
            return place_table(self.curves, storeys, joints)
        try:
            level = self.level(case, storeys)
        except InputError as error:
            cure = "Add the storey, or list the file on sheet Curves."
            raise InputError(f"{self.first.table.grid.source}: {error}. {cure}") from None
        return {len(storeys) - 1 if level is None else level: self.first}, []


def by_table(curves: Iterable[Found]) -> list[list[Found]]:
    """Return the curves grouped by their table and load case."""
    groups: dict[tuple[Table, str], list[Found]] = defaultdict(list)
    for curve in curves:
        groups[curve.table, curve.u.case].append(curve)
    return list(groups.values())


def _source(curves: list[Found], several_sheets: bool, files: Container[str]) -> Source:
    first, grid = curves[0], curves[0].table.grid
    if first.u.case:
        return Source(curves, [first.u.case])
    sheet = grid.sheet if several_sheets else ""
    # "Pushover (1).csv" may be the other direction; "modal_x (1).csv" is the same case again.
    is_same_case = is_copy(grid.file, files) and traits(path_names(grid.file)[:1]).axis
    file = original_of(grid.file) if is_same_case else grid.file
    names = map(without_storey, reversed([first.table.part, sheet, *path_names(file)]))
    return Source(curves, [name for name in names if name], sheet)


def _names_a_storey(source: Source) -> bool:
    return bool(source.first.u.case) or any(map(storey_in, names_of(source.first)))


def _without_lone_repeats(sources: list[Source]) -> list[Source]:
    """Leave out a recorder of one node that a recorder of all the floors has too."""
    floors: defaultdict[Table, list[bytes]] = defaultdict(list)
    for source in sources:
        if len(source.curves) > 1 and len(source.first.files) > 1 and not source.first.u.case:
            floors[source.first.v.table] += _numbers(source.curves)
    return [
        source
        for source in sources
        if len(source.curves) > 1
        or source.first.v.table not in floors
        or _numbers(source.curves)[0] not in floors[source.first.v.table]
    ]


def _join_recorders(sources: list[Source]) -> list[Source]:
    """Make one source of the files, one a node, that share a file of reactions."""
    runs = defaultdict(list)
    for source in sources:
        first = source.first
        is_node = len(source.curves) == 1 and len(first.files) > 1 and not _names_a_storey(source)
        runs[first.v.table if is_node else id(source)].append(source)
    joined = []
    for own in runs.values():
        if len(own) > 1 and len({len(each.first.u.rows) for each in own}) == 1:
            shear = own[0].first.v
            nodes = one_for_each_floor([each.first.u for each in own], shear.sketch())
            own = [replace(own[0], curves=[Found(u, shear, u.table.grid.file) for u in nodes])]
        joined += own
    return joined


def _are_one_push(sources: Sequence[Source]) -> bool:
    """Return whether there are several, all with the same base shears, as storeys have."""
    return len(sources) > 1 and all(same_push(sources[0].first, each.first) for each in sources)


def _number_storeys(sources: list[Source], files: Container[str]) -> None:
    """Take the numbers that end the names of one push's files as its storeys."""
    families = defaultdict(list)
    for source in sources:
        is_numbered = source.path and trailing_number(source.path[-1])
        is_copied = is_copy(source.first.table.grid.file, files)
        if is_numbered and not (is_copied or _names_a_storey(source)):
            stem = re.sub(r"[\s.(-]*\d+\)?$", "", source.path[-1])
            families[*source.path[:-1], stem].append(source)
    for path, members in families.items():
        if _are_one_push(members):
            for source in members:
                source.number = trailing_number(source.path[-1])
                source.path = [name for name in path if name]


def _word_storeys(sources: list[Source], known: Sequence[str]) -> None:
    """Take a last word such as GF as a storey, where other files have the same push."""
    families: dict[tuple[str, ...], list[Source]] = defaultdict(list)
    worded = []
    for source in sources:
        if not source.path or len(source.curves) != 1:
            continue
        stem, _, word = source.path[-1].rpartition(" ")
        is_storey = fold(word) in map(fold, known) or storey_names.is_end(word)
        if _names_a_storey(source) or source.number:
            families[tuple(source.path)].append(source)
        elif is_storey and source.first.u.reach():
            path = [*source.path[:-1], stem] if stem else source.path[:-1]
            families[tuple(path)].append(source)
            worded.append((source, path, word))
    for source, path, word in worded:
        if _are_one_push(families[tuple(path)]):
            source.path = path
            source.storey = word


def _name_cases(sources: list[Source]) -> None:
    """Name each push by the parts of its path that say something."""
    groups: dict[tuple[str, ...], list[Source]] = defaultdict(list)
    named: dict[tuple[str, ...], Found] = {}
    for source in sorted(sources, key=lambda each: not each.first.u.case):
        key = tuple(map(fold, source.path))
        if source.first.u.case:
            named.setdefault(key, source.first)
        elif is_monitored(source.first):
            alike = [other for other, curve in named.items() if same_push(curve, source.first)]
            key = next((k for k in alike if k[0] in "".join(key)), alike[0] if alike else key)
        groups[key].append(source)
    short = {}
    for key, members in groups.items():
        path = members[0].path
        short[key] = " ".join([name for name in path if traits([name]) != Traits()] or path[-1:])
    counts = Counter(map(fold, short.values()))
    for key, members in groups.items():
        name = short[key] if counts[fold(short[key])] == 1 else " / ".join(members[0].path)
        highest = max(source.storey_number or 0 for source in members)
        for source in members:
            source.case_name = name or "Push"
            source.highest = highest


def _numbers(curves: Sequence[Found]) -> list[bytes]:
    return [np.append(curve.u.sketch(), curve.v.sketch()).tobytes() for curve in curves]


def is_mere_copy(exports: Exports, file: str) -> bool:
    """Return whether a file is named as another's copy, and has the same curves."""
    if not is_copy(file, exports.tables):
        return False
    ours, theirs = (exports.contents(name).curves for name in (file, original_of(file)))
    return bool(ours) and _numbers(ours) == _numbers(theirs)


def sources_of(exports: Exports, files: Sequence[str]) -> list[Source]:
    """Return the pushes of those files that could be read, copies aside."""
    sources = []
    for file in files:
        if file in exports.tables and not is_mere_copy(exports, file):
            curves = exports.contents(file).curves
            several_sheets = len({curve.table.grid.sheet for curve in curves}) > 1
            sources += [
                _source(group, several_sheets, exports.tables) for group in by_table(curves)
            ]
    sources = _join_recorders(_without_lone_repeats(sources))
    _number_storeys(sources, set(files))
    _word_storeys(sources, exports.building.order)
    _name_cases(sources)
    return sources
