"""A curve put forward for a storey, and its rivals that only the user can rule out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from n2post.errors import InputError, spans
from n2post.exports.curves.found_curve import Found, Units
from n2post.exports.names import original_of
from n2post.model import Choice, RawCurve


class Offer(NamedTuple):
    """A curve put forward for a storey, and how sure its match is."""

    found: Found
    level: int
    certainty: int
    units: Units
    warnings: Sequence[str] = ()
    suggested_level: int | None = None
    place: str = ""
    """The cell of sheet Curves that lists it, if one does."""
    rivals: tuple["Offer", ...] = ()
    """Other curves for this storey from the same sheet, or from a copy of its file."""


def _are_rivals(first: Offer, second: Offer) -> bool:
    ours, theirs = first.found.table, second.found.table
    if ours.grid.file != theirs.grid.file:
        is_copy = original_of(ours.grid.file) == original_of(theirs.grid.file)
        return is_copy and (ours.grid.sheet, ours.part) == (theirs.grid.sheet, theirs.part)
    is_plain = not (first.found.u.case or second.found.u.case)
    return ours.grid is theirs.grid and is_plain and _place(first) != _place(second)


def _place(offer: Offer) -> tuple[int, str]:
    table = offer.found.table
    return int(table.lines[0]), table.part


def with_rivals(offers: Sequence[Offer]) -> list[Offer]:
    """Keep the first of the offers that only the user can choose between, and note the others."""
    kept: list[Offer] = []
    for offer in offers:
        alike = (n for n, o in enumerate(kept) if o.level == offer.level and _are_rivals(o, offer))
        index = next(alike, None)
        if index is None:
            kept.append(offer)
        else:
            kept[index] = kept[index]._replace(rivals=(*kept[index].rivals, offer))
    return kept


def _curve_words(offer: Offer, rival: Offer) -> str:
    table = offer.found.table
    if table.grid is not rival.found.table.grid:
        return table.grid.source
    return (
        f'"{table.part}"' if table.part else f"the run in rows {table.lines[0]}-{table.lines[-1]}"
    )


def converted(offer: Offer) -> tuple[RawCurve, list[str]]:
    """Return an offer's curve, with the choice between it and those of its rivals that differ."""
    curve, warnings = offer.found.converted(offer.units)
    others: dict[str, RawCurve | None] = {}
    for rival in offer.rivals:
        words = _curve_words(rival, offer)
        others[words] = None
        with suppress(InputError):
            cells = {"File": rival.found.table.grid.file, "Export case": rival.found.table.part}
            others[words] = replace(rival.found.converted(offer.units)[0], picked_by=cells)
    if not others:
        return curve, warnings
    rival = offer.rivals[0]
    is_copy = rival.found.table.grid is not offer.found.table.grid
    cure = "Leave only the right run in the file"
    if offer.found.table.part:
        cure = 'Put the right one\'s name under "Export case" (sheet Curves)'
    # A copy that arrives after a confirmation must open the question again.
    further_copies = "".join(list(others)[1:]) if is_copy else ""
    choice = Choice(
        kind="two-runs",
        asks=f"{curve.source} {'has a copy' if is_copy else 'holds more than one run'}. Which is "
        "this case's?",
        assumed=_curve_words(offer, rival),
        others=others,
        cure="Remove the wrong file" if is_copy else cure,
        mark=spans(rival.found.table.lines) + further_copies,
    )
    return replace(curve, choices=(*curve.choices, choice)), warnings
