"""Doubts about the spectrum: which one is meant, and what a table stands for."""

from collections.abc import Iterator
from math import isclose

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, setting, with_settings
from n2post.arrays import Array
from n2post.capacity.track import resolution
from n2post.demand import SPECTRA, ec8, elastic_spectrum
from n2post.demand.annexes import RECOMMENDED
from n2post.demand.hazards import assumed_importance
from n2post.errors import listed
from n2post.model import Job, Settings
from n2post.units import G

SOIL_FACTORS = sorted({row[0] for rows in RECOMMENDED.grounds.values() for row in rows.values()})
USUAL_SOIL_FACTOR = 1.2
AMPLIFICATION = 2.5
LEAST_AMPLIFICATION = 1.9
"""A design spectrum's plateau is 3.75/q times its start: less than this from q = 2 on."""
PEAK_OVER_AG = (1.5, 6.0)
"""The codes' plateaus are 2.2 to 4.5 times ag."""
LOW_START = 0.85
"""As a share of agR·S: below a national annex's S, and above a design spectrum's 2/3."""
HIGHEST_PEAK = 4.0  # g
SAME_ZONE = 0.03
"""An agR within this share of a zone's is that one, rounded or converted with g = 10."""
LEVEL = 0.001
"""Ordinates within this share of each other are equal."""
LAST_PERIOD = 4.0
"""EN 1998-1 defines its spectra up to here [s], and programs hold them level afterwards."""
COARSEST_ORDINATE = 0.1
"""No table is rounded to more than this [g]."""
ROUNDED_CORNER = 0.98
"""A TC down to this share of the plateau's end is that end, rounded."""


def _table(settings: Settings) -> tuple[Array, Array] | None:
    return settings.spectrum_table if settings.spectrum == "table" else None


def _soil_factor(settings: Settings) -> float | None:
    ground = RECOMMENDED.grounds[settings.spectrum_type].get(settings.ground_type or "")
    return settings.S or (ground[0] if ground else None)


def _ground_acceleration(periods: Array, values: Array) -> float:
    """Return ag·S [g] of a table."""
    rises = periods[0] == 0 and values[0] < values.max()
    return float(values[0] if rises else values.max() / AMPLIFICATION)


def _plateau_end(periods: Array, values: Array) -> float | None:
    on_top = np.flatnonzero(values >= (1 - LEVEL) * values.max())
    return float(periods[on_top[-1]]) if len(on_top) > 1 and on_top[-1] < len(values) - 1 else None


