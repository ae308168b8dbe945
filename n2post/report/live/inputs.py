"""The Inputs sheet: the named cells that every formula starts from."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from n2post.analysis.result import Result
from n2post.assessment.code_q import BY_TABLE, Rule
from n2post.assessment.overstrength import overstrength_cap
from n2post.assessment.storeys import NU_IMPORTANT, NU_ORDINARY, reduction_factor
from n2post.demand.hazards import REFERENCE_PERIOD, own_settings
from n2post.demand.spectrum import CodeSpectrum, TableSpectrum
from n2post.model import Settings
from n2post.report.live.formula import IF, MAX, Formula, term
from n2post.report.live.input_sheet import InputSheet
from n2post.report.live.input_spectrum import (
    LiveSpectrum,
    code_spectrum,
    ground_acceleration,
    table_spectrum,
)
from n2post.report.live.worksheet import Page

WIDTHS = (38, 12, 13, 13, 13, 22, 13, 13, 13, 13, 13)
_RUN = "In the run"
_HEADERS = ("Input", "Symbol", "Value", _RUN, "Unit", "Clause")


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

    own_spectra: dict[str, LiveSpectrum]
    """Of those among them that are no multiple of the job's."""
    is_live: bool
    """Whether formulas give dt; another procedure's is a value."""

    def under(self, hazard: str) -> "Inputs":
        """Return the inputs with a hazard's spectrum and ag in place of the job's."""
        ag = self.hazards[hazard]
        if own := self.own_spectra.get(hazard):
            return self._replace(Se=own.Se, TC=own.cells["TC"], ag=ag)
        return self._replace(Se=lambda T: self.Se(T) * (ag / self.ag), ag=ag)


