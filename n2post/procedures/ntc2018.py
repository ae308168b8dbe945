"""Method A of the 2019 Circolare to NTC 2018, C7.3.4.2, and its variant for masonry."""

from typing import NamedTuple

import numpy as np

from n2post.arrays import ROUNDING, Array, Index, Mask, floats, fraction, pick
from n2post.capacity.systems import Points
from n2post.demand.spectrum import of_rows
from n2post.model import Settings
from n2post.procedures import annex_b, n2
from n2post.procedures.crossing import Intensity
from n2post.procedures.interface import Performance, Problem, Procedure, Step, Values

NO_CAP = np.inf
"""C7.3.8 lacks Annex B's cap of 3·det*."""


class Masonry(NamedTuple):
    """A limit state of masonry: at most this share of du* (C7.8.1.5.4), and this q* (C7.8.1.6)."""

    name: str
    share: float
    most_q_star: float

    def __str__(self) -> str:
        reach = "du*" if self.share == 1 else f"{self.share:g}·du*"
        return f"{self.name} of masonry: {reach}, and q* ≤ {self.most_q_star:g}"


MASONRY = {"SD": Masonry("SLV", 0.75, 3.0), "NC": Masonry("SLC", 1.0, 4.0)}


class _Bilinear(NamedTuple):
    ultimate: Points
    k: Array
    f_y: Array
    has_too_much_area: Mask


def strength_loss(settings: Settings) -> float:
    """Return the loss [%] at which du* lies."""
    return 20.0 if settings.material == "masonry" else 15.0


def _where_force_is(points: Points, force: Array, passed: Array) -> Points:
    """Return the state with this force on the first segment that ends `passed`; else the last."""
    found = passed.any(axis=1, keepdims=True)
    end = np.where(found, passed.argmax(axis=1, keepdims=True), passed.shape[1] - 1)
    before, after = points.columns(end - 1), points.columns(end)
    sign = np.sign(after.force - before.force)
    share = fraction(sign * force, sign * before.force, sign * after.force)
    return before.towards(after, np.where(found, share, 1.0))


def _bilinear(problem: Problem) -> _Bilinear:
    points = problem.systems.points()
    strength = points.peak[:, -1:]
    rise = (0.7 if problem.settings.material == "masonry" else 0.6) * strength
    fall = (1 - strength_loss(problem.settings) / 100) * strength
    secant = _where_force_is(points, rise, floats(points.force >= rise))
    after_peak = np.arange(points.d.shape[1]) > points.last_peak()
    ultimate = _where_force_is(points, fall, floats(after_peak & (points.force <= fall)))
    k = rise / np.maximum(secant.d, annex_b.LEAST_YIELD_DISPLACEMENT)
    square = ultimate.d**2 - 2 * ultimate.energy / k
    f_y = k * (ultimate.d - np.sqrt(np.maximum(square, 0)))
    has_too_much_area = square < -ROUNDING * ultimate.d**2
    return _Bilinear(ultimate, k, np.maximum(f_y, ROUNDING * strength), has_too_much_area)


def _intensity(problem: Problem) -> Intensity:
    bilinear = _bilinear(problem)

    def intensity(state: Points, case: Index) -> Array:
        fit, m_star = pick(bilinear, (case, 0)), problem.systems.m_star[case, 0]
        demand = of_rows(problem.demand, case)
        return annex_b.intensity(state.d, fit.f_y, fit.f_y / fit.k, m_star, demand, NO_CAP)

    return intensity


def solve(problem: Problem, scales: Array) -> Performance:
    systems, demand = problem.systems, problem.demand
    ultimate, k, f_y, has_too_much_area = _bilinear(problem)
    d_y, T = f_y / k, annex_b.period(systems.m_star, 1.0, k)
    Se = scales * demand(T)
    q_star = Se * systems.m_star / f_y
    mu = annex_b.ductility_demand(q_star, T, demand.TC, NO_CAP)
    dt = systems.gamma * mu * d_y
    values = {
        "d_star": ultimate.d,
        "E_star": ultimate.energy,
        "Fy_star": f_y,
        "dy_star": d_y,
        "T_star": T,
        "Se": Se,
        "det_star": q_star * d_y,
        "qu": q_star,
        "dt_star": mu * d_y,
        "mu": mu,
        "dt": dt,
        "F_max_star": ultimate.peak,
        "k_star": k,
        "du_star": ultimate.d,
        "q_star": q_star,
        "m_star": systems.m_star,
        "gamma": systems.gamma,
        "TC": floats(demand.TC),
    }
    remarks = {
        "NTC 2018: the curve holds more area than its elastic secant can match, so the bilinear "
        "curve stays elastic to du*.": has_too_much_area
    }
    limits = {}
    rules = MASONRY if problem.settings.material == "masonry" else {}
    for state, rule in rules.items():
        most = annex_b.ductility_demand(floats(rule.most_q_star), T, demand.TC, NO_CAP) * d_y
        values[f"u_{rule.name}"] = systems.gamma * np.minimum(rule.share * ultimate.d, most)
        limits[state] = values[f"u_{rule.name}"], str(rule)
    beyond = n2.is_beyond(mu * d_y, ultimate.d)
    return Performance(
        dt=dt, beyond=beyond, mu=mu, period=T, values=values, remarks=remarks, limits=limits
    )


def steps(values: Values) -> list[Step]:
    equal_areas = "{k_star} ({du_star} - sqrt(({du_star})^2 - (2 dot {E_star}) / {k_star}))"
    amplified = "{det_star} / {q_star} (1 + ({q_star} - 1) {TC} / {T_star})"
    is_short = values["T_star"] < values["TC"] and values["q_star"] > 1
    return [
        *((key, "") for key in ("F_max_star", "k_star", "du_star", "E_star")),
        ("Fy_star", equal_areas),
        ("dy_star", "{Fy_star} / {k_star}"),
        n2.PERIOD_STEP,
        ("Se", ""),
        ("det_star", "{Se} dot ({T_star} / (2 pi))^2"),
        ("q_star", "({Se} dot {m_star}) / {Fy_star}"),
        ("dt_star", amplified if is_short else "{det_star}"),
        ("mu", "{dt_star} / {dy_star}"),
        ("dt", "{gamma} dot {dt_star}"),
        *((key, "") for key in ("u_SLV", "u_SLC") if key in values),
    ]


PROCEDURE = Procedure(
    name="NTC 2018",
    title="NTC 2018 method A",
    clause="C7.3.4.2",
    solve=solve,
    intensity=_intensity,
    steps=steps,
    picture=n2.bilinear_picture,
)
