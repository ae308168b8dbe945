"""Doubts about q. The cases of an axis are asked together, since it takes their lowest αu/α1."""

import math
from collections.abc import Iterator

import numpy as np

from n2post.analysis.doubts.doubt import (
    Cases,
    Doubt,
    column,
    curve_of,
    setting,
    with_cases,
    with_settings,
)
from n2post.analysis.result import Assessed
from n2post.arrays import LEAST_LENGTH
from n2post.assessment.code_q import q_rule
from n2post.capacity.track import last_peak
from n2post.errors import listed
from n2post.model import Job

OFF_THE_LINE = 0.003
"""Points within this share of the peak shear of a line are on it."""
LEAST_LINE = 0.25
"""A last line counts if it is this share of the curve's length."""
NEAR_THE_END = 0.95
"""A last step or two that did not converge is no softening."""
ABSURD_TYPED = 8.0
"""An αu/α1 that not even cracking gives."""
NEARLY_YIELDED = 0.97
"""A last straight line may begin at this share of first yield: it rounds off the corner."""


def _by_axis(cases: Cases, values: dict[str, float]) -> Iterator[dict[str, float]]:
    for axis in "XY":
        if own := {name: x for name, x in values.items() if cases[name].case.axis == axis}:
            yield own


def _shears(values: list[float]) -> str:
    return listed([f"{value:.4g}" if value < 1000 else f"{value:.0f}" for value in values]) + " kN"


def cracking_or_yield(job: Job, cases: Cases) -> Iterator[Doubt]:
    others = {n: v for n, case in cases.items() if (v := case.strength.v_first_yield_other)}
    for group in _by_axis(cases, others):
        members = [cases[name] for name in group]
        ours, theirs = [c.strength.v_first_yield or 0.0 for c in members], list(group.values())
        changes = {name: {"first_yield": shear} for name, shear in group.items()}
        yield Doubt(
            kind="first-yield",
            asks=(
                f"The curve first softens at {_shears(list(map(min, ours, theirs)))}. Is that "
                "first yield, or cracking?"
            ),
            assumed=f"yielding at {_shears(ours)}",
            others={f"yielding at {_shears(theirs)}": with_cases(job, changes)},
            cure=f"Fill {column('First yield', *members)}",
            data=[curve_of(case) for case in members],
            cases=tuple(group),
        )


def first_yield_off_the_curve(job: Job, cases: Cases) -> Iterator[Doubt]:
    doubtful = {
        name: typed
        for name, case in cases.items()
        if (typed := case.case.first_yield)
        and not 1 - OFF_THE_LINE <= case.cleaned.v_max / typed < ABSURD_TYPED
    }
    # Together, since q goes by a direction's lowest: alone, each slip would hide behind another.
    for group in _by_axis(cases, doubtful):
        members = [cases[name] for name in group]
        typed_shears, peaks = list(group.values()), [case.cleaned.v_max for case in members]
        as_exported = with_cases(job, {name: {"first_yield": None} for name in group})
        yield Doubt(
            kind="typed-yield",
            asks=f'Is "First yield" {_shears(typed_shears)}? The peak is {_shears(peaks)}.',
            assumed="typed",
            others={"the export shows it": as_exported},
            cure=f"Correct {column('First yield', *members)}",
            data=(typed_shears, peaks),
            cases=tuple(group),
        )


def _last_line(case: Assessed) -> float | None:
    """Return where the straight line starts along which a curve hardens to its end."""
    cleaned, first_yield = case.cleaned, case.strength.v_first_yield
    to_peak, whole = slice(last_peak(cleaned.cut.v) + 1), cleaned.whole
    u, v = cleaned.cut.u[to_peak], cleaned.cut.v[to_peak]
    softens = whole.u[last_peak(whole.v)] < NEAR_THE_END * whole.u[-1]
    if case.case.mechanism_at or cleaned.collapses or cleaned.leaps or softens:
        return None
    # The slopes of the lines through the last point that pass close to every later one.
    runs = np.maximum(u[-1] - u[:-1], LEAST_LENGTH)
    rises = v[-1] - v[:-1]
    near = OFF_THE_LINE * v[-1]
    least = np.maximum.accumulate(((rises - near) / runs)[::-1])[::-1]
    most = np.minimum.accumulate(((rises + near) / runs)[::-1])[::-1]
    start = int(np.argmax((least <= rises / runs) & (rises / runs <= most)))
    has_yielded = first_yield is not None and v[start] >= NEARLY_YIELDED * first_yield
    if has_yielded and runs[start] >= LEAST_LINE * u[-1] and rises[start] > near:
        return float(u[max(start, int(np.argmax(v >= (first_yield or 0))))])
    return None


def hardening_or_overstrength(job: Job, cases: Cases) -> Iterator[Doubt]:
    rule = q_rule(job.settings, len(job.storeys.names))
    if not (rule and rule.multiplied) and job.settings.fit != "initial":
        return
    starts = {name: start for name, case in cases.items() if (start := _last_line(case))}
    for group in _by_axis(cases, starts):
        members = [cases[name] for name in group]
        where = listed([f"{u:.3g}" for u in group.values()])
        changes = {name: {"mechanism_at": start} for name, start in group.items()}
        yield Doubt(
            kind="hardening",
            asks=(
                f"Where does the mechanism form? From {where} m the curve only hardens, along a "
                "straight line to its end."
            ),
            assumed="forming at the end",
            others={"forming where the line starts": with_cases(job, changes)},
            cure=f"Fill {column('Mechanism at', *members)}",
            data=[(curve_of(case), case.cleaned.u_cut) for case in members],
            cases=tuple(group),
        )


def q0_against_the_table(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings, rule = job.settings, q_rule(job.settings, len(job.storeys.names))
    if rule and settings.q0 and not math.isclose(settings.q0, rule.basic):
        system = f"{settings.structural_type}, {settings.ductility_class}"
        yield Doubt(
            kind="q0",
            asks=f"Is q0 {settings.q0:g}? The code's table has {rule.basic:g} for {system}.",
            assumed="the table's",
            others={"typed": with_settings(job, structural_type=None)},
            cure=f'Clear {setting(job, "q0")}, or clear "Structural type" and "Ductility class"',
            data=(settings.q0, system),
        )
