"""From the curves offered for a case to one curve for each of its storeys."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from n2post.errors import InputError
from n2post.exports.names import original_of
from n2post.matching.cases import LISTED, is_monitored, same_push
from n2post.matching.hinges import with_hinges
from n2post.matching.offers import Offer, converted, with_rivals
from n2post.model import Case, Storeys

_IDENTICAL = 1e-9
"""Two exports of one curve differ by no more than this share, once in the same units."""


class Filled(NamedTuple):
    """A case with its curves, the offers that it took, and why it refused the others."""

    case: Case
    taken: list[Offer]
    refused: list[str]


def _identical(first: Offer, second: Offer) -> bool:
    a, b = (offer.found.converted(offer.units)[0] for offer in (first, second))
    return a.u.shape == b.u.shape and bool(np.allclose([a.u, a.v], [b.u, b.v], rtol=_IDENTICAL))


def _one_per_storey(
    offers: Sequence[Offer], case: Case, storeys: Storeys, refused: list[str]
) -> dict[int, Offer]:
    chosen: dict[int, Offer] = {}
    for offer in offers:
        best = chosen.setdefault(offer.level, offer)
        if best is offer:
            continue
        ours, theirs = best.found.table.grid.source, offer.found.table.grid.source
        storey = storeys.names[offer.level]
        is_lone = ours != theirs and not (offer.found.u.case or is_monitored(offer.found))
        if offer.certainty < best.certainty and (offer.certainty < LISTED or is_lone):
            refused.append(f'{theirs} is not used: "{case.name}", {storey}, comes from {ours}.')
        elif offer.certainty < best.certainty or (
            offer.found.u.rank < best.found.u.rank and same_push(best.found, offer.found)
        ):
            continue
        elif not _identical(best, offer):
            cure = "Remove one, or list the right one on sheet Curves"
            if offer.certainty >= LISTED:
                cure = 'On sheet Curves, give each its own "Storey", or name the "Sheet" to use'
            if is_monitored(best.found) != is_monitored(offer.found):
                own = ours if is_monitored(best.found) else theirs
                cure = (
                    f"They are of different runs. If {own} is the older, export that pushover "
                    "curve again, or remove the file and its row on sheet Curves; else export the "
                    "tables again"
                )
            raise InputError(
                f'{ours} and {theirs} are both the storey {storey} of "{case.name}", and they '
                f"differ. {cure}."
            )
    return chosen


def _precedence(offer: Offer) -> tuple[int, int, bool]:
    file = offer.found.table.grid.file
    return -offer.certainty, -offer.found.u.rank, original_of(file) != file


def fill(case: Case, offers: Sequence[Offer], storeys: Storeys) -> Filled:
    """Give a case its curves. A less certain offer must have the base shears of the surest."""
    offers = with_rivals(sorted(offers, key=_precedence))
    surest = offers[0]
    fitting, refused = [], []
    for offer in offers:
        if offer.certainty >= min(surest.certainty, LISTED) or same_push(offer.found, surest.found):
            fitting.append(offer)
        else:
            refused.append(
                f'{offer.found.table.grid.source} is not used: its name fits "{case.name}", but '
                f"its base shears are not those of {surest.found.table.grid.source}."
            )
    by_storey = [offer for offer in fitting if offer.found.u.storey or offer.found.u.joint]
    top = len(storeys.names) - 1
    lenders = [
        offer
        for offer in fitting
        if is_monitored(offer.found)
        and any(other.level == top and same_push(offer.found, other.found) for other in by_storey)
    ]
    chosen = _one_per_storey([o for o in fitting if o not in lenders], case, storeys, refused)
    curves = {}
    warnings = list(case.warnings)
    for level, offer in chosen.items():
        curves[level], own_warnings = converted(offer)
        warnings += [*offer.warnings, *own_warnings]
        if offer.found.axis not in (None, case.axis):
            case = replace(case, exported_axis=offer.found.axis)
            warnings.append(
                f"{offer.found.table.grid.source} is a push along {offer.found.axis}, but the "
                f"case's Direction is {case.direction}. Check sheet Cases."
            )
    case = replace(case, curves=curves, warnings=tuple(dict.fromkeys(warnings)))
    taken = list(chosen.values())
    control = chosen[max(chosen)]
    if control.suggested_level not in (None, control.level):
        case = replace(case, suggested_level=control.suggested_level)
    monitored = [] if curves[control.level].hinges else [o for o in offers if is_monitored(o.found)]
    if lender := next((o for o in monitored if same_push(o.found, control.found)), None):
        lent = with_hinges(curves[control.level], lender.found.converted(lender.units)[0])
        case = replace(case, curves=curves | {control.level: lent})
        taken.append(lender)
    elif monitored:
        case = replace(case, stray_hinges=monitored[0].found.table.grid.source)
    return Filled(case, taken, refused)
