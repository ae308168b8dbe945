"""The sheet Check steps: dt under each hazard, the drifts, and the ag that reaches each limit."""

from collections.abc import Mapping
from typing import NamedTuple

from n2post.analysis.result import CaseResult, Result
from n2post.arrays import TINY
from n2post.assessment.state import OK
from n2post.demand.hazards import DESIGN_ACTION
from n2post.model import LIMIT_STATES, Hazard
from n2post.procedures.n2 import JUST_PAST
from n2post.report.live import annex_b
from n2post.report.live.annex_b import SEGMENT_DIGITS, Curve
from n2post.report.live.case import CaseCells, status_at
from n2post.report.live.curve_table import Segments
from n2post.report.live.formula import (
    ABS,
    AND,
    COUNT,
    IF,
    INDEX,
    MAX,
    MAX_OF_RANGE,
    MIN,
    OR,
    UNKNOWN,
    Formula,
    largest,
    term,
)
from n2post.report.live.inputs import Inputs
from n2post.report.live.trials import (
    FIT_HEADERS,
    GAP_COLUMN,
    TRIAL_HEADERS,
    TRIAL_ROWS,
    in_row,
    write_trials,
)
from n2post.report.live.worksheet import Page

WIDTHS = (34, *[11.5] * 17)
_SEGMENT_HEADERS = ("d* start", "F* start", "Fy* start", "Em* start", "d* end", "F* end")
_END = "Segment ends at no."
_ACTION_HEADERS = (
    *("Action", "ag [g]", "Period [s]", "dt [m]", "δ·dt [m]", "Status"),
    *("Largest dr/h [%]", "Drifts known", "u cut [m]", "Pushed to [m]"),
)
_LIMIT_HEADERS = (
    *("Limit state", "Limit [m]", "dt at it [m]", _END),
    *FIT_HEADERS,
    *("ag there [g]", "Least ag further on [g]", "ag capacity [g]"),
    *("Met", "Rank"),
)
_FAILED = 1000
"""What a failure adds to a rank, which is else the utilisation."""


class Action(NamedTuple):
    """The cells of one row of a case's table of actions."""

    name: Formula
    ag: Formula
    dt: Formula
    dt_torsion: Formula
    status: Formula
    drift: Formula
    """The largest [%] of those that are known."""
    drifts_known: Formula


class Judged(NamedTuple):
    """An action against its limit state. The highest rank governs: a failure, then the fullest."""

    limit: Formula
    meets: Formula
    rank: Formula


class Steps(NamedTuple):
    """Actions that are tied to the same limit state stand in adjacent rows."""

    design: Action
    tied: dict[str, list[Action]]
    judged: dict[str, list[Judged]]
    """By limit state: for each of its `tied`, or for the design action."""
    limited: set[str]
    """The limit states that have a limit."""
    u_cut: Formula
    reached: Formula
    has_drifts: bool


