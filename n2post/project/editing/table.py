"""Where the columns and rows of one of our sheets lie, wherever the user has put them."""

from collections.abc import Iterator
from itertools import count

from n2post.cells import as_text, fold
from n2post.project.editing.areas import position_of
from n2post.project.layout import CONFIRMED, STOREYS, Sheet
from n2post.project.reader import Reader, split_header
from n2post.project.storeys import storey_rows
from n2post.project.workbook_cells import Book, Entry, place_of


def _number(row: list[Entry]) -> int:
    return position_of(row[0].place).row


class Table:
    """A sheet that is missing, or has no header row, is one whose columns are yet to be added."""

    def __init__(self, book: Book, sheet: Sheet) -> None:
        reader = Reader(book)
        self.sheet = sheet
        self.title = reader.title(sheet)
        every = reader.cells(sheet)
        self._cells = {_number(row): row for row in every if row}
        filled = [position_of(c.place) for row in every for c in row if c.value != ""]
        start = reader.header_row(sheet, every)
        header = [] if start is None else every[start]
        if header:
            self.header_row = _number(header)
            # Beyond all that is filled, or a new header would claim the user's own notes.
            self.free_column = 1 + max((at.column for at in filled), default=-1)
        else:
            self.header_row = 1 + max((at.row for at in filled), default=0)
            self.free_column = 0
        self.columns = reader.columns(sheet, header)
        """The position of each column that is read, by its name."""
        self.units = {name: split_header(header[at])[1] for name, at in self.columns.items()}
        others = [at for at, c in enumerate(header) if c.value and at not in self.columns.values()]
        if sheet is CONFIRMED and filled and not header:  # which is read without one, too
            self.header_row = 0
            self.columns = {"Question": 0, "Note": 1}
            self.free_column = len(self.columns)
        self.headed = {as_text(header[at].value): at for at in others} | self.columns
        """The same with the user's own columns, such as notes."""
        self.rows = [
            row
            for row in self._cells
            if row > self.header_row and any(self.text(row, name) for name in self.columns)
        ]
        read = storey_rows(reader) if sheet is STOREYS else reader.raw_rows(sheet)
        self.read_rows = [position_of(row.place("")).row for row in read]
        """Those of `rows` that are no note or total."""
        if sheet is CONFIRMED:  # which is read more loosely
            self.read_rows = self.rows

    def entry(self, row: int, name: str) -> Entry:
        """Return a cell; one of a column that the sheet lacks has no place."""
        column = self.headed.get(name)
        if column is None:
            return Entry("", "")
        cells = self._cells.get(row, [])
        if column < len(cells):
            return cells[column]
        return Entry("", place_of(self.title, column, row))

    def text(self, row: int, name: str) -> str:
        return as_text(self.entry(row, name).value)

    def rows_with(self, name: str, text: str) -> list[int]:
        """Return the rows that have this text in a column, whatever its case and spacing."""
        return [row for row in self.rows if fold(self.text(row, name)) == fold(text)]

    def free_rows(self) -> Iterator[int]:
        """Yield the blank rows after the last that is read."""
        start = 1 + max(self.read_rows, default=self.header_row)
        return (row for row in count(start) if row not in self.rows)
