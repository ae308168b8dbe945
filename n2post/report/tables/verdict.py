"""The job's verdict, and what stands beside it."""

from collections import Counter

from n2post.analysis.result import Result
from n2post.report.tables.table import Column, Table, table


def _count(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def verdict_reasons(result: Result) -> str:
    """Return the counts behind the verdict."""
    counts = Counter(c.passes for case in result.cases.values() for c in case.checks.values())
    parts = [f"{counts[True]} of {counts.total()} checks pass"]
    if counts[False]:
        parts.append(_count(counts[False], "fails", "fail"))
    if counts[None]:
        parts.append(_count(counts[None], "is open", "are open"))
    if result.errors:
        parts.append(_count(len(result.errors), "case is", "cases are") + " not computed")
    return "; ".join(parts)


def verdict_line(result: Result) -> str:
    return f"Verdict: {result.verdict.upper()}. {verdict_reasons(result)}."


def not_checked(result: Result) -> Table:
    return table("Not checked", [{Column("Not checked"): text} for text in result.not_checked])
