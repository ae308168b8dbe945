"""The ground acceleration and the elastic spectrum, as cells of the Inputs sheet."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from n2post.analysis.result import Result
from n2post.demand import SPECTRA, ec8, ntc2018
from n2post.demand.hazards import reference_agR, scales_with_importance
from n2post.demand.spectrum import CodeSpectrum, TableSpectrum
from n2post.model import Settings
from n2post.report.live.formula import IF, LOOKUP, MAX, MIN, OR, SQRT, Formula, count, term
from n2post.report.live.input_sheet import InputSheet
from n2post.units import G


class LiveSpectrum(NamedTuple):
    """Se(T), and the cells that it rests on, by the key of their quantity."""

    Se: Callable[[Formula], Formula]
    cells: Mapping[str, Formula]


def _rule(key: str, settings: Settings, cells: Mapping[str, Formula]) -> Formula | None:
    """Return the formula of a value that follows ag or TC, unless the job gives it."""
    if getattr(settings, key):
        return None
    ag, annex = cells["ag"], ec8.annex_of(settings)
    if settings.spectrum == "NTC 2018" and key in ("S", "TB", "TD"):
        soil = ntc2018.SUBSOIL[settings.ground_type or ""]
        SS = MIN(soil.most, MAX(soil.least, soil.start + -soil.slope * cells["F0"] * ag))
        ST = ntc2018.TOPOGRAPHY[settings.topography]
        return {"S": SS * ST, "TB": cells["TC"] / 3, "TD": 4 * ag + 1.6}[key]
    if key == "S" and annex.soil_fades:
        most = annex.grounds[settings.spectrum_type][settings.ground_type or ""][0]
        start, end = annex.soil_fades
        return term(most) - (most - 1) * MAX(0, MIN(1, (ag * G - start) / (end - start)))
    return None


def _eurocode_shape(
    sheet: InputSheet,
    settings: Settings,
    elastic: CodeSpectrum,
    ag: Formula,
    shared: Mapping[str, Formula],
) -> dict[str, Formula]:
    cells = {"ag": ag}
    if "eta" in shared:
        cells["eta"] = shared["eta"]
    else:
        damping = sheet.given("damping", settings.damping, bounds=(0, 50))
        cells["eta"] = sheet.derived("eta", MAX(0.55, SQRT(10 / (5 + damping))))
    is_ntc = settings.spectrum == "NTC 2018"
    keys = ("F0", "TC", "S", "TB", "TD") if is_ntc else ("F0", "S", "TB", "TC", "TD")
    for key in keys:
        value = elastic.parameters[key]
        if rule := _rule(key, settings, cells):
            cells[key] = sheet.derived(key, rule)
        elif key in shared and shared[key].value == value:
            cells[key] = sheet.derived(key, shared[key])
        else:
            cells[key] = sheet.given(key, value)
    sheet.faults.append(count(OR(cells["TB"] > cells["TC"], cells["TC"] > cells["TD"])))
    return cells


def code_spectrum(
    sheet: InputSheet,
    settings: Settings,
    elastic: CodeSpectrum,
    ag: Formula,
    shared: Mapping[str, Formula],
) -> LiveSpectrum:
    """Write a spectrum. A hazard's takes the job's cells, `shared`, where it has their values."""
    if "F0" in elastic.parameters:
        cells = _eurocode_shape(sheet, settings, elastic, ag, shared)
        ground = sheet.derived("Se_zero", ag * G * cells["S"])
        plateau = sheet.derived("Se_plateau", ground * cells["eta"] * cells["F0"])
        velocity = sheet.derived("Se_velocity", plateau * cells["TC"])
    else:  # the shape is the run's, and ag scales it
        cells = {key: sheet.derived(key, getattr(elastic, key)) for key in ("TB", "TC", "TD")}
        ground = sheet.derived("Se_zero", ag * (elastic.ground / elastic.ag))
        plateau = sheet.derived("Se_plateau", ground * (elastic.plateau / elastic.ground))
        velocity = sheet.derived("Se_velocity", ground * (elastic.velocity / elastic.ground))

    def Se(T: Formula) -> Formula:
        rising = ground + (plateau - ground) * MIN(T / cells["TB"], 1)
        return IF(cells["TC"] >= T, rising, velocity * MIN(T, cells["TD"]) / T**2)

    return LiveSpectrum(Se, cells)


def table_spectrum(
    sheet: InputSheet, elastic: TableSpectrum
) -> tuple[Callable[[Formula], Formula], Callable[[Formula], Formula]]:
    """Write the table. Return Se(T), and the test of whether T lies off the table."""
    page, periods = sheet.page, elastic.periods
    headers = (
        "The table, used as it stands",
        "T [s]",
        "Se [g]",
        "In the run",
        "Se [m/s²]",
        "Slope [m/s³]",
    )
    first = page.block("Spectrum", headers, height=len(periods), numbers=range(1, 6))
    page.fill(first, 1, periods, digits=3, look="value")
    cells = sheet.column(first, 2, (elastic.accelerations / G).tolist(), digits=4)
    Se = [page.put(first + i, 4, cell * G, digits=3) for i, cell in enumerate(cells) if cell]
    steps = np.diff(periods).tolist()
    slopes = [
        page.put(first + i, 5, (Se[i + 1] - Se[i]) / step, digits=3) for i, step in enumerate(steps)
    ]
    slopes.append(page.put(first + len(steps), 5, 0.0, digits=3))

    def named(name: str, column: int, values: object) -> Formula:
        return page.book.name(name, page.outside(page.span(first, column, values)))

    Ts = named("table_T", 1, periods)
    Ses = named("table_Se", 4, [cell.value for cell in Se])
    rates = named("table_slope", 5, [cell.value for cell in slopes])
    least, most = float(periods[0]), float(periods[-1])

    def interpolated(T: Formula) -> Formula:
        at = MAX(T, least) if least else T
        return LOOKUP(at, Ts, Ses) + (at - LOOKUP(at, Ts, Ts)) * LOOKUP(at, Ts, rates)

    return interpolated, lambda T: OR(least > T, most < T)


def ground_acceleration(sheet: InputSheet, result: Result) -> tuple[Formula, Formula]:
    """Return ag and γI. A table or a code's map may fix the spectrum, whatever those are."""
    settings = result.job.settings
    only_hazards = "Not the spectrum's: only the checks follow it."
    reference = reference_agR(settings, result.spectrum)
    takes_gamma = scales_with_importance(settings)
    is_table_at_agR = settings.spectrum == "table" and bool(settings.agR)
    if "agR" in SPECTRA[settings.spectrum].needs:
        agR = sheet.given("agR", reference)
    elif is_table_at_agR:
        agR = sheet.given("agR", reference, note=only_hazards)
    else:
        note = "Not live: this spectrum does not follow it."
        agR = sheet.given("agR", reference, live=False, note=note)
    note = "" if takes_gamma else only_hazards
    gamma_I = sheet.given("gamma_I", settings.importance_factor, note=note)
    factor = gamma_I if takes_gamma or is_table_at_agR else settings.importance_factor
    return sheet.derived("ag", factor * agR), gamma_I
