"""SAP2000: its tables in Excel, in .s2k, or printed as text."""

import re
from dataclasses import replace

from n2post.exports.files.printed import PRINTED
from n2post.exports.files.s2k import S2K
from n2post.exports.programs.csi import Kind, Program, read_table
from n2post.exports.programs.reading import Picks, Reading, Siblings
from n2post.exports.tables.table import Table

SAP2000 = Program(
    name="SAP2000",
    kinds=(
        Kind(
            "pushover(capacity)?curve",
            headers=("displacement", "baseforce"),
            displacement="displacement",
            shear="baseforce",
        ),
        Kind("basereactions", headers=("outputcase", "globalf[xy]"), shear="globalf[xy]"),
        Kind("jointreactions", headers=("joint", "outputcase", "f[12]"), shear="f[12]"),
        Kind("jointdispl", headers=("joint", "outputcase", "u[12]"), displacement="u[12]"),
        Kind("jointcoordinates", headers=("joint", "(global)?z")),
    ),
    advice=(
        'Run the pushover, and export "Pushover Capacity Curve", or "Base Reactions" and "Joint '
        'Displacements" step by step.'
    ),
)
_OWN_WORDS = {"OutputCase", "StepNum", "AtoB", "XorR", "Text"}
_CASE_IN_TITLE = re.compile(r"Pushover Curve - (.+)", re.IGNORECASE)


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    words = {word for column in table.columns for word in (column.head.label, column.head.unit)}
    case = _CASE_IN_TITLE.fullmatch(table.title)
    if not case and table.grid.form not in (S2K, PRINTED) and _OWN_WORDS.isdisjoint(words):
        return []
    return read_table(replace(table, part=case[1]) if case else table, picks, SAP2000)
