"""Make each case ready for the solver: its curve, shape and limits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, Array
from n2post.assessment.limits import Limit, find_limits
from n2post.capacity.clean import Cleaned, clean
from n2post.capacity.curves import Curves, padded, similar_lengths
from n2post.capacity.cut import CutRule
from n2post.capacity.infills import Fall
from n2post.capacity.shape import Shape, find_shape, shape_source, storey_shear_shares
from n2post.capacity.systems import Systems, column
from n2post.capacity.track import Track
from n2post.crosscheck.hand_pushover import HandPushover, hand_pushover
from n2post.demand import elastic_spectrum
from n2post.errors import InputError
from n2post.model import Case, Job, RawCurve, Settings
from n2post.procedures import ntc2018
from n2post.procedures.interface import Problem

HAND_SOURCE = "sheets Beams and Columns"


class Prepared(NamedTuple):
    """A case whose input is sound."""

    case: Case
    cleaned: Cleaned
    shape: Shape
    pattern_shape: Shape | None
    shear_shares: Array
    limits: Mapping[str, Limit]
    warnings: list[str]


def hand_pushover_along(axis: str, job: Job) -> HandPushover:
    """Return the simplified pushover of a direction that has a frame."""
    settings = job.settings
    count = settings.frames_x if axis == "X" else settings.frames_y
    strain, drift = settings.yield_strain or 0.0, settings.hand_curve_drift / 100
    return hand_pushover(job.frames[axis], job.storeys, strain, count, drift)


def _with_hand_curve(case: Case, hand: HandPushover) -> Case:
    points = np.arange(1, len(hand.v) + 1)
    curves = {
        level: RawCurve(
            source=HAND_SOURCE, u=u, v=hand.v, rows=points, columns="simplified pushover"
        )
        for level, u in enumerate(hand.floors.T)
    }
    warning = (
        "This case has no export. Its capacity curve is the simplified pushover by hand, whose "
        "forces follow the displaced shape, whatever the case's pattern."
    )
    return replace(case, curves=curves, warnings=(*case.warnings, warning))


def _shapes(case: Case, job: Job, cut: Track, warnings: list[str]) -> tuple[Shape, Shape | None]:
    source = shape_source(case, job.storeys)
    shape = find_shape(source, case, job.storeys, cut)
    if case.pattern == "modal" and source == "triangular" and not case.shape:
        warnings.append(
            f"A triangular shape is assumed: the case is modal, but Storeys has no Shape "
            f"{case.axis}, and not every storey has a curve."
        )
    if case.pattern != "modal" and source.startswith("curves"):
        return shape, find_shape(case.pattern, case, job.storeys, cut)
    return shape, None


def _limits(case: Case, cleaned: Cleaned, job: Job, warnings: list[str]) -> dict[str, Limit]:
    settings = job.settings
    limits = find_limits(case, cleaned, job.storeys, settings, warnings)
    is_ntc_masonry = settings.governing_procedure == "NTC 2018" and settings.material == "masonry"
    if is_ntc_masonry and "NC" in limits and limits["NC"].u < cleaned.u_cut:
        share = ntc2018.MASONRY["SD"].share
        of_collapse = Limit(share * limits["NC"].u, f"SLV of masonry: {share:g} of NC's limit")
        limits["SD"] = min(of_collapse, limits.get("SD", of_collapse))
    return limits


def cut_rule(settings: Settings) -> CutRule:
    is_ntc = settings.governing_procedure == "NTC 2018"
    return CutRule(
        strength_drop=settings.strength_drop,
        is_infilled=settings.fit == "infilled",
        is_from_the_frame=settings.infilled_fit_governs,
        ultimate_loss=ntc2018.strength_loss(settings) if is_ntc else None,
    )


def prepare(case: Case, job: Job, cleaned: Cleaned | None = None) -> Prepared:
    """Return the case ready to solve, or raise its input error. `cleaned` may be known already."""
    if case.problem:
        raise InputError(case.problem)
    if not case.curves and case.axis in job.frames:
        case = _with_hand_curve(case, hand_pushover_along(case.axis, job))
    if not case.curves:
        raise InputError(
            f'{case.places.get("Case", case.name)}: no export belongs to the case "{case.name}". '
            "List its files on sheet Curves, or remove the case."
        )
    storeys, warnings = job.storeys, list(case.warnings)
    cleaned = cleaned or clean(case, len(storeys.names), cut_rule(job.settings))
    warnings += cleaned.warnings
    if max(case.curves) < len(storeys.names) - 1:
        warnings.append(
            f"The control floor is {storeys.names[max(case.curves)]}, the highest with a curve, "
            f"not the top storey {storeys.names[-1]}."
        )
    mechanism = case.mechanism_at
    if mechanism and (
        mechanism > cleaned.u_cut * (1 + ROUNDING) or cleaned.cut.at(mechanism).v[0] <= 0
    ):
        raise InputError(
            f'{case.places.get("Mechanism at", case.name)}: "Mechanism at" is {mechanism:g} m, '
            f"but the cut curve carries shear only up to {cleaned.u_cut:.6g} m. Enter a smaller "
            "displacement, or leave the cell blank."
        )
    shape, pattern_shape = _shapes(case, job, cleaned.cut, warnings)
    return Prepared(
        case=case,
        cleaned=cleaned,
        shape=shape,
        pattern_shape=pattern_shape,
        shear_shares=storey_shear_shares(case.pattern, storeys, shape.phi),
        limits=_limits(case, cleaned, job, warnings),
        warnings=warnings,
    )


def groups_of(prepared: Sequence[Prepared]) -> list[list[Prepared]]:
    """Return the cases in the groups that are solved together; an ordinary job is one."""
    groups = similar_lengths([len(each.cleaned.cut.u) for each in prepared])
    return [[prepared[index] for index in indices] for indices in groups]


def _as_matrix(tracks: Sequence[Track]) -> Curves:
    return Curves(padded([each.u for each in tracks]), padded([each.v for each in tracks]))


def as_problem(group: Sequence[Prepared], job: Job) -> Problem:
    """Return the cases as one padded matrix, under the job's spectrum."""
    settings = job.settings
    u, v = _as_matrix([each.cleaned.cut for each in group]).subdivided()
    falls = [each.cleaned.infills.fall for each in group if each.cleaned.infills]
    uncut = _as_matrix([each.cleaned.whole for each in group]) if settings.uses("ASCE 41") else None
    systems = Systems(
        u=u,
        v=v,
        gamma=column([each.shape.gamma for each in group]),
        m_star=column([each.shape.m_star for each in group]),
        total_mass=column([float(job.storeys.masses.sum())] * len(group)),
        stiffness=column([each.cleaned.stiffness for each in group]),
        u_mechanism=column([each.case.mechanism_at for each in group]),
        uncut=uncut,
        fall=Fall(*map(column, zip(*falls, strict=True))) if falls else None,
    )
    return Problem(systems, elastic_spectrum(settings), settings, len(job.storeys.names))
