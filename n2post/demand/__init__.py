"""Seismic demand. A new spectrum is one module with a `build`, and one line in `SPECTRA`."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from n2post.demand import asce7, ec8, is1893, ntc2018, table
from n2post.demand.spectrum import Spectrum
from n2post.model import Settings


class Kind(NamedTuple):
    """How a spectrum is built, and the settings that it needs and that it may take."""

    build: Callable[[Settings], Spectrum]
    needs: tuple[str, ...]
    takes: tuple[str, ...] = ()
    by_hazard: tuple[str, ...] = ()
    """The keys of those that a hazard may have of its own."""


_SCALED = ("Importance factor", "Damping")
SHAPE = ("S", "TB", "TC", "TD")

SPECTRA = {
    "EC8": Kind(
        ec8.build,
        needs=("agR", "Ground type"),
        takes=("Spectrum type", "National annex", *_SCALED, *SHAPE),
        by_hazard=("spectrum_type", *SHAPE),
    ),
    "table": Kind(table.build, ("TC",), ("agR", "TD")),
    "NTC 2018": Kind(
        ntc2018.build,
        needs=("agR", "Ground type", "F0", "Tc*"),
        takes=("Topography", *_SCALED, *SHAPE),
        by_hazard=("F0", "Tc_star", *SHAPE),
    ),
    "IS 1893": Kind(is1893.build, ("Zone", "Soil"), ("Earthquake", *_SCALED)),
    "ASCE 7": Kind(asce7.build, ("SDS", "SD1", "TL"), by_hazard=("SDS", "SD1")),
}


def elastic_spectrum(settings: Settings) -> Spectrum:
    """Return the job's elastic spectrum."""
    return SPECTRA[settings.spectrum].build(settings)


def five_percent_spectrum(settings: Settings) -> Spectrum:
    """Return the job's elastic spectrum at 5 % damping, whatever its `Damping`."""
    return elastic_spectrum(replace(settings, damping=5.0))
