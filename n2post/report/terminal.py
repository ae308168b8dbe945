"""Results as plain text, in whatever characters the console has."""

import textwrap
import unicodedata
from collections.abc import Sequence

from n2post.analysis.result import Result
from n2post.cells import printable
from n2post.report.tables import TABLES
from n2post.report.tables.inputs import warning_lines
from n2post.report.tables.table import Table
from n2post.report.tables.verdict import (
    HOW_TO_CONFIRM,
    confirmation_lines,
    stray_lines,
    verdict_line,
)

WIDTH = 100
_SPELLED = {
    "Γ": "Gamma", "Φ": "Phi", "μ": "mu", "α": "a", "β": "beta", "γ": "gamma", "δ": "delta",
    "Δ": "Delta", "θ": "theta", "λ": "lambda", "ν": "nu", "ξ": "xi", "η": "eta", "Σ": "Sum",
    "ζ": "zeta",
    "→": "->", "−": "-", "–": "-", "·": "*", "≤": "<=", "≥": ">=", "“": '"', "”": '"',
}  # fmt: skip


def harmless(text: str) -> str:
    """Return lines that cannot move a terminal's cursor, or change its colours or title."""
    return "\n".join(map(printable, text.split("\n")))


def encodable(text: str, encoding: str) -> str:
    """Return the text with each character that the encoding lacks spelled out."""

    def character(letter: str) -> str:
        if letter.encode(encoding, "ignore"):
            return letter
        bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        escaped = ascii(letter)[1:-1]
        return _SPELLED.get(letter) or bare or escaped

    return text if text.isascii() else "".join(map(character, text))


def table_lines(table: Table, encoding: str) -> list[str]:
    """Return a table as aligned lines, numbers to the right."""
    table = table.compact()
    columns = []
    for index, column in enumerate(table.columns):
        texts = [column.header, *(column.text(row[index]) for row in table.rows)]
        texts = [encodable(printable(text), encoding) for text in texts]
        width = max(map(len, texts))
        justify = str.ljust if column.digits is None else str.rjust
        columns.append([justify(text, width) for text in texts])
    lines = ["  " + "  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    note = textwrap.wrap(table.note, WIDTH, initial_indent="  ", subsequent_indent="  ")
    return [table.title, *lines, *note, ""]


def _paragraphs(title: str, texts: Sequence[str]) -> list[str]:
    return [title, *(f"  {printable(text)}".rstrip() for text in texts), ""] if texts else []


def summary_text(result: Result, encoding: str) -> str:
    """Return all but the errors. The verdict comes again last, where the console stops."""
    lines = [f"{printable(result.job.settings.title)}: {result.spectrum}", ""]
    lines += [verdict_line(result), ""]
    asked = [line for each in result.open_questions for line in (each.text, f"→ {each.cure}", "")]
    lines += _paragraphs("Questions", [*asked, HOW_TO_CONFIRM] if asked else [])
    lines += _paragraphs("Confirmed", [*confirmation_lines(result), *stray_lines(result)])
    lines += _paragraphs("Not checked", result.not_checked)
    lines += _paragraphs("Matched by name and contents", result.job.matches)
    for name in ("summary", "directions", "checks", "zeta_E", "procedures", "history_median"):
        if (table := TABLES[name](result)).rows:
            lines += table_lines(table, encoding)
    lines += _paragraphs("Warnings", warning_lines(result, with_errors=False))
    lines += _paragraphs("Conventions", result.conventions)
    if edits := sum(len(case.cleaned.edits) for case in result.cases.values()):
        lines.append(f"Edits to the curves: {edits}. The results list each with its rows.")
    return "\n".join([*lines, verdict_line(result)])
