"""ETABS: its tables in Excel, from the older versions to 22."""

from n2post.exports.programs.csi import Kind, Program, labels_of, read_table
from n2post.exports.programs.reading import Picks, Reading, Siblings
from n2post.exports.tables.table import Table

_CASE = "outputcase|loadcasecombo"
ETABS = Program(
    name="ETABS",
    kinds=(
        Kind(
            "baseshearvsmonitored",
            headers=("monitoreddispl",),
            displacement="monitoreddispl",
            shear="baseforce",
        ),
        Kind("jointreactions", headers=(_CASE, "label|joint(label)?", "f[xy]"), shear="f[xy]"),
        Kind("basereactions", headers=(_CASE, "f[xy]", "fz"), shear="f[xy]"),
        Kind("story(forces|shears)", headers=(_CASE, "story", "location", "v[xy]"), shear="v[xy]"),
        Kind("jointdispl", headers=(_CASE, "label|joint(label)?", "u[xy]"), displacement="u[xy]"),
        Kind(
            "diaphragm(centerofmass|cm)displ",
            headers=(_CASE, "diaphragm", "u[xy]"),
            displacement="u[xy]",
        ),
        Kind(
            "storymax(over)?avgdispl",
            headers=(_CASE, "story", "average"),
            displacement="average|(avg|max).*",
        ),
        Kind("storydispl", headers=(_CASE, "story", "u[xy]"), displacement="u[xy]"),
        Kind("masssummaryby(story|diaphragm)", headers=("story", "ux", "uy", "uz")),
        Kind("cent(er|re)s?ofmass", headers=("story", "diaphragm", "massx")),
        Kind("story(data|definitions)", headers=("name", "height", "masterstory")),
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
