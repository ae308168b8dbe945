"""Doubts about a capacity curve: which rows are it, where it starts, and where it ends."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, column, curve_of, with_cases
from n2post.analysis.result import Assessed
from n2post.arrays import Index
from n2post.capacity.clean import last_peak, until_strength_loss
from n2post.capacity.runs import furthest, runs_of
from n2post.errors import listed
from n2post.model import Job, RawCurve

SAME_SHEAR = 0.01
"""Two runs are one curve if their shears are within this share of the peak."""


def long_step(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        cut = case.cleaned.cut
        for leap in case.cleaned.leaps:
            assumed, other = "collapse", "plateau"
            # Whether hardening is overstrength is another question: the mechanism stays.
            mechanism = case.case.mechanism_at or float(cut.u[last_peak(cut.v)])
            changes = {"collapse_at": math.inf, "mechanism_at": mechanism}
            if not leap.is_collapse:
                assumed, other, changes = other, assumed, {"collapse_at": leap.u_start}
            yield Doubt(
                "long-step",
                f"The curve leaps from {leap.u_start:.5g} m to {leap.u_end:.5g} m, as the shear "
                f"goes from {leap.v_start:.0f} to {leap.v_end:.0f} kN. Is that collapse, or a "
                "plateau?",
                assumed,
                {other: with_cases(job, {name: changes})},
                f"Fill {column('Cut at', case)} with the displacement that the building reaches",
                (leap, curve_of(case)),
                (name,),
            )


def _offset_words(offset: float) -> str:
    return f"{offset * 1000:.3g} mm" if offset else "the file's zero"


def origin(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        ours, theirs = case.cleaned.offset, case.cleaned.other_offset
        if theirs is not None:
            yield Doubt(
                "origin",
                "Where does the push start? Extended to zero shear, the first rows of "
                f"{case.cleaned.raw.source} miss the origin.",
                f"starting at {_offset_words(ours)}",
                {
                    f"starting at {_offset_words(theirs)}": with_cases(
                        job, {name: {"other_origin": True}}
                    )
                },
                "Begin the export with the row of zero shear, at its true displacement",
                curve_of(case),
                (name,),
            )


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
        runs = runs_of(curve)
        taken = runs[furthest(curve, runs)]
        others: dict[str, Job | None] = {
            _run_words(curve, run): with_cases(job, {name: {"run": number}})
            for number, run in enumerate(runs)
            if run is not taken and not _lies_on(curve, run, taken)
        }
        if curve.second_run:
            others[f"the one in rows {curve.second_run}, which were not read"] = None
        if others:
            yield Doubt(
                "two-runs",
                f"{curve.source} holds more than one run. Which is this case's?",
                _run_words(curve, taken),
                others,
                "Leave only the right run in the file",
                (curve.u, curve.v, curve.second_run),
                (name,),
            )


def cut_past_strength_loss(job: Job, cases: Cases) -> Iterator[Doubt]:
    drop = job.settings.strength_drop
    for name, case in cases.items():
        cut_at, cut = case.case.cut_at, case.cleaned.cut
        held = until_strength_loss(cut, drop) if cut_at else None
        if cut_at and held and held.u[-1] < 0.995 * cut_at:
            loss, end = 1 - cut.v[last_peak(cut.v) :].min() / cut.v.max(), float(held.u[-1])
            yield Doubt(
                "cut-past-loss",
                f'Does the building hold up to "Cut at"? It has lost {loss * 100:.0f} % of its '
                f'strength by then, and "Strength drop" allows {drop:g} %.',
                f"holding to {cut_at:g} m",
                {f"ending at {end:.4g} m": with_cases(job, {name: {"cut_at": end}})},
                f'Clear {column("Cut at", case)}, or raise "Strength drop"',
                (cut_at, drop, curve_of(case)),
                (name,),
            )


def one_curve_for_several_cases(job: Job, cases: Cases) -> Iterator[Doubt]:
    """The two signs of a push may well be alike, and so may the patterns of one storey."""
    alike: dict[bytes, list[Assessed]] = defaultdict(list)
    for case in cases.values():
        whole = case.cleaned.whole
        alike[np.array([whole.u, whole.v], dtype=np.float32).tobytes()].append(case)
    for group in alike.values():
        axes, patterns = {c.case.axis for c in group}, {c.case.pattern for c in group}
        if len(axes) > 1 or (len(patterns) > 1 and len(job.storeys.names) > 1):
            sources = listed(list(dict.fromkeys(case.cleaned.raw.source for case in group)))
            yield Doubt(
                "same-curve",
                f"Pushes of different {'axes' if len(axes) > 1 else 'patterns'} have one and the "
                f"same curve, from {sources}. Is each export its case's own?",
                "their own",
                {"one export used twice": None},
                "Export each case again, or correct sheet Curves",
                curve_of(group[0]),
                tuple(case.name for case in group),
            )


def one_curve_for_several_storeys(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        floors = case.cleaned.cut.floors.T
        moving = [level for level in sorted(case.case.curves) if floors[level].any()]
        counts = Counter(floors[level].tobytes() for level in moving)
        if twins := [level for level in moving if counts[floors[level].tobytes()] > 1]:
            names = listed([job.storeys.names[level] for level in twins])
            yield Doubt(
                "same-storey",
                f"{names} have one and the same displacements. Is each export its storey's own?",
                "their own",
                {"one export used twice": None},
                "Export each storey again, or correct sheet Curves",
                (twins, curve_of(case)),
                (name,),
            )
