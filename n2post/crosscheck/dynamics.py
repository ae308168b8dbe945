"""Time history of many shear buildings at once; an oscillator is a building of one storey."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, Array, Index, floats
from n2post.errors import InputError
from n2post.model import Record
from n2post.progress import track

STEPS_PER_PERIOD = 100
"""Of the highest mode. With 25, the storey peaks of a yielding building were 0.5 % off."""
MOST_STEPS = 1_000_000
KEPT_POINTS = 4000
WEN_EXPONENT = 15


class Buildings(NamedTuple):
    """Storeys × buildings, lowest storey first [t, kN/m, kN]."""

    mass: Array
    stiffness: Array
    strength: Array


class Material(NamedTuple):
    """How the springs yield; damping and hardening are ratios."""

    damping: float
    hardening: float = 0.0
    wen: bool = False


class Response(NamedTuple):
    """Peaks [m], storeys × buildings; and histories, points × the buildings that keep one."""

    peak: Array
    peak_drift: Array
    time: Array
    top: Array
    base_shear: Array


def frequencies(buildings: Buildings) -> Array:
    """Return the elastic circular frequencies, lowest first, modes × buildings."""
    size = len(buildings.mass)
    drift_of = (np.eye(size) - np.eye(size, k=-1)) / np.sqrt(buildings.mass.T)[:, None, :]
    matrices = drift_of.transpose(0, 2, 1) @ (buildings.stiffness.T[:, :, None] * drift_of)
    return floats(np.sqrt(np.linalg.eigvalsh(matrices)).T)


def rayleigh(omega: Array, damping: float) -> tuple[Array, Array]:
    """Return the factors on mass and initial stiffness that damp the first two modes alike."""
    if len(omega) == 1:
        return 2 * damping * omega[0], np.zeros(omega.shape[1])
    on_stiffness = 2 * damping / (omega[0] + omega[1])
    return on_stiffness * omega[0] * omega[1], on_stiffness


def _grounds(records: Sequence[Record], longest_step: float) -> tuple[Array, Array, Index]:
    """Return the records at a finer step as steps × records, with their steps and lengths."""
    parts = np.array([math.ceil(record.step / longest_step - ROUNDING) for record in records])
    lengths = parts * np.array([len(record.acceleration) - 1 for record in records])
    if lengths.max() > MOST_STEPS:
        raise InputError(
            f"The time history would need {lengths.max():,} steps of {longest_step:.1e} s, and "
            f"{MOST_STEPS:,} is the most. Check the masses and stiffnesses, or shorten the records."
        )
    grounds = np.zeros((lengths.max(), len(records)))
    for column, (record, part, length) in enumerate(zip(records, parts, lengths, strict=True)):
        samples = np.arange(len(record.acceleration))
        grounds[:length, column] = np.interp(np.arange(length) / part, samples, record.acceleration)
    return grounds, floats([record.step for record in records]) / parts, lengths


def shake(
    buildings: Buildings,
    material: Material,
    records: Sequence[Record],
    *,
    record_of: Index,
    scales: Array,
    histories: int = 0,
) -> Response:
    """Drive each building by its own scaled record, to that record's end.

    The first `histories` buildings keep theirs. The scheme is central differences, with the
    velocity at half steps, so a yielding spring needs no iteration.
    """
    omega = frequencies(buildings)
    on_mass, on_stiffness = rayleigh(omega, material.damping)
    shortest = (omega[-1] * on_stiffness * omega[-1]).max()  # stiff damping narrows stability
    rate = STEPS_PER_PERIOD * omega[-1].max()
    grounds, steps, lengths = _grounds(records, 2 * np.pi / max(rate, 10 * shortest))
    h, ends = steps[record_of], lengths[record_of]
    keep = (1 - on_mass * h / 2) / (1 + on_mass * h / 2)
    push = h * h / (1 + on_mass * h / 2)
    per_force, per_ground = push / buildings.mass, push * scales
    yielding = (1 - material.hardening) * buildings.stiffness
    linear = material.hardening * buildings.stiffness
    dashpot = on_stiffness * buildings.stiffness / h
    limit = buildings.strength / buildings.stiffness
    layered = len(omega) > 1

    u, du, held, peak, peak_drift, drift, slip = np.zeros((7, *buildings.mass.shape))
    du += 0.5 * h * h * scales * grounds[0, record_of]  # at rest at t = 0
    found = np.zeros((2, *u.shape))
    stride = 1 + len(grounds) // KEPT_POINTS
    kept = np.zeros((2, 1 + (len(grounds) - 1) // stride, histories))
    marks = np.unique([*range(0, len(grounds), 2000), *lengths]).tolist()
    for start, stop in track(list(pairwise(marks)), "Time history"):
        for step in range(start, stop):
            force = yielding * held + linear * drift
            if step % stride == 0:
                kept[:, step // stride] = u[-1, :histories], force[0, :histories]
            if layered:
                force += dashpot * slip
                force[:-1] -= force[1:].copy()
            du = keep * du - per_force * force - per_ground * grounds[step][record_of]
            u = u + du
            slip = du
            if layered:
                slip = du.copy()
                slip[1:] -= du[:-1]
            drift = drift + slip
            if material.wen:  # A = 1, β = τ = 0.5: unloading is elastic
                softening = np.where(slip * held > 0, np.abs(held / limit) ** WEN_EXPONENT, 0.0)
                held = held + slip * (1 - softening)
            else:
                held = held + slip
            held = np.maximum(np.minimum(held, limit), -limit)
            peak = np.maximum(peak, np.abs(u))
            peak_drift = np.maximum(peak_drift, np.abs(drift)) if layered else peak
        found = np.where(ends == stop, [peak, peak_drift], found)
    counted = np.arange(kept.shape[1])[:, None] * stride
    time = np.where(counted < ends[:histories], counted * h[:histories], np.nan)
    return Response(peak=found[0], peak_drift=found[1], time=time, top=kept[0], base_shear=kept[1])
