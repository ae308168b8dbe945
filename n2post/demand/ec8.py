"""The horizontal elastic spectrum of EN 1998-1:2004, 3.2.2.2."""

import math

from n2post.arrays import fraction
from n2post.demand.annexes import ANNEXES, RECOMMENDED, Annex
from n2post.demand.spectrum import CodeSpectrum, Spectrum
from n2post.model import Settings
from n2post.units import G


def annex_of(settings: Settings) -> Annex:
    """Return the national values that the job's spectrum has."""
    if settings.spectrum == "EC8" and settings.national_annex:
        return ANNEXES[settings.national_annex]
    return RECOMMENDED


def damping_correction(damping: float) -> float:
    """Return η for a damping ratio in per cent. EN 1998-1:2004, (3.6)."""
    return max(0.55, math.sqrt(10 / (5 + damping)))


def eurocode_shape(
    name: str, clause: str, values: dict[str, float], *, follows_ag: bool
) -> Spectrum:
    """Return the spectrum of (3.2) to (3.5) for ag, S, F0, eta, TB, TC and TD."""
    ground = values["ag"] * G * values["S"]
    plateau = ground * values["F0"] * values["eta"]
    return CodeSpectrum(
        name=name,
        clause=clause,
        ag=values["ag"],
        TB=values["TB"],
        TC=values["TC"],
        TD=values["TD"],
        parameters=values,
        follows_ag=follows_ag,
        ground=ground,
        plateau=plateau,
        velocity=plateau * values["TC"],
    )


def build(settings: Settings) -> Spectrum:
    assert settings.agR is not None and settings.ground_type is not None
    annex, ag = annex_of(settings), settings.importance_factor * settings.agR
    S, TB, TC, TD = annex.grounds[settings.spectrum_type][settings.ground_type]
    fades = annex.soil_fades if S > 1 and not settings.S else None
    if fades:
        S -= (S - 1) * float(fraction(ag * G, *fades))
    values = {
        "ag": ag,
        "S": settings.S or S,
        "F0": 2.5,
        "eta": damping_correction(settings.damping),
        "TB": settings.TB or TB,
        "TC": settings.TC or TC,
        "TD": settings.TD or TD,
    }
    name = f"EC8 type {settings.spectrum_type}, ground {settings.ground_type}"
    if settings.national_annex:
        name += f", {settings.national_annex}"
    return eurocode_shape(name, "EN 1998-1 3.2.2.2", values, follows_ag=bool(fades))
