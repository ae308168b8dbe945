"""The cells of one sheet or text file, and the limits on their number."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from n2post.arrays import Array
from n2post.cells import Cell, column_letter
from n2post.errors import InputError

MOST_BYTES = 200_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 20_000_000

Errors = Mapping[tuple[int, int], str]
"""The text of each error cell, such as #REF!, by row and column."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells; a blank cell is "", and so is each of `errors`."""

    file: str
    rows: list[list[Cell]]
    sheet: str = ""
    lines: list[int] | None = None
    """The line of the file that each row comes from, where that is not its position."""
    separator: str = ""
    notes: tuple[str, ...] = ()
    form: str = ""
    """The name of the file's format, where only one program writes it."""
    book: tuple[str, ...] = ()
    """All sheets of its workbook."""
    is_hidden: bool = False
    errors: Errors = field(default_factory=dict)
    cut_off: str = ""
    """The last line, if it looks half written."""
    tail: Array | None = None
    """The rows after `rows`, where a long file goes on with numbers alone."""

    @property
    def source(self) -> str:
        return f"{self.file}, sheet {self.sheet}" if self.sheet else self.file

    def line(self, row: int) -> int:
        return self.lines[row] if self.lines else row + 1

    def place(self, row: int, column: int) -> str:
        if self.sheet:
            return f"{self.source}, cell {column_letter(column)}{self.line(row)}"
        return f"{self.source}, row {self.line(row)}, column {column_letter(column)}"


def too_large(file: str, what: str, limit: str) -> InputError:
    """Return the error for a file past a limit."""
    return InputError(
        f"{file}: the file is too large: {what}, and the limit is {limit}. Export only the "
        "pushover cases and the joints that you need."
    )
