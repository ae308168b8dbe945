"""The cells of one sheet or text file, and the limits on their number."""

from dataclasses import dataclass

from n2post.cells import Cell, column_letter
from n2post.errors import InputError

MOST_BYTES = 200_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells; a blank cell is ""."""

    file: str
    rows: list[list[Cell]]
    sheet: str = ""
    lines: list[int] | None = None
    """The line of the file that each row comes from, where that is not its position."""
    separator: str = ""
    notes: tuple[str, ...] = ()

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
