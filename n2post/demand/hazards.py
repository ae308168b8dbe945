"""The earthquakes of a job: its own action, and each hazard level with its spectrum."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from n2post.demand import SPECTRA, elastic_spectrum
from n2post.demand.spectrum import Spectrum
from n2post.model import Hazard, Settings

DESIGN_ACTION = "design action"
REFERENCE_PERIOD = 475.0
RECOMMENDED_PERIOD = {"DL": 225.0, "SD": 475.0, "NC": 2475.0}  # EN 1998-3:2005, 2.1(3)
IMPORTANCE_FACTOR = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}  # EN 1998-1:2004, 4.2.5(5)


class Earthquake(NamedTuple):
    """A spectrum times a factor. Those that only scale the job's spectrum share that object."""

    name: str
    limit_state: str | None
    spectrum: Spectrum
    scale: float = 1.0
    is_own: bool = False
    """Whether it has a spectrum of its own."""

    @property
    def ag(self) -> float:
        return self.spectrum.ag * self.scale


def scales_with_importance(settings: Settings) -> bool:
    """Return whether γI multiplies the job's spectrum."""
    return "Importance factor" in SPECTRA[settings.spectrum].takes


def assumed_importance(settings: Settings) -> float:
    """Return the γI that stands for a blank one: the class's, but never below 1."""
    return max(1.0, IMPORTANCE_FACTOR[settings.importance_class or "II"])


def at_recommended_period(hazard: Hazard) -> Hazard:
    """Return the hazard that its limit state alone stands for."""
    years = RECOMMENDED_PERIOD[str(hazard.limit_state)]
    return hazard._replace(agR=None, return_period=years, with_importance=True)


def own_settings(hazard: Hazard, settings: Settings) -> dict[str, Any]:
    """Return those of a hazard's own values that the job's kind of spectrum has."""
    return {key: x for key, x in hazard.own.items() if key in SPECTRA[settings.spectrum].by_hazard}


def states_its_level(hazard: Hazard, settings: Settings) -> bool:
    """Return whether a hazard's own values give its size as well as its shape, as SDS does."""
    return bool(own_settings(hazard, settings)) and "agR" not in SPECTRA[settings.spectrum].needs


def spectrum_type_of(hazard: Hazard, settings: Settings) -> str:
    return str(own_settings(hazard, settings).get("spectrum_type", settings.spectrum_type))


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


def _earthquake(hazard: Hazard, settings: Settings, spectrum: Spectrum) -> Earthquake:
    own = own_settings(hazard, settings)
    if not states_its_level(hazard, settings):
        ag = hazard_ag(hazard, settings, spectrum)
        if not (own or spectrum.follows_ag):
            return Earthquake(hazard.name, hazard.limit_state, spectrum, ag / spectrum.ag)
        own["agR"] = ag / settings.importance_factor
    spectrum = elastic_spectrum(replace(settings, **own))
    return Earthquake(hazard.name, hazard.limit_state, spectrum, is_own=True)


def earthquakes(hazards: Sequence[Hazard], settings: Settings) -> list[Earthquake]:
    """Return the job's own action, and after it each hazard's."""
    spectrum = elastic_spectrum(settings)
    others = [_earthquake(hazard, settings, spectrum) for hazard in hazards]
    return [Earthquake(DESIGN_ACTION, None, spectrum), *others]