class _Writer:
    def __init__(
        self, page: Page, result: Result, case: CaseResult, cells: CaseCells, inputs: Inputs
    ) -> None:
        self.page, self.case, self.inputs, self.storeys = page, case, inputs, result.job.storeys
        outside, table = cells.page.outside, cells.table
        self.results = {key: outside(cell) for key, cell in cells.results.items()}
        self.initial = {key: outside(cell) for key, cell in cells.initial.items()}
        self.curve = Curve(*map(outside, table.curve))
        self.floors = {level: outside(cells) for level, cells in table.floors.items()}
        self.has_drifts = any(level == 0 or level - 1 in self.floors for level in self.floors)
        self.segments = {name: Segments(*map(outside, x)) for name, x in table.segments.items()}
        self.torsion = inputs.cases[case.name].torsion_factor
        self.is_initial = inputs.fit.equals("initial")

    def block(self, title: str, headers: tuple[str, ...], height: int) -> int:
        return self.page.block(f"{self.case.name}: {title}", headers, height, range(1, len(WIDTHS)))

    def target(self, name: str, ag: Formula) -> tuple[Formula, Formula]:
        """Return dt under a hazard, and the period that goes with it."""
        page, segments, m_star = self.page, self.segments[name], self.results["m_star"]
        headers = ("", "Root at no.", _END, "", *_SEGMENT_HEADERS)
        row = self.block(f"the segment that holds the target under {name}", headers, 1)
        crosses = (segments.ag_start < ag) * (segments.ag_end >= ag)
        root = page.put(row, 1, largest(crosses * segments.number), 0)
        end = page.put(row, 2, IF(root > 0, root, len(self.curve.u.value)), 0)
        cells = zip(annex_b.segment_ending(self.curve, end), SEGMENT_DIGITS, strict=True)
        segment = [page.put(row, column, *each) for column, each in enumerate(cells, 4)]

        first, scaled = (
            self.block(f"the fits under {name}", TRIAL_HEADERS, TRIAL_ROWS + 1),
            self.inputs.under(name),
        )
        at_end, last = write_trials(page, first, segment, m_star, scaled)
        page.text(first + TRIAL_ROWS, 0, "the initial fit")
        put = in_row(page, first + TRIAL_ROWS)
        d, Fy, E = (put(key, self.initial[key]) for key in ("d_star", "Fy_star", "E_star"))
        initial = annex_b.target(put, d, Fy, E, m_star, scaled)
        dt_star, T = (
            IF(self.is_initial, initial[key], IF(root > 0, last.fit[key], at_end.fit[key]))
            for key in ("dt_star", "T_star")
        )
        return self.results["gamma"] * dt_star, T

    def drifts(self, name: str, u: Formula, status: Formula) -> Formula | None:
        """Return the range of the storeys' drifts; None if the curves give none."""
        page, floors = self.page, self.floors
        if not self.has_drifts:
            return None
        headers = ("Storey", "h [m]", "u [m]", "dr/h [%]", _END, "Share t")
        first = self.block(f"drifts at δ·dt under {name}", headers, len(self.storeys.names))
        end = page.put(first, 4, annex_b.end_of_segment(self.curve, u), 0)
        share = page.put(first, 5, annex_b.share_at(self.curve, u, end), 6)
        below, drifts = term(0), []
        for level, storey in enumerate(self.storeys.names):
            row, moved = first + level, UNKNOWN
            if level in floors:
                known = COUNT(INDEX(floors[level], end - 1), INDEX(floors[level], end)).equals(2)
                read = annex_b.between(floors[level], end, share)
                moved = IF(AND(status.equals(OK), known), read, UNKNOWN)
            page.text(row, 0, storey)
            height = page.put(row, 1, float(self.storeys.heights[level]), 3, "value")
            moved = page.put(row, 2, moved, 4)
            drift = IF(COUNT(moved, below).equals(2), 100 * ABS(moved - below) / height, UNKNOWN)
            drifts.append(page.put(row, 3, drift, 3))
            below = moved
        return page.span_of(drifts)

    def action(self, row: int, hazard: Hazard | None) -> Action:
        """Write the row of a hazard, or of the job's own action, and below it what it needs."""
        page, inputs, name = self.page, self.inputs, hazard.name if hazard else DESIGN_ACTION
        ag = page.put(row, 1, inputs.hazards[name] if hazard else inputs.ag, 3)
        if inputs.is_live:
            of_the_case = self.results["dt"], self.results["T_star"]
            dt, T = self.target(name, ag) if hazard else of_the_case
            dt, T = page.put(row, 3, dt, 4), page.put(row, 2, T, 4)
        else:
            run = self.case.hazards[name].action if hazard else self.case.design
            dt = page.put(row, 3, run.state.u, 4, "value")
            T = page.put(row, 2, run.period, 4, "value")
            page.strike_when_stale((row, 2, row, len(_ACTION_HEADERS) - 1))
        u = page.put(row, 4, self.torsion * dt, 4)
        status = status_at(u, self.results["u_cut"], T, inputs)
        status = page.put(row, 5, status, 0, shrink=True)
        drifts = self.drifts(name, u, status) if not hazard or hazard.limit_state == "DL" else None
        return Action(
            name=page.put(row, 0, name),
            ag=ag,
            dt=dt,
            dt_torsion=u,
            status=status,
            drift=page.put(row, 6, MAX_OF_RANGE(drifts) if drifts else None, 3),
            drifts_known=page.put(row, 7, COUNT(drifts) if drifts else None, 0),
        )

    def ag_capacity(self, row: int, limit: Formula, action: str) -> Formula:
        """Return the least ag at which δ·dt reaches a limit or leaves the curve."""
        page, segments, u_cut = self.page, self.segments[action], self.results["u_cut"]
        inputs = self.inputs if action == DESIGN_ACTION else self.inputs.under(action)
        u = page.put(row, 2, IF(self.torsion > 1, MIN(limit, u_cut), limit) / self.torsion, 4)
        end = page.put(row, 3, annex_b.end_of_segment(self.curve, u), 0)
        put, share = in_row(page, row), annex_b.share_at(self.curve, u, end)
        d, Fy, E = annex_b.along(put, annex_b.segment_ending(self.curve, end), share)
        fit = annex_b.target(put, d, Fy, E, self.results["m_star"], inputs)
        # The target is the last root, so any rising stretch past the limit can take it there.
        start, most = segments.ag_start * JUST_PAST, MAX_OF_RANGE(segments.ag_end) * JUST_PAST
        rises_later = (segments.u_start >= u) * (segments.ag_end > start)
        later = page.put(row, GAP_COLUMN + 1, most - largest(rises_later * (most - start)), 3)
        low, high = INDEX(segments.ag_start, end - 1) * JUST_PAST, INDEX(segments.ag_end, end - 1)
        within = MAX(low, MIN(annex_b.reaching(d, fit, inputs), high))
        here = page.put(row, GAP_COLUMN, IF(OR(u > u_cut, high <= low), later, within), 3)
        initial = annex_b.reaching(
            d, annex_b.refitted(self.initial, self.results["m_star"], inputs), inputs
        )
        return page.put(row, GAP_COLUMN + 2, IF(self.is_initial, initial, MIN(here, later)), 3)

    def limit(self, row: int, state: str, action: Action) -> tuple[Formula, Formula]:
        """Write a limit state under an action, and return whether it is met, and its limit."""
        page, name = self.page, action.name.value
        hazard = self.case.hazards.get(name) if name != DESIGN_ACTION else None
        found = hazard.verdict if hazard and hazard.verdict else self.case.limit_states[state]
        page.text(row, 0, f"{state} under {name}")
        limit = page.put(row, 1, found.u, 4, "value")
        if self.inputs.is_live:
            capacity = self.ag_capacity(row, limit, name)
        else:
            capacity = page.put(row, GAP_COLUMN + 2, found.ag_capacity, 3, "value")
            page.strike_when_stale((row, 1, row, GAP_COLUMN + 2))
        is_met = AND(action.status.equals(OK), action.dt_torsion < limit, action.ag < capacity)
        return is_met, limit

    def judged(self, by_state: Mapping[str, list[Action]]) -> dict[str, list[Judged]]:
        """A limit state with no limit is judged by the end of the curve."""
        page, found = self.page, {state: list[Judged]() for state in by_state}
        pairs = [(state, action) for state, actions in by_state.items() for action in actions]
        first = self.block("the ag that reaches each limit", _LIMIT_HEADERS, len(pairs))
        for row, (state, action) in enumerate(pairs, first):
            if state in self.case.limit_states:
                is_met, limit = self.limit(row, state, action)
            else:
                page.text(row, 0, f"{state} under {action.name.value}")
                is_met = action.status.equals(OK)
                limit = page.put(row, 1, self.results["u_cut"], 4)
            meets = page.put(row, GAP_COLUMN + 3, IF(is_met, 1, 0), 0)
            rank = _FAILED * (term(1) - meets) + MIN(
                action.dt_torsion / MAX(limit, TINY), _FAILED / 2
            )
            found[state].append(Judged(limit, meets, page.put(row, GAP_COLUMN + 4, rank, 3)))
        return found


