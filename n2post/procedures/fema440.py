"""Equivalent linearisation of FEMA 440, chapter 6, with the coefficients for any curve."""

import numpy as np

from n2post.arrays import TINY, Array, Index, floats
from n2post.capacity.systems import Points
from n2post.demand.spectrum import Spectrum, of_rows, spectral_displacement
from n2post.procedures.annex_b import period
from n2post.procedures.crossing import Intensity, case_numbers, first_crossing, is_at_a_jump
from n2post.procedures.interface import Performance, Picture, Problem, Procedure, Step, Values
from n2post.procedures.secant import bilinear_line, bilinear_steps, ductility, secant, target_step

MEDIUM_FROM, MEDIUM_TO = 4, 6.5
"""The ductilities at which the formulas of 6.2 change."""

_JUMP = (
    "FEMA 440: demand meets the curve at a jump of its formulas (μ = 4 or 6.5, or first yield), "
    "so the two are not equal there. The displacement of the jump is given."
)


def _by_range(mu: Array, low: Array, medium: Array, high: Array) -> Array:
    return np.where(mu < MEDIUM_FROM, low, np.where(mu <= MEDIUM_TO, medium, high))


def period_ratio(mu: Array) -> Array:
    """Return Teff/T0."""
    n = np.maximum(mu - 1, 0)
    low = 1 + 0.20 * n**2 - 0.038 * n**3
    medium = 1.28 + 0.13 * n
    high = 1 + 0.89 * (np.sqrt(n / (1 + 0.05 * (n - 1))) - 1)
    return _by_range(mu, low, medium, high)


def effective_damping(mu: Array, beta_0: float) -> Array:
    """Return βeff [%]."""
    n = np.maximum(mu - 1, 0)
    low = 4.9 * n**2 - 1.1 * n**3
    medium = 14.0 + 0.32 * n
    high = 19 * (0.64 * n - 1) / (0.64 * np.maximum(n, 1)) ** 2 * period_ratio(mu) ** 2
    return beta_0 + _by_range(mu, low, medium, high)


def damping_coefficient(beta_eff: Array) -> Array:
    """Return B, by which the 5 % spectrum is divided."""
    return floats(4 / (5.6 - np.log(np.maximum(beta_eff, TINY))))


def _linearised(problem: Problem, state: Points, case: Index) -> dict[str, Array]:
    fit = secant(problem.systems, state, case)
    mu, T_0 = ductility(fit), period(1.0, 1.0, fit.K)
    T_eff, beta_eff = T_0 * period_ratio(mu), effective_damping(mu, problem.settings.damping)
    B, Se = damping_coefficient(beta_eff), of_rows(problem.demand, case)(T_eff)
    found = {"mu_p": mu, "T_0": T_0, "T_eff": T_eff, "beta_eff": beta_eff, "B": B}
    return fit._asdict() | found | {"d_demand": spectral_displacement(Se, T_eff) / B, "Se": Se}


def _intensity(problem: Problem) -> Intensity:
    return lambda state, case: state.d / _linearised(problem, state, case)["d_demand"]


def solve(problem: Problem, scales: Array) -> Performance:
    systems = problem.systems
    state, beyond = first_crossing(systems, _intensity(problem), scales)
    values = _linearised(problem, state, case_numbers(slice(0, len(beyond))))
    values |= {
        "d_demand": values["d_demand"] * scales,
        "Se": values["Se"] * scales,
        "M": (values["T_eff"] / values["T_sec"]) ** 2,
        "damping": floats(problem.settings.damping),
        "gamma": systems.gamma,
    }
    remarks = {_JUMP: ~beyond & is_at_a_jump(values["d_demand"], state.d)}
    d = np.where(beyond, values["d_demand"], state.d)
    mu = np.where(beyond, d / values["dy"], values["mu_p"])
    return Performance(
        dt=systems.gamma * d,
        beyond=beyond,
        mu=mu,
        period=values["T_eff"],
        values=values,
        remarks=remarks,
    )


def steps(values: Values) -> list[Step]:
    n = "({mu_p} - 1)"
    if values["mu_p"] < MEDIUM_FROM:
        ratio, added = f"1 + 0.20 {n}^2 - 0.038 {n}^3", f"4.9 {n}^2 - 1.1 {n}^3"
    elif values["mu_p"] <= MEDIUM_TO:
        ratio, added = f"1.28 + 0.13 {n}", f"14.0 + 0.32 {n}"
    else:
        ratio = f"1 + 0.89 (sqrt({n} / (1 + 0.05 ({{mu_p}} - 2))) - 1)"
        added = f"19 (0.64 {n} - 1) / (0.64 {n})^2 ({{T_eff}} / {{T_0}})^2"
    return [
        *bilinear_steps(values),
        ("T_0", "(2 pi) / sqrt({K})"),
        ("T_eff", f"({ratio}) dot {{T_0}}"),
        ("beta_eff", f"{added} + {{damping}}"),
        ("B", "4 / (5.6 - ln {beta_eff})"),
        ("Se", ""),
        ("d_demand", "{Se} / {B} dot ({T_eff} / (2 pi))^2"),
        ("M", "({T_eff} / {T_sec})^2"),
        target_step(values),
    ]


def picture(values: Values, elastic: Spectrum, periods: Array) -> Picture:
    demand = (
        elastic.displacement(periods) / values["B"],
        elastic(periods) / values["B"] * values["M"],
    )
    label = f"Modified ADRS, βeff = {values['beta_eff']:.1f} %"
    return Picture(bilinear_line(values), demand, label, values["Se"] / values["B"] * values["M"])


PROCEDURE = Procedure(
    name="FEMA 440",
    title="FEMA 440 equivalent linearisation",
    clause="FEMA 440 6",
    solve=solve,
    intensity=_intensity,
    steps=steps,
    picture=picture,
    period_key="T_eff",
    is_at_five_percent=True,
)
