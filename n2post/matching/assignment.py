"""Give every case its exports: those that the Curves sheet lists, then those that match."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.exports.curves.found_curve import Found, Units
from n2post.exports.names import path_names
from n2post.matching.building import with_exported
from n2post.matching.cases import (
    EXPORT_CASE,
    LISTED,
    LONE,
    TRAITS,
    Match,
    is_monitored,
    match_case,
    names_of,
    same_push,
)
from n2post.matching.curve_per_storey import fill
from n2post.matching.leftovers import passed_over_line, without_curves
from n2post.matching.listed_rows import Listing, listed_offers
from n2post.matching.offers import Offer
from n2post.matching.push_sources import Source, sources_of
from n2post.matching.storeys import level_in
from n2post.model import Case, Job
from n2post.resources import PROJECT

_UNLISTED = Units(
    cure=f'List the file in {PROJECT}, sheet Curves, and fill "Displacement unit" and "Shear unit".'
)
MOST_UNUSED_LINES = 3
"""More curves than this that fit no case are told of together."""


def _place(curve: Found) -> tuple[object, ...]:
    table = curve.table
    return table.grid, int(table.lines[0]), table.part, curve.u.case


class Assignment:
    """Collects offers, problems and what to tell the user; `job()` gives the outcome."""

    def __init__(self, job: Job, exports: Exports, faults: Sequence[tuple[str, str]]) -> None:
        """`faults` has the case and the message of each row of Curves that cannot be used."""
        self._job = with_exported(job, exports)
        self._exports = exports
        self.offers: dict[str, list[Offer]] = defaultdict(list)
        self._problems: dict[str, list[str]] = defaultdict(list)
        self._unused: dict[tuple[str, str], list[str]] = defaultdict(list)
        self.passed_over: dict[str, str] = {}
        self._matches: list[str] = []
        self._warnings: list[str] = []
        self.taken: dict[str, list[Offer]] = defaultdict(list)
        self.unlisted: list[Source] = []
        for case, message in faults:
            self._problems[case].append(message)

    @property
    def files_used(self) -> set[str]:
        return {file for own in self.taken.values() for offer in own for file in offer.found.files}

    def _offered(self) -> list[Found]:
        return [offer.found for offers in self.offers.values() for offer in offers]

    def add_listed(self, listings: Sequence[Listing]) -> None:
        cases = {case.name: case for case in self._job.cases}
        failed = set(self._problems)
        for listing in listings:
            if listing.case not in cases or listing.case in failed:
                continue
            try:
                self.offers[listing.case] += listed_offers(
                    listing, cases[listing.case], self._job, self._exports
                )
            except InputError as error:
                self._problems[listing.case].append(str(error))

    def _leave(self, curve: Found, why: str) -> None:
        self._unused[curve.table.grid.source, why].append(curve.u.case or curve.table.part)

    def _match(self, source: Source, match: Match) -> None:
        first, cases, certainty = source.first, match.cases, match.certainty
        if is_monitored(first) and (certainty < TRAITS or len(cases) != 1):
            alike = [
                case
                for case in self._job.cases
                if any(same_push(first, offer.found) for offer in self.offers[case.name][:1])
            ]
            cases = alike if len(alike) == 1 else cases
        if len(cases) > 1:
            self._leave(first, f"fits several cases ({', '.join(case.name for case in cases)})")
            return
        surest = max((o.certainty for c in cases for o in self.offers[c.name]), default=LONE)
        by_chance = certainty == LONE or (first.u.case and certainty < EXPORT_CASE)
        if not cases or (by_chance and surest > certainty and not is_monitored(first)):
            self._leave(first, "fits no case that lacks a curve")
            return
        name = cases[0].name
        joints = self._exports.building.joints
        try:
            placed, warnings = source.placed(name, self._job.storeys.names, joints)
        except InputError as error:
            if certainty >= max(TRAITS, surest):
                self._problems[name].append(str(error))
            else:
                self._warnings.append(str(error))
            return
        self.offers[name] += [
            Offer(found=curve, level=level, certainty=certainty, units=_UNLISTED, warnings=warnings)
            for level, curve in placed.items()
        ]

    def _by_column(self, source: Source) -> list[Source]:
        """Return a source for each column, if each is named after a case."""
        matches = (match_case([curve.label], self._job.cases) for curve in source.curves)
        if all(match.certainty >= TRAITS for match in matches):
            return [replace(source, curves=[curve], case_name="") for curve in source.curves]
        return [source]

    def add_unlisted(self, files: Sequence[str], listed: Collection[str]) -> None:
        """Match what the Curves sheet leaves over, the surest matches first."""
        taken = set(map(_place, self._offered()))
        has_failed = any(self._problems.values())
        every = sources_of(self._exports, files)
        for source in every:
            is_in_doubt = has_failed and source.first.table.grid.file in listed
            if not is_in_doubt and taken.isdisjoint(map(_place, source.curves)):
                self.unlisted += self._by_column(source)
        cases = self._job.cases
        matches = [
            (source, match_case(names_of(source.first), cases, source.first, source.case_name))
            for source in self.unlisted
        ]
        for source, match in sorted(matches, key=lambda pair: -pair[1].certainty):
            self._match(source, match)
        curves = [*self._offered(), *(curve for source in every for curve in source.curves)]
        lending = {file for c in curves for file in c.files - {c.table.grid.file}}
        for file, reason in without_curves(self._exports, files, {*listed, *lending}).items():
            if not self._blame(file, reason):
                self.passed_over[file] = reason

    def _blame(self, file: str, reason: str) -> bool:
        """Fail the case that an unreadable file was meant for, unless its storey has a curve."""
        names = path_names(file)
        storeys = self._job.storeys.names
        cases, certainty = match_case(names, self._job.cases)
        if len(cases) != 1:
            return False
        offers = self.offers[cases[0].name]
        level = len(storeys) - 1
        with suppress(InputError):
            named = level_in(names, storeys, cases[0].name)
            level = level if named is None else named
        is_idle = file in self._exports.tables and self._exports.contents(file).is_idle
        is_listed = any(offer.certainty >= LISTED for offer in offers)
        lacks = not (is_idle or is_listed) and all(offer.level != level for offer in offers)
        if (certainty >= TRAITS and lacks) or not (offers or cases[0].axis in self._job.frames):
            self._problems[cases[0].name].append(reason)
            return True
        return False

    def _note_matches(self, case: Case, taken: Sequence[Offer]) -> None:
        """Note a line for each export that the case took without a row on sheet Curves."""
        storeys = defaultdict(list)
        for offer in sorted(taken, key=lambda each: each.level):
            found = offer.found
            if offer.certainty < LISTED:
                names = found.table.grid.source, found.u.case or found.table.part
                storeys[", ".join(filter(None, names))].append(self._job.storeys.names[offer.level])
        for source, own in storeys.items():
            self._matches.append(f'{source} → case "{case.name}", {", ".join(own)}')

    def _filled(self, case: Case) -> Case:
        problems = self._problems[case.name]
        if not problems and self.offers[case.name]:
            try:
                case, taken, refused = fill(case, self.offers[case.name], self._job.storeys)
            except InputError as error:
                return replace(case, problem=str(error))
            self._warnings += refused
            self.taken[case.name] = taken
            self._note_matches(case, taken)
        return replace(case, problem="\n".join(dict.fromkeys(problems)) or None)

    def job(self) -> Job:
        """Return the job with its curves, and with every match and leftover shown."""
        cases = tuple(map(self._filled, self._job.cases))
        passed_over = dict(self.passed_over)
        for (source, why), names in self._unused.items():
            which = f" ({', '.join(names)})" if any(names) else ""
            line = (
                f"{source}{which} is not used: it {why}. To use it, give it a row on sheet "
                "Curves, and its case one on sheet Cases."
            )
            if len(self._unused) > MOST_UNUSED_LINES:
                passed_over[source] = line
            else:
                self._warnings.append(line)
        self._warnings += passed_over_line(passed_over, "The log of the results says why")
        return replace(
            self._job,
            cases=cases,
            matches=tuple(self._matches),
            warnings=tuple(dict.fromkeys([*self._job.warnings, *self._warnings])),
            passed_over=tuple(passed_over.values()),
        )
