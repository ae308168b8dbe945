"""One case's sheet: from its cleaned curve to dt, with the iterative fit as plain formulas."""

from typing import NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.state import BEYOND, OK
from n2post.capacity.track import last_peak
from n2post.errors import OutputError
from n2post.procedures.annex_b import Fit
from n2post.procedures.n2 import JUST_PAST
from n2post.quantities import QUANTITIES
from n2post.report.live.annex_b import (
    SEGMENT_DIGITS,
    Curve,
    Segment,
    along,
    end_of_segment,
    segment_ending,
    share_at,
    shear_at,
    target,
)
from n2post.report.live.curve_table import CurveCells, write_curve
from n2post.report.live.formula import IF, INDEX, MAX_OF_RANGE, SUMPRODUCT, UNKNOWN, Formula, Term
from n2post.report.live.inputs import Inputs
from n2post.report.live.trials import TRIAL_HEADERS, TRIAL_ROWS, write_trials
from n2post.report.live.worksheet import Page

WIDTHS = (34, *[11.5] * 15)
MOST_POINTS = 1_000_000
OFF_THE_TABLE = "off the spectrum"

_INITIAL, _ITERATIVE = 2, 3
"""The columns of the two fits."""
_ONE_VALUE = ("Quantity", "Symbol", "Value", "", "Unit", "Clause")
_BOTH_FITS = ("Quantity", "Symbol", "Initial", "Iterative", "Unit", "Clause")
_OF_THE_FIT = ("dt", "mu", "T_star", "Fy_star", "dy_star")
_SEGMENT = (
    "Its end is point no.",
    "d* at its start",
    "F* at its start",
    "Fy* at its start",
    "Em* at its start",
    "d* at its end",
    "F* at its end",
    "Share t of the segment",
)


class CaseCells(NamedTuple):
    """The cells of a case's sheet that others use. Results go by the key of their quantity."""

    page: Page
    results: dict[str, Formula]
    initial: dict[str, Formula]
    table: CurveCells
    status: Formula


def status_at(u: Formula, u_cut: Formula, T: Formula, inputs: Inputs) -> Formula:
    """Return whether a demand is on the curve, and its period within a table's spectrum."""
    status = IF(u > u_cut * JUST_PAST, BEYOND, OK)
    return IF(inputs.off_the_table(T), OFF_THE_TABLE, status) if inputs.off_the_table else status


