"""The user's own elastic spectrum."""

import math

from n2post.demand.spectrum import Spectrum, TableSpectrum
from n2post.model import Settings
from n2post.units import G


def build(settings: Settings) -> Spectrum:
    assert settings.spectrum_table is not None and settings.TC
    periods, accelerations = settings.spectrum_table
    if settings.agR:
        ag, meaning = settings.importance_factor * settings.agR, "γI·agR"
    else:
        ag, meaning = float(accelerations[0]), "its first acceleration"
    return TableSpectrum(
        name="the user's table",
        clause="sheet Spectrum",
        ag=ag,
        TB=0.0,
        TC=settings.TC,
        TD=settings.TD or math.inf,
        parameters={"ag": ag, "TC": settings.TC},
        notes=(f"The spectrum table is used as it stands, and its ag is taken as {meaning}.",),
        periods=periods,
        accelerations=accelerations * G,
    )
