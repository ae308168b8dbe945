"""The ground acceleration and the elastic spectrum, as cells of the Inputs sheet."""

from collections.abc import Callable

import numpy as np

from n2post.analysis.result import Result
from n2post.demand import SPECTRA, ntc2018
from n2post.demand.hazards import reference_agR, scales_with_importance
from n2post.demand.spectrum import CodeSpectrum, TableSpectrum
from n2post.report.live.formula import IF, LOOKUP, MAX, MIN, OR, SQRT, Formula, count
from n2post.report.live.input_sheet import InputSheet
from n2post.units import G


def _ntc_corners(sheet: InputSheet, result: Result, ag: Formula, F0: Formula) -> list[Formula]:
    """Return S, TB, TC and TD, which follow ag unless the job gives them."""
    settings = result.job.settings
    soil, ST = ntc2018.SUBSOIL[settings.ground_type or ""], ntc2018.TOPOGRAPHY[settings.topography]
    SS = MIN(soil.most, MAX(soil.least, soil.start + -soil.slope * F0 * ag))
    TC = sheet.given("TC", result.spectrum.TC)
    S, TB, TD = (
        sheet.given(key, given) if (given := getattr(settings, key)) else sheet.derived(key, rule)
        for key, rule in (("S", SS * ST), ("TB", TC / 3), ("TD", 4 * ag + 1.6))
    )
    return [S, TB, TC, TD]


def code_spectrum(
    sheet: InputSheet, result: Result, elastic: CodeSpectrum, ag: Formula
) -> tuple[Callable[[Formula], Formula], Formula]:
    values, settings = elastic.parameters, result.job.settings
    if "F0" in values:
        damping = sheet.given("damping", settings.damping, (0, 50))
        eta = sheet.derived("eta", MAX(0.55, SQRT(10 / (5 + damping))))
        F0 = sheet.given("F0", values["F0"])
        if settings.spectrum == "EC8":
            S, TB, TC, TD = (sheet.given(key, values[key]) for key in ("S", "TB", "TC", "TD"))
        else:
            S, TB, TC, TD = _ntc_corners(sheet, result, ag, F0)
        sheet.faults.append(count(OR(TB > TC, TC > TD)))
        ground = sheet.derived("Se_zero", ag * G * S)
        plateau = sheet.derived("Se_plateau", ground * eta * F0)
        velocity = sheet.derived("Se_velocity", plateau * TC)
    else:  # the shape is the run's, and ag scales it
        TB, TC, TD = (sheet.derived(key, getattr(elastic, key)) for key in ("TB", "TC", "TD"))
        ground = sheet.derived("Se_zero", ag * (elastic.ground / elastic.ag))
        plateau = sheet.derived("Se_plateau", ground * (elastic.plateau / elastic.ground))
        velocity = sheet.derived("Se_velocity", ground * (elastic.velocity / elastic.ground))

    def Se(T: Formula) -> Formula:
        rising = ground + (plateau - ground) * MIN(T / TB, 1)
        return IF(T <= TC, rising, velocity * MIN(T, TD) / T**2)

    return Se, TC


def table_spectrum(
    sheet: InputSheet, elastic: TableSpectrum
) -> tuple[Callable[[Formula], Formula], Callable[[Formula], Formula]]:
    page, periods = sheet.page, elastic.periods
    headers = (
        "The table, used as it stands",
        "T [s]",
        "Se [g]",
        "In the run",
        "Se [m/s²]",
        "Slope [m/s³]",
    )
    first = page.block("Spectrum", headers, len(periods), range(1, 6))
    page.fill(first, 1, periods, 3, "value")
    cells = sheet.column(first, 2, (elastic.accelerations / G).tolist(), 4)
    Se = [page.put(first + i, 4, cell * G, 3) for i, cell in enumerate(cells) if cell]
    steps = np.diff(periods).tolist()
    slopes = [page.put(first + i, 5, (Se[i + 1] - Se[i]) / step, 3) for i, step in enumerate(steps)]
    slopes.append(page.put(first + len(steps), 5, 0.0, 3))
    columns = {
        "table_T": (1, periods),
        "table_Se": (4, [x.value for x in Se]),
        "table_slope": (5, [x.value for x in slopes]),
    }
    Ts, Ses, rates = (
        page.book.name(n, page.outside(page.span(first, *each))) for n, each in columns.items()
    )
    least, most = float(periods[0]), float(periods[-1])

    def interpolated(T: Formula) -> Formula:
        at = MAX(T, least) if least else T
        return LOOKUP(at, Ts, Ses) + (at - LOOKUP(at, Ts, Ts)) * LOOKUP(at, Ts, rates)

    return interpolated, lambda T: OR(least > T, most < T)


def ground_acceleration(sheet: InputSheet, result: Result) -> tuple[Formula, Formula]:
    """Return ag and γI. A table or a code's map may fix the spectrum, whatever those are."""
    settings, only_hazards = result.job.settings, "Not the spectrum's: only the checks follow it."
    reference, takes_gamma = (
        reference_agR(settings, result.spectrum),
        scales_with_importance(settings),
    )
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
