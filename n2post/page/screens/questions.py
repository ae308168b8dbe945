"""Screen 4: each question, with its readings side by side."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from n2post.analysis.outcomes import Outcome, most_moved_case
from n2post.analysis.questions import Weighed
from n2post.assessment.checks import CHECKS, Check
from n2post.cells import as_text
from n2post.model import Question, Reading
from n2post.page.answers import answer
from n2post.page.pictures import side_by_side
from n2post.page.review import Review
from n2post.page.screens.scene import Scene
from n2post.project.editing.workbook import Edit, field_of
from n2post.project.layout import SETTINGS
from n2post.project.workbook_cells import Entry
from n2post.report.tables.verdict import stray_lines

MOST_CELLS_NAMED = 6


class Choice(NamedTuple):
    """A reading. `fills` says what choosing it does; it is empty if no cell can state it."""

    reading: Reading
    picture: str | None
    checks: list[Check]
    fills: list[str]


class Asked(NamedTuple):
    question: Question
    asks: str
    cure: str
    choices: list[Choice]


def _worst_checks(found: Outcome | None) -> list[Check]:
    if not found:
        return []
    every = [check for case in found.cases.values() for check in case.checks.values()]
    by_name = ([check for check in every if check.check == name] for name in CHECKS)
    return [max(own, key=lambda check: check.utilisation) for own in by_name if own]


def _fill(review: Review, edit: Edit) -> str:
    sheet, row, name, value = edit
    owner = review.workbook.table(sheet).text(row, sheet.fields[0].name) or f"row {row}"
    cell = name if sheet is SETTINGS else f"{name} ({sheet.name}, {owner})"
    if isinstance(value, Entry):
        return f"Moves rows of sheet {sheet.name}"
    unit = field_of(sheet, name).unit
    return f"Clears {cell}" if value == "" else f"{cell} = {as_text(value)} {unit}".strip()


def _fills(review: Review, weighed: Weighed, reading: int) -> list[str]:
    found = answer(review, weighed, reading)
    if not found:
        return []
    edits = [
        edit
        for edit in found.edits
        if edit.value != review.workbook.cell(edit.sheet, edit.row, edit.name).cell.value
    ]
    fills = list(dict.fromkeys(_fill(review, edit) for edit in edits))
    if len(fills) > MOST_CELLS_NAMED + 1:
        return [*fills[:MOST_CELLS_NAMED], f"and {len(fills) - MOST_CELLS_NAMED} more cells"]
    return fills


@lru_cache(maxsize=1)
def _open_questions(review: Review) -> list[Asked]:
    found = []
    for weighed in review.weighed:
        question, doubt, assumed, others = weighed
        if not question.is_open:
            continue
        assert review.result
        computed = [assumed, *filter(None, others)]
        name = most_moved_case(assumed, computed[1:])
        cases = [replace(review.result.cases[name], **vars(each.cases[name])) for each in computed]
        pictures = iter(side_by_side(review.result, cases))
        fills = [[], *(_fills(review, weighed, number) for number in range(len(others)))]
        choices = [
            Choice(reading, next(pictures) if each else None, _worst_checks(each), own)
            for reading, each, own in zip(question.readings, [assumed, *others], fills, strict=True)
        ]
        found.append(Asked(question, doubt.asks, doubt.cure, choices))
    return found


def content(scene: Scene) -> dict[str, object]:
    result = scene.review.result
    if result is None:
        return {}
    return {
        "asked": _open_questions(scene.review),
        "confirmed": [each for each in result.questions if each.confirmed],
        "idle": [each.text for each in result.questions if not each.is_shown] + stray_lines(result),
    }
