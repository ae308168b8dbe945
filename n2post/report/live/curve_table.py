"""The table of a case's curve, with the fit at each of its points."""

from typing import NamedTuple

import numpy as np

from n2post.analysis.result import CaseResult
from n2post.arrays import TINY, Array, running_peak
from n2post.cells import column_letter
from n2post.demand.hazards import DESIGN_ACTION
from n2post.quantities import QUANTITIES
from n2post.report.live.annex_b import Curve, reaching, refitted, target
from n2post.report.live.formula import AND, IF, MAX, ROW, ROW_ABOVE, Formula
from n2post.report.live.inputs import Inputs
from n2post.report.live.long_table import LongTable
from n2post.report.live.trials import FIT_COLUMN, FIT_HEADERS, FIT_KEYS, GAP_COLUMN, GAP_HEADER
from n2post.report.live.worksheet import Page

_NUMBER, _U, _V = 1, 2, 3
_D, _FORCE, _PEAK, _ENERGY = range(FIT_COLUMN, FIT_COLUMN + 4)
_ROOT, _SA, _FIRST_FLOOR = range(GAP_COLUMN + 1, GAP_COLUMN + 4)
_HEADERS = (
    *("Source", "No.", "u [m]", "V [kN]"),
    *FIT_HEADERS,
    *(GAP_HEADER, "Root at no.", "F*/m* [m/s²]"),
)


class Segments(NamedTuple):
    """Ranges with one cell for each segment; ag is that which makes a point the target."""

    number: Formula
    """Of the point at its end."""
    u_start: Formula
    ag_start: Formula
    ag_end: Formula


class CurveCells(NamedTuple):
    """`floors` is by storey index; `segments` is by action, for those that checks need."""

    rows: LongTable
    curve: Curve
    floors: dict[int, Formula]
    segments: dict[str, Segments]


def _here(cell: Formula) -> Formula:
    """Return a column's cell in the same row, from the second row on."""
    return Formula(cell.text, cell.value[1:])


def _above(cell: Formula) -> Formula:
    return Formula(cell.text.replace(ROW, ROW_ABOVE), cell.value[:-1])


def _running(column: int, values: Array) -> Formula:
    """Return the cell above, in a column that builds on itself."""
    return _above(Formula(column_letter(column) + ROW, values))


def write_curve(
    page: Page,
    case: CaseResult,
    storeys: tuple[str, ...],
    *,
    m_star: Formula,
    gamma: Formula,
    inputs: Inputs,
) -> CurveCells:
    """Write the table at the page's next free row."""
    track = case.cleaned.cut.subdivided()
    levels = [level for level in range(len(storeys)) if np.isfinite(track.floors[1:, level]).any()]
    has_limits = inputs.is_live and bool(case.limit_states or inputs.hazards)
    headers = [*_HEADERS, *(f"u {storeys[level]} [m]" for level in levels)]
    if has_limits:
        headers += ["ag for dt = u [g]", *(f"The same, {name}" for name in inputs.own_spectra)]
    title = "The cleaned and cut curve, and the fit at each of its points"
    first = page.block(title, headers, height=len(track.u), numbers=range(1, len(headers)))
    page.sheet.set_column(_FIRST_FLOOR, len(headers), page.widths[-1])

    table = LongTable(page, first, len(track.u))
    sources = zip(case.cleaned.raw.rows[track.source].tolist(), track.exported, strict=True)
    table.labels(
        0, [f"row {n}" if exported else f"added, before row {n}" for n, exported in sources]
    )
    number = table.fill(_NUMBER, np.arange(1.0, len(track.u) + 1), digits=0)
    u, v = (
        table.fill(_U, track.u, digits=5, look="value"),
        table.fill(_V, track.v, digits=1, look="value"),
    )
    d, force = table.fill(_D, u / gamma, digits=5), table.fill(_FORCE, v / gamma, digits=1)
    Sa = table.fill(_SA, force / m_star, digits=3)
    floors = {}
    for column, level in enumerate(levels, _FIRST_FLOOR):
        table.fill(column, track.floors[:, level], digits=5, look="value")
        floors[level] = page.span(first, column, track.floors[:, level])

    def put(key: str, content: Formula) -> Formula:
        if key not in FIT_KEYS:
            return content
        column = FIT_COLUMN + FIT_KEYS.index(key)
        return table.fill(column, content, digits=QUANTITIES[key].digits)

    strip = (_here(d) - _above(d)) * (_here(force) + _above(force)) / 2
    peak = running_peak(force.value)
    energy = np.append(0.0, np.cumsum(strip.value))
    page.put(first, _PEAK, TINY, digits=1)  # not zero, since Em* is divided by it
    page.put(first, _ENERGY, 0.0, digits=2)
    Fy = put("Fy_star", MAX(_running(_PEAK, peak), _here(force)))
    E = put("E_star", _running(_ENERGY, energy) + strip)
    fit = target(put, _here(d), Fy, E, m_star=m_star, inputs=inputs)
    dt = fit["dt_star"]
    gap = table.fill(GAP_COLUMN, dt - _here(d), digits=5)
    at_origin = Formula(dt.text.replace(ROW, str(first + 2)), dt.value[0])
    first_gap = page.put(first, GAP_COLUMN, at_origin, digits=5)
    before = _running(GAP_COLUMN, np.append(first_gap.value, gap.value))
    roots = table.fill(_ROOT, IF(AND(before > 0, gap <= 0), _here(number), 0), digits=0)
    curve = Curve(
        u=page.span(first, _U, u.value),
        v=page.span(first, _V, v.value),
        d=page.span(first, _D, d.value),
        force=page.span(first, _FORCE, force.value),
        peak=page.span(first, _PEAK, peak),
        energy=page.span(first, _ENERGY, energy),
        roots=page.span(first + 1, _ROOT, roots.value),
        Sa=page.span(first, _SA, Sa.value),
    )
    if not has_limits:
        return CurveCells(table, curve, floors, {})

    def segments_of(column: int, reach: Formula) -> Segments:
        page.put(first, column, 0.0, digits=4)
        ag = table.fill(column, reach, digits=4).value
        return Segments(
            number=page.span(first + 1, _NUMBER, number.value[1:]),
            u_start=page.span(first, _U, u.value[:-1]),
            ag_start=page.span(first, column, np.append(0.0, ag[:-1])),
            ag_end=page.span(first + 1, column, ag),
        )

    start = _FIRST_FLOOR + len(levels)
    of_the_job = segments_of(start, reaching(_here(d), fit, inputs))
    segments = dict.fromkeys([DESIGN_ACTION, *inputs.hazards], of_the_job)
    for column, name in enumerate(inputs.own_spectra, start + 1):
        under = inputs.under(name)
        segments[name] = segments_of(
            column, reaching(_here(d), refitted(fit, m_star, under), under)
        )
    return CurveCells(table, curve, floors, segments)
