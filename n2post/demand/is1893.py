"""The spectrum of IS 1893 (Part 1):2002, without the response reduction factor."""

import numpy as np

from n2post.demand.spectrum import CodeSpectrum, Spectrum
from n2post.model import Settings
from n2post.units import G

ZONE = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}
SOIL = {"rock": (0.40, 1.00), "medium": (0.55, 1.36), "soft": (0.67, 1.67)}  # TC, Sa·T/g
EARTHQUAKE = {"design basis": 0.5, "maximum": 1.0}
_DAMPING = (0, 2, 5, 7, 10, 15, 20, 25, 30)
_DAMPING_FACTOR = (3.2, 1.4, 1.0, 0.9, 0.8, 0.7, 0.6, 0.55, 0.5)
_NO_LAST_BRANCH = 100.0


def build(settings: Settings) -> Spectrum:
    assert settings.zone and settings.soil
    ag = ZONE[settings.zone] * settings.importance_factor * EARTHQUAKE[settings.earthquake]
    eta = float(np.interp(settings.damping, _DAMPING, _DAMPING_FACTOR))
    TC, velocity = SOIL[settings.soil]
    ground = ag * G * eta
    return CodeSpectrum(
        name=f"IS 1893, zone {settings.zone}, {settings.soil} soil, {settings.earthquake}",
        clause="IS 1893:2002 6.4",
        ag=ag,
        TB=0.1,
        TC=TC,
        parameters={"ag": ag, "eta": eta, "TB": 0.1, "TC": TC},
        TD=_NO_LAST_BRANCH,
        ground=ground,
        plateau=2.5 * ground,
        velocity=velocity * ground,
    )
