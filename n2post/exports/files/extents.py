"""How far a workbook's sheets reach, found without loading them."""

from collections import defaultdict

from n2post.exports.files.grid import MOST_ROWS, too_large

MOST_SPANNED = 10_000_000
"""A sheet is loaded as the rectangle around its cells, however few are filled."""


class Extents:
    """Raises as soon as the sheets together are past a limit, and keeps their error cells."""

    def __init__(self, file: str) -> None:
        self.errors: dict[int, dict[tuple[int, int], str]] = defaultdict(dict)
        """By the sheet's position."""
        self._file = file
        self._rows = self._columns = self._rows_before = self._cells_before = 0

    def next_sheet(self) -> None:
        self._rows_before += self._rows
        self._cells_before += self._rows * self._columns
        self._rows = self._columns = 0

    def reach(self, rows: int, columns: int) -> None:
        """Note a filled cell of the present sheet, counted from 1."""
        self._rows, self._columns = max(self._rows, rows), max(self._columns, columns)
        if self._rows_before + self._rows > MOST_ROWS:
            raise too_large(self._file, "it has more rows than that", f"{MOST_ROWS:,} rows")
        if self._cells_before + self._rows * self._columns > MOST_SPANNED:
            what = f"a sheet spans {self._rows:,} rows by {self._columns:,} columns (a stray cell?)"
            if self._cells_before:
                what += f", others {self._cells_before:,} cells"
            raise too_large(self._file, what, f"{MOST_SPANNED:,} cells")
