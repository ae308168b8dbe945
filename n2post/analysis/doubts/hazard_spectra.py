"""Doubts about the spectrum that each hazard has."""

from collections.abc import Iterator
from dataclasses import replace

from n2post.analysis.doubts.doubt import Cases, Doubt, setting
from n2post.demand import SHAPE
from n2post.demand.ec8 import annex_of
from n2post.demand.hazards import at_recommended_period, earthquakes, own_settings, spectrum_type_of
from n2post.errors import listed
from n2post.model import LIMIT_STATES, Hazard, Job

_COLUMNS = {"spectrum_type": "Spectrum type", "Tc_star": "Tc*"}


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
            "hazard-columns",
            f"Is the spectrum {settings.spectrum} meant? Sheet Hazards gives {columns}, which "
            "does not change it.",
            settings.spectrum,
            {"a spectrum that has those values": None},
            f"Correct {setting(job, 'Spectrum')}, or clear those cells",
            (settings.spectrum, unused),
        )


def _has_another_shape(hazard: Hazard, job: Job) -> bool:
    """Return whether a hazard has its own value of what gives S and the corner periods."""
    own, settings = own_settings(hazard, job.settings), job.settings
    keys = ("spectrum_type", "F0", "Tc_star")
    return any(own[key] != getattr(settings, key) for key in keys if key in own)


def corners_of_the_job(job: Job, cases: Cases) -> Iterator[Doubt]:
    typed = [key for key in SHAPE if getattr(job.settings, key)]
    untyped = replace(job.settings, S=None, TB=None, TC=None, TD=None)
    hazards, names = list(job.hazards), []
    for index, hazard in enumerate(job.hazards):
        inherited = [key for key in typed if key not in hazard.own]
        if inherited and _has_another_shape(hazard, job):
            values = earthquakes([hazard], untyped)[1].spectrum.parameters
            own = {**hazard.own, **{key: values[key] for key in inherited}}
            hazards[index] = hazard._replace(own=own)
            names.append(f'"{hazard.name}"')
    if names:
        yield Doubt(
            "hazard-corners",
            f"Do the Settings' {listed(typed)} hold for {listed(names)} too, whose spectrum is "
            "another?",
            "holding",
            {"following the hazard's own spectrum": replace(job, hazards=tuple(hazards))},
            f"Fill {listed(typed)} on sheet Hazards",
            (job.hazards, [getattr(job.settings, key) for key in typed]),
        )


def state_without_the_jobs_type(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A hazard takes the design action's place, so one of the other type would hide it."""
    settings, ours = job.settings, job.settings.spectrum_type
    for state in LIMIT_STATES if annex_of(settings).has_both_types else ():
        tied = [each for each in job.hazards if each.limit_state == state]
        if tied and all(spectrum_type_of(each, settings) != ours for each in tied):
            added = at_recommended_period(Hazard(f"{state}, type {ours}", limit_state=state))
            yield Doubt(
                "both-types",
                f"Is {state} checked under type {ours} too? Only type "
                f"{settings.other_spectrum_type} is tied to it, and {settings.national_annex} "
                "asks for both.",
                f"type {settings.other_spectrum_type} alone",
                {f"type {ours} as well": replace(job, hazards=(*job.hazards, added))},
                f'Give sheet Hazards a row of type {ours} whose "Limit state" is {state}',
                (state, settings.agR, tied),
            )
