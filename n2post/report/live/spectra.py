"""The Spectra sheet, and the charts of each case, which draw on it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from n2post.analysis.result import Result
from n2post.assessment.state import OK
from n2post.demand import elastic_spectrum
from n2post.demand.spectrum import periods_of
from n2post.procedures.interface import Picture
from n2post.report.live.case import CaseCells
from n2post.report.live.formula import IF, MAX, MIN, NO_POINT, PI, Formula, term
from n2post.report.live.inputs import Inputs
from n2post.report.live.worksheet import Page

NAVY, RED = "#1F3A5F", "#B2182B"
CHART_COLUMN = 8
CHART_SIZE = {"width": 680, "height": 430}

Point = tuple[Formula, Formula]
Series = tuple[str, Formula, Formula, dict[str, Any]]
_CAPACITY = {"line": {"color": NAVY, "width": 2.25}}
_POINT = {
    "line": {"none": True},
    "marker": {"type": "circle", "size": 8, "fill": {"color": RED}, "border": {"color": RED}},
}


def _line(colour: str, dashes: str) -> dict[str, Any]:
    return {"line": {"color": colour, "width": 1.25, "dash_type": dashes}}


def _chart(
    page: Page, row: int, title: str, axes: tuple[str, str], series: Sequence[Series]
) -> None:
    chart = page.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for name, x, y, look in series:
        ranges = {"categories": f"={x.text}", "values": f"={y.text}"}
        # A spreadsheet draws from the cells. XlsxWriter's copy of them would lack a long table's.
        no_copy: dict[str, list[float]] = {"categories_data": [], "values_data": []}
        chart.add_series({"name": name, **ranges, **no_copy, **look})
    grid = {
        "min": 0,
        "num_format": "General",
        "major_gridlines": {"visible": True, "line": {"color": "#E4E4E4"}},
    }
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_x_axis({"name": axes[0], **grid})
    chart.set_y_axis({"name": axes[1], **grid})
    chart.set_legend({"position": "bottom"})
    chart.set_size(CHART_SIZE)
    page.sheet.insert_chart(row, CHART_COLUMN, chart, {"object_position": 2})


def _fit_points(own: Mapping[str, Formula]) -> tuple[list[Point], Formula]:
    """Return the corners of Annex B's governing fit, and Sa at its target."""
    Say, dt_star = own["Fy_star"] / own["m_star"], own["dt"] / own["gamma"]
    corners = [(term(0), term(0)), (own["dy_star"], Say), (MAX(dt_star, own["dy_star"]), Say)]
    return corners, Say * MIN(own["mu"], 1)


def _chart_points(cells: CaseCells, picture: Picture | None) -> tuple[Point, Point, Point]:
    """Write and return the ranges of the idealised curve, and the target as Sd, Sa and as u, V."""
    page, own = cells.page, cells.results
    on_curve = cells.status.equals(OK)
    if picture:
        corners = [(term(x), term(y)) for x, y in zip(*picture.outline, strict=True)]
        Sa = term(picture.Sa) if picture.Sa else own["v_at_dt"] / own["gamma"] / own["m_star"]
    else:
        corners, Sa = _fit_points(own)
    points = {f"Idealised curve: point {n}": each for n, each in enumerate(corners, 1)}
    points["Target, Sd and Sa"] = own["dt"] / own["gamma"], IF(on_curve, Sa, NO_POINT)
    points["Target, u and V"] = own["dt"], IF(on_curve, own["v_at_dt"], NO_POINT)
    first = page.block(
        "Points for the charts", ("Point", "", "x", "y"), height=len(points), numbers=(2, 3)
    )
    look = "value" if picture else "plain"
    for row, (label, (x, y)) in enumerate(points.items(), first):
        page.text(row, 0, label)
        page.put(row, 2, x, digits=4, look=look)
        page.put(row, 3, y, digits=3, look=look)
    page.note("A target beyond the curve is #N/A here, so that the charts leave it out.")

    def ranges(row: int, height: int) -> Point:
        x, y = (page.outside(page.span(row, column, np.zeros(height))) for column in (2, 3))
        return x, y

    targets = first + len(corners)
    return ranges(first, len(corners)), ranges(targets, 1), ranges(targets + 1, 1)


