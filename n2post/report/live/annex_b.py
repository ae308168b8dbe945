"""Annex B, and reading a curve, as Excel formulas."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from n2post.arrays import TINY
from n2post.procedures.annex_b import LEAST_YIELD_DISPLACEMENT, MOST_AMPLIFICATION
from n2post.report.live.formula import IF, INDEX, MAX, MIN, OR, PI, SQRT, Formula, count
from n2post.report.live.inputs import Inputs

Put = Callable[[str, Formula], Formula]
"""Writes a quantity, and returns its cell."""


class Segment(NamedTuple):
    """d*, F*, Fy* and Em* at the start of a segment of the curve, and d* and F* at its end."""

    d_start: Formula
    force_start: Formula
    peak_start: Formula
    energy_start: Formula
    d_end: Formula
    force_end: Formula


SEGMENT_DIGITS = (5, 1, 1, 2, 5, 1)
"""The decimals of each part of a segment."""


class Curve(NamedTuple):
    """Ranges of the table of the curve."""

    u: Formula
    v: Formula
    d: Formula
    force: Formula
    peak: Formula
    energy: Formula
    roots: Formula
    Sa: Formula


def target(
    put: Put, d: Formula, Fy: Formula, E: Formula, *, m_star: Formula, inputs: Inputs
) -> dict[str, Formula]:
    """Write Annex B from the fit at d to dt*."""
    dy = put("dy_star", MAX(2 * (d - E / Fy), LEAST_YIELD_DISPLACEMENT))
    T = put("T_star", 2 * PI * SQRT(m_star * dy / Fy))
    Se = put("Se", inputs.Se(T))
    qu = put("qu", Se * m_star / Fy)
    det = put("det_star", Se * (T / (2 * PI)) ** 2)
    short = MIN((1 + (qu - 1) * inputs.TC / T) / qu, MOST_AMPLIFICATION)
    dt = put("dt_star", det * IF(OR(T >= inputs.TC, qu <= 1), 1, short))
    return {"Fy_star": Fy, "dy_star": dy, "T_star": T, "qu": qu, "dt_star": dt}


def refitted(fit: Mapping[str, Formula], m_star: Formula, inputs: Inputs) -> dict[str, Formula]:
    """Return a fit with its qu under another spectrum."""
    return {**fit, "qu": inputs.Se(fit["T_star"]) * m_star / fit["Fy_star"]}


def reaching(d: Formula, fit: Mapping[str, Formula], inputs: Inputs) -> Formula:
    """Return the ag under which a fit's target is d: B.5, solved for the earthquake."""
    mu = d / fit["dy_star"]
    inelastic = 1 + (mu - 1) * MIN(fit["T_star"] / inputs.TC, 1)
    return inputs.ag * MIN(mu, MAX(inelastic, mu / MOST_AMPLIFICATION)) / fit["qu"]


def along(put: Put, segment: Segment, t: Formula) -> tuple[Formula, Formula, Formula]:
    """Write d*, Fy* and Em* at the share t of a segment."""
    d0, F0, peak, energy, d1, F1 = segment
    d = put("d_star", d0 + t * (d1 - d0))
    force = put("F_star", F0 + t * (F1 - F0))
    Fy = put("Fy_star", MAX(peak, force))
    E = put("E_star", energy + (d - d0) * (F0 + force) / 2)
    return d, Fy, E


def segment_ending(curve: Curve, end: Formula) -> Segment:
    """Return the segment that ends at the point with this number."""
    return Segment(
        d_start=INDEX(curve.d, end - 1),
        force_start=INDEX(curve.force, end - 1),
        peak_start=INDEX(curve.peak, end - 1),
        energy_start=INDEX(curve.energy, end - 1),
        d_end=INDEX(curve.d, end),
        force_end=INDEX(curve.force, end),
    )


def between(values: Formula, end: Formula, share: Formula) -> Formula:
    return INDEX(values, end - 1) + share * (INDEX(values, end) - INDEX(values, end - 1))


def shear_at(curve: Curve, u: Formula, end: Formula) -> Formula:
    return between(curve.v, end, share_at(curve, u, end))


def share_at(curve: Curve, u: Formula, end: Formula) -> Formula:
    start = INDEX(curve.u, end - 1)
    return MIN(1, (u - start) / MAX(INDEX(curve.u, end) - start, TINY))


def end_of_segment(curve: Curve, u: Formula) -> Formula:
    return MAX(2, MIN(count(curve.u < u) + 1, len(curve.u.value)))
