"""Doubts about where a capacity curve starts and ends."""

import math
from collections.abc import Iterator

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, column, curve_of, with_cases
from n2post.capacity.cut import until_strength_loss
from n2post.capacity.leaps import OUTSIZED_LENGTH, OUTSIZED_STEPS, SOFT
from n2post.capacity.origin import WELL_BELOW_PEAK
from n2post.capacity.track import last_peak
from n2post.model import Job

SAME_CUT = 0.995
"""A loss of strength beyond this share of a typed cut is that cut, rounded."""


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
                kind="long-step",
                asks=(
                    f"The curve leaps from {leap.u_start:.5g} m to {leap.u_end:.5g} m, as the "
                    f"shear goes from {leap.v_start:.0f} to {leap.v_end:.0f} kN. Is that collapse, "
                    "or a plateau?"
                ),
                assumed=assumed,
                others={other: with_cases(job, {name: changes})},
                cure=(
                    f"Fill {column('Cut at', case)} with the displacement that the building reaches"
                ),
                data=(leap, curve_of(case)),
                cases=(name,),
            )


def _offset_words(offset: float) -> str:
    return f"{offset * 1000:.3g} mm" if offset else "the file's zero"


def origin(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        ours, theirs = case.cleaned.offset, case.cleaned.other_offset
        if theirs is not None:
            other = with_cases(job, {name: {"other_origin": True}})
            yield Doubt(
                kind="origin",
                asks=(
                    "Where does the push start? Extended to zero shear, the first rows of "
                    f"{case.cleaned.raw.source} miss the origin."
                ),
                assumed=f"starting at {_offset_words(ours)}",
                others={f"starting at {_offset_words(theirs)}": other},
                cure="Begin the export with the row of zero shear, at its true displacement",
                data=curve_of(case),
                cases=(name,),
            )


def start_past_yield(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A few typed points may well begin at yield; an analysis in fine steps does not."""
    for name, case in cases.items():
        whole = case.cleaned.whole
        if whole.exported[0] or len(whole.u) < OUTSIZED_STEPS:
            continue
        (u, *steps), (v, *rises) = np.diff(whole.u[:5]), np.diff(whole.v[:5])
        is_soft = sum(rises) * u < SOFT * v * sum(steps)
        if is_soft and v > WELL_BELOW_PEAK * whole.v.max() and u > OUTSIZED_LENGTH * max(steps):
            yield Doubt(
                kind="late-start",
                asks=(
                    f"Are the first steps missing from {case.cleaned.raw.source}? Its first row, "
                    f"at {v:.0f} kN, is at or past yield."
                ),
                assumed="straight up to that row",
                others={"stiffer at first": None},
                cure="Export the curve from its first step",
                data=curve_of(case),
                cases=(name,),
            )


def cut_past_strength_loss(job: Job, cases: Cases) -> Iterator[Doubt]:
    drop = job.settings.strength_drop
    for name, case in cases.items():
        cut_at, cut = case.case.cut_at, case.cleaned.cut
        infills = case.cleaned.infills if job.settings.infilled_fit_governs else None
        held = until_strength_loss(cut, drop, infills) if cut_at else None
        if cut_at and held and held.u[-1] < SAME_CUT * cut_at:
            loss, end = 1 - cut.v[last_peak(cut.v) :].min() / cut.v.max(), float(held.u[-1])
            yield Doubt(
                kind="cut-past-loss",
                asks=(
                    f'Does the building hold up to "Cut at"? It has lost {loss * 100:.0f} % of its '
                    f'strength by then, and "Strength drop" allows {drop:g} %.'
                ),
                assumed=f"holding to {cut_at:g} m",
                others={f"ending at {end:.4g} m": with_cases(job, {name: {"cut_at": end}})},
                cure=f'Clear {column("Cut at", case)}, or raise "Strength drop"',
                data=(cut_at, drop, curve_of(case)),
                cases=(name,),
            )
