"""An answer to a question: the cells that it fills, offered only if they give that reading."""

from contextlib import suppress
from typing import NamedTuple

from n2post.analysis.assess import assess
from n2post.analysis.outcomes import agree, outcome
from n2post.analysis.questions import Weighed
from n2post.errors import InputError
from n2post.page.review import Review
from n2post.project.editing.answer_edits import stating
from n2post.project.editing.rows import confirming
from n2post.project.editing.workbook import Edit, Workbook


class Answer(NamedTuple):
    """`asked_again` is the id under which the question would return, with this reading assumed."""

    edits: list[Edit]
    workbook: Workbook
    asked_again: str | None

    def with_note(self, note: str) -> Workbook:
        if self.asked_again is None:
            return self.workbook
        return self.workbook.edited(confirming(self.workbook, self.asked_again, note))


def answer(review: Review, weighed: Weighed, reading: int) -> Answer | None:
    """Return the answer for one of the other readings; None if no cell can state it."""
    question, doubt = weighed.question, weighed.doubt
    text, other = list(doubt.others.items())[reading]
    expected = weighed.others[reading]
    if not (review.result and other and expected) or doubt.are_bounds:
        return None
    with suppress(InputError):
        edits = stating(review.workbook, review.result.job, other, expected, review.assignment)
        after = Review(review.workbook.edited(edits), review.folder)
        if not (edits and after.result and after.result.cases.keys() >= review.result.cases.keys()):
            return None
        job = after.result.job
        if not agree(expected, outcome(job, assess(job).cases, question.cases)):
            return None
        before = [each for each in review.result.questions if each.kind == question.kind]
        now = [each for each in after.result.questions if each.kind == question.kind]
        if len(now) < len(before):
            return Answer(edits, after.workbook, asked_again=None)
        for again in now:
            if again.cases == question.cases and again.readings[0].text == text:
                return Answer(edits, after.workbook, again.id if again.is_open else None)
    return None
