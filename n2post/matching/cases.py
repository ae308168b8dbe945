"""Which case the curves of an export belong to."""

from collections.abc import Sequence
from typing import NamedTuple

from n2post.cells import fold
from n2post.errors import InputError
from n2post.exports.curves.found_curve import Found
from n2post.exports.curves.hinge_counts import LEAST_HINGE_COLUMNS
from n2post.exports.curves.series import same_shears
from n2post.exports.names import find_words, path_names, traits, words
from n2post.model import Case

# How sure a match is, from a lone possibility to a row of Curves that names the storey.
LONE, LOOSE_TRAITS, TRAITS, WORDS, EXPORT_CASE, LISTED, LISTED_STOREY = range(7)


class Match(NamedTuple):
    """The cases that fit best, and how sure that is."""

    cases: list[Case]
    certainty: int


def names_of(curve: Found) -> list[str]:
    """Return the names that may tell a curve's case and storey, the most telling first."""
    table = curve.table
    label = "" if curve.u.joint else curve.label
    names = [curve.u.case, label, table.part, table.grid.sheet, *path_names(table.grid.file)]
    return [name for name in names if name]


def _name_length(case: Case, names: Sequence[str], drafted: str) -> int:
    """Return how many words of the names spell the case's name; 0 if they do not."""
    wanted = words(case.name)
    whole = [word for name in reversed(names) for word in words(name)]
    if any(fold(name) == fold(case.name) for name in (*names, drafted)):
        return len(whole) + 1
    if find_words(wanted, whole) is not None:
        return len(wanted)
    if "ecc" in wanted:
        return 0
    wanted = [word for word in wanted if word != "+"]
    whole = [word for word in whole if word != "+"]
    return 0 if find_words(wanted, whole) is None else len(wanted)


def match_case(
    names: Sequence[str], cases: Sequence[Case], curve: Found | None = None, drafted: str = ""
) -> Match:
    """Return the cases that an export's names, and its direction of push, point to.

    `drafted` is what a new workbook would call its case.
    """
    if curve and curve.u.case:
        if same := [case for case in cases if fold(case.name) == fold(curve.u.case)]:
            return Match(same, EXPORT_CASE)
        names = [curve.u.case]
    said = traits(names)

    def agrees(case: Case) -> bool:
        own = traits([case.name])
        return (
            said.sign in (None, case.direction[0])
            and said.axis in (None, case.axis, own.axis)
            and (
                None in (said.eccentricity, own.eccentricity)
                or said.eccentricity == own.eccentricity
            )
        )

    options = list(filter(agrees, cases))
    lengths = [_name_length(case, names, drafted) for case in options]
    certainty = WORDS
    if any(lengths):
        options = [case for case, n in zip(options, lengths, strict=True) if n == max(lengths)]
    else:
        axis = said.axis or (curve and curve.axis)
        options = [
            c for c in options if axis in (None, c.axis) and said.pattern in (None, c.pattern)
        ]
        if said.axis and said.pattern:
            certainty = TRAITS
        elif said.axis or said.pattern:
            certainty = LOOSE_TRAITS
        else:
            certainty = LONE
    if curve and len({case.direction for case in options}) > 1 and certainty >= TRAITS:
        sign = "-" if curve.u.reach() < 0 else "+"
        options = [case for case in options if case.direction[0] == sign] or options
    if said.eccentricity and options and not traits([options[0].name]).eccentricity:
        certainty = LOOSE_TRAITS
    return Match(options, certainty)


def same_push(first: Found, second: Found) -> bool:
    """Return whether two curves have the same base shears, as the storeys of one push do."""
    try:
        return same_shears(first.shears, second.shears)
    except InputError:
        return False


def is_monitored(found: Found) -> bool:
    """Return whether this is a program's own pushover curve, which has the hinge counts."""
    return len(found.table.having("hinges")) >= LEAST_HINGE_COLUMNS and not found.u.storey
