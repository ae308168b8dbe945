"""Resistance, yield drift and stiffness of each storey of a concrete frame.

Equation numbers are those of Sullivan, Saborio-Romano, O'Reilly, Welch and Landi, "Simplified
Pushover Analysis of Moment Resisting Frame Structures". A level is the floor on top of a storey.
"""

from typing import NamedTuple

import numpy as np

from n2post.arrays import TINY, Array
from n2post.model import Frame

COLUMN_MECHANISMS = ("column", "column shear", "joint")
BRITTLE_MECHANISMS = ("column shear", "beam shear")
LEAST_BEAM_SHARE = 1e-6
"""Left to a beam whose shear strength gravity has used up, so that means stay finite."""
_SAME_STRENGTH = 1e-12
"""Two sums of the same strengths differ by no more than this share."""


class FrameStoreys(NamedTuple):
    """One entry per storey, lowest first."""

    resistance: Array
    yield_drift: Array
    stiffness: Array
    sway_potential: Array
    mechanisms: tuple[str, ...]
    """Of the level on top of the storey, or "column shear" where the storey fails so."""


def beam_yield_drift(strain: float, span: Array, depth: Array) -> Array:
    """(4)."""
    return 0.5 * strain * span / depth


def column_yield_drift(strain: float, height: Array, depth: Array) -> Array:
    """(5)."""
    return 0.43 * strain * height / depth


def base_yield_drift(strain: float, height: float, top_moment: Array, frame: Frame) -> Array:
    """(9) with the height of contraflexure of (10)."""
    contraflexure = height / (top_moment / frame.column_moment[0] + 1)
    factor = np.where(frame.circular[0], 0.75, 0.70)
    drift: Array = factor * strain * contraflexure / frame.column_depth[0]
    return drift


def beam_shear_share(frame: Frame) -> Array:
    """Return the share of its flexural strength that each beam reaches in shear: (2) and (7)."""
    clear = frame.span - (frame.column_depth[:, :-1] + frame.column_depth[:, 1:]) / 2
    available = clear * (frame.beam_shear - 0.75 * frame.gravity_load * clear)
    return np.clip(available / (frame.left_moment + frame.right_moment), LEAST_BEAM_SHARE, 1.0)


def _at_joints(left: Array, right: Array) -> Array:
    """Return the sum of the beam-end values at each joint."""
    return np.pad(left, ((0, 0), (0, 1))) + np.pad(right, ((0, 0), (1, 0)))


def _mean(values: Array, weights: Array) -> Array:
    mean: Array = (values * weights).sum(axis=-1) / np.maximum(weights.sum(axis=-1), TINY)
    return mean


def frame_storeys(frame: Frame, heights: Array, strain: float) -> FrameStoreys:
    """Return each storey's properties from equilibrium at the joints."""
    share = beam_shear_share(frame)
    flexure = frame.left_moment + frame.right_moment
    beams = _at_joints(share * frame.left_moment, share * frame.right_moment)
    below = frame.column_moment
    above = np.vstack([below[1:], np.zeros(below.shape[1])])
    joint = np.minimum(np.minimum(beams, below + above), frame.joint_moment)
    # Half to each column; what one cannot carry goes to the other.
    tops = np.minimum(below, np.maximum(joint / 2, joint - above))
    bottoms = np.vstack([below[0], (joint - tops)[:-1]])
    in_flexure = (tops + bottoms) / heights[:, None]
    resistance = np.minimum(in_flexure, frame.column_shear).sum(axis=1)  # (3)

    beam_drift = beam_yield_drift(strain, frame.span, frame.beam_depth)
    column_drift = _mean(column_yield_drift(strain, heights[:, None], frame.column_depth), below)
    beam_sum, column_sum = beams.sum(axis=1), (below + above).sum(axis=1)
    joint_sum = np.minimum(frame.joint_moment, beams).sum(axis=1)
    by_joints = (joint_sum < beam_sum) & (joint_sum < column_sum)
    by_columns = ~by_joints & (column_sum < beam_sum)
    in_shear = resistance < in_flexure.sum(axis=1) * (1 - _SAME_STRENGTH)

    joint_drift = joint_sum / flexure.sum(axis=1) * _mean(beam_drift, flexure)  # (6)
    beam_level_drift = _mean(share * beam_drift, share * flexure)  # (4) and (7)
    level_drift = np.select([by_joints, by_columns], [joint_drift, column_drift], beam_level_drift)
    level_moment = np.select([by_joints, by_columns], [joint_sum, column_sum], beam_sum)
    base_drift = _mean(base_yield_drift(strain, float(heights[0]), tops[0], frame), below[0])
    moments = np.append(below[0].sum(), level_moment)
    work = moments * np.append(base_drift, level_drift)
    drift = (work[1:] + work[:-1]) / (moments[1:] + moments[:-1])  # (11)
    column_sway = 2 * below.sum(axis=1) / heights
    drift = np.where(in_shear, resistance / column_sway * column_drift, drift)  # (8)

    found = [in_shear, by_joints, by_columns, (share < 1).any(axis=1)]
    names = np.select(found, ["column shear", "joint", "column", "beam shear"], "beam")
    stiffness = resistance / (drift * heights)  # (12)
    potential = flexure.sum(axis=1) / column_sum  # (17)
    return FrameStoreys(
        resistance=resistance,
        yield_drift=drift,
        stiffness=stiffness,
        sway_potential=potential,
        mechanisms=tuple(names.tolist()),
    )
