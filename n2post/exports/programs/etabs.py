"""ETABS: its tables in Excel, from the older versions to 22."""

from n2post.exports.programs.csi import Kind, Program, labels_of, read_table
from n2post.exports.programs.reading import Picks, Reading, Siblings
from n2post.exports.tables.table import Table

_CASE = "outputcase|loadcasecombo"
ETABS = Program(
    name="ETABS",
    kinds=(
        Kind("baseshearvsmonitored", ("monitoreddispl",), "monitoreddispl", "baseforce"),
        Kind("jointreactions", (_CASE, "label|joint(label)?", "f[xy]"), shear="f[xy]"),
        Kind("basereactions", (_CASE, "f[xy]", "fz"), shear="f[xy]"),
        Kind("story(forces|shears)", (_CASE, "story", "location", "v[xy]"), shear="v[xy]"),
        Kind("jointdispl", (_CASE, "label|joint(label)?", "u[xy]"), "u[xy]"),
        Kind("diaphragm(centerofmass|cm)displ", (_CASE, "diaphragm", "u[xy]"), "u[xy]"),
        Kind("storymax(over)?avgdispl", (_CASE, "story", "average"), "average|(avg|max).*"),
        Kind("storydispl", (_CASE, "story", "u[xy]"), "u[xy]"),
        Kind("masssummaryby(story|diaphragm)", ("story", "ux", "uy", "uz")),
        Kind("cent(er|re)s?ofmass", ("story", "diaphragm", "massx")),
        Kind("story(data|definitions)", ("name", "height", "masterstory")),
    ),
    advice=(
        'Run the pushover, and export "Base Shear vs Monitored Displacement", or "Base Reactions" '
        'and "Diaphragm Center of Mass Displacements" step by step.'
    ),
)
_OWN_HEADERS = {"outputcase", "loadcasecombo", "monitoreddispl", "masterstory", "uz", "massx"}


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    if table.is_titled or not _OWN_HEADERS.isdisjoint(labels_of(table)):
        return read_table(table, picks, ETABS)
    return []
