"""Give every case its exports: those that the Curves sheet lists, then those that match."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from n2post.errors import InputError
from n2post.exports.building import Building, describe
from n2post.exports.collection import Contents, Exports
from n2post.exports.curves.found import Found, Units
from n2post.exports.curves.series import has_only_envelopes
from n2post.exports.tables.vocabulary import SHEAR
from n2post.matching.building import with_exported
from n2post.matching.cases import (
    EXPORT_CASE,
    LISTED,
    LONE,
    TRAITS,
    Match,
    match_case,
    names_of,
    path_names,
    same_push,
)
from n2post.matching.listed_rows import Listing, by_table, listed_offers
from n2post.matching.offers import Offer, fill, is_monitored
from n2post.matching.storeys import level_in, place_table
from n2post.model import Case, Job
from n2post.resources import PROJECT

_UNLISTED = Units(
    cure=f'List the file in {PROJECT}, sheet Curves, and fill "Displacement unit" and "Shear unit".'
)


class Assignment:
    """Collects offers, problems and what to tell the user; `job()` gives the outcome."""

    def __init__(self, job: Job, library: Exports, missing: Sequence[tuple[str, str]]) -> None:
        """`missing` has the case and the message of each listed file that does not exist."""
        tables = list(library.every_table())
        building = describe(tables)
        self._job, self._library = with_exported(job, tables, building), library
        self._joints = building.joints
        self._offers: dict[str, list[Offer]] = defaultdict(list)
        self._problems: dict[str, list[str]] = defaultdict(list)
        self._unused: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._broken: list[tuple[str, str]] = []
        self._matches: list[str] = []
        self._warnings: list[str] = []
        self.files_used: set[str] = set()
        for case, message in missing:
            self._problems[case].append(message)

    def add_listed(self, listings: Sequence[Listing]) -> None:
        cases = {case.name: case for case in self._job.cases}
        failed = set(self._problems)
        for listing in (each for each in listings if each.case not in failed):
            try:
                self._offers[listing.case] += listed_offers(
                    listing, cases[listing.case], self._job, self._library, self._joints
                )
            except InputError as error:
                self._problems[listing.case].append(str(error))

    def _offer(self, group: list[Found], case: Case, certainty: int) -> None:
        storeys, first = self._job.storeys.names, group[0]
        if len(group) > 1 or first.u.storey:
            placed, warnings = place_table(group, storeys, self._joints)
        else:
            try:
                level = level_in(names_of(first), storeys, case.name)
            except InputError as error:
                cure = "Add the storey, or list the file on sheet Curves."
                raise InputError(f"{first.table.grid.source}: {error}. {cure}") from None
            placed, warnings = {len(storeys) - 1 if level is None else level: first}, []
        self._offers[case.name] += [
            Offer(curve, level, certainty, _UNLISTED, warnings) for level, curve in placed.items()
        ]

    def _leave(self, curve: Found, why: str) -> None:
        self._unused[curve.table.grid.source, why].append(curve.u.case)

    def _match(self, group: list[Found], match: Match) -> None:
        first, cases, certainty = group[0], match.cases, match.certainty
        if is_monitored(first) and (certainty < TRAITS or len(cases) != 1):
            alike = [
                case
                for case in self._job.cases
                if any(same_push(first, o.found) for o in self._offers[case.name][:1])
            ]
            cases = alike if len(alike) == 1 else cases
        if len(cases) > 1:
            self._leave(first, f"fits several cases ({', '.join(case.name for case in cases)})")
            return
        surest = max((o.certainty for c in cases for o in self._offers[c.name]), default=LONE)
        by_chance = certainty == LONE or (first.u.case and certainty < EXPORT_CASE)
        if not cases or (by_chance and surest > certainty and not is_monitored(first)):
            self._leave(first, "fits no case that lacks a curve")
            return
        try:
            self._offer(group, cases[0], certainty)
        except InputError as error:
            sure = certainty >= max(TRAITS, surest)
            (self._problems[cases[0].name] if sure else self._warnings).append(str(error))

    def _is_blank(self, file: str, contents: Contents) -> bool:
        """Return whether a file gives neither a curve nor a part of one, nor the building."""
        if contents.curves:
            return False
        tables = self._library.tables[file]
        has_forces = any(table.having(SHEAR) and table.having("case") for table in tables)
        building = describe(tables)
        if any(map(has_only_envelopes, tables)) and not (building.masses or building.shapes):
            return True
        return not has_forces and building == Building()

    def add_unlisted(self, files: Sequence[str], listed: set[str]) -> None:
        """Match what the Curves sheet leaves over, the surest matches first."""
        offered = [offer.found for offers in self._offers.values() for offer in offers]
        taken = {(found.table.grid, found.table.start, found.u.case) for found in offered}
        groups: list[list[Found]] = []
        for file in files:
            try:
                contents = self._library.contents(file)
            except InputError as error:
                self._broken += [(file, str(error))] * (file not in listed)
                continue
            if file not in listed and (contents.reasons or self._is_blank(file, contents)):
                self._broken.append((file, self._library.why_no_curve(file, contents)))
            for group in by_table(contents.curves):
                first = group[0]
                failed = file in listed and any(self._problems.values())
                if not failed and (first.table.grid, first.table.start, first.u.case) not in taken:
                    matches = [match_case([c.label], self._job.cases) for c in group]
                    columns_are_cases = all(match.certainty >= TRAITS for match in matches)
                    groups += [[curve] for curve in group] if columns_are_cases else [group]
        matches = [match_case(names_of(g[0]), self._job.cases, g[0]) for g in groups]
        for group, match in sorted(
            zip(groups, matches, strict=True), key=lambda x: -x[1].certainty
        ):
            self._match(group, match)

    def _blame(self, file: str, reason: str) -> None:
        """Fail the case that an unreadable file was meant for, unless its storey has a curve."""
        names, storeys = path_names(file), self._job.storeys.names
        cases, certainty = match_case(names, self._job.cases)
        if len(cases) == 1:
            offers, level = self._offers[cases[0].name], len(storeys) - 1
            with suppress(InputError):
                named = level_in(names, storeys, cases[0].name)
                level = level if named is None else named
            is_listed = any(offer.certainty >= LISTED for offer in offers)
            lacks = not is_listed and all(offer.level != level for offer in offers)
            if (certainty >= TRAITS and lacks) or not (offers or cases[0].axis in self._job.frames):
                self._problems[cases[0].name].append(reason)
                return
        self._warnings.append(f"Not used: {reason}")

    def _filled(self, case: Case) -> Case:
        problems = self._problems[case.name]
        if not problems and self._offers[case.name]:
            try:
                case, taken, refused = fill(case, self._offers[case.name], self._job.storeys)
            except InputError as error:
                return replace(case, problem=str(error))
            self._warnings += refused
            sources = defaultdict(list)
            for offer in sorted(taken, key=lambda each: each.level):
                found = offer.found
                self.files_used |= {found.table.grid.file, found.v.table.grid.file}
                if offer.certainty < LISTED:
                    source = found.table.grid.source + f", {found.u.case}" * bool(found.u.case)
                    sources[source].append(self._job.storeys.names[offer.level])
            self._matches += [
                f'{source} → case "{case.name}", {", ".join(names)}'
                for source, names in sources.items()
            ]
        return replace(case, problem="\n".join(dict.fromkeys(problems)) or None)

    def job(self) -> Job:
        """Return the job with its curves, and with every match and leftover shown."""
        shear_files = {o.found.v.table.grid.file for os in self._offers.values() for o in os}
        for file, reason in self._broken:
            if file not in shear_files:
                self._blame(file, reason)
        cases = tuple(map(self._filled, self._job.cases))
        for (source, why), names in self._unused.items():
            which = f" ({', '.join(names)})" if any(names) else ""
            self._warnings.append(
                f"{source}{which} is not used: it {why}. To use it, give it a row on sheet "
                "Curves, and its case one on sheet Cases."
            )
        warnings = tuple(dict.fromkeys([*self._job.warnings, *self._warnings]))
        return replace(self._job, cases=cases, matches=tuple(self._matches), warnings=warnings)
