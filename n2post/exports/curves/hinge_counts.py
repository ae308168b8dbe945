"""The hinge counts beside a program's own pushover curve."""

import numpy as np

from n2post.arrays import Array, Index
from n2post.exports.tables.table import Table
from n2post.exports.tables.vocabulary import ETABS_HINGES, SAP_HINGES, hinge_key
from n2post.model import Hinges

LEAST_HINGE_COLUMNS = 3
"""Fewer headers such as A-B or IO-LS may be there by chance."""


def hinge_counts(table: Table, rows: Index) -> Hinges | None:
    """Return the hinge counts of these rows, if the table has them."""
    columns = [column for column in table.having("hinges") if not column.apart]
    if len(columns) < LEAST_HINGE_COLUMNS:
        return None
    keys = [hinge_key(column.head.label) for column in columns]
    family = SAP_HINGES if {"bio", "cpc", "op"} & set(keys) else ETABS_HINGES
    numbers = np.array([table.numbers(column, rows) for column in columns])
    # A blank among counts is none; a row of blanks is unknown.
    numbers = np.where(np.isnan(numbers).all(axis=0), np.nan, np.nan_to_num(numbers))
    counts = {column.head.label: x for column, x in zip(columns, numbers, strict=True)}
    past: dict[str, Array] = {}
    for name, column in zip(keys, columns, strict=True):
        for level in family.get(name, ()):
            past[level] = past.get(level, 0) + counts[column.head.label]
    # A hinge past E is past every limit state; so is one past C that has no criteria.
    lost = np.where(past.get("IO", 0) > 0, past.pop("E", 0), past.pop("C", 0))
    if np.any(lost > 0):
        for level in ("IO", "LS", "CP"):
            past[level] = np.maximum(past.get(level, 0), lost)
    return Hinges(counts, past)
