"""Tables in, readings out: one reader for each program, which claims a table by its evidence.

To support another program, write its `read` in a new file, and list it here before `plain`.
"""

from n2post.exports.programs import etabs, opensees, own_workbooks, plain, rfem, sap2000
from n2post.exports.programs.reading import Picks, Reader, Reading, Siblings
from n2post.exports.tables.table import Table

READERS: tuple[Reader, ...] = (
    own_workbooks.read,
    sap2000.read,
    etabs.read,
    rfem.read,
    opensees.read,
    plain.read,
)


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    """Return the readings of the first reader that claims a table. The user's word is above it."""
    readings = next(filter(None, (reader(table, picks, siblings) for reader in READERS)))
    if readings[0].idle_kind and (picks.displacement or picks.shear):
        return plain.read(table, picks, siblings)
    return readings