class _Writer:
    """The blocks stand in the order of reading, and are filled in the order of computing."""

    def __init__(self, page: Page, result: Result, case: CaseResult, inputs: Inputs) -> None:
        self.page, self.case, self.inputs = page, case, inputs
        self.own = inputs.cases[case.name]
        self.storeys = result.job.storeys.names
        self.track = case.cleaned.cut.subdivided()
        self.period_key = result.procedure.period_key
        method = "the governing fit" if inputs.is_live else f"{result.procedure.name} (values)"
        self.result_row = page.block(
            f"Result, by {method}", _ONE_VALUE, height=13 if inputs.is_live else 11, numbers=(2, 3)
        )
        shape = f"Shape, from: {case.shape.source}"
        self.shape_row = page.block(
            shape, ("Storey", "", "m [t]", "Φ"), height=len(self.storeys), numbers=(2, 3)
        )
        self.system_row = page.block("Equivalent system", _ONE_VALUE, height=3, numbers=(2, 3))
        self.segment_row = page.block(
            "The segment of the curve that holds each fit",
            _BOTH_FITS[:4],
            height=len(_SEGMENT),
            numbers=(2, 3),
        )
        title = "The two fits" if inputs.is_live else "The two fits of Annex B, which do not govern"
        self.fit_row = page.block(title, _BOTH_FITS, height=len(Fit._fields) + 1, numbers=(2, 3))
        page.sheet.set_h_pagebreaks([page.row])
        title = "The iterative fit: closing in on dt* = d* within its segment"
        self.trial_row = page.block(title, TRIAL_HEADERS, height=TRIAL_ROWS, numbers=range(1, 16))
        page.finish(page.row - 2)

    def system(self) -> tuple[Formula, Formula]:
        page, row, masses = self.page, self.system_row, self.inputs.masses
        for level, name in enumerate(self.storeys):
            page.text(self.shape_row + level, 0, name)
            page.put(self.shape_row + level, 2, INDEX(masses, level + 1), digits=3)
        page.fill(self.shape_row, 3, self.case.shape.phi, digits=4, look="value")
        phi = page.span(self.shape_row, 3, self.case.shape.phi)
        (m_star,) = page.quantity(row, "m_star", SUMPRODUCT(masses, phi))
        (generalised,) = page.quantity(row + 1, "m_phi2", SUMPRODUCT(masses, phi, phi))
        return m_star, page.quantity(row + 2, "gamma", m_star / generalised)[0]

    def segment(self, column: int, curve: Curve, end: Term) -> tuple[Formula, Segment]:
        """Write the segment that ends at a point, and return that point's cell too."""
        page, first = self.page, self.segment_row
        end = page.put(first, column, end, digits=0)
        cells = [
            page.put(first + 1 + index, column, part, digits=SEGMENT_DIGITS[index])
            for index, part in enumerate(segment_ending(curve, end))
        ]
        return end, Segment(*cells)

    def fit(
        self, column: int, segment: Segment, share: Term, m_star: Formula, gamma: Formula
    ) -> dict[str, Formula]:
        page = self.page
        keys = ("d_star", "F_star", *Fit._fields[1:])

        def put(key: str, content: Formula) -> Formula:
            row = self.fit_row + keys.index(key)
            page.quantity(row, key)
            return page.put(row, column, content, digits=QUANTITIES[key].digits)

        t = page.put(self.segment_row + len(_SEGMENT) - 1, column, share, digits=6)
        d, Fy, E = along(put, segment, t)
        found = target(put, d, Fy, E, m_star=m_star, inputs=self.inputs)
        found |= {"d_star": d, "E_star": E}
        found["mu"] = put("mu", found["dt_star"] / found["dy_star"])
        return found | {"dt": put("dt", gamma * found["dt_star"])}

    def fits(
        self, curve: Curve, m_star: Formula, gamma: Formula
    ) -> tuple[dict[str, Formula], dict[str, Formula], Formula]:
        """Return the initial and the iterative fit, and the shear at the mechanism."""
        for row, label in enumerate(_SEGMENT, self.segment_row):
            self.page.text(row, 0, label)
        given = self.own.mechanism_at
        if given:
            end, segment = self.segment(_INITIAL, curve, end_of_segment(curve, given))
            initial = self.fit(_INITIAL, segment, share_at(curve, given, end), m_star, gamma)
            v_u = shear_at(curve, given, end)
        else:
            _, segment = self.segment(_INITIAL, curve, last_peak(self.track.v) + 1)
            initial = self.fit(_INITIAL, segment, 1.0, m_star, gamma)
            v_u = MAX_OF_RANGE(curve.v)
        root = MAX_OF_RANGE(curve.roots)
        _, segment = self.segment(_ITERATIVE, curve, IF(root > 0, root, len(self.track.u)))
        _, last = write_trials(self.page, self.trial_row, segment, m_star, self.inputs)
        iterative = self.fit(_ITERATIVE, segment, IF(root > 0, last.t, 1), m_star, gamma)
        return initial, iterative, v_u

    def results(
        self, initial: dict[str, Formula], iterative: dict[str, Formula], curve: Curve, v_u: Formula
    ) -> tuple[dict[str, Formula], Formula]:
        page, inputs = self.page, self.inputs
        cells: dict[str, Formula] = {}

        def put(key: str, content: Formula | float) -> Formula:
            look = "plain" if isinstance(content, Formula) else "value"
            (cells[key],) = page.quantity(self.result_row + 1 + len(cells), key, content, look=look)
            return cells[key]

        def of_the_fit(key: str) -> Formula:
            return IF(inputs.fit.equals("initial"), initial[key], iterative[key])

        if inputs.is_live:
            dt, _, T, Fy, dy = (put(key, of_the_fit(key)) for key in _OF_THE_FIT)
        else:
            dt = put("dt", self.case.dt)
            put("mu", self.case.mu)
            T = put(self.period_key, self.case.design.period)
            Fy, dy = of_the_fit("Fy_star"), of_the_fit("dy_star")
            for row in range(self.result_row + 1, self.result_row + 4):
                page.text(row, 5, self.case.procedure.clause, indent=1)
            page.strike_when_stale((self.result_row, 2, self.result_row + 6, 2))
        u_cut = put("u_cut", MAX_OF_RANGE(curve.u))
        page.text(self.result_row, 0, "Status")
        status = page.put(self.result_row, 2, status_at(dt, u_cut, T, inputs), digits=0)
        page.alarm_unless(self.result_row, 2, OK)
        put("dt_torsion", self.own.torsion_factor * dt)
        put(
            "v_at_dt",
            IF(status.equals(OK), shear_at(curve, dt, end_of_segment(curve, dt)), UNKNOWN),
        )
        v_u = put("v_u", v_u)
        first = self.own.v_first_yield
        put("au_a1", v_u / first if first else UNKNOWN)
        Ve = put("Ve", u_cut * Fy / dy)
        put("Ve_Vy1", Ve / first if first else UNKNOWN)
        return cells, status


def write_case(page: Page, result: Result, case: CaseResult, inputs: Inputs) -> CaseCells:
    """Fill a case's sheet, and return its cells."""
    if len(case.cleaned.cut.u) > MOST_POINTS:
        raise OutputError(
            f'The curve of "{case.name}" has more points than a worksheet has rows. Export fewer '
            "steps, or leave the workbook out: --only json,pdf,figures."
        )
    page.start(f"Case {case.name}")
    writer = _Writer(page, result, case, inputs)
    m_star, gamma = writer.system()
    table = write_curve(
        page, case, result.job.storeys.names, m_star=m_star, gamma=gamma, inputs=inputs
    )
    initial, iterative, v_u = writer.fits(table.curve, m_star, gamma)
    results, status = writer.results(initial, iterative, table.curve, v_u)
    return CaseCells(
        page=page,
        results=results | {"m_star": m_star, "gamma": gamma},
        initial=initial,
        table=table,
        status=status,
    )
