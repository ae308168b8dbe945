"""A table that closes in on dt* = d* within one segment of a curve, with no circular reference."""

from typing import NamedTuple

from n2post.arrays import TINY
from n2post.quantities import QUANTITIES
from n2post.report.live.annex_b import Put, Segment, along, target
from n2post.report.live.formula import IF, MAX, MIN, Formula, Term
from n2post.report.live.inputs import Inputs
from n2post.report.live.worksheet import Page

HALVINGS, FALSE_POSITIONS = 12, 3
TRIAL_ROWS = 2 + HALVINGS + FALSE_POSITIONS
PAST_THE_ORIGIN = 1e-6
"""No fit exists at the origin, so the first segment starts at this share of its length."""

# Every table of fits has these in the same columns.
FIT_KEYS = ("d_star", "F_star", "Fy_star", "E_star", "dy_star", "T_star", "Se", "qu", "dt_star")
FIT_COLUMN = 4
GAP_COLUMN = FIT_COLUMN + len(FIT_KEYS)
FIT_HEADERS = tuple(QUANTITIES[key].header for key in FIT_KEYS)
GAP_HEADER = "dt* − d* [m]"
TRIAL_HEADERS = ("Trial", "t low", "t high", "t", *FIT_HEADERS, GAP_HEADER, "at t low", "at t high")


class Trial(NamedTuple):
    """The fit at the share t of the segment."""

    t: Formula
    gap: Formula
    fit: dict[str, Formula]


def in_row(page: Page, row: int) -> Put:
    """Return what writes a fit's quantities along a row."""

    def put(key: str, content: Formula) -> Formula:
        if key not in FIT_KEYS:
            return content
        column = FIT_COLUMN + FIT_KEYS.index(key)
        return page.put(row, column, content, digits=QUANTITIES[key].digits)

    return put


def write_trials(
    page: Page, first: int, segment: Segment, m_star: Formula, inputs: Inputs
) -> tuple[Trial, Trial]:
    """Return the trial at the segment's end, and the last one, which is the root."""

    def trial(row: int, label: str, share: Term) -> Trial:
        page.text(row, 0, label)
        put = in_row(page, row)
        t = page.put(row, 3, share, digits=6)
        d, Fy, E = along(put, segment, t)
        fit = target(put, d, Fy, E, m_star=m_star, inputs=inputs)
        return Trial(t, page.put(row, GAP_COLUMN, fit["dt_star"] - d, digits=8), fit)

    low, at_low, _ = trial(first, "segment start", IF(segment.d_start > 0, 0, PAST_THE_ORIGIN))
    end = last = trial(first + 1, "segment end", 1.0)
    high, at_high = end.t, end.gap
    for index in range(HALVINGS + FALSE_POSITIONS):
        row = first + 2 + index
        if index > 0:
            short = last.gap > 0
            low, at_low = IF(short, last.t, low), IF(short, last.gap, at_low)
            high, at_high = IF(short, high, last.t), IF(short, at_high, last.gap)
        low, high = page.put(row, 1, low, digits=6), page.put(row, 2, high, digits=6)
        at_low = page.put(row, GAP_COLUMN + 1, at_low, digits=8)
        at_high = page.put(row, GAP_COLUMN + 2, at_high, digits=8)
        if index < HALVINGS:
            last = trial(row, "halving", (low + high) / 2)
        else:
            share = MAX(0, MIN(1, at_low / MAX(at_low - at_high, TINY)))
            last = trial(row, "false position", low + (high - low) * share)
    return end, last
