"""The Inputs sheet: the named cells that every formula starts from."""

from collections.abc import Callable
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from n2post.analysis.result import Result
from n2post.assessment.code_q import BY_TABLE, Rule
from n2post.assessment.overstrength import overstrength_cap
from n2post.assessment.storeys import NU_IMPORTANT, NU_ORDINARY, reduction_factor
from n2post.demand import SPECTRA, ntc2018
from n2post.demand.hazards import REFERENCE_PERIOD, reference_agR, scales_with_importance
from n2post.demand.spectrum import CodeSpectrum, TableSpectrum
from n2post.model import Settings
from n2post.quantities import QUANTITIES
from n2post.report.live.formula import IF, LOOKUP, MAX, MIN, OR, SQRT, Formula, count, term
from n2post.report.live.page import CHANGED, Page
from n2post.units import G

WIDTHS = (38, 12, 13, 13, 13, 22, 13, 13, 13)
# Excel reads F0 as a cell; and each language has its own letters for row and column, alone or as a
# pair (Z and S, L and C, F and C, R and K…). So no name is that short, or lacks its underscore.
_NAMES = {
    "ag": "a_g",
    "S": "soil_factor",
    "TB": "T_B",
    "TC": "T_C",
    "TD": "T_D",
    "eta": "damping_correction",
    "F0": "F_0",
    "q0": "q_0",
    "kw": "k_w",
    "nu": "drift_reduction",
    "au_a1_cap": "overstrength_cap",
}


class CaseInputs(NamedTuple):
    """None where the case has no such value."""

    torsion_factor: Formula
    v_first_yield: Formula | None
    mechanism_at: Formula | None


class Inputs(NamedTuple):
    """References to the input cells, for the other sheets."""

    Se: Callable[[Formula], Formula]
    off_the_table: Callable[[Formula], Formula] | None
    TC: Formula
    fit: Formula
    q: Callable[[Formula | None], Formula | None]
    """Gives q for a direction's capped αu/α1, which may be unknown."""
    cap: Formula
    masses: Formula
    cases: dict[str, CaseInputs]
    ag: Formula
    nu: Formula
    hazards: dict[str, Formula]
    """The ag of each hazard level that is tied to a limit state."""

    def under(self, ag: Formula) -> "Inputs":
        """Return the inputs with the spectrum scaled to another ag."""
        return self._replace(Se=lambda T: self.Se(T) * (ag / self.ag))


class _Sheet:
    """Writes each input beside its value in the run, and counts those that differ."""

    def __init__(self, page: Page) -> None:
        self.page, self.differences = page, list[Formula]()

    def _named(self, key: str, cell: Formula) -> Formula:
        self.page.row += 1
        return self.page.book.name(_NAMES.get(key, key), self.page.outside(cell))

    def given(self, key: str, value: float | str, *, live: bool = True, note: str = "") -> Formula:
        """Write an input. Formulas get the run's value in place of one that is not live."""
        page = self.page
        (cell,) = page.quantity(page.row, key, value, look="input" if live else "value")
        self.differences.append(
            count(cell.differs(page.put(page.row, 3, value, QUANTITIES[key].digits, "note")))
        )
        if note:
            page.text(page.row, 6, note, "note")
        named = self._named(key, cell)
        return named if live else term(value)

    def derived(self, key: str, content: Formula | float) -> Formula:
        look = "plain" if isinstance(content, Formula) else "value"
        return self._named(key, self.page.quantity(self.page.row, key, content, look=look)[0])

    def column(
        self, row: int, column: int, values: list[float | None], digits: int
    ) -> list[Formula | None]:
        """Write inputs downwards, with the run's values in the next column."""
        page, cells = self.page, list[Formula | None]()
        for at, value in enumerate(values, row):
            cell = page.put(at, column, value, digits, "plain" if value is None else "input")
            page.put(at, column + 1, value, digits, "note")
            cells.append(None if value is None else page.outside(cell))
        ours, theirs = (page.span(row, c, [x or 0.0 for x in values]) for c in (column, column + 1))
        self.differences.append(count(ours.differs(theirs)))
        return cells


def _ntc_corners(sheet: _Sheet, result: Result, ag: Formula, F0: Formula) -> list[Formula]:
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


def _code_spectrum(
    sheet: _Sheet, result: Result, elastic: CodeSpectrum, ag: Formula
) -> tuple[Callable[[Formula], Formula], Formula]:
    values, settings = elastic.parameters, result.job.settings
    if "F0" in values:
        damping = sheet.given("damping", settings.damping)
        eta = sheet.derived("eta", MAX(0.55, SQRT(10 / (5 + damping))))
        F0 = sheet.given("F0", values["F0"])
        if settings.spectrum == "EC8":
            S, TB, TC, TD = (sheet.given(key, values[key]) for key in ("S", "TB", "TC", "TD"))
        else:
            S, TB, TC, TD = _ntc_corners(sheet, result, ag, F0)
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


