"""From capacity and demand to a target. A new procedure is one module and one line here."""

from n2post.model import Settings
from n2post.procedures import asce41, atc40, fema440, infilled, n2, ntc2018
from n2post.procedures.interface import Procedure

N2_FITS = {"iterative": n2.ITERATIVE, "initial": n2.INITIAL, "infilled": infilled.PROCEDURE}
PROCEDURES = {
    "N2": n2.ITERATIVE,
    "ATC-40": atc40.PROCEDURE,
    "FEMA 440": fema440.PROCEDURE,
    "ASCE 41": asce41.PROCEDURE,
    "NTC 2018": ntc2018.PROCEDURE,
}


def procedure_named(name: str, settings: Settings) -> Procedure:
    """Return a procedure; N2 comes with the job's fit."""
    return N2_FITS[settings.fit] if name == "N2" else PROCEDURES[name]


def governing_procedure(settings: Settings) -> Procedure:
    """Return the procedure that gives dt and the verdicts."""
    return procedure_named(settings.governing_procedure, settings)
