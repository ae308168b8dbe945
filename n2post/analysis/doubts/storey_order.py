"""Doubts about the order of the storeys, as their names, shapes and movement show it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from n2post import storey_names
from n2post.analysis.doubts.doubt import Cases, Doubt, curve_of, with_cases
from n2post.analysis.result import Assessed
from n2post.arrays import Array
from n2post.capacity.shape import elastic_point
from n2post.errors import listed
from n2post.model import Job, RawCurve, Storeys

OVERTAKES = 1.05
"""A lower floor moves more than an upper one if it does so by this factor."""


def _order_by_names(names: Sequence[str]) -> list[int] | None:
    """Return the rows in the order that their names ask for, if that is not the sheet's."""
    ranks, rows = [storey_names.rank(name) for name in names], list(range(len(names)))
    families = defaultdict(list)
    for family, value in filter(None, ranks):
        families[family].append(value)
    if None not in ranks and len(families.keys() - {""}) <= 1:
        values = [rank[1] for rank in ranks if rank]
        order = sorted(rows, key=values.__getitem__)
        return None if order == rows else order
    falls = any(values != sorted(values) for values in families.values())
    return rows[::-1] if len(rows) > 1 and (falls or ranks[0] == ("", math.inf)) else None


def _falls(shape: Array) -> bool:
    return bool(abs(shape[0]) > OVERTAKES * abs(shape[-1]))


def _rising(shapes: Mapping[str, Array]) -> dict[str, Array]:
    return {name: shape[::-1] if _falls(shape) else shape for name, shape in shapes.items()}


def _by_movement(case: Assessed) -> dict[int, RawCurve]:
    curves, moved = case.case.curves, np.abs(elastic_point(case.cleaned.cut).floors[0])
    levels = sorted(curves)
    ordered = sorted(levels, key=lambda level: moved[level])
    return {level: curves[old] for level, old in zip(levels, ordered, strict=True)}


def _reordered(job: Job, cases: Cases, order: list[int]) -> Job:
    """Return the job with its rows in another order; a lone top curve stays the top's."""
    old, changes = job.storeys, {}
    shapes = _rising({name: shape[order] for name, shape in old.shapes.items()})
    storeys = Storeys(
        tuple(old.names[i] for i in order), old.heights[order], old.masses[order], shapes
    )
    for name, case in cases.items():
        levels = sorted(order.index(level) for level in case.case.curves)
        if set(case.case.curves) != {len(order) - 1}:
            changes[name] = {"curves": dict(zip(levels, _by_movement(case).values(), strict=True))}
    return replace(with_cases(job, changes), storeys=storeys)


def _overtaken(case: Assessed) -> bool:
    """Return whether a lower floor outruns an upper one, both while elastic and at the end."""
    cut, levels = case.cleaned.cut, sorted(case.case.curves)
    moved = np.abs([elastic_point(cut).floors[0][levels], cut.floors[-1][levels]])
    outrun = np.fmax.accumulate(moved, axis=1) > OVERTAKES * moved
    return bool((outrun | np.isnan(moved))[1][outrun[0]].any())


def _sheet_order(job: Job, cases: Cases, order: list[int] | None) -> Iterator[Doubt]:
    storeys = job.storeys
    falling = [
        name
        for name, shape in storeys.shapes.items()
        if _falls(shape) and np.all(np.diff(np.abs(shape)) <= 0)
    ]
    others: dict[str, Job | None] = {}
    if order:
        sign = f"Their names run {listed(storeys.names, 6)}"
        others["in the order of their names"] = _reordered(job, cases, order)
    elif falling:
        sign = f"{listed(falling)} is largest at the bottom"
        others["top first"] = _reordered(job, cases, list(range(len(storeys.names)))[::-1])
        turned = replace(storeys, shapes=_rising(storeys.shapes))
        others["top first in the shape alone"] = replace(job, storeys=turned)
    if others:
        yield Doubt(
            kind="storey-order",
            asks=f"Are the storeys lowest first? {sign}.",
            assumed="lowest first",
            others=others,
            cure="Sort sheet Storeys, lowest first",
            data=(storeys.names, storeys.heights, storeys.masses, storeys.shapes),
        )


def _curve_order(job: Job, cases: Cases) -> Iterator[Doubt]:
    """A table that has another case in order is in order: this one pushes in a higher mode."""
    several = [case for case in cases.values() if len(case.case.curves) > 1]
    trusted = {case.cleaned.raw.source for case in several if not _overtaken(case)}
    if odd := [case for case in several if case.cleaned.raw.source not in trusted]:
        changes = {case.name: {"curves": _by_movement(case)} for case in odd}
        yield Doubt(
            kind="curve-order",
            asks="Are the storeys lowest first? A lower storey moves more than an upper one.",
            assumed="listed",
            others={"ordered by how far they move": with_cases(job, changes)},
            cure='Give each curve its right "Storey" (sheet Curves)',
            data=[(curve_of(case), case.cleaned.cut.floors[-1]) for case in odd],
            cases=tuple(changes),
        )


def storeys_out_of_order(job: Job, cases: Cases) -> Iterator[Doubt]:
    order = _order_by_names(job.storeys.names)
    yield from _sheet_order(job, cases, order)
    if not order:
        yield from _curve_order(job, cases)


def curve_of_another_storey(job: Job, cases: Cases) -> Iterator[Doubt]:
    for name, case in cases.items():
        level, curves = case.case.suggested_level, dict(case.case.curves)
        if level is not None and level not in curves:
            curves[level] = curves.pop(max(curves))
            storey = job.storeys.names[level]
            yield Doubt(
                kind="which-storey",
                asks=(
                    f"Storey is blank for {curves[level].source}. Is it the top storey's curve, "
                    f"though its name suggests {storey}?"
                ),
                assumed="the top storey's",
                others={f"that of {storey}": with_cases(job, {name: {"curves": curves}})},
                cure='Fill its "Storey" (sheet Curves)',
                data=(level, curve_of(case)),
                cases=(name,),
            )
