"""The sheets of project.xlsx other than Settings, and their columns."""

from typing import NamedTuple

from n2post.model import LIMIT_STATES, PATTERNS
from n2post.project.fields import ANY, NOT_NEGATIVE, Field, number, text, word
from n2post.project.settings_table import FIELDS
from n2post.units import FORCE, LENGTH


class Sheet(NamedTuple):
    """The first field names a row."""

    name: str
    fields: tuple[Field, ...]
    required: bool = False
    use: str = ""
    """What a sheet that a first job does not need is for."""


def _needed(name: str, unit: str, note: str) -> Field:
    return number(name, unit, note, required=True)


SETTINGS = Sheet(
    "Settings",
    (
        text("Setting", "The name of the setting.", required=True),
        text("Value", "Blank takes the default."),
        text("Unit", "Blank is the unit that the note names."),
        text("Note", "Not read."),
        text("Topic", "Not read; only older workbooks have it."),
    ),
    required=True,
)

STOREYS = Sheet(
    "Storeys",
    (
        text("Storey", "One row for each storey, lowest first.", required=True),
        _needed("Height", "m", "Of the storey itself, not its elevation."),
        _needed(
            "Mass",
            "t",
            "The seismic mass of the floor on top of the storey; or its weight, as Mass [kN].",
        ),
        number("Shape X", "", "The first mode along X, at any scale.", ANY),
        number("Shape Y", "", "The same along Y. More shapes may follow, under any name.", ANY),
    ),
    required=True,
)

CASES = Sheet(
    "Cases",
    (
        text("Case", "One row for each pushover case.", required=True),
        word("Direction", ("+X", "-X", "+Y", "-Y"), "Of the push.", required=True),
        word("Pattern", PATTERNS, "Of the lateral loads.", required=True),
        text("Shape", "A column of Storeys, or curves, curves at cut, uniform or triangular."),
        number("Cut at", "m", "Ends the curve here, in place of the automatic cuts."),
        number("Mechanism at", "m", "Where the initial fit is made; blank is the peak."),
        number("First yield", "kN", "Blank takes it from hinge counts, else from the curve."),
        number("Design shear", "kN", "Blank takes it from the lateral force method."),
        number("Torsion factor", "", "Multiplies dt in every check; blank is 1.", (1, 10)),
        *(
            number(name, "m", f"The control floor's displacement at the limit state {name}.")
            for name in LIMIT_STATES
        ),
        number("Infills gone at", "m", "For the infilled fit: where the fall after the peak ends."),
    ),
    required=True,
)

CURVES = Sheet(
    "Curves",
    (
        text("File", "The export, relative to this folder.", required=True),
        text("Case", "A case of sheet Cases.", required=True),
        text("Storey", "Blank is the top storey, or every storey if the file names its storeys."),
        text("Sheet", "Where the file has several."),
        text("Displacement column", "Its header or letter, where it is not found by itself."),
        text("Shear column", "Its header or letter, or a sum such as B+E+H."),
        word("Displacement unit", LENGTH, "Needed where the file states none."),
        word("Shear unit", FORCE, "Needed where the file states none."),
        text("Shear file", "Where the base shear is in a second file; or a sum, n1.out+n4.out."),
        text(
            "Export case",
            "The load case's or the curve's name in the file, where it differs from Case.",
        ),
        text("Joint", "The joint to use, where a storey has several."),
        text("Degrees of freedom", "Those of an OpenSees recorder, as in 1 2 3, where asked."),
    ),
)

SPECTRUM = Sheet(
    "Spectrum",
    (
        number("Period", "s", "Ascending. Read if Spectrum is table.", NOT_NEGATIVE, required=True),
        _needed("Acceleration", "g", "The elastic spectral acceleration."),
    ),
    use="Your own elastic spectrum, as a table. Set Spectrum to table.",
)

HAZARD_SPECTRUM = tuple(
    FIELDS[name]._replace(note=f"This hazard's own {name}; blank is the job's.")
    for name in ("Spectrum type", "S", "TB", "TC", "TD", "F0", "Tc*", "SDS", "SD1")
)

HAZARDS = Sheet(
    "Hazards",
    (
        text("Hazard", "One row for each further hazard level.", required=True),
        number("agR", "g", "Multiplied by the importance factor."),
        number("Return period", "years", "In place of agR."),
        word("Limit state", LIMIT_STATES, "The limit state that this level is checked against."),
        *HAZARD_SPECTRUM,
    ),
    use="Further earthquakes, such as one for each limit state; each may have its own spectrum.",
)

CONFIRMED = Sheet(
    "Confirmed",
    (
        text("Question", "The id of a question, to accept its assumed reading.", required=True),
        text("Note", "Why; the report prints it."),
    ),
    use="The questions whose assumed answer you accept.",
)

_AXIS = word("Direction", ("X", "Y"), "X or Y.", required=True)
_STOREY = text("Storey", "A storey of sheet Storeys.", required=True)

MODAL_STOREYS = Sheet(
    "Modal storeys",
    (
        _STOREY,
        _AXIS,
        _needed("Displacement", "m", "At the mass centre, by elastic modal-spectrum analysis."),
        _needed("Drift", "m", "The storey drift of that analysis, combined mode by mode."),
    ),
    use="Extended N2: higher modes over the height.",
)

MODAL_PLAN = Sheet(
    "Modal plan",
    (
        text("Point", "A point of the roof, such as an edge frame.", required=True),
        _AXIS,
        _needed("Modal ratio", "", "Its displacement over the mass centre's, in that analysis."),
        number("Pushover ratio", "", "The same ratio in the pushover at dt; blank is 1."),
        text("Case", "Blank is every case of the direction."),
    ),
    use="Extended N2: torsion in plan.",
)

BEAMS = Sheet(
    "Beams",
    (
        _STOREY,
        _AXIS,
        number("Bay", "", "1, 2, … from the left.", (1, 100), required=True, whole=True),
        _needed("Span", "m", "Between column centres."),
        _needed("Depth", "m", "Of the section."),
        _needed("Left moment", "kNm", "The strength at the left end, as the push bends it."),
        _needed("Right moment", "kNm", "The strength at the right end."),
        number("Shear strength", "kN", "Blank means that shear does not govern."),
        number("Gravity load", "kN/m", "Used with the shear strength.", NOT_NEGATIVE),
    ),
    use="A pushover by hand of a concrete frame, with sheet Columns.",
)

COLUMNS = Sheet(
    "Columns",
    (
        _STOREY,
        _AXIS,
        number("Line", "", "1, 2, … from the left.", (1, 101), required=True, whole=True),
        _needed("Depth", "m", "Of the section, along the push."),
        _needed("Moment", "kNm", "The flexural strength."),
        number("Shear strength", "kN", "Blank means that shear does not govern."),
        number("Joint moment", "kNm", "The strength of the joint above; blank is unlimited."),
        word("Section", ("rectangular", "circular"), "Blank is rectangular."),
    ),
    use="A pushover by hand of a concrete frame, with sheet Beams.",
)

SPRINGS = Sheet(
    "Springs",
    (
        _STOREY,
        _AXIS,
        _needed("Stiffness", "kN/m", "Of the storey, for the shear-building time history."),
        _needed("Yield shear", "kN", "Of the storey."),
    ),
    use="Your own storey springs, for the time history of a shear building.",
)

SHEETS = (
    SETTINGS,
    STOREYS,
    CASES,
    CURVES,
    CONFIRMED,
    HAZARDS,
    SPECTRUM,
    MODAL_STOREYS,
    MODAL_PLAN,
    BEAMS,
    COLUMNS,
    SPRINGS,
)
