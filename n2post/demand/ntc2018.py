"""The horizontal elastic spectrum of NTC 2018, 3.2.3.2."""

from typing import NamedTuple

from n2post.demand.ec8 import damping_correction, eurocode_shape
from n2post.demand.spectrum import Spectrum
from n2post.model import Settings


class Subsoil(NamedTuple):
    """SS = start − slope·F0·ag within its bounds; CC = factor·Tc*^power."""

    start: float
    slope: float
    least: float
    most: float
    factor: float
    power: float


SUBSOIL = {
    "A": Subsoil(1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": Subsoil(1.4, 0.4, 1.0, 1.2, 1.10, -0.20),
    "C": Subsoil(1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": Subsoil(2.4, 1.5, 0.9, 1.8, 1.25, -0.50),
    "E": Subsoil(2.0, 1.1, 1.0, 1.6, 1.15, -0.40),
}
TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}


def build(settings: Settings) -> Spectrum:
    assert settings.agR and settings.ground_type and settings.F0 and settings.Tc_star
    ag, soil = settings.importance_factor * settings.agR, SUBSOIL[settings.ground_type]
    SS = min(soil.most, max(soil.least, soil.start - soil.slope * settings.F0 * ag))
    TC = settings.TC or soil.factor * settings.Tc_star ** (1 + soil.power)
    values = {
        "ag": ag,
        "S": settings.S or SS * TOPOGRAPHY[settings.topography],
        "F0": settings.F0,
        "eta": damping_correction(settings.damping),
        "TB": settings.TB or TC / 3,
        "TC": TC,
        "TD": settings.TD or 4 * ag + 1.6,
    }
    name = f"NTC 2018, ground {settings.ground_type}, {settings.topography}"
    return eurocode_shape(name, "NTC 2018 3.2.3.2", values, follows_ag=True)
