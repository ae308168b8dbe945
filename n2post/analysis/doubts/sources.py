"""Doubts about which rows are a case's curve."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, column, curve_of, with_cases
from n2post.analysis.result import Assessed
from n2post.arrays import Array, Index
from n2post.capacity.order import FAR_BACK, reordering, sorted_rows
from n2post.capacity.runs import furthest, only, runs_of
from n2post.errors import listed
from n2post.model import Case, Choice, Job, RawCurve

MOST_OF_A_CURVE = 0.8
SAME_SHEAR = 0.01
"""Two runs are one curve if their shears are within this share of the peak."""


def _lies_on(curve: RawCurve, run: Index, longest: Index) -> bool:
    u, along = (np.abs(curve.u[rows] - curve.u[rows[0]]) for rows in (run, longest))
    shears = np.abs(curve.v)
    if np.array_equal([u, shears[run]], [along[: len(run)], shears[longest[: len(run)]]]):
        return True
    gaps = np.interp(u, np.maximum.accumulate(along), shears[longest]) - shears[run]
    return bool(np.abs(gaps).max() <= SAME_SHEAR * shears.max())


def _run_words(curve: RawCurve, run: Index) -> str:
    return f"the run that ends in row {curve.rows[run[-1]]}"


def several_runs(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        curve = case.case.curves[max(case.case.curves)]
        if reordering(curve, case.case.direction[0]):
            continue
        runs = runs_of(curve)
        taken = runs[furthest(curve, runs)]
        others: dict[str, Job | None] = {
            _run_words(curve, run): with_cases(job, {name: {"run": number}})
            for number, run in enumerate(runs)
            if run is not taken and not _lies_on(curve, run, taken)
        }
        if others:
            yield Doubt(
                kind="two-runs",
                asks=f"{curve.source} holds more than one run. Which is this case's?",
                assumed=_run_words(curve, taken),
                others=others,
                cure="Leave only the right run in the file",
                data=(curve.u, curve.v, ""),
                cases=(name,),
            )


def points_out_of_order(job: Job, cases: Cases) -> Iterator[Doubt]:
    """Points that sort into a smooth curve were sorted; these do not."""
    for name, case in cases.items():
        control = max(case.case.curves)
        curve = case.case.curves[control]
        rows = None if reordering(curve, case.case.direction[0]) else sorted_rows(curve)
        jumps = np.count_nonzero(-np.diff(np.abs(curve.u)) > FAR_BACK * np.ptp(curve.u))
        if rows is not None and len(case.case.curves) == 1 and jumps > 1:
            ordered = with_cases(job, {name: {"curves": {control: only(curve, rows)}}})
            yield Doubt(
                kind="point-order",
                asks=f"The rows of {curve.source} jump back and forth. Are they steps, in order?",
                assumed="steps, without those that lie behind",
                others={"points to sort": ordered},
                cure="Sort the rows by displacement",
                data=(curve.u, curve.v),
                cases=(name,),
            )


def _read_as(job: Job, case: Case, choice: Choice, reading: str) -> Job | None:
    """Return the job with each storey's curve under another reading of one choice."""
    if choice.others[reading] is None:
        return None
    curves = dict(case.curves)
    for level, curve in case.curves.items():
        for own in curve.choices:
            if own.asks == choice.asks:
                curves[level] = own.others.get(reading) or curve
    return with_cases(job, {case.name: {"curves": curves}})


def guesses_in_reading(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        curves = [curve for _, curve in sorted(case.case.curves.items())]
        asked = {choice.asks: (choice, curve) for curve in curves for choice in curve.choices}
        for choice, curve in asked.values():
            yield Doubt(
                kind=choice.kind,
                asks=choice.asks,
                assumed=choice.assumed,
                others={text: _read_as(job, case.case, choice, text) for text in choice.others},
                cure=choice.cure,
                data=(curve.u, curve.v, choice.mark),
                cases=(name,),
            )


def _points(case: Assessed) -> Array:
    return np.column_stack([case.cleaned.whole.u, case.cleaned.whole.v]).astype(np.float32)


def _is_most_of(part: Array, whole: Array) -> bool:
    return len(part) >= MOST_OF_A_CURVE * len(whole) and np.array_equal(part, whole[: len(part)])


def _groups_of_one_curve(cases: Cases) -> Iterator[list[Assessed]]:
    """Yield the cases whose curves are the same, but for some last rows."""
    points = {name: _points(case) for name, case in cases.items()}
    by_start = defaultdict(list)
    for name, own in points.items():
        by_start[own[:3].tobytes()].append(name)
    for left in by_start.values():
        while left:
            longest = max((points[name] for name in left), key=len)
            same = {name: cases[name] for name in left if _is_most_of(points[name], longest)}
            yield list(same.values())
            left = [name for name in left if name not in same]


def one_curve_for_several_cases(job: Job, cases: Cases) -> Iterator[Doubt]:
    """The two signs of a push may well be alike, and so may the patterns of one storey."""
    for group in _groups_of_one_curve(cases):
        axes, patterns = {c.case.axis for c in group}, {c.case.pattern for c in group}
        if len(axes) > 1 or (len(patterns) > 1 and len(job.storeys.names) > 1):
            sources = listed(list(dict.fromkeys(case.cleaned.raw.source for case in group)))
            yield Doubt(
                kind="same-curve",
                asks=(
                    f"Pushes of different {'axes' if len(axes) > 1 else 'patterns'} have one and "
                    f"the same curve, from {sources}. Is each export its case's own?"
                ),
                assumed="their own",
                others={"one export used twice": None},
                cure="Export each case again, or correct sheet Curves",
                data=curve_of(group[0]),
                cases=tuple(case.name for case in group),
            )


def one_curve_for_several_storeys(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A storey that the exports lack takes the monitored curve, and has its own question."""
    for name, case in cases.items():
        floors = case.cleaned.cut.floors.T
        own = [n for n in sorted(case.case.curves) if job.storeys.names[n] not in job.only_typed]
        moving = [level for level in own if floors[level].any()]
        counts = Counter(floors[level].tobytes() for level in moving)
        if twins := [level for level in moving if counts[floors[level].tobytes()] > 1]:
            names = listed([job.storeys.names[level] for level in twins])
            yield Doubt(
                kind="same-storey",
                asks=(
                    f"{names} have one and the same displacements. Is each export its storey's own?"
                ),
                assumed="their own",
                others={"one export used twice": None},
                cure="Export each storey again, or correct sheet Curves",
                data=(twins, curve_of(case)),
                cases=(name,),
            )


def push_along_another_axis(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        if axis := case.case.exported_axis:
            other = with_cases(job, {name: {"direction": case.case.direction[0] + axis}})
            yield Doubt(
                kind="direction",
                asks=f"Is this a push along {case.case.axis}? Its export says {axis}.",
                assumed=f"along {case.case.axis}",
                others={f"along {axis}": other},
                cure=(
                    f"Correct {column('Direction', case)}, or list the right export on sheet Curves"
                ),
                data=(axis, curve_of(case)),
                cases=(name,),
            )