def _behaviour_factor(
    sheet: InputSheet, rule: Rule | None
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


def _masses(sheet: InputSheet, result: Result) -> Formula:
    page, storeys = sheet.page, result.job.storeys
    headers = ("Storey", "Height [m]", "Mass [t]", _RUN)
    first = page.block("Storeys", headers, height=len(storeys.names), numbers=(1, 2, 3))
    for row, name in enumerate(storeys.names, first):
        page.text(row, 0, name)
    page.fill(first, 1, storeys.heights, digits=3, look="value")
    sheet.column(first, 2, storeys.masses.tolist(), digits=3)
    return page.book.name("masses", page.outside(page.span(first, 2, storeys.masses)))


def _cases(sheet: InputSheet, result: Result) -> dict[str, CaseInputs]:
    page = sheet.page
    cases = list(result.cases.values())
    headers = (
        *("Case", "Direction", "Torsion factor", _RUN, "Vy1 [kN]", _RUN, "Mechanism at [m]", _RUN),
        *("Vy1 from", "V max [kN]", "u cut [m]"),
    )
    first = page.block("Cases", headers, height=len(cases), numbers=(*range(2, 8), 9, 10))
    peaks, cuts = [], []
    for row, case in enumerate(cases, first):
        page.text(row, 0, case.name)
        page.text(row, 1, case.case.direction)
        page.text(row, 8, (case.strength.first_yield_source or "").partition(",")[0], indent=1)
        peaks.append(page.put(row, 9, case.cleaned.v_max, digits=1, look="value"))
        cuts.append(page.put(row, 10, case.cleaned.u_cut, digits=4, look="value"))
    v_max, u_cut = page.span_of(peaks), page.span_of(cuts)
    factors = [case.case.torsion_factor for case in cases]
    shears = [case.strength.v_first_yield for case in cases]
    displacements = [case.case.mechanism_at for case in cases]
    torsion = sheet.column(first, 2, factors, digits=2, least=1)
    yields = sheet.column(first, 4, shears, digits=1, most=v_max)
    mechanisms = sheet.column(first, 6, displacements, digits=4, most=u_cut)
    rows = zip(cases, torsion, yields, mechanisms, strict=True)
    return {case.name: CaseInputs(factor, *rest) for case, factor, *rest in rows if factor}


def _hazards(
    sheet: InputSheet, result: Result, ag: Formula, gamma_I: Formula
) -> dict[str, Formula]:
    page = sheet.page
    tied = [hazard for hazard in result.job.hazards if hazard.limit_state]
    if not tied:
        return {}
    headers = ("Hazard", "Limit state", "agR [g]", _RUN, "TR [years]", _RUN, "ag [g]")
    first = page.block(
        "Hazard levels of the checks", headers, height=len(tied), numbers=range(2, 7)
    )
    own = sheet.column(first, 2, [hazard.agR for hazard in tied], digits=3)
    periods = sheet.column(first, 4, [hazard.return_period for hazard in tied], digits=0)
    found = {}
    for index, hazard in enumerate(tied):
        row = first + index
        page.text(row, 0, hazard.name)
        page.text(row, 1, str(hazard.limit_state))
        if agR := own[index]:
            cell = page.put(row, 6, gamma_I * agR, digits=3)
        elif years := periods[index]:
            reference = ag if hazard.with_importance else ag / gamma_I
            level = reference * (years / REFERENCE_PERIOD) ** (1 / term(3))
            cell = page.put(row, 6, level, digits=3)
        else:
            cell = page.put(row, 6, result.earthquakes[hazard.name].ag, digits=3, look="value")
        found[hazard.name] = page.outside(cell)
    return found


def _own_spectra(
    sheet: InputSheet, result: Result, hazards: Mapping[str, Formula], job: LiveSpectrum
) -> dict[str, LiveSpectrum]:
    page = sheet.page
    found = {}
    for hazard in result.job.hazards:
        elastic = result.own_spectra.get(hazard.name)
        if hazard.name in hazards and isinstance(elastic, CodeSpectrum):
            own = own_settings(hazard, result.job.settings)
            shared = {key: cell for key, cell in job.cells.items() if key not in own}
            page.row = page.block(
                f"{hazard.name}: {elastic.name}", _HEADERS, height=0, numbers=(2, 3)
            )
            found[hazard.name] = code_spectrum(
                sheet.without_names(),
                replace(result.job.settings, **own),
                elastic,
                hazards[hazard.name],
                shared,
            )
            page.row += 1
    return found


def _fit(sheet: InputSheet, result: Result) -> Formula:
    """Return the cell that chooses between Annex B's fits, where one of them governs."""
    page, settings = sheet.page, result.job.settings
    if settings.is_annex_b:
        choice = {"validate": "list", "source": ["iterative", "initial"]}
        page.sheet.data_validation(page.row, 2, page.row, 2, choice)
        return sheet.given("governing_fit", settings.fit)
    return term("iterative" if settings.fit == "iterative" else "initial")


def values_note(result: Result) -> str:
    return (
        f"dt, μ and the capacities in ag are by {result.procedure.name}, and are VALUES: they do "
        "not follow the inputs. Once an input changes, every check is open until the next run."
    )


def _nu(settings: Settings, gamma_I: Formula) -> Formula | float:
    if settings.importance_class:
        return reduction_factor(settings)
    return IF(gamma_I > 1, NU_IMPORTANT, NU_ORDINARY)


def write_inputs(page: Page, result: Result) -> Inputs:
    """Fill the sheet, and return its cells."""
    sheet = InputSheet(page)
    settings, elastic = result.job.settings, result.spectrum
    page.start("Inputs")
    if not settings.is_annex_b:
        page.note(values_note(result))
    page.row = page.block(f"Site and method: {elastic.name}", _HEADERS, height=0, numbers=(2, 3))
    ag, gamma_I = ground_acceleration(sheet, result)
    live = None
    if isinstance(elastic, CodeSpectrum):
        live = code_spectrum(sheet, settings, elastic, ag, shared={})
        Se, TC = live.Se, live.cells["TC"]
    else:
        TC = sheet.given("TC", elastic.TC)
    fit = _fit(sheet, result)
    cap = sheet.given("au_a1_cap", overstrength_cap(settings.material))
    q = _behaviour_factor(sheet, result.q_rule)
    nu = sheet.derived("nu", _nu(settings, gamma_I))
    counters_row = page.row  # filled last, once every input is known
    page.row += 3
    masses = _masses(sheet, result)
    cases = _cases(sheet, result)
    hazards = _hazards(sheet, result, ag, gamma_I)
    own_spectra = _own_spectra(sheet, result, hazards, live) if live else {}
    off_the_table = None
    if isinstance(elastic, TableSpectrum):
        Se, off_the_table = table_spectrum(sheet, elastic)
    sheet.counters(counters_row)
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
        own_spectra=own_spectra,
        is_live=settings.is_annex_b,
    )
