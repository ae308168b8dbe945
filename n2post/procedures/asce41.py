"""The coefficient method of ASCE 41, section 7.4.3, on the equivalent system."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from n2post.arrays import (
    LEAST_LENGTH,
    ROUNDING,
    TINY,
    Array,
    Index,
    first_reach,
    floats,
    fraction,
    pick,
    search_rows,
)
from n2post.capacity.systems import Points, Systems
from n2post.demand.spectrum import Spectrum, of_rows, spectral_displacement
from n2post.model import Settings
from n2post.procedures.annex_b import period
from n2post.procedures.crossing import Intensity, case_numbers, first_crossing, is_at_a_jump, refine
from n2post.procedures.interface import Performance, Picture, Problem, Procedure, Step, Values
from n2post.procedures.secant import ELASTIC_MARGIN

SITE_FACTOR = {"A": 130.0, "B": 130.0, "C": 90.0, "D": 60.0, "E": 60.0, "F": 60.0}
SECANT_SHARE = 0.6
C1_LAST_PERIOD, C2_LAST_PERIOD = 1.0, 0.7
"""Above these periods [s] the coefficients are 1."""
MASS_FACTOR = {  # Table 7-4, by material and structural type; 1 for any other
    ("concrete", "frame"): 0.9,
    ("concrete", "coupled walls"): 0.8,
    ("concrete", "uncoupled walls"): 0.8,
    ("concrete", "two uncoupled walls"): 0.8,
    ("steel", "frame"): 0.9,
    ("steel", "eccentric bracing"): 0.9,
    ("steel", "diagonal bracing"): 0.9,
    ("steel", "V-bracing"): 0.9,
    ("steel", "frame with concentric bracing"): 0.9,
}

_UNSTABLE = (
    "ASCE 41: μstrength exceeds μmax, so the standard does not allow this method here; it asks "
    "for a time-history analysis."
)

_JUMP = (
    "ASCE 41: demand meets the curve at a jump of C1, C2 or the fit. The displacement of the "
    "jump is given, so it differs from the formula's."
)


class _Bilinear(NamedTuple):
    end: Points
    f_y: Array
    d_y: Array


def mass_factor(settings: Settings, storey_count: int) -> float:
    """Return Cm for periods up to 1 s."""
    system = settings.material or "", settings.structural_type or ""
    return MASS_FACTOR.get(system, 1.0) if storey_count > 2 else 1.0


def C1(mu_strength: Array, Te: Array, a: Array | float) -> Array:
    """Return the ratio of inelastic to elastic displacement."""
    amplified = 1 + np.maximum(mu_strength - 1, 0) / (a * np.maximum(Te, 0.2) ** 2)
    return np.where(Te > C1_LAST_PERIOD, 1.0, amplified)


def C2(mu_strength: Array, Te: Array) -> Array:
    """Return the factor for pinching and degradation."""
    return np.where(Te > C2_LAST_PERIOD, 1.0, 1 + (np.maximum(mu_strength - 1, 0) / Te) ** 2 / 800)


def _displacement_at(points: Points, case: Index, force: Array) -> Array:
    """Return where each case first reaches a force."""
    end = np.maximum(search_rows(points.peak, case, force), 1)
    share = fraction(force, points.force[case, end - 1], points.force[case, end])
    return floats(points.d[case, end - 1] + share * (points.d[case, end] - points.d[case, end - 1]))


def _idealised(points: Points, peaks: Points, state: Points, case: Index) -> _Bilinear:
    """Return the equal-area bilinear curve whose first line is the secant at 0.6·Vy."""
    peak = pick(peaks, (case, 0))
    end = Points(*(np.where(state.d < peak.d, a, b) for a, b in zip(state, peak, strict=True)))
    box = np.maximum(end.peak * end.d, TINY)
    bulge = 2 * end.energy - end.force * end.d
    # Vy is at most the peak, and its corner may not lie past the end.
    corner_at_end = first_reach(points.d, points.peak, case, SECANT_SHARE * end.d) / SECANT_SHARE
    most = np.minimum(peak.force, corner_at_end)

    def yield_displacement(f_y: Array, which: Index | slice) -> Array:
        return _displacement_at(points, case[which], SECANT_SHARE * f_y) / SECANT_SHARE

    def excess_area(share: Array, which: Index | slice) -> Array:
        f_y = share * most[which]
        twice = f_y * end.d[which] - end.force[which] * yield_displacement(f_y, which)
        return floats((twice - bulge[which]) / box[which])

    everything = slice(None)
    elastic = bulge <= ELASTIC_MARGIN * box
    share = refine(
        excess_area, np.where(elastic, 0, -bulge / box), excess_area(np.ones(len(case)), everything)
    )
    f_y = np.maximum(np.where(elastic, end.peak, share * most), TINY)
    return _Bilinear(end, f_y, np.maximum(yield_displacement(f_y, everything), LEAST_LENGTH))


def _strength_ratio(product: Array, Te: Array, a: float) -> Array:
    """Return the μstrength at which μstrength·C1·C2 equals `product`."""

    def gap(share: Array, which: Index | slice) -> Array:
        mu = share * product[which]
        return floats(share * C1(mu, Te[which], a) * C2(mu, Te[which]) - 1)

    ones = np.ones(len(product))
    return product * refine(gap, -ones, gap(ones, slice(None)))


def _falling_slope(systems: Systems, values: dict[str, Array]) -> Array:
    """Return the slope of the uncut curve from Δd down to 0.6·Vy, or else to its last point."""
    uncut = systems._replace(u=systems.uncut.u, v=systems.uncut.v) if systems.uncut else systems
    points, cases = uncut.points(), case_numbers(slice(0, len(systems.u)))
    # From the cut curve's peak on: the uncut one may recover to a higher peak later.
    falling = points.d >= values["d_peak"]
    falling &= np.maximum.accumulate(points.force >= values["f_peak"] * (1 - ROUNDING), axis=1)
    least_so_far = np.minimum.accumulate(np.where(falling, points.force, values["f_peak"]), axis=1)
    floor = SECANT_SHARE * values["f_y"]
    end = search_rows(-least_so_far, cases, -floor)
    before, after = points.columns(end - 1), points.columns(end)
    share = np.where(after.force <= floor, fraction(-floor, -before.force, -after.force), 1.0)
    last = before.towards(after, share)
    return floats((last.force - values["f_d"]) / np.maximum(last.d - values["d_d"], ROUNDING))


def _most_strength_ratio(problem: Problem, values: dict[str, Array]) -> dict[str, Array]:
    """Return α2, αe and μmax; NaN where the curve has no falling branch."""
    settings = problem.settings
    alpha_2 = _falling_slope(problem.systems, values) / (values["f_y"] / values["d_y"])
    near_fault = 0.8 if settings.near_fault == "yes" else 0.2
    alpha_p = -settings.p_delta_slope
    alpha_e = alpha_p + near_fault * (alpha_2 - alpha_p)
    h = 1 + 0.15 * np.log(values["Te"])
    mu_max = values["d_d"] / values["d_y"] + np.maximum(np.abs(alpha_e), ROUNDING) ** -h / 4
    found = {"alpha_2": alpha_2, "alpha_e": alpha_e, "mu_max": mu_max}
    return {key: np.where(alpha_2 < -ROUNDING, value, np.nan) for key, value in found.items()}


def _describer(problem: Problem) -> Callable[[Points, Index], dict[str, Array]]:
    """Return what gives the fit at any states, and their intensity."""
    systems, settings = problem.systems, problem.settings
    points, a = systems.points(), SITE_FACTOR[settings.site_class]
    peaks = points.columns(points.last_peak())
    short_Cm = mass_factor(settings, problem.storey_count)

    def describe(state: Points, case: Index) -> dict[str, Array]:
        shape = state.d.shape
        case = np.broadcast_to(case, shape).ravel()
        state = Points(*(values.ravel() for values in state))
        end, f_y, d_y = _idealised(points, peaks, state, case)
        Te = period(systems.m_star[case, 0], d_y, f_y)
        Cm, Se = np.where(Te > 1, 1.0, short_Cm), of_rows(problem.demand, case)(Te)
        per_scale = Cm * Se * systems.total_mass[case, 0] / (systems.gamma[case, 0] * f_y)
        mu_strength = _strength_ratio(state.d / spectral_displacement(Se, Te) * per_scale, Te, a)
        found = {"f_y": f_y, "d_y": d_y, "f_d": end.force, "d_d": end.d, "Te": Te, "Cm": Cm}
        found |= {"Se": Se, "per_scale": per_scale, "intensity": mu_strength / per_scale}
        found = {key: value.reshape(shape) for key, value in found.items()}
        return found | {"d_peak": peaks.d, "f_peak": peaks.force}

    return describe


def _intensity(problem: Problem) -> Intensity:
    describe = _describer(problem)
    return lambda state, case: describe(state, case)["intensity"]


def solve(problem: Problem, scales: Array) -> Performance:
    systems, a = problem.systems, SITE_FACTOR[problem.settings.site_class]
    state, beyond = first_crossing(systems, _intensity(problem), scales)
    fit = _describer(problem)(state, case_numbers(slice(0, len(beyond))))
    gamma, Te, mu_strength = systems.gamma, fit["Te"], fit["per_scale"] * scales
    values = {
        "Vy": gamma * fit["f_y"],
        "delta_y": gamma * fit["d_y"],
        "V_d": gamma * fit["f_d"],
        "delta_d": gamma * fit["d_d"],
        "Ki": systems.stiffness,
        "Ke": fit["f_y"] / fit["d_y"],
        "Ti": period(systems.m_star, 1.0, systems.stiffness),
        "Te": Te,
        "Se": scales * fit["Se"],
        "Cm": fit["Cm"],
        "mu_strength": mu_strength,
        "site_a": floats(a),
        "C0": gamma,
        "C1": C1(mu_strength, Te, a),
        "C2": C2(mu_strength, Te),
        "m_star": systems.m_star,
        "total_mass": systems.total_mass,
        **_most_strength_ratio(problem, fit),
    }
    demand = values["C1"] * values["C2"] * spectral_displacement(values["Se"], Te)
    remarks = {
        _UNSTABLE: ~beyond & (mu_strength > values["mu_max"]),
        _JUMP: ~beyond & is_at_a_jump(demand, state.d),
    }
    d = np.where(beyond, demand, state.d)
    return Performance(
        dt=gamma * d, beyond=beyond, mu=d / fit["d_y"], period=Te, values=values, remarks=remarks
    )


def steps(values: Values) -> list[Step]:
    Te, inelastic = values["Te"], values["mu_strength"] > 1
    C1_formula = "1 + ({mu_strength} - 1) / ({site_a} dot max({Te}, 0.2)^2)"
    stability = [
        ("alpha_2", ""),
        ("alpha_e", ""),
        ("mu_max", "{delta_d} / {delta_y} + abs({alpha_e})^(-(1 + 0.15 ln {Te})) / 4"),
    ]
    return [
        *((key, "") for key in ("delta_d", "Vy", "Ki")),
        ("Ke", "{Vy} / {delta_y}"),
        ("Ti", "2 pi sqrt({m_star} / {Ki})"),
        ("Te", "{Ti} dot sqrt({Ki} / {Ke})"),
        ("Se", ""),
        ("C0", ""),
        ("Cm", ""),
        ("mu_strength", "({Cm} dot {Se} dot {total_mass}) / {Vy}"),
        ("C1", C1_formula if inelastic and Te <= C1_LAST_PERIOD else ""),
        (
            "C2",
            "1 + 1/800 (({mu_strength} - 1) / {Te})^2"
            if inelastic and Te <= C2_LAST_PERIOD
            else "",
        ),
        ("dt", "{C0} dot {C1} dot {C2} dot {Se} dot ({Te} / (2 pi))^2"),
        *(stability if np.isfinite(values["mu_max"]) else []),
    ]


def picture(values: Values, spectrum: Spectrum, periods: Array) -> Picture:
    gamma, mass = values["C0"], values["C0"] * values["m_star"]
    d = [0, values["delta_y"] / gamma, values["delta_d"] / gamma]
    return Picture((d, [0, values["Vy"] / mass, values["V_d"] / mass]))


PROCEDURE = Procedure(
    name="ASCE 41",
    title="ASCE 41 coefficient method",
    clause="ASCE 41 7.4.3",
    solve=solve,
    intensity=_intensity,
    steps=steps,
    picture=picture,
    period_key="Te",
)
