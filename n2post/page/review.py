"""What a run would make of a workbook and a folder, as far as their mistakes let it get."""

import logging
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from n2post.analysis.assess import assess
from n2post.analysis.pipeline import analyse
from n2post.analysis.questions import Weighed, weigh
from n2post.analysis.result import Result
from n2post.demand import elastic_spectrum
from n2post.demand.spectrum import Spectrum
from n2post.errors import InputError
from n2post.exports.collection import Exports
from n2post.matching.assignment import Assignment
from n2post.matching.push_sources import Source
from n2post.model import Job
from n2post.project.definition import Changes, define
from n2post.project.editing.workbook import Workbook
from n2post.project.folder import Folder
from n2post.project.reader import Reader
from n2post.project.settings import is_spectrum_sound


def own_fault(error: Exception) -> str:
    """Log a fault of ours, and return what to tell the user."""
    logging.getLogger("n2post").error("The page met a fault.", exc_info=error)
    return f"This is a fault of n2post, not of your input ({error!r}). Undo your last change."


class Review:
    """`problems` are the input errors, of the job or of single cases."""

    def __init__(self, workbook: Workbook, folder: Folder) -> None:
        self.workbook, self.folder = workbook, folder
        self.definition = define(workbook.book, Changes(), folder.path.resolve().name)
        self.listings = folder.listings(self.definition)

    def _compute(self) -> tuple[Result | None, list[str]]:
        try:  # no screen shows the time histories, and no verdict rests on them
            result = analyse(replace(self.folder.complete(self.definition), records=()))
        except InputError as error:
            of_exports = [case.problem for case in self.matched.cases if case.problem]
            return None, [*error.problems, *of_exports]
        return result, list(result.errors.values())

    @cached_property
    def _computed(self) -> tuple[Result | None, list[str]]:
        try:
            return self._compute()
        except Exception as error:  # the screens must stay, so that the input can be mended
            return None, [own_fault(error)]

    @property
    def result(self) -> Result | None:
        return self._computed[0]

    @property
    def problems(self) -> list[str]:
        return list(dict.fromkeys(line for text in self._computed[1] for line in text.split("\n")))

    @cached_property
    def spectrum(self) -> Spectrum | None:
        """The elastic spectrum, whatever is wrong with the rest."""
        with suppress(InputError):
            if is_spectrum_sound(Reader(self.workbook.book)):
                return elastic_spectrum(self.definition.job.settings)
        return None

    @property
    def exports(self) -> Exports:
        return self.folder.exports(self.definition.job.settings.decimal_mark, self.listings.files)

    @cached_property
    def _matching(self) -> tuple[Assignment, Job]:
        job = self.definition.job
        job = job if job.storeys.names else replace(job, cases=())
        assignment = self.folder.assignment(job, self.listings)
        return assignment, assignment.job()

    @property
    def assignment(self) -> Assignment:
        """Which export goes where, among the cases that have a direction and a pattern so far."""
        return self._matching[0]

    @property
    def matched(self) -> Job:
        """The job with those curves, even while it is not sound enough to compute."""
        return self._matching[1]

    @cached_property
    def waiting(self) -> set[str]:
        """The files that are listed, but whose case or whose storeys are not filled in yet."""
        return {row.file for row in self.listings.rows if not self.assignment.offers[row.case]}

    @property
    def unlisted(self) -> list[Source]:
        return [s for s in self.assignment.unlisted if s.first.table.grid.file not in self.waiting]

    @property
    def unused(self) -> list[Source]:
        """The pushes that no case is offered."""
        offered = {offer.found for offers in self.assignment.offers.values() for offer in offers}
        return [source for source in self.unlisted if offered.isdisjoint(source.curves)]

    @cached_property
    def weighed(self) -> list[Weighed]:
        if self.result is None:
            return []
        return list(weigh(self.result.job, assess(self.result.job).cases))