def _write_case(
    page: Page, result: Result, case: CaseResult, cells: CaseCells, inputs: Inputs
) -> Steps:
    writer = _Writer(page=page, result=result, case=case, cells=cells, inputs=inputs)
    hazards = [x for state in LIMIT_STATES for x in result.job.hazards if x.limit_state == state]
    first = writer.block("targets", _ACTION_HEADERS, 1 + len(hazards))
    u_cut = page.put(first, 8, writer.results["u_cut"], 4)
    reached = page.put(first, 9, float(case.cleaned.whole.u[-1]), 4, "value")
    design, tied = writer.action(first, None), dict[str, list[Action]]()
    for row, hazard in enumerate(hazards, first + 1):
        tied.setdefault(str(hazard.limit_state), []).append(writer.action(row, hazard))
    by_state = {x: tied.get(x, [design]) for x in LIMIT_STATES if x in (*tied, *case.limit_states)}
    return Steps(
        design=design,
        tied=tied,
        judged=writer.judged(by_state) if by_state else {},
        limited=set(case.limit_states),
        u_cut=u_cut,
        reached=reached,
        has_drifts=writer.has_drifts,
    )


def write_check_steps(
    page: Page, result: Result, cases: Mapping[str, CaseCells], inputs: Inputs
) -> dict[str, Steps]:
    """Fill the sheet, and return each case's cells."""
    page.start("The steps behind the checks")
    steps = {n: _write_case(page, result, result.cases[n], x, inputs) for n, x in cases.items()}
    page.finish()
    return steps
