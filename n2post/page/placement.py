"""Which curves stand behind a row of sheet Curves, and where the matcher has put them."""

from collections.abc import Sequence
from contextlib import suppress

from n2post import units
from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.curves.found_curve import Found
from n2post.matching.listed_rows import Listing
from n2post.matching.push_sources import Source, by_table
from n2post.page.review import Review
from n2post.project.editing.areas import position_of

UNIT_COLUMNS = ("Displacement unit", "Shear unit")


def key_of(source: Source) -> str:
    """Return what tells a push from all others, for as long as its file stays the same."""
    first = source.first
    return f"{first.table.grid.source}|{first.table.lines[0]}|{first.name}"


def stated_units(curves: Sequence[Found]) -> dict[str, str | None]:
    """Return the units that the file itself states, by their column of sheet Curves."""
    if not curves:
        return {}
    pairs = (curves[0].u, "length"), (curves[0].v, "force")
    found = (units.unit_name(series.columns[0].head.unit, kind) for series, kind in pairs)
    return dict(zip(UNIT_COLUMNS, found, strict=True))


def curves_by_row(review: Review) -> dict[int, list[Found]]:
    """Return the curves of each row of Curves; a case that is not sound yet has no offers."""
    offers = [offer for own in review.assignment.offers.values() for offer in own]
    found = {}
    for listing in review.listings.rows:
        own = [offer.found for offer in offers if offer.place == listing.place]
        found[position_of(listing.place).row] = own or _likely_curves(review, listing)
    return found


def _likely_curves(review: Review, listing: Listing) -> list[Found]:
    with suppress(InputError):
        pushes = by_table(review.exports.contents(listing.file, listing.picks).curves)
        name = fold(listing.export_case or listing.case)
        named = (p for p in pushes if name in map(fold, (p[0].u.case, p[0].table.part)))
        return next(named, pushes[0] if len(pushes) == 1 else [])
    return []


def storeys_of(review: Review, curves: Sequence[Found]) -> list[str]:
    """Return the storeys that these curves give; in a case with an error, those they would give."""
    assignment = review.assignment
    levels = set()
    for case, offers in assignment.offers.items():
        levels |= {o.level for o in assignment.taken[case] or offers if o.found in curves}
    return [review.definition.job.storeys.names[level] for level in sorted(levels)]


def case_of(review: Review, source: Source) -> str:
    """Return the case that the matcher offers a push to, if any."""
    for case, offers in review.assignment.offers.items():
        if any(offer.found in source.curves for offer in offers):
            return case
    return ""
