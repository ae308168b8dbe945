"""Doubts about numbers that no building has: most are slips of a unit."""

from collections import defaultdict
from collections.abc import Iterator

from n2post.analysis.doubts.doubt import Cases, Doubt, setting, with_settings
from n2post.analysis.result import Assessed
from n2post.analysis.warnings import drift_above
from n2post.demand import SPECTRA, elastic_spectrum
from n2post.demand.hazards import reference_agR, states_its_level
from n2post.model import Job
from n2post.units import G

STRENGTH_OVER_WEIGHT = (0.005, 3.0)
PERIODS = (0.03, 6.0)  # s
MOST_DRIFT = 0.5
TALLEST_STOREY = 50.0  # m
MOST_AGR = 1.0  # g
IMPORTANCE = (0.4, 2.5)
SHAPE = {"S": (0.5, 3.5), "F0": (1.5, 4.0), "Tc_star": (0.05, 1.5)}
"""Well outside the codes' own: S runs from 0.9 to 2.5, F0 from 2.2 to 3.3, Tc* to 0.6 s."""
LEAST_PER_CENT = {"Damping": 0.5, "Strength drop": 1.0}

_OTHER_UNITS: dict[str, Job | None] = {"in other units": None}


def _signs(case: Assessed, job: Job) -> Iterator[tuple[str, str]]:
    """Yield what is out of scale, and what to suspect."""
    share = case.cleaned.v_max / (G * float(job.storeys.masses.sum()))
    if share < STRENGTH_OVER_WEIGHT[0]:
        yield (
            f"The strength is only {share * 100:.2g} % of the weight.",
            "Are the masses in kg rather than t, or the shears in MN or tonf rather than kN?",
        )
    elif share > STRENGTH_OVER_WEIGHT[1]:
        yield (
            f"The strength is {share * 100:.0f} % of the weight.",
            "Are the shears in N or kgf rather than kN, or the masses too small?",
        )
    period = f"T* is {case.fit.T_star:.3g} s."
    if case.fit.T_star > PERIODS[1]:
        yield period, "Are the displacements in mm rather than m, or the masses in kg?"
    elif case.fit.T_star < PERIODS[0]:
        yield period, "Are the displacements in m rather than mm, or the shears in N?"
    if words := drift_above(MOST_DRIFT, case, job):
        yield words


def curves_out_of_scale(job: Job, cases: Cases) -> Iterator[Doubt]:
    by_suspects: dict[tuple[str, ...], list[Assessed]] = defaultdict(list)
    for case in cases.values():
        if suspects := tuple(suspect for _, suspect in _signs(case, job)):
            by_suspects[suspects].append(case)
    for group in by_suspects.values():
        yield Doubt(
            kind="units",
            asks=" ".join(sentence for pair in _signs(group[0], job) for sentence in pair),
            assumed="given",
            others=_OTHER_UNITS,
            cure="Correct the units (sheets Storeys and Curves)",
            data=(job.storeys.masses, [(c.cleaned.u_cut, c.cleaned.v_max) for c in group]),
            cases=tuple(case.name for case in group),
        )


def heights_out_of_scale(job: Job, cases: Cases) -> Iterator[Doubt]:
    if (tallest := job.storeys.heights.max()) > TALLEST_STOREY:
        yield Doubt(
            kind="height-unit",
            asks=f"A storey is {tallest:g} m high. Are the heights in cm or mm?",
            assumed="given",
            others=_OTHER_UNITS,
            cure='Correct the unit of "Height" (sheet Storeys)',
            data=job.storeys.heights,
        )


def accelerations_out_of_scale(job: Job, cases: Cases) -> Iterator[Doubt]:
    levels = {"agR": reference_agR(job.settings, elastic_spectrum(job.settings))}
    levels |= {f'agR of the hazard "{each.name}"': each.agR or 0.0 for each in job.hazards}
    for each in job.hazards:
        if states_its_level(each, job.settings):
            levels[f'0.4·SDS of the hazard "{each.name}"'] = 0.4 * each.own.get("SDS", 0.0)
    if high := {name: value for name, value in levels.items() if value > MOST_AGR}:
        name, value = next(iter(high.items()))
        yield Doubt(
            kind="ag-unit",
            asks=f"{name} is {value:.3g} g. Was it meant in m/s² ({value / G:.3g} g)?",
            assumed="given",
            others=_OTHER_UNITS,
            cure="If so, give that unit",
            data=high,
        )


def shape_out_of_scale(job: Job, cases: Cases) -> Iterator[Doubt]:
    used = SPECTRA[job.settings.spectrum].by_hazard
    owners = {"the job": vars(job.settings)}
    owners |= {f'the hazard "{each.name}"': dict(each.own) for each in job.hazards}
    for owner, values in owners.items():
        for key, (least, most) in SHAPE.items():
            if key in used and values.get(key) and not least <= values[key] <= most:
                name = key.replace("_star", "*")
                yield Doubt(
                    kind="spectrum-size",
                    asks=f"Is {name} of {owner} {values[key]:g}? No code has such a value.",
                    assumed="given",
                    others={"a slip of the pen": None},
                    cure=f'Correct "{name}"',
                    data=(owner, key, values[key]),
                )


def importance_out_of_scale(job: Job, cases: Cases) -> Iterator[Doubt]:
    factor = job.settings.importance_factor
    if not IMPORTANCE[0] <= factor <= IMPORTANCE[1]:
        yield Doubt(
            kind="importance-size",
            asks=f"Is γI {factor:g}? The classes of EN 1998-1 run from 0.8 to 1.4.",
            assumed=f"γI = {factor:g}",
            others={"γI = 1": with_settings(job, importance_factor=1.0)},
            cure=f"Correct {setting(job, 'Importance factor')}",
            data=factor,
        )


def shares_for_per_cent(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, least in LEAST_PER_CENT.items():
        key = name.lower().replace(" ", "_")
        if 0 < (value := getattr(job.settings, key)) < least:
            yield Doubt(
                kind="per-cent",
                asks=f"{name} is {value:g} %. Was {value * 100:g} % meant?",
                assumed=f"{value:g} %",
                others={f"{value * 100:g} %": with_settings(job, **{key: 100 * value})},
                cure=f"Fill {setting(job, name)} in per cent",
                data=(name, value),
            )
