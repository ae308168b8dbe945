"""Page one: the verdict, what it leaves open, the checks, dt, q and the governing AD diagram."""

import re
from typing import Any, NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.state import OK
from n2post.cells import elided
from n2post.report.document import blocks
from n2post.report.document.blocks import Block, lines_of
from n2post.report.document.content import Content
from n2post.report.tables.inputs import warning_lines
from n2post.report.tables.table import Table
from n2post.report.tables.verdict import (
    confirmation_lines,
    question_lines,
    verdict_line,
    zeta_words,
)

SPARE_LINES = 27
"""What the page holds beside its title block, figure and directions."""
LINES_OF_A_CHECK, LINES_OF_A_TITLE = 1.4, 1.8
LONGEST_NAME = 24
LETTERS_IN_A_ROW = 32
LETTERS_IN_THE_TITLE = 55
LETTERS_IN_THE_VERDICT = 85
QUESTIONS, CONFIRMED, WARNINGS = "Open questions", "Confirmed questions", "Warnings"
_FIRST_SENTENCE = re.compile(r".*?[.?](?= [^a-z]|$)")


class Remarks(NamedTuple):
    """A list under its title; `brief` has a shorter form of each of its items."""

    title: str
    whole: list[str]
    brief: list[str]


def _shortened(text: str, ending: str = "") -> str:
    """Return at most two lines."""
    room = 2 * blocks.LETTERS_IN_A_LINE - len(ending) - 1
    return (text if len(text) <= room else f"{text[:room]}…") + ending


def _brief(text: str, ending: str = "") -> str:
    found = _FIRST_SENTENCE.match(text.replace("NOT COMPUTED. ", "NOT COMPUTED: "))
    return _shortened(found[0] if found else text, ending)


def _remarks(result: Result) -> list[Remarks]:
    """Return the lists that have items, the gravest first."""
    asked = [_brief(each.text, f" ({each.id})") for each in result.open_questions]
    accepted = [
        _shortened(f"{each.id}: taken as {each.readings[0].text}. {each.note}".strip())
        for each in result.questions
        if each.confirmed
    ]
    gaps, warnings = list(result.not_checked), warning_lines(result)
    found = [
        Remarks(QUESTIONS, question_lines(result), asked),
        Remarks("Not checked", gaps, [_brief(text) for text in gaps]),
        Remarks(CONFIRMED, confirmation_lines(result), accepted),
        Remarks(WARNINGS, warnings, [_brief(text) for text in warnings]),
    ]
    return [each for each in found if each.whole]


def _fitted(lists: list[Remarks], room: float) -> list[list[str]]:
    """Return what page one shows of each list.

    Open questions give way last: the other lists become brief, and the warnings go, before they do.
    """
    shown = {each.title: each.whole for each in lists}

    def is_too_long() -> bool:
        return sum(map(lines_of, shown.values())) + LINES_OF_A_TITLE * len(lists) > room

    def trim(title: str, least: int) -> None:
        while is_too_long() and len(shown.get(title, [])) > least:
            shown[title] = shown[title][:-1]

    others = {each.title: each.brief for each in lists if each.title != QUESTIONS}
    for title in reversed(others):
        if is_too_long():
            shown[title] = others[title]
    trim(WARNINGS, least=0)
    if is_too_long():
        shown = {each.title: each.brief for each in lists}
        trim(WARNINGS, least=0)
    trim(CONFIRMED, least=1)
    while is_too_long() and any(len(items) > 1 for items in shown.values()):
        longest = max(shown, key=lambda title: len(shown[title]))
        shown[longest] = shown[longest][:-1]
    return list(shown.values())


def _title(remarks: Remarks, shown: list[str]) -> str:
    if shown == remarks.whole:
        return remarks.title
    if not shown:
        return f"{remarks.title}: {len(remarks.whole)}, given overleaf"
    if len(shown) < len(remarks.brief):
        return f"{remarks.title}: {len(shown)} of {len(remarks.brief)} here, and all overleaf"
    return f"{remarks.title}, given in full overleaf"


def _with_short_names(table: Table) -> Table:
    rows = [
        [elided(x, LONGEST_NAME) if isinstance(x, str) else x for x in row] for row in table.rows
    ]
    return table._replace(rows=rows)


def _governing(result: Result) -> CaseResult:
    """Return the case with the largest dt, among those that fail if any does."""
    failing = [
        case
        for case in result.cases.values()
        if any(check.passes is False for check in case.checks.values())
    ]
    return max(failing, key=lambda case: case.dt, default=result.governing)


def _room(result: Result, checks: Table) -> float:
    """Return how many lines are left for the lists."""
    settings = result.job.settings
    title = len(settings.title) // LETTERS_IN_THE_TITLE * LINES_OF_A_TITLE
    title += len(verdict_line(result)) // LETTERS_IN_THE_VERDICT * LINES_OF_A_CHECK
    signatures = max(len(settings.author), len(settings.checker)) // LONGEST_NAME
    wrapped = sum(len(f"{case}{action}") > LETTERS_IN_A_ROW for _, case, action, *_ in checks.rows)
    table = LINES_OF_A_CHECK * len(checks.rows) + wrapped + lines_of([checks.note])
    return SPARE_LINES - title - signatures - table


def first_page(content: Content) -> tuple[list[Block], list[Block]]:
    """Return page one, and in full the lists that it has had to shorten."""
    result, checks = content.result, content.table("governing_checks")
    lists = _remarks(result)
    fitted = _fitted(lists, _room(result, checks))
    page = [blocks.items([], verdict_line(result)) | {"verdict": result.verdict}]
    overleaf = []
    for remarks, shown in zip(lists, fitted, strict=True):
        page.append(blocks.items(shown, _title(remarks, shown)))
        if shown != remarks.whole:
            overleaf.append(blocks.items(remarks.whole, remarks.title))
    page.append(blocks.table(_with_short_names(checks.without("ag [g]"))))
    page.append(blocks.table(_with_short_names(content.table("directions"))))
    return page + content.figures("ad", case=_governing(result).name), overleaf


def _headline(label: str, value: str, *, alarm: bool = False) -> dict[str, Any]:
    return {"label": label, "value": blocks.shortened(value), "alarm": alarm}


def answer(result: Result) -> list[dict[str, Any]]:
    """Return the headline figures, which older templates set under the title block."""
    case = result.governing
    beyond = case.status != OK
    governing = "Governing case of those computed" if result.errors else "Governing case"
    dt = f"{case.dt:.4f} m"
    items = [
        _headline("Verdict", result.verdict.upper(), alarm=result.verdict != "pass"),
        _headline(governing, case.name, alarm=beyond),
        _headline("Target dt", f"{dt}, {case.status}" if beyond else dt, alarm=beyond),
        _headline("Ductility μ", f"{case.mu:.2f}"),
    ]
    if words := zeta_words(result):
        items.append(_headline("ζE", words))
    if factors := [f"{axis} {each.q:.2f}" for axis, each in result.directions.items() if each.q]:
        items.append(_headline("Behaviour factor q", ", ".join(factors)))
    return items
