"""Open a file as tables, unless it is large and begins like no export."""

from n2post.cells import plain
from n2post.errors import InputError
from n2post.exports.files import read_beginning, read_grids
from n2post.exports.files.stored import Stored
from n2post.exports.programs.partners import FORCES, MOVES, name_of
from n2post.exports.tables import find_tables
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import DISPLACEMENT, SHEAR


def _may_be_export(table: Table) -> bool:
    if table.grid.form or table.heading.startswith("TABLE:") or table.having(DISPLACEMENT, SHEAR):
        return True
    name = plain(name_of(table))
    is_named = MOVES.search(name) or FORCES.search(name)
    return bool(is_named) and table.grid.tail is not None


def open_tables(stored: Stored, file: str, decimal: str | None, is_wanted: bool) -> list[Table]:
    """Return a file's tables; `file` is its name in messages."""
    beginning = None if is_wanted else read_beginning(stored, file)
    first_tables = (table for grid in beginning or () for table in find_tables(grid, decimal))
    if beginning and not any(map(_may_be_export, first_tables)):
        raise InputError(
            f"{file}: no curve at the start of this large file, so the rest was not read. If it "
            "has one, list it on sheet Curves."
        )
    return [table for grid in read_grids(stored, file) for table in find_tables(grid, decimal)]
