"""Doubts about the spectrum that each hazard has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from n2post.analysis.doubts.doubt import Cases, Doubt, setting, with_settings
from n2post.demand import SHAPE, SPECTRA
from n2post.demand.ec8 import annex_of
from n2post.demand.hazards import (
    at_recommended_period,
    earthquakes,
    own_settings,
    spectrum_type_of,
    states_its_level,
)
from n2post.errors import listed
from n2post.model import LIMIT_STATES, Hazard, Job

_COLUMNS = {"spectrum_type": "Spectrum type", "Tc_star": "Tc*"}


def _named(hazards: Sequence[Hazard]) -> str:
    return listed([f'"{each.name}"' for each in hazards])


def values_of_another_spectrum(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings = job.settings
    unused = {
        hazard.name: {
            k: x for k, x in hazard.own.items() if k not in own_settings(hazard, settings)
        }
        for hazard in job.hazards
    }
    if keys := dict.fromkeys(key for values in unused.values() for key in values):
        columns = listed([f'"{_COLUMNS.get(key, key)}"' for key in keys])
        yield Doubt(
            kind="hazard-columns",
            asks=(
                f"Is the spectrum {settings.spectrum} meant? Sheet Hazards gives {columns}, which "
                "does not change it."
            ),
            assumed=settings.spectrum,
            others={"a spectrum that has those values": None},
            cure=f"Correct {setting(job, 'Spectrum')}, or clear those cells",
            data=(settings.spectrum, unused),
        )


def corners_of_the_job(job: Job, cases: Cases) -> Iterator[Doubt]:
    typed = [key for key in SHAPE if getattr(job.settings, key)]
    if not (typed and "S" in SPECTRA[job.settings.spectrum].takes):
        return
    untyped = replace(job.settings, S=None, TB=None, TC=None, TD=None)
    design, *others = (each.spectrum.parameters for each in earthquakes(job.hazards, untyped))
    hazards, doubted = [], []
    for hazard, values in zip(job.hazards, others, strict=True):
        changed = {k: values[k] for k in typed if k not in hazard.own and values[k] != design[k]}
        hazards.append(hazard._replace(own={**hazard.own, **changed}))
        if changed:
            doubted.append(hazard)
    if doubted:
        yield Doubt(
            kind="hazard-corners",
            asks=(
                f"Do the Settings' {listed(typed)} hold for {_named(doubted)} too, whose spectrum "
                "is another?"
            ),
            assumed="holding",
            others={"following the hazard's own spectrum": replace(job, hazards=tuple(hazards))},
            cure=f"Fill {listed(typed)} on sheet Hazards",
            data=(job.hazards, [getattr(job.settings, key) for key in typed]),
        )


def half_a_spectrum(job: Job, cases: Cases) -> Iterator[Doubt]:
    """One of SDS and SD1 says nothing of the other, which a stronger earthquake raises too."""
    for hazard in job.hazards:
        own = own_settings(hazard, job.settings)
        if states_its_level(hazard, job.settings) and len(own) == 1:
            given, blank = ("SDS", "SD1") if "SDS" in own else ("SD1", "SDS")
            borrowed = getattr(job.settings, blank)
            scaled = borrowed * own[given] / getattr(job.settings, given)
            whole = hazard._replace(own={**hazard.own, blank: scaled})
            hazards = tuple(whole if each is hazard else each for each in job.hazards)
            yield Doubt(
                kind="hazard-half",
                asks=f'Which {blank} has the hazard "{hazard.name}"? Only its {given} is given.',
                assumed=f"the job's {borrowed:g} g",
                others={f"{scaled:.3g} g, in step with {given}": replace(job, hazards=hazards)},
                cure=f'Fill its "{blank}" (sheet Hazards)',
                data=(hazard, borrowed),
            )


def _of_the_other_type(job: Job) -> list[Hazard]:
    ours = job.settings.spectrum_type
    return [each for each in job.hazards if spectrum_type_of(each, job.settings) != ours]


def type_of_another_zone(job: Job, cases: Cases) -> Iterator[Doubt]:
    """Where the zone decides the type, a site has only one."""
    settings, others = job.settings, _of_the_other_type(job)
    if others and annex_of(settings).zones:
        ours = {"spectrum_type": settings.spectrum_type}
        hazards = tuple(each._replace(own={**each.own, **ours}) for each in job.hazards)
        yield Doubt(
            kind="hazard-type",
            asks=(
                f"Is type {settings.other_spectrum_type} meant for {_named(others)}? In "
                f"{settings.national_annex} the zone gives the type."
            ),
            assumed=f"type {settings.other_spectrum_type}",
            others={f"the job's type {settings.spectrum_type}": replace(job, hazards=hazards)},
            cure='Clear "Spectrum type" on sheet Hazards',
            data=others,
        )


def other_type_without_agR(job: Job, cases: Cases) -> Iterator[Doubt]:
    settings = job.settings
    borrowing = [each for each in _of_the_other_type(job) if each.agR is None]
    if borrowing and annex_of(settings).has_both_types:
        yield Doubt(
            kind="type-ag",
            asks=(
                f"Which agR has type {settings.other_spectrum_type}, for {_named(borrowing)}? In "
                f"{settings.national_annex} each type has its own zones."
            ),
            assumed=f"that of type {settings.spectrum_type}",
            others={"that of its own zone": None},
            cure='Fill its "agR" (sheet Hazards)',
            data=(settings.agR, borrowing),
        )


def _with_design_action(job: Job, action: Hazard) -> Job:
    """Return the job with a hazard as its design action, and every hazard as it was."""
    settings, hazards = job.settings, []
    for hazard, earthquake in zip(job.hazards, earthquakes(job.hazards, settings)[1:], strict=True):
        own = {**hazard.own, "spectrum_type": spectrum_type_of(hazard, settings)}
        agR = earthquake.ag / settings.importance_factor
        hazards.append(hazard._replace(agR=agR, return_period=None, own=own))
    job = replace(job, hazards=tuple(hazards))
    return with_settings(job, agR=action.agR, **own_settings(action, settings))


def design_action_of_the_weaker_type(job: Job, cases: Cases) -> Iterator[Doubt]:
    """The drift, the push to 1.5·dt and the envelopes know only the design action."""
    settings = job.settings
    if not annex_of(settings).has_both_types:
        return
    for hazard in _of_the_other_type(job):
        worse = [n for n, c in cases.items() if c.hazards[hazard.name].action.state.u > c.dt]
        if worse and hazard.agR and hazard.limit_state == "SD":
            other = f"type {settings.other_spectrum_type}"
            yield Doubt(
                kind="weaker-type",
                asks=(
                    f'Which type is the design action? "{hazard.name}", of {other}, gives the '
                    f"larger dt, and {settings.national_annex} asks for both."
                ),
                assumed=f"type {settings.spectrum_type}",
                others={other: _with_design_action(job, hazard)},
                cure=(
                    f"Give {setting(job, 'Spectrum type')} and {setting(job, 'agR')} that hazard's"
                ),
                data=(settings.agR, hazard),
                cases=tuple(worse),
            )


def state_without_the_jobs_type(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A hazard takes the design action's place, so one of the other type would hide it."""
    settings, ours = job.settings, job.settings.spectrum_type
    if not annex_of(settings).has_both_types:
        return
    for state in LIMIT_STATES:
        tied = [each for each in job.hazards if each.limit_state == state]
        if tied and all(spectrum_type_of(each, settings) != ours for each in tied):
            added = at_recommended_period(Hazard(f"{state}, type {ours}", limit_state=state))
            yield Doubt(
                kind="both-types",
                asks=(
                    f"Is {state} checked under type {ours} too? Only type "
                    f"{settings.other_spectrum_type} is tied to it, and {settings.national_annex} "
                    "asks for both."
                ),
                assumed=f"type {settings.other_spectrum_type} alone",
                others={f"type {ours} as well": replace(job, hazards=(*job.hazards, added))},
                cure=f'Give sheet Hazards a row of type {ours} whose "Limit state" is {state}',
                data=(state, settings.agR, tied),
            )