def _table_spectrum(
    sheet: _Sheet, elastic: TableSpectrum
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


def _behaviour_factor(
    sheet: _Sheet, rule: Rule | None
) -> Callable[[Formula | None], Formula | None]:
    if rule is None:
        return lambda au_a1: None
    product = sheet.given("q0", rule.basic) * sheet.given("regularity", rule.regularity)
    if rule.source == BY_TABLE:
        product = product * sheet.given("kw", rule.kw)

    def q(au_a1: Formula | None) -> Formula | None:
        multiplier = au_a1 or rule.au_a1_default
        if not rule.multiplied:
            return MAX(rule.least, product)
        return None if multiplier is None else MAX(rule.least, product * multiplier)

    return q


def _masses(sheet: _Sheet, result: Result) -> Formula:
    page, storeys = sheet.page, result.job.storeys
    headers = ("Storey", "Height [m]", "Mass [t]", "In the run")
    first = page.block("Storeys", headers, len(storeys.names), (1, 2, 3))
    for row, name in enumerate(storeys.names, first):
        page.text(row, 0, name)
    page.fill(first, 1, storeys.heights, 3, "value")
    sheet.column(first, 2, storeys.masses.tolist(), 3)
    return page.book.name("masses", page.outside(page.span(first, 2, storeys.masses)))


def _cases(sheet: _Sheet, result: Result) -> dict[str, CaseInputs]:
    page, cases, run = sheet.page, list(result.cases.values()), "In the run"
    headers = ("Case", "Direction", "Torsion factor", run, "Vy1 [kN]", run, "Mechanism at [m]", run)
    first = page.block("Cases", (*headers, "Vy1 from"), len(cases), range(2, 8))
    for row, case in enumerate(cases, first):
        page.text(row, 0, case.name)
        page.text(row, 1, case.case.direction)
        page.text(row, 8, (case.strength.first_yield_source or "").partition(",")[0], indent=1)
    torsion = sheet.column(first, 2, [case.case.torsion_factor for case in cases], 2)
    yields = sheet.column(first, 4, [case.strength.v_first_yield for case in cases], 1)
    mechanisms = sheet.column(first, 6, [case.case.mechanism_at for case in cases], 4)
    rows = zip(cases, torsion, yields, mechanisms, strict=True)
    return {case.name: CaseInputs(factor, *rest) for case, factor, *rest in rows if factor}


def _ground_acceleration(sheet: _Sheet, result: Result) -> tuple[Formula, Formula]:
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


def _hazards(sheet: _Sheet, result: Result, ag: Formula, gamma_I: Formula) -> dict[str, Formula]:
    page, run = sheet.page, "In the run"
    tied = [hazard for hazard in result.job.hazards if hazard.limit_state]
    if not tied:
        return {}
    headers = ("Hazard", "Limit state", "agR [g]", run, "TR [years]", run, "ag [g]")
    first, found = page.block("Hazard levels of the checks", headers, len(tied), range(2, 7)), {}
    own = sheet.column(first, 2, [hazard.agR for hazard in tied], 3)
    periods = sheet.column(first, 4, [hazard.return_period for hazard in tied], 0)
    for index, hazard in enumerate(tied):
        page.text(first + index, 0, hazard.name)
        page.text(first + index, 1, str(hazard.limit_state))
        if given := own[index]:
            level = gamma_I * given
        else:
            years = periods[index]
            assert years
            reference = ag if hazard.with_importance else ag / gamma_I
            level = reference * (years / REFERENCE_PERIOD) ** (1 / term(3))
        found[hazard.name] = page.outside(page.put(first + index, 6, level, 3))
    return found


def _nu(settings: Settings, gamma_I: Formula) -> Formula | float:
    if settings.importance_class:
        return reduction_factor(settings)
    return IF(gamma_I > 1, NU_IMPORTANT, NU_ORDINARY)


def write_inputs(page: Page, result: Result) -> Inputs:
    """Fill the sheet, and return its cells."""
    sheet, settings, elastic = _Sheet(page), result.job.settings, result.spectrum
    page.start("Inputs")
    headers = ("Input", "Symbol", "Value", "In the run", "Unit", "Clause")
    page.row = page.block(f"Site and method: {elastic.name}", headers, 0, (2, 3))
    ag, gamma_I = _ground_acceleration(sheet, result)
    if isinstance(elastic, CodeSpectrum):
        Se, TC = _code_spectrum(sheet, result, elastic, ag)
    else:
        TC = sheet.given("TC", elastic.TC)
    page.sheet.data_validation(
        page.row, 2, page.row, 2, {"validate": "list", "source": ["iterative", "initial"]}
    )
    fit = sheet.given("governing_fit", settings.fit)
    cap = sheet.given("au_a1_cap", overstrength_cap(settings.material))
    q = _behaviour_factor(sheet, result.q_rule)
    nu = sheet.derived("nu", _nu(settings, gamma_I))
    counter, page.row = page.row, page.row + 2
    masses, cases, off_the_table = _masses(sheet, result), _cases(sheet, result), None
    hazards = _hazards(sheet, result, ag, gamma_I)
    if isinstance(elastic, TableSpectrum):
        Se, off_the_table = _table_spectrum(sheet, elastic)
    page.text(counter, 0, "Inputs that differ from the run's")
    page.book.name(CHANGED, page.outside(page.put(counter, 2, reduce(add, sheet.differences), 0)))
    return Inputs(
        Se=Se,
        off_the_table=off_the_table,
        TC=TC,
        fit=fit,
        q=q,
        cap=cap,
        masses=masses,
        cases=cases,
        ag=ag,
        nu=nu,
        hazards=hazards,
    )
