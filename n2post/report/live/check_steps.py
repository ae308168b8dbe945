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
from n2post.report.live.annex_b import SEGMENT_DIGITS, Curve, Segment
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
    both,
    largest,
    term,
    where,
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
        self.page, self.case, self.inputs = page, case, inputs
        self.storeys = result.job.storeys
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
        return self.page.block(
            f"{self.case.name}: {title}", headers, height=height, numbers=range(1, len(WIDTHS))
        )

    def target(self, name: str, ag: Formula) -> tuple[Formula, Formula]:
        """Return dt under a hazard, and the period that goes with it."""
        page, segments, m_star = self.page, self.segments[name], self.results["m_star"]
        headers = ("", "Root at no.", _END, "", *_SEGMENT_HEADERS)
        row = self.block(f"the segment that holds the target under {name}", headers, height=1)
        crosses = both(segments.ag_start < ag, segments.ag_end >= ag)
        root = page.put(row, 1, largest(where(crosses, segments.number)), digits=0)
        end = page.put(row, 2, IF(root > 0, root, len(self.curve.u.value)), digits=0)
        cells = [
            page.put(row, 4 + index, part, digits=SEGMENT_DIGITS[index])
            for index, part in enumerate(annex_b.segment_ending(self.curve, end))
        ]

        first = self.block(f"the fits under {name}", TRIAL_HEADERS, height=TRIAL_ROWS + 1)
        scaled = self.inputs.under(name)
        at_end, last = write_trials(page, first, Segment(*cells), m_star, scaled)
        page.text(first + TRIAL_ROWS, 0, "the initial fit")
        put = in_row(page, first + TRIAL_ROWS)
        d, Fy, E = (put(key, self.initial[key]) for key in ("d_star", "Fy_star", "E_star"))
        initial = annex_b.target(put, d, Fy, E, m_star=m_star, inputs=scaled)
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
        first = self.block(f"drifts at δ·dt under {name}", headers, height=len(self.storeys.names))
        end = page.put(first, 4, annex_b.end_of_segment(self.curve, u), digits=0)
        share = page.put(first, 5, annex_b.share_at(self.curve, u, end), digits=6)
        below = term(0)
        drifts = []
        for level, storey in enumerate(self.storeys.names):
            row = first + level
            moved = UNKNOWN
            if level in floors:
                known = COUNT(INDEX(floors[level], end - 1), INDEX(floors[level], end)).equals(2)
                read = annex_b.between(floors[level], end, share)
                moved = IF(AND(status.equals(OK), known), read, UNKNOWN)
            page.text(row, 0, storey)
            height = page.put(row, 1, float(self.storeys.heights[level]), digits=3, look="value")
            moved = page.put(row, 2, moved, digits=4)
            drift = IF(COUNT(moved, below).equals(2), 100 * ABS(moved - below) / height, UNKNOWN)
            drifts.append(page.put(row, 3, drift, digits=3))
            below = moved
        return page.span_of(drifts)

    def action(self, row: int, hazard: Hazard | None) -> Action:
        """Write the row of a hazard, or of the job's own action, and below it what it needs."""
        page, inputs = self.page, self.inputs
        name = hazard.name if hazard else DESIGN_ACTION
        ag = page.put(row, 1, inputs.hazards[name] if hazard else inputs.ag, digits=3)
        if inputs.is_live:
            of_the_case = self.results["dt"], self.results["T_star"]
            dt, T = self.target(name, ag) if hazard else of_the_case
            dt, T = page.put(row, 3, dt, digits=4), page.put(row, 2, T, digits=4)
        else:
            run = self.case.hazards[name].action if hazard else self.case.design
            dt = page.put(row, 3, run.state.u, digits=4, look="value")
            T = page.put(row, 2, run.period, digits=4, look="value")
            page.strike_when_stale((row, 2, row, len(_ACTION_HEADERS) - 1))
        u = page.put(row, 4, self.torsion * dt, digits=4)
        status = status_at(u, self.results["u_cut"], T, inputs)
        status = page.put(row, 5, status, digits=0, shrink=True)
        drifts = self.drifts(name, u, status) if not hazard or hazard.limit_state == "DL" else None
        return Action(
            name=page.put(row, 0, name),
            ag=ag,
            dt=dt,
            dt_torsion=u,
            status=status,
            drift=page.put(row, 6, MAX_OF_RANGE(drifts) if drifts else None, digits=3),
            drifts_known=page.put(row, 7, COUNT(drifts) if drifts else None, digits=0),
        )

    def ag_capacity(self, row: int, limit: Formula, action: str) -> Formula:
        """Return the least ag at which δ·dt reaches a limit or leaves the curve."""
        page, segments, u_cut = self.page, self.segments[action], self.results["u_cut"]
        inputs = self.inputs if action == DESIGN_ACTION else self.inputs.under(action)
        u = IF(self.torsion > 1, MIN(limit, u_cut), limit) / self.torsion
        u = page.put(row, 2, u, digits=4)
        end = page.put(row, 3, annex_b.end_of_segment(self.curve, u), digits=0)
        put = in_row(page, row)
        share = annex_b.share_at(self.curve, u, end)
        d, Fy, E = annex_b.along(put, annex_b.segment_ending(self.curve, end), share)
        fit = annex_b.target(put, d, Fy, E, m_star=self.results["m_star"], inputs=inputs)
        # The target is the last root, so any rising stretch past the limit can take it there.
        start = segments.ag_start * JUST_PAST
        most = MAX_OF_RANGE(segments.ag_end) * JUST_PAST
        rises_later = both(segments.u_start >= u, segments.ag_end > start)
        least_later = most - largest(where(rises_later, most - start))
        later = page.put(row, GAP_COLUMN + 1, least_later, digits=3)
        low = INDEX(segments.ag_start, end - 1) * JUST_PAST
        high = INDEX(segments.ag_end, end - 1)
        within = MAX(low, MIN(annex_b.reaching(d, fit, inputs), high))
        here = page.put(row, GAP_COLUMN, IF(OR(u > u_cut, high <= low), later, within), digits=3)
        initial_fit = annex_b.refitted(self.initial, self.results["m_star"], inputs)
        initial = annex_b.reaching(d, initial_fit, inputs)
        capacity = IF(self.is_initial, initial, MIN(here, later))
        return page.put(row, GAP_COLUMN + 2, capacity, digits=3)

    def limit(self, row: int, state: str, action: Action) -> tuple[Formula, Formula]:
        """Write a limit state under an action, and return whether it is met, and its limit."""
        page, name = self.page, action.name.value
        hazard = self.case.hazards.get(name) if name != DESIGN_ACTION else None
        found = hazard.verdict if hazard and hazard.verdict else self.case.limit_states[state]
        page.text(row, 0, f"{state} under {name}")
        limit = page.put(row, 1, found.u, digits=4, look="value")
        if self.inputs.is_live:
            capacity = self.ag_capacity(row, limit, name)
        else:
            capacity = page.put(row, GAP_COLUMN + 2, found.ag_capacity, digits=3, look="value")
            page.strike_when_stale((row, 1, row, GAP_COLUMN + 2))
        is_met = AND(action.status.equals(OK), action.dt_torsion < limit, action.ag < capacity)
        return is_met, limit

    def judged(self, by_state: Mapping[str, list[Action]]) -> dict[str, list[Judged]]:
        """A limit state with no limit is judged by the end of the curve."""
        page = self.page
        found: dict[str, list[Judged]] = {state: [] for state in by_state}
        pairs = [(state, action) for state, actions in by_state.items() for action in actions]
        first = self.block("the ag that reaches each limit", _LIMIT_HEADERS, height=len(pairs))
        for row, (state, action) in enumerate(pairs, first):
            if state in self.case.limit_states:
                is_met, limit = self.limit(row, state, action)
            else:
                page.text(row, 0, f"{state} under {action.name.value}")
                is_met = action.status.equals(OK)
                limit = page.put(row, 1, self.results["u_cut"], digits=4)
            meets = page.put(row, GAP_COLUMN + 3, IF(is_met, 1, 0), digits=0)
            utilisation = action.dt_torsion / MAX(limit, TINY)
            rank = _FAILED * (term(1) - meets) + MIN(utilisation, _FAILED / 2)
            found[state].append(Judged(limit, meets, page.put(row, GAP_COLUMN + 4, rank, digits=3)))
        return found


def _write_case(
    page: Page, result: Result, case: CaseResult, cells: CaseCells, inputs: Inputs
) -> Steps:
    writer = _Writer(page=page, result=result, case=case, cells=cells, inputs=inputs)
    hazards = [x for state in LIMIT_STATES for x in result.job.hazards if x.limit_state == state]
    first = writer.block("targets", _ACTION_HEADERS, 1 + len(hazards))
    u_cut = page.put(first, 8, writer.results["u_cut"], digits=4)
    reached = page.put(first, 9, float(case.cleaned.whole.u[-1]), digits=4, look="value")
    design = writer.action(first, hazard=None)
    tied: dict[str, list[Action]] = {}
    for row, hazard in enumerate(hazards, first + 1):
        tied.setdefault(str(hazard.limit_state), []).append(writer.action(row, hazard))
    by_state = {
        state: tied.get(state, [design])
        for state in LIMIT_STATES
        if state in tied or state in case.limit_states
    }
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
    steps = {
        name: _write_case(page, result, result.cases[name], cells, inputs)
        for name, cells in cases.items()
    }
    page.finish()
    return steps