def write_spectra(page: Page, result: Result, inputs: Inputs, cases: dict[str, CaseCells]) -> None:
    """Write the elastic, design and inelastic spectra, and draw each case's charts."""
    longest = max(case.design.period for case in result.cases.values())
    periods = periods_of(result.spectrum, at_least=1.3 * longest, count=80)
    design = result.design_spectra(periods)
    headers = ["T [s]", "Se [m/s²]", "Sde [m]", *(f"{label} [m/s²]" for label in design)]
    headers += [f"{name}: {what}" for name in cases for what in ("Sa [m/s²]", "Sd [m]")]
    page.start("Spectra")
    title = "Elastic (3.2.2.2), design (3.2.2.5), and inelastic at each case's μ with T0 = TC"
    if not inputs.is_live:
        title = f"Elastic, design, and each case's demand by {result.procedure.name} (values)"
    first = page.block(title, headers, height=len(periods), numbers=range(len(headers)))
    page.sheet.freeze_panes(first, 1)
    page.print_range("Print_Titles", f"${first}:${first}")

    def whole(column: int) -> Formula:
        return page.outside(page.span(first, column, periods))

    T = page.fill(first, 0, periods, digits=3)
    Se = page.fill(first, 1, inputs.Se(T), digits=3)
    Sde = page.fill(first, 2, Se * (T / (2 * PI)) ** 2, digits=5)
    for column, values in enumerate(design.values(), 3):
        page.fill(first, column, values, digits=3, look="value")
        page.strike_when_stale((first, column, first + len(periods) - 1, column))
    procedure = result.procedure
    for index, (name, cells) in enumerate(cases.items()):
        own, curve = cells.page, cells.table.curve
        column = 3 + len(design) + 2 * index
        picture = None
        if inputs.is_live:
            mu = MAX(1, own.outside(cells.results["mu"]))
            reduction = 1 + (mu - 1) * MIN(T / inputs.TC, 1)
            page.fill(first, column, Se / reduction, digits=3)
            page.fill(first, column + 1, mu * Sde / reduction, digits=5)
        else:
            elastic = elastic_spectrum(procedure.site(result.job.settings))
            picture = procedure.picture(result.cases[name].design.values, elastic, periods)
            demand = picture.demand or (elastic.displacement(periods), elastic(periods))
            page.fill(first, column, demand[1], digits=3, look="value")
            page.fill(first, column + 1, demand[0], digits=5, look="value")
            page.strike_when_stale((first, column, first + len(periods) - 1, column + 1))
        (fit_x, fit_y), (Sd, Sa), (u, v) = _chart_points(cells, picture)
        capacity: list[Series] = [
            ("Cut curve", own.outside(curve.u), own.outside(curve.v), _CAPACITY),
            ("Target", u, v, _POINT),
        ]
        _chart(own, 3, "Capacity curve", ("u [m]", "V [kN]"), capacity)
        ad: list[Series] = [
            ("Elastic", whole(2), whole(1), _line("black", "solid")),
            (
                "Inelastic" if inputs.is_live else "Demand",
                whole(column + 1),
                whole(column),
                _line("black", "long_dash"),
            ),
            ("Capacity", own.outside(curve.d), own.outside(curve.Sa), _CAPACITY),
            ("Governing fit", fit_x, fit_y, _line(RED, "dash")),
            ("Target", Sd, Sa, _POINT),
        ]
        title = "AD diagram" if inputs.is_live else f"AD diagram of the run, by {procedure.name}"
        _chart(own, 26, title, ("Sd [m]", "Sa [m/s²]"), ad)
    page.finish()
