"""Doubts about the heights, masses and shapes of the Storeys sheet."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from n2post.analysis.doubts.doubt import Cases, Doubt, with_cases
from n2post.analysis.doubts.storey_order import OVERTAKES
from n2post.arrays import Array
from n2post.errors import listed
from n2post.model import Job, Storeys

ROUNDING = 0.005
"""Typed numbers within this share of each other are the same."""
LEAST_STOREY = 2.0  # m
STALE_TOTAL = 0.25
"""A typed total may be this far from the sum."""
WHIP = 0.3
"""No first mode has the floor under the roof at less than this share of a straight line."""


def _differs(ours: Array, theirs: Array) -> bool:
    return bool(np.any(np.abs(theirs - ours) > ROUNDING * np.abs(ours).max()))


def _as_exported(ours: Storeys, theirs: Storeys) -> tuple[Storeys, list[str]]:
    """Return the storeys with the exports' values where those differ, and words for that."""
    found, signs = ours, []
    for key, unit in (("masses", "t"), ("heights", "m")):
        typed, exported = getattr(ours, key), getattr(theirs, key)
        exported = np.where(exported > 0, exported, typed)
        if _differs(typed, exported):
            found, level = replace(found, **{key: exported}), np.abs(exported - typed).argmax()
            signs.append(
                f"the {key} ({ours.names[level]}: {typed[level]:.5g} {unit} here, "
                f"{exported[level]:.5g} {unit} there)"
            )
    for name, typed in ours.shapes.items():
        exported = theirs.shapes.get(name.title(), typed)
        comparable = np.isfinite(exported).all() and typed[-1] * exported[-1] != 0
        if comparable and _differs(typed / typed[-1], exported / exported[-1]):
            found = replace(found, shapes={**found.shapes, name: exported})
            signs.append(name)
    return found, signs


def workbook_against_exports(job: Job, cases: Cases) -> Iterator[Doubt]:
    readings = [_as_exported(job.storeys, each) for each in job.exported]
    differing = {listed(signs): storeys for storeys, signs in readings if signs}
    for signs, storeys in differing.items():
        yield Doubt(
            kind="stale-storeys",
            asks=f"Is sheet Storeys up to date? It differs from the exports in {signs}.",
            assumed="on the sheet",
            others={"exported": replace(job, storeys=storeys)},
            cure="Enter the model's values on sheet Storeys, and remove any old export",
            data=[(each.heights, each.masses, each.shapes) for each in (job.storeys, storeys)],
        )


def storeys_that_one_side_lacks(job: Job, cases: Cases) -> Iterator[Doubt]:
    lacking = {"it lacks": job.only_exported, "they lack": job.only_typed}
    if signs := [f"{who} {listed(names)}" for who, names in lacking.items() if names]:
        yield Doubt(
            kind="missing-storey",
            asks=f"Has sheet Storeys the model's storeys? Against the exports, {listed(signs)}.",
            assumed="on the sheet",
            others={"exported": None},
            cure="Give sheet Storeys one row for each storey of the model, under its name there",
            data=(lacking, job.storeys.masses),
        )


def shape_of_no_first_mode(job: Job, cases: Cases) -> Iterator[Doubt]:
    """One that falls all the way is upside down, which is another question."""
    elevations = job.storeys.elevations
    for name, typed in job.storeys.shapes.items():
        shape, users = np.abs(typed), [c.name for c in cases.values() if c.shape.source == name]
        if not users or len(shape) < 2 or np.all(np.diff(shape) <= 0):
            continue
        dips = np.any(np.maximum.accumulate(shape) > OVERTAKES * shape)
        whips = shape[-2] / elevations[-2] < WHIP * shape[-1] / elevations[-1]
        if dips or whips:
            changes = {user: {"shape": "triangular"} for user in users}
            yield Doubt(
                kind="shape",
                asks=(
                    f'Is "{name}" typed right? It runs {", ".join(f"{x:.3g}" for x in typed)}, as '
                    "no first mode does."
                ),
                assumed="typed",
                others={"triangular": with_cases(job, changes)},
                cure="Correct it on sheet Storeys",
                data=typed,
                cases=tuple(users),
            )


def elevations_as_heights(job: Job, cases: Cases) -> Iterator[Doubt]:
    heights = job.storeys.heights
    rises = np.diff(heights, prepend=0.0)
    exported = any(np.allclose(each.heights, heights, rtol=ROUNDING) for each in job.exported)
    if len(heights) > 1 and rises[1:].min() >= LEAST_STOREY and not exported:
        yield Doubt(
            kind="elevations",
            asks=(
                f"The heights run {listed([f'{each:g}' for each in heights[:3]])} m: are they "
                "elevations?"
            ),
            assumed="storey heights",
            others={"elevations": replace(job, storeys=replace(job.storeys, heights=rises))},
            cure='Give each storey its own "Height" (sheet Storeys)',
            data=heights,
        )


def total_as_storey(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A storey that has its own curve among the others' is no total."""
    old, top = job.storeys, len(job.storeys.names) - 1
    is_likely = top > 2 or math.isclose(old.heights[-1], old.heights[:-1].sum(), rel_tol=ROUNDING)
    near = STALE_TOTAL if is_likely else ROUNDING
    if top < 2 or not math.isclose(old.masses[-1], old.masses[:-1].sum(), rel_tol=near):
        return
    if job.frames or any({top - 1, top} <= set(case.curves) for case in job.cases):
        return
    shapes = {name: shape[:-1] for name, shape in old.shapes.items()}
    storeys = Storeys(old.names[:-1], old.heights[:-1], old.masses[:-1], shapes)
    changes = {
        case.name: {"curves": {min(level, top - 1): x for level, x in case.curves.items()}}
        for case in job.cases
    }
    yield Doubt(
        kind="total-row",
        asks=f'Is "{old.names[-1]}" a storey? Its mass is about the sum of those below it.',
        assumed="a storey",
        others={"a total": replace(with_cases(job, changes), storeys=storeys)},
        cure="Remove a total from sheet Storeys",
        data=(old.names[-1], old.masses),
    )
