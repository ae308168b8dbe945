"""Hazard levels as multiples of the job's spectrum."""

from n2post.demand import SPECTRA
from n2post.demand.spectrum import Spectrum
from n2post.model import Hazard, Settings

REFERENCE_PERIOD = 475.0
RECOMMENDED_PERIOD = {"DL": 225.0, "SD": 475.0, "NC": 2475.0}  # EN 1998-3:2005, 2.1(3)
IMPORTANCE_FACTOR = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}  # EN 1998-1:2004, 4.2.5(5)


def scales_with_importance(settings: Settings) -> bool:
    """Return whether γI multiplies the job's spectrum."""
    return "Importance factor" in SPECTRA[settings.spectrum].takes


def assumed_importance(settings: Settings) -> float:
    """Return the γI that stands for a blank one: the class's, but never below 1."""
    return max(1.0, IMPORTANCE_FACTOR[settings.importance_class or "II"])


def recommended_hazard(name: str, limit_state: str) -> Hazard:
    """Return the hazard that a limit state alone stands for."""
    return Hazard(name, None, RECOMMENDED_PERIOD[limit_state], limit_state, with_importance=True)


def hazard_ag(hazard: Hazard, settings: Settings, spectrum: Spectrum) -> float:
    """Return the ag [g] of a hazard level.

    A return period gives agR·(TR/475)^(1/3), EN 1998-1:2004, 2.1(4). One that the user typed is
    not multiplied by γI, which is itself a change of return period.
    """
    if hazard.agR is not None:
        return settings.importance_factor * hazard.agR
    assert hazard.return_period is not None
    reference = spectrum.ag if hazard.with_importance else reference_agR(settings, spectrum)
    return float(reference * (hazard.return_period / REFERENCE_PERIOD) ** (1 / 3))


def reference_agR(settings: Settings, spectrum: Spectrum) -> float:
    """Return the agR [g] that the job's spectrum stands for."""
    return spectrum.ag / settings.importance_factor
