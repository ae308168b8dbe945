"""Find, by their names, the file of forces that goes with a file of displacements."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import PurePosixPath

from n2post.cells import plain
from n2post.exports.tables.table import Table

MOVES = re.compile(r"displacements?|disps?l?|dfree|deform\w*")
FORCES = re.compile(r"reactions?|reacts?|reac|rbase|vbase|rxn|base.?shear|shear|forces?")


def name_of(table: Table) -> str:
    return f"{PurePosixPath(table.grid.file).stem} {table.grid.sheet}".strip()


@lru_cache(maxsize=4096)
def _words(name: str) -> frozenset[str]:
    text = FORCES.sub(" ", MOVES.sub(" ", plain(name)))
    return frozenset(re.findall(r"[^\W\d_]+|\d+|[+-]", text)) - {"base", "node", "nodes", "sheet"}


def name_words(table: Table) -> frozenset[str]:
    """Return the words of a table's name that may tell its case."""
    return _words(name_of(table))


def closest(table: Table, others: Sequence[Table]) -> list[Table]:
    """Return the tables in the same file, else in the same folder, else all."""
    file, folder = table.grid.file, table.grid.file.rpartition("/")[0]
    return (
        [other for other in others if other.grid.file == file]
        or [other for other in others if other.grid.file.rpartition("/")[0] == folder]
        or list(others)
    )


def best_named(table: Table, options: Sequence[Table]) -> list[Table]:
    """Return the options that share most of the table's words and have no other; else all."""
    words = name_words(table)
    alike = {each: len(name_words(each)) for each in options if name_words(each) <= words}
    most = max(alike.values(), default=0)
    return closest(table, [each for each, count in alike.items() if count == most] or options)