def spectrum_not_selected(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings = job.settings
    if settings.spectrum != "table" and (table := settings.spectrum_table):
        TC = settings.TC or _plateau_end(*table) or elastic_spectrum(settings).TC
        yield Doubt(
            kind="unused-table",
            asks=(
                f"Is sheet Spectrum meant to be used? It is filled, but {settings.spectrum} is "
                "chosen."
            ),
            assumed=settings.spectrum,
            others={"that table": with_settings(job, spectrum="table", TC=TC)},
            cure=f"Set {setting(job, 'Spectrum')} to table, or clear the sheet",
            data=(table, elastic_spectrum(settings).parameters),
        )
    for name, kind in SPECTRA.items():
        if name not in (settings.spectrum, "EC8", "table") and job.given >= set(kind.needs):
            other = with_settings(job, spectrum=name)
            yield Doubt(
                kind="unused-code",
                asks=(
                    f"Is the spectrum of {name} meant? Its settings are filled, but it is not "
                    "chosen."
                ),
                assumed=settings.spectrum,
                others={name: other},
                cure=f"Set {setting(job, 'Spectrum')} to {name}, or clear its settings",
                data=[elastic_spectrum(each.settings).parameters for each in (job, other)],
            )


def type_against_the_zone(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings, zones = job.settings, ec8.annex_of(job.settings).zones
    if not (zones and settings.agR):
        return
    agR, ours, other = settings.agR * G, settings.spectrum_type, settings.other_spectrum_type
    in_zone = {
        name: any(isclose(agR, zone, rel_tol=SAME_ZONE) for zone in values)
        for name, values in zones.items()
    }
    if in_zone[other] or not (in_zone[ours] or "Spectrum type" in job.given):
        values = listed([f"{zone:g}" for zone in zones[other]])
        yield Doubt(
            kind="zone-type",
            asks=(
                f"Which spectrum type goes with agR = {agR:.3g} m/s²? {settings.national_annex} "
                f"has type {other} where agR is {values} m/s²."
            ),
            assumed=f"type {ours}",
            others={f"type {other}": with_settings(job, spectrum_type=other)},
            cure=f"Fill {setting(job, 'Spectrum type')} to suit the zone",
            data=(settings.national_annex, ours, agR),
        )


def table_without_ag(job: Job, cases: Cases) -> Iterator[Doubt]:
    table, by_agR = _table(job.settings), [each for each in job.hazards if each.agR]
    if not table or job.settings.agR or not by_agR:
        return
    soil = _soil_factor(job.settings)
    others = {}
    factors = [soil] if soil else [USUAL_SOIL_FACTOR, max(SOIL_FACTORS)]
    for S in factors:
        ag = _ground_acceleration(*table) / S
        agR = ag / job.settings.importance_factor
        others[f"{ag:.3g} g, for S = {S:g}"] = with_settings(job, agR=agR)
    yield Doubt(
        kind="table-ag",
        asks=(
            "Which ag does the spectrum table stand for? The hazards are scaled by it, and a "
            "table starts at ag·S."
        ),
        assumed=f"its first value, {table[1][0]:.3g} g",
        others=others,
        cure=f"Fill {setting(job, 'agR')}",
        data=(table, by_agR),
    )


def table_below_agR(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings, table = job.settings, _table(job.settings)
    if not (table and settings.agR) or _not_elastic(settings, *table):
        return
    start, least = _ground_acceleration(*table), settings.agR * (_soil_factor(settings) or 1.0)
    if start < LOW_START * least:
        scaled = table[0], table[1] * settings.importance_factor * least / start
        yield Doubt(
            kind="table-low",
            asks=(
                f"Is the spectrum table the elastic one for agR = {settings.agR:g} g? It starts at "
                f"{start:.3g} g, not at {least:.3g} g."
            ),
            assumed="it stands",
            others={"scaled to agR": with_settings(job, spectrum_table=scaled)},
            cure=f"Enter the elastic spectrum (sheet Spectrum), or correct {setting(job, 'agR')}",
            data=(table, least),
        )


def _shows_importance(settings: Settings, table: tuple[Array, Array], factor: float) -> bool:
    """Return whether the table starts at γI·agR·S rather than at agR·S."""
    if not settings.agR:
        return False
    multiple, soil = _ground_acceleration(*table) / settings.agR, _soil_factor(settings)
    if soil:
        return abs(multiple - factor * soil) < abs(multiple - soil)
    return multiple >= factor and not any(isclose(multiple, S, rel_tol=0.01) for S in SOIL_FACTORS)


def table_and_importance(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings, table = job.settings, _table(job.settings)
    factor = settings.importance_factor
    if "Importance factor" not in job.given:
        factor = assumed_importance(settings)
    if table and factor != 1 and not _shows_importance(settings, table, factor):
        scaled = table[0], factor * table[1]
        other = with_settings(job, spectrum_table=scaled, importance_factor=factor)
        yield Doubt(
            kind="table-importance",
            asks=f"Does the spectrum table already hold γI = {factor:g}?",
            assumed="holding it",
            others={"still to be multiplied": other},
            cure='Enter the table with γI in it, and fill "agR" and "Ground type" to show it',
            data=(table, factor),
        )


def _not_elastic(settings: Settings, periods: Array, values: Array) -> str | None:
    peak, start = values.max(), values[0]
    least = LEAST_AMPLIFICATION * min(1.0, ec8.damping_correction(settings.damping))
    if periods[0] == 0 and 1 + LEVEL < peak / start < least:
        return f"Its peak is only {peak / start:.2f} times its start"
    first = periods[np.flatnonzero(values != values[-1]).max(initial=-1) + 1]
    expected_fall = values[-1] * (1 - first / periods[-1])  # as 1/T; rounding may hide less
    if (
        values[-1] < peak
        and first < LAST_PERIOD
        and expected_fall > resolution(values, COARSEST_ORDINATE)
    ):
        return f"It stays at {values[-1]:g} g from {first:g} s on, as at the bound β·ag"
    most = PEAK_OVER_AG[1] * max(1, settings.importance_factor)
    if settings.agR and not PEAK_OVER_AG[0] < peak / settings.agR < most:
        return f"Its peak is {peak / settings.agR:.2g} times agR"
    return f"Its peak is {peak:.3g} g" if peak > HIGHEST_PEAK else None


def table_not_elastic(job: Job, cases: Cases) -> Iterator[Doubt]:
    if (table := _table(job.settings)) and (sign := _not_elastic(job.settings, *table)):
        yield Doubt(
            kind="table-elastic",
            asks=f"Is the spectrum table the elastic one, in the right unit? {sign}.",
            assumed="elastic",
            others={"a design spectrum, or one at another scale": None},
            cure="Enter the elastic spectrum, not divided by q (sheet Spectrum)",
            data=(table, job.settings.agR),
        )


def table_corner(job: Job, cases: Cases) -> Iterator[Doubt]:
    table, TC = _table(job.settings), job.settings.TC
    if not (table and TC and (end := _plateau_end(*table))):
        return
    following = table[0][table[0] > end][0]  # the true corner may lie between two rows
    if not ROUNDED_CORNER * end <= TC < following:
        yield Doubt(
            kind="table-corner",
            asks=f"Is TC {TC:g} s? The table's plateau ends at {end:g} s.",
            assumed=f"{TC:g} s",
            others={f"{end:g} s": with_settings(job, TC=end)},
            cure=f"Correct {setting(job, 'TC')}",
            data=(table, TC),
        )
