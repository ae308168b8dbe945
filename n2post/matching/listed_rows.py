"""The curves that a row of the Curves sheet asks for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from n2post.cells import fold
from n2post.errors import InputError, suggestion
from n2post.exports.collection import Exports
from n2post.exports.curves.found_curve import Found, Units
from n2post.exports.programs.reading import Picks
from n2post.matching.cases import (
    LISTED,
    LISTED_STOREY,
    TRAITS,
    is_monitored,
    match_case,
    names_of,
)
from n2post.matching.offers import Offer
from n2post.matching.push_sources import by_table
from n2post.matching.storeys import has_several_floors, level_in, place_table
from n2post.model import Case, Job


class Listing(NamedTuple):
    """A row of the Curves sheet; `place` is its cell File."""

    place: str
    file: str
    case: str
    level: int | None
    export_case: str | None
    picks: Picks
    units: Units


def _named_for(curves: list[Found], case: Case, job: Job) -> list[Found]:
    """Return the curves whose column, part or sheet is named for the case; else all."""
    if len(curves) < 2:
        return curves
    sure, possible = [], []
    for curve in curves:
        names = [name for name in (curve.label, curve.table.part, curve.table.grid.sheet) if name]
        match = match_case(names, job.cases, curve)
        if match.cases == [case] and match.certainty >= TRAITS:
            sure.append(curve)
        elif curve.table.part and case in match.cases:
            possible.append(curve)
    return sure or possible or curves


def _of_case(curves: list[Found], listing: Listing, case: Case, job: Job, file: str) -> list[Found]:
    """Return those of a file's curves that belong to the listed case."""
    exported = list(dict.fromkeys(curve.u.case for curve in curves if curve.u.case))
    wanted = listing.export_case
    if wanted and not exported:
        exported = list(dict.fromkeys(curve.table.part for curve in curves if curve.table.part))
        if parts := [curve for curve in curves if fold(curve.table.part) == fold(wanted)]:
            return parts
    if wanted or len(exported) > 1:
        names = [name for name in exported if fold(name) == fold(wanted or case.name)]
        if not names and not wanted:
            matches = {c.u.case: match_case([], job.cases, c) for c in curves if c.u.case}
            names = [n for n, m in matches.items() if m.cases == [case] and m.certainty >= TRAITS]
        if len(names) != 1:
            raise InputError(
                f'{file} has no load case "{wanted or case.name}" with a curve. Fill "Export '
                f'case". {suggestion(wanted or case.name, exported)}'
            )
        exported = names
    if exported:
        return [curve for curve in curves if curve.u.case == exported[0]]
    return _named_for(curves, case, job)


def _placed(
    group: list[Found], listing: Listing, job: Job, joints: Mapping[str, float], alone: bool
) -> tuple[dict[int, Found], Sequence[str]]:
    """Return the storeys of one table's curves; `alone` says that the file offers no other."""
    storeys, curve, level = job.storeys.names, group[0], listing.level
    named = fold(curve.u.storey) in map(fold, storeys)
    if len(group) > 1 or named or (has_several_floors(group, storeys) and level is None):
        return place_table(group, storeys, joints)
    if not alone and not is_monitored(curve):
        own = level_in([curve.table.part, curve.table.grid.sheet], storeys, listing.case)
        if own is not None:
            return {own: curve}, []
    return {len(storeys) - 1 if level is None else level: curve}, []


def _suggested(group: list[Found], listing: Listing, storeys: Sequence[str]) -> int | None:
    """Return the storey that a lone curve's name speaks of, where its row gives none."""
    if listing.level is not None or len(group) > 1 or group[0].u.storey:
        return None
    try:
        return level_in(names_of(group[0])[:2], storeys, listing.case)
    except InputError:
        return None


def listed_offers(listing: Listing, case: Case, job: Job, exports: Exports) -> list[Offer]:
    """Return what a row offers."""
    file = listing.file
    picks = listing.picks._replace(axis=case.axis)
    certainty = LISTED if listing.level is None and not picks.joint else LISTED_STOREY
    joints = exports.building.joints
    offers: list[Offer] = []
    try:
        contents = exports.contents(file, picks)
        if not contents.curves:
            raise InputError(contents.why_no_curve(file))
        groups = by_table(_of_case(contents.curves, listing, case, job, file))
        for group in groups:
            placed, warnings = _placed(group, listing, job, joints, alone=len(groups) == 1)
            warnings = [*warnings, *(f"Not used: {reason}" for reason in contents.faults)]
            suggested = _suggested(group, listing, job.storeys.names)
            offers += [
                Offer(
                    found=curve,
                    level=level,
                    certainty=certainty,
                    units=listing.units,
                    warnings=warnings,
                    suggested_level=suggested,
                    place=listing.place,
                )
                for level, curve in placed.items()
                if listing.level in (None, level)
            ]
        if not offers:
            storey = job.storeys.names[listing.level or 0]
            raise InputError(f'{file} has no curve for the storey {storey}. Correct "Storey".')
    except InputError as error:
        raise InputError(f"{listing.place}: {error}") from None
    return offers
