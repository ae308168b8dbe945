"""Doubts about the infilled fit."""

from collections.abc import Iterator, Sequence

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
from n2post.capacity.infills import BENDS, LEVELS_OFF, NO_FALL, SLOPES
from n2post.model import Job

USUAL_TD = 2.0  # s
MOST_READINGS = 3
LATEST_PEAK = 0.0075
"""The roof drift by which infills have peaked: masonry does so at 0.2 to 0.5 % in its storey."""

_SHAPES = {
    LEVELS_OFF: "The curve falls more than once.",
    NO_FALL: "The curve falls, and then rises above its first peak.",
    BENDS: "The curve bends, but keeps sloping down.",
    SLOPES: "The curve falls to its end, and shows no frame that carries on.",
}


def end_of_the_fall(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        infills = case.cleaned.infills
        if not (infills and infills.others):
            continue
        assumed = f"gone at {infills.fall.u_gone:.4g} m"
        if not infills.frame_carries_on:
            assumed = "never gone, with the cut measured from the peak"
        yield Doubt(
            kind="infills-gone",
            asks=f"Where are the infills gone? {_SHAPES[infills.basis]}",
            assumed=assumed,
            others={
                f"gone at {u:.4g} m": with_cases(job, {name: {"infills_gone_at": u}})
                for u in infills.others[:MOST_READINGS]
            },
            cure=f"Fill {column('Infills gone at', case)}",
            data=curve_of(case),
            cases=(name,),
        )


def _may_be_bare(
    job: Job, doubted: Sequence[Assessed], *, kind: str, asks: str, assumed: str
) -> Doubt:
    return Doubt(
        kind=kind,
        asks=asks,
        assumed=assumed,
        others={"a bare frame, by the iterative fit": with_settings(job, fit="iterative")},
        cure=f"Give bare frames a job with another {setting(job, 'Fit')}",
        data=[curve_of(case) for case in doubted],
        cases=tuple(case.name for case in doubted),
        are_bounds=len(doubted) < len(job.cases),  # the setting would change the others too
    )


def no_fall(job: Job, cases: Cases) -> Iterator[Doubt]:
    level = [c for c in cases.values() if c.cleaned.infills and c.cleaned.infills.basis == NO_FALL]
    if level:
        asks = (
            "Are there infills in this push, and is it long enough? It never falls from its peak."
        )
        yield _may_be_bare(
            job, level, kind="no-fall", asks=asks, assumed="infills that hold to the end"
        )


def late_peak(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A bare frame that collapses to a residual strength has the shape of an infilled one."""
    late, drifts = [], []
    for case in cases.values():
        infills = case.cleaned.infills
        if infills and infills.basis in (LEVELS_OFF, BENDS):
            drift = infills.fall.u_peak / job.storeys.elevations[max(case.case.curves)]
            if drift > LATEST_PEAK:
                late.append(case)
                drifts.append(drift)
    if late:
        asks = (
            f"Is the fall the infills', or the frame's own? The peak is at a roof drift of "
            f"{100 * max(drifts):.2g} %, which is late for infills."
        )
        yield _may_be_bare(job, late, kind="late-peak", asks=asks, assumed="the infills'")


def infills_without_their_fit(job: Job, cases: Cases) -> Iterator[Doubt]:
    typed = {name: u for name, case in cases.items() if (u := case.case.infills_gone_at)}
    if typed and job.settings.fit != "infilled":
        yield Doubt(
            kind="unused-infills",
            asks=(
                'Is the infilled fit meant? "Infills gone at" is filled, but that fit is not '
                "chosen."
            ),
            assumed=f"the {job.settings.fit} fit",
            others={"the infilled fit": with_settings(job, fit="infilled")},
            cure=f"Set {setting(job, 'Fit')} to infilled, or clear the column",
            data=(job.settings.fit, typed),
            cases=tuple(typed),
        )


def table_without_TD(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings = job.settings
    if settings.fit == "infilled" and settings.spectrum == "table" and not settings.TD:
        yield Doubt(
            kind="table-td",
            asks="Which TD goes with the spectrum table? The infilled fit needs it past TC.",
            assumed="never reached, which is on the safe side",
            others={f"{USUAL_TD:g} s": with_settings(job, TD=USUAL_TD)},
            cure=f"Fill {setting(job, 'TD')}",
            data=settings.spectrum_table,
        )
