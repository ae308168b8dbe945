"""A result's tables and figures as blocks, leaving out those that it lacks."""

from collections.abc import Callable

from n2post.analysis.result import Result
from n2post.report.document import blocks
from n2post.report.document.blocks import Block
from n2post.report.tables import TABLES
from n2post.report.tables.table import Table

SvgOf = Callable[[str, str], str]
"""Gives a figure by its case and name, or "" if there is none. The job's own have the case ""."""


class Content:
    """Builds each table once, and only if the report has it."""

    def __init__(self, result: Result, svg_of: SvgOf) -> None:
        self.result, self._svg_of = result, svg_of
        self.is_full = result.job.settings.report == "full"
        self._tables: dict[str, Table] = {}
        self._by_case: dict[str, dict[str, Table]] = {}

    def table(self, name: str, case: str = "") -> Table:
        """Return a table of the job, or one case's part of it. It may have no rows."""
        if name not in self._tables:
            self._tables[name] = TABLES[name](self.result)
        whole = self._tables[name]
        if not case:
            return whole
        if name not in self._by_case:
            self._by_case[name] = whole.by_case()
        return self._by_case[name].get(case, whole._replace(rows=[]))

    def tables(self, *names: str, case: str = "") -> list[Block]:
        found = [self.table(name, case) for name in names]
        return [blocks.table(table) for table in found if table.rows]

    def figures(self, *names: str, case: str = "") -> list[Block]:
        found = [self._svg_of(case, name) for name in names]
        return [blocks.figure(svg) for svg in found if svg]

    def is_asked(self, *settings: str) -> bool:
        """Return whether the report is full, or the user has filled one of these settings."""
        return self.is_full or any(name in self.result.job.given for name in settings)


def section(title: str, parts: list[Block], level: int = 1) -> list[Block]:
    """Return the parts under a heading; with no parts, nothing."""
    if parts and parts[0].get("title") == title:
        parts = [parts[0] | {"title": ""}, *parts[1:]]
    return [blocks.heading(title, level=level), *parts] if parts else []
