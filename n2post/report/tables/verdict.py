"""The job's verdict, and what stands beside it."""

from collections import Counter

from n2post.analysis.result import Result
from n2post.assessment.zeta import is_upper_bound
from n2post.report.tables.table import Column, Table, Value, table

HOW_TO_CONFIRM = (
    "To confirm a question is to accept what it is taken as: enter its id on sheet Confirmed of "
    "project.xlsx."
)


def _count(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def zeta_words(result: Result) -> str | None:
    if result.zeta_E is None:
        return None
    words = f"{result.zeta_E:.2f}"
    if is_upper_bound(case.zetas for case in result.cases.values()):
        words = f"at most {words}"
    return f"{words}, as assumed" if result.open_questions else words


def verdict_reasons(result: Result) -> str:
    """Return the counts behind the verdict."""
    counts = Counter(c.passes for case in result.cases.values() for c in case.checks.values())
    parts = [f"{counts[True]} of {counts.total()} checks pass"]
    if counts[False]:
        parts.append(_count(counts[False], "fails", "fail"))
    if counts[None]:
        parts.append(_count(counts[None], "is open", "are open"))
    if asked := result.open_questions:
        parts.append(_count(len(asked), "question needs", "questions need") + " an answer")
    if result.errors:
        parts.append(_count(len(result.errors), "case is", "cases are") + " not computed")
    if not result.job.settings.is_annex_b:
        parts.append(f"by {result.procedure.name}")
    if words := zeta_words(result):
        parts.append(f"ζE is {words}")
    return "; ".join(parts)


def verdict_line(result: Result) -> str:
    return f"Verdict: {result.verdict.upper()}. {verdict_reasons(result)}."


def not_checked(result: Result) -> Table:
    return table("Not checked", [{Column("Not checked"): text} for text in result.not_checked])


def question_lines(result: Result) -> list[str]:
    """Return the open questions, and after them how to confirm one."""
    lines = [str(question) for question in result.open_questions]
    return [*lines, HOW_TO_CONFIRM] if lines else []


def confirmation_lines(result: Result) -> list[str]:
    return [
        f"{each.id}: {each.text}" + (f" Note: {each.note}" if each.note else "")
        for each in result.questions
        if each.confirmed
    ]


def stray_lines(result: Result) -> list[str]:
    return [
        f'Sheet Confirmed: "{name}" matches no question. It is settled, or its data have changed.'
        for name in result.stray_confirmations
    ]


def log_lines(result: Result) -> list[str]:
    """Return the questions that decide nothing, idle ids, and the files that were passed over."""
    idle = [f"{each.text} This decides nothing." for each in result.questions if not each.is_shown]
    return [*idle, *stray_lines(result), *(f"Passed over: {x}" for x in result.job.passed_over)]


def questions(result: Result) -> Table:
    rows: list[list[Value]] = [
        [
            each.id,
            "confirmed" if each.confirmed else "open",
            each.text,
            each.cure,
            each.note or None,
        ]
        for each in result.questions
        if each.is_shown
    ]
    return Table("Questions", [*map(Column, ("Id", "State", "Question", "Cure", "Note"))], rows)


def log(result: Result) -> Table:
    return table("Log", [{Column("Log"): text} for text in log_lines(result)])
