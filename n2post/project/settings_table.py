"""Every setting by topic, with its note. The defaults are those of `model.Settings`."""

from n2post.assessment.behaviour import ULTIMATE_DEFINITIONS, YIELD_DEFINITIONS
from n2post.assessment.code_q import SYSTEMS
from n2post.assessment.storeys import DRIFT_LIMIT
from n2post.demand import SPECTRA, is1893, ntc2018
from n2post.demand.annexes import ANNEXES
from n2post.model import LIMIT_STATES
from n2post.procedures import N2_FITS, PROCEDURES, asce41, atc40
from n2post.project.fields import LEAST, WORDS, number, text, word
from n2post.units import UNITS

FORMAT_VERSION = 1

_YES_NO = ("yes", "no")
_TYPES = dict.fromkeys(name for systems in SYSTEMS.values() for name in systems)
_PERIOD, _FACTOR, _ACCELERATION = (1e-3, 100), (1e-3, 100), (1e-6, 1000)

TOPICS = {
    "Project": (
        number("Format version", "", "The version of this workbook's layout.", whole=True),
        text("Title", "For the report; blank is the folder's name."),
        text("Author", "For the report's title block."),
        text("Checker", "For the report's title block."),
        word("Report", ("standard", "full"), "full adds both fits, sensitivity and estimates."),
        word("Decimal mark", ("point", "comma"), "Needed only where 1,234 could be either number."),
    ),
    "Site": (
        word("Spectrum", SPECTRA, "The elastic spectrum; table reads sheet Spectrum."),
        number("agR", "g", "Reference peak ground acceleration, in g or m/s2.", _ACCELERATION),
        word("Ground type", ("A", "B", "C", "D", "E"), "Needed for EC8 and NTC 2018."),
        word("Spectrum type", ("1", "2"), "Of EN 1998-1."),
        word("National annex", ANNEXES, "Gives S, TB, TC and TD; blank is the recommended values."),
        number(
            "Importance factor",
            "",
            "γI, which multiplies agR; fill it if you give a class.",
            _FACTOR,
        ),
        number("Damping", "%", "Viscous damping.", (0, 50)),
        number("S", "", "Another soil factor; blank follows the ground type.", _FACTOR),
        number("TB", "s", "Another start of the plateau.", _PERIOD),
        number("TC", "s", "Another end of the plateau; a table needs it.", _PERIOD),
        number("TD", "s", "Another start of constant displacement.", _PERIOD),
    ),
    "Method": (
        word("Fit", N2_FITS, "Of N2; infilled is for a frame whose infills fail first."),
        number("Strength drop", "%", "Cuts the curve past its peak; 100 is no cut.", (LEAST, 100)),
        word(
            "Material",
            ("steel", "composite", "concrete", "masonry"),
            "Caps αu/α1: 1.6 for steel and composite, else 1.5.",
        ),
        number("q0", "", "q without αu/α1; not needed with a Structural type.", (1, 10)),
        number("Mass variation", "%", "For the sensitivity of dt.", (LEAST, 90)),
    ),
    "Checks": (
        word("Partitions", DRIFT_LIMIT, "Sets the drift limit of EN 1998-1 4.4.3.2."),
        word("Importance class", ("I", "II", "III", "IV"), "Sets ν; blank goes by γI."),
        *(
            number(
                f"{name} drift",
                "%",
                f"The storey drift at {name}, unless a hinge gets there first.",
                (0.05, 20),
            )
            for name in LIMIT_STATES
        ),
    ),
    "Code's q": (
        word("Structural type", _TYPES, "With Material and Ductility class, gives the code's q."),
        word("Ductility class", ("DCL", "DCM", "DCH"), "Of EN 1998-1."),
        number("Bays", "", "Of a frame, for the default αu/α1; blank is one.", whole=True),
        word("Regular in plan", _YES_NO, "No lowers the default αu/α1."),
        word("Regular in elevation", _YES_NO, "No takes 20 % off q."),
        number("Wall aspect ratio", "", "α0, for kw; wall systems need it."),
    ),
    "Estimates of q": (
        word("Yield definition", YIELD_DEFINITIONS, "For the relations of Rμ."),
        word("Ultimate definition", ULTIMATE_DEFINITIONS, "For the relations of Rμ."),
        number("Design q", "", "For the lateral force method; blank is the q found.", (1, 10)),
        number("Period X", "s", "For the lateral force method; blank is the curve's.", _PERIOD),
        number("Period Y", "s", "For the lateral force method; blank is the curve's.", _PERIOD),
    ),
    "Other procedures": (
        word("Governing procedure", PROCEDURES, "Gives dt and every verdict."),
        word(
            "Procedures", ("all", *PROCEDURES), "To compare: all, or a list with commas."
        )._replace(kind=WORDS),
        word("Behaviour type", atc40.BEHAVIOUR, "ATC-40: A has full loops, C pinched ones."),
        word("Site class", asce41.SITE_FACTOR, "ASCE 41: for C1."),
        word("Near fault", _YES_NO, "ASCE 41: for μmax."),
        number("P-delta slope", "", "ASCE 41: the size of the P-Δ slope over Ke.", (0, 1)),
    ),
    "Other spectra": (
        number("F0", "", "NTC 2018: the plateau's amplification.", _FACTOR),
        number("Tc*", "s", "NTC 2018: the end of the plateau on rock.", _PERIOD),
        word("Topography", ntc2018.TOPOGRAPHY, "NTC 2018."),
        word("Zone", is1893.ZONE, "IS 1893."),
        word("Soil", is1893.SOIL, "IS 1893."),
        word("Earthquake", is1893.EARTHQUAKE, "IS 1893: design basis is half the maximum."),
        number("SDS", "g", "ASCE 7.", _ACCELERATION),
        number("SD1", "g", "ASCE 7.", _ACCELERATION),
        number("TL", "s", "ASCE 7.", _PERIOD),
    ),
    "Hand pushover": (
        number("Yield strain", "", "Of the bars; sheets Beams and Columns need it.", (1e-4, 0.01)),
        number("Frames X", "", "How many such frames act along X."),
        number("Frames Y", "", "How many such frames act along Y."),
        number("Hand curve drift", "%", "The storey drift at which it ends.", (0.1, 20)),
    ),
    "Time history": (
        word("Record scaling", ("spectrum", "none"), "spectrum scales each record to Se(T*)."),
        word("Record unit", UNITS["acceleration"], "For records that state none."),
        number("Record step", "s", "For records that state no time step.", (1e-5, 1)),
        word("Hysteresis", ("elasto-plastic", "bilinear", "Wen"), "Of the yielding springs."),
        number("Hardening", "%", "Past yield; blank is 5 for bilinear, else 0.", (0, 90)),
        number("Harmonic amplitude", "m", "Asks for a harmonic base drive.", (1e-6, 10)),
    ),
}

FIRST_JOB = (
    "Title",
    "Author",
    "Checker",
    "agR",
    "Ground type",
    "Spectrum type",
    "Importance factor",
    "Material",
    "Structural type",
    "Ductility class",
    "Regular in elevation",
    "q0",
    "Partitions",
)
"""The settings that a new workbook shows. With its header and the groups', that is 20 rows."""

GROUPS = {
    "National annex, and other spectra": ("Site", "Other spectra"),
    "Limit states by drift, and importance class": ("Checks",),
    "More on the behaviour factor": ("Code's q", "Estimates of q"),
    "Method, report and files": ("Method", "Project"),
    "Procedures of other codes": ("Other procedures",),
    "Hand pushover and time history": ("Hand pushover", "Time history"),
}
"""The topics that are folded away under each heading."""

FIELDS = {field.name: field for fields in TOPICS.values() for field in fields}
