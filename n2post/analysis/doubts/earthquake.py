"""Doubts about which earthquake each check is made under."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, setting, with_settings
from n2post.arrays import Array, floats
from n2post.demand import elastic_spectrum
from n2post.demand.hazards import (
    IMPORTANCE_FACTOR,
    RECOMMENDED_PERIOD,
    at_recommended_period,
    earthquakes,
    scales_with_importance,
    spectrum_type_of,
)
from n2post.errors import listed
from n2post.model import LIMIT_STATES, Hazard, Job

CLEARLY_WEAKER = 0.999
"""Above this ratio, two earthquakes differ only by the rounding of a typed number."""

_STATE_NAMES = {  # EN 1998-3, NTC 2018 and ASCE 41
    "DL": r"DLS?|SLD|IO|(damage limit(ation)?|limited damage|immediate occupancy)",
    "SD": r"SD|SLV|LS|ULS|(significant damage|life safety)",
    "NC": r"NC|SLC|CP|(near collapse|collapse prevention)",
}


def _state_named(hazard: Hazard) -> str | None:
    words = " ".join(re.findall(r"[^\W\d_]+", hazard.name))
    named = [
        state
        for state, names in _STATE_NAMES.items()
        if re.search(rf"\b({names})\b", words, re.IGNORECASE)
    ]
    return named[0] if len(named) == 1 else None


def hazard_named_after_a_state(job: Job, cases: Cases) -> Iterator[Doubt]:
    for hazard in job.hazards:
        state = _state_named(hazard)
        if state is None or state == hazard.limit_state:
            continue
        tied = (h._replace(limit_state=state) if h is hazard else h for h in job.hazards)
        yield Doubt(
            kind="hazard-name",
            asks=f'Is the hazard "{hazard.name}" the one for {state}, as its name says?',
            assumed=f"tied to {hazard.limit_state or 'no limit state'}",
            others={f"tied to {state}": replace(job, hazards=tuple(tied))},
            cure='Fill its "Limit state" (sheet Hazards), or rename it',
            data=hazard,
        )


def _is_out_of_order(job: Job, cases: Cases, lesser: str, graver: str) -> bool:
    """Compare Se at the cases' periods: within one type, and with γI, which is another question."""
    hazards, settings = _with_importance(job).hazards, job.settings
    design, *others = earthquakes(hazards, settings)
    periods = floats([case.design.period for case in cases.values()])
    strongest: dict[tuple[str, str | None], Array] = {}
    for hazard, earthquake in zip(hazards, others, strict=True):
        key = spectrum_type_of(hazard, settings), hazard.limit_state
        Se = earthquake.scale * earthquake.spectrum(periods)
        strongest[key] = np.maximum(strongest.get(key, 0.0), Se)
    strongest.setdefault((settings.spectrum_type, "SD"), design.spectrum(periods))
    return any(
        (strongest[kind, graver] < CLEARLY_WEAKER * strongest[kind, lesser]).any()
        for kind in ("1", "2")
        if (kind, graver) in strongest and (kind, lesser) in strongest
    )


def _as_recommended(hazard: Hazard) -> Hazard:
    """Only its type is kept: any other value of its own may be the slip."""
    own = {key: value for key, value in hazard.own.items() if key == "spectrum_type"}
    return at_recommended_period(hazard._replace(own=own))


def hazards_out_of_order(job: Job, cases: Cases) -> Iterator[Doubt]:
    """The design action stands for SD where that has no hazard."""
    tied = {hazard.limit_state for hazard in job.hazards}
    if "NC" in tied or any("SD" in case.checks for case in cases.values()):
        tied.add("SD")
    for lesser, graver in pairwise(state for state in LIMIT_STATES if state in tied):
        if _is_out_of_order(job, cases, lesser, graver):
            hazards = tuple(
                _as_recommended(each) if each.limit_state in (lesser, graver) else each
                for each in job.hazards
            )
            yield Doubt(
                kind="hazard-order",
                asks=f"Is the earthquake of {graver} meant to be weaker than that of {lesser}?",
                assumed="typed",
                others={
                    "the return periods that EN 1998-3 recommends": replace(job, hazards=hazards)
                },
                cure="Correct sheet Hazards",
                data=(job.hazards, graver),
            )


def state_without_hazard(job: Job, cases: Cases) -> Iterator[Doubt]:
    """SD needs no question: its recommended earthquake is the job's own."""
    spoken_for = {each.limit_state or _state_named(each) for each in job.hazards}
    for state in ("DL", "NC"):
        limits = {n: c.limit_states[state].u for n, c in cases.items() if state in c.limit_states}
        if state in spoken_for or not limits:
            continue
        years = f"{RECOMMENDED_PERIOD[state]:g} years"
        added = at_recommended_period(Hazard(f"{state} at {years}", limit_state=state))
        hazards = (*job.hazards, added)
        yield Doubt(
            kind="no-hazard",
            asks=f"Under which earthquake is {state} checked? No hazard is tied to it.",
            assumed="the design action",
            others={f"the {years} that EN 1998-3 recommends": replace(job, hazards=hazards)},
            cure=f'Give sheet Hazards a row whose "Limit state" is {state}',
            data=(state, elastic_spectrum(job.settings).ag, limits),
            cases=tuple(limits),
            checks=[state],
        )


def _with_importance(job: Job) -> Job:
    return replace(job, hazards=tuple(each._replace(with_importance=True) for each in job.hazards))


def importance_and_return_period(job: Job, cases: Cases) -> Iterator[Doubt]:
    factor = job.settings.importance_factor
    typed = [each for each in job.hazards if each.return_period and not each.with_importance]
    if typed and factor != 1:
        names = listed([f'"{each.name}"' for each in typed])
        yield Doubt(
            kind="return-period",
            asks=(
                f"Does γI = {factor:g} apply to {names}, given by return period? γI is itself a "
                "change of return period."
            ),
            assumed="without γI",
            others={"with γI": _with_importance(job)},
            cure='Give "agR" in place of the return period (sheet Hazards)',
            data=(factor, job.settings.agR, typed),
        )


def importance_class(job: Job, cases: Cases) -> Iterator[Doubt]:
    """Nations choose their own γI, so only a blank one or one on the wrong side of 1 is asked."""
    name, factor = job.settings.importance_class, job.settings.importance_factor
    if not name or not scales_with_importance(job.settings):
        return
    recommended, given = IMPORTANCE_FACTOR[name], "Importance factor" in job.given
    fits = {"I": factor <= 1, "II": factor == 1}.get(name, factor > 1)
    if fits and (given or name == "II"):
        return
    other = 1.0 if factor == recommended else recommended
    yield Doubt(
        kind="importance",
        asks=(
            f"Which γI goes with importance class {name}? It is "
            f"{f'{factor:g}' if given else 'blank'}, and EN 1998-1 4.2.5 recommends "
            f"{recommended:g}."
        ),
        assumed=f"γI = {factor:g}",
        others={f"γI = {other:g}": _with_importance(with_settings(job, importance_factor=other))},
        cure=f"Fill {setting(job, 'Importance factor')} to suit the class",
        data=(name, given, factor, job.settings.agR),
    )
