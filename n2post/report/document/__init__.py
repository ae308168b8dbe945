"""The report's content as plain blocks, which the Typst template lays out."""

import datetime
from typing import Any

from n2post.analysis.result import Result
from n2post.progress import track
from n2post.report.document import overview
from n2post.report.document.appendix import appendix
from n2post.report.document.blocks import shortened
from n2post.report.document.cases import FURTHER_TABLES, case_pages, case_tables
from n2post.report.document.content import Content, SvgOf, section
from n2post.report.document.first_page import answer, first_page
from n2post.report.document.optional_sections import optional_sections
from n2post.version import __version__


def _action(result: Result) -> str:
    """Older templates set this under the words "by the N2 method", whatever governs."""
    if result.job.settings.governing_procedure == "N2":
        return str(result.spectrum)
    return f"NOT BY N2, but by {result.procedure.title}. {result.spectrum}"


def document(result: Result, svg_of: SvgOf) -> dict[str, Any]:
    """Return what the template receives."""
    content = Content(result, svg_of)
    settings = result.job.settings
    page_one, overleaf = first_page(content)
    body = section("Page one in full", overleaf)
    body += [*overview.inputs(content), *overview.all_cases(content)]
    too_long = []
    for case in track(list(result.cases.values()), "Drawing the report"):
        tables = case_tables(content, case)
        body += case_pages(content, case, tables)
        too_long += section(case.name, tables.too_long, level=2)
    rest = [*section(FURTHER_TABLES, too_long), *optional_sections(content), *appendix(content)]
    rest[0]["new_page"] = True
    return {
        "title": shortened(settings.title),
        "author": shortened(settings.author),
        "checker": shortened(settings.checker),
        "date": datetime.date.today().isoformat(),
        "version": __version__,
        "method": result.procedure.title,
        "spectrum": str(result.spectrum),
        "action": _action(result),
        "answer": answer(result),
        "first_page": page_one,
        "body": body + rest,
    }
