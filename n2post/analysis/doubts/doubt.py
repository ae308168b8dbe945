"""A doubt: data that allow another reading, given as the job that it would be."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from n2post.analysis.result import Assessed
from n2post.arrays import Array
from n2post.assessment.checks import CHECKS
from n2post.model import Job

Cases = Mapping[str, Assessed]


class Doubt(NamedTuple):
    """`assumed` and the keys of `others` go on from the words "Taken as" and "As"."""

    kind: str
    asks: str
    assumed: str
    others: Mapping[str, Job | None]
    """None for a reading that cannot be computed: the data would be the wrong data."""
    cure: str
    data: object
    """What the question's id follows: texts, numbers and arrays, in any nesting."""
    cases: tuple[str, ...] = ()
    """Empty for all."""
    checks: Collection[str] = CHECKS
    """The checks that the doubt bears on."""
    are_bounds: bool = False
    """Whether the other readings only bound what is unknown, so that none can be stated as fact."""


Raiser = Callable[[Job, Cases], Iterator[Doubt]]


def with_settings(job: Job, **settings: Any) -> Job:
    return replace(job, settings=replace(job.settings, **settings))


def with_cases(job: Job, changes: Mapping[str, Mapping[str, Any]]) -> Job:
    """Return the job with other values in the fields of some cases."""
    cases = (replace(c, **changes[c.name]) if c.name in changes else c for c in job.cases)
    return replace(job, cases=tuple(cases))


def curve_of(case: Assessed) -> tuple[Array, Array]:
    """Return the numbers of a case's export, for an id to follow."""
    return case.cleaned.raw.u, case.cleaned.raw.v


def _cited(name: str, sheet: str, places: Collection[str]) -> str:
    cells = [place.rpartition(", cell ")[2] for place in places if ", cell " in place]
    return f'"{name}" ({", ".join([f"sheet {sheet}", *cells])})'


def setting(job: Job, name: str) -> str:
    """Return a setting with its cell: "agR" (sheet Settings, B8)."""
    return _cited(name, "Settings", [job.places.get(name, "")])


def column(name: str, *cases: Assessed) -> str:
    """Return a column of Cases with these cases' cells, if the sheet has that column."""
    places = [each.case.places for each in cases]
    return _cited(name, "Cases", [own[name] for own in places if own[name] != own["Case"]])
