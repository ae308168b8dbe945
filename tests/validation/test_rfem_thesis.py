import math

import numpy as np

import n2post
from tests.jobs import SITE, case_of
from tests.validation.comparison import OWN, Comparison, check, marked, series

TITLE = "N2: six-storey steel frame"
SOURCE = """A thesis on the N2 method with RFEM (tables 9, 10 and 13 to 15); our copy names neither
author nor title. It prints no curves, so bilinear curves with its Γ, T\\* and shears are run. Its
T\\* is rounded, so 0.6 % is allowed on the dt of table 10."""
NOTES = {OWN: "By hand, from the masses and the modal forces that the thesis prints."}
MASSES = np.array([441.964, 436.037, 434.577, 431.878, 431.674, 365.025])
HEIGHTS = [4, *[3.5] * 5]
FORCES = np.array([29.56, 64.46, 106.57, 151.00, 188.92, 182.45])
CASES = {"modal X": "+X", "uniform X": "+X", "modal Y": "+Y", "uniform Y": "+Y"}


def _target(gamma, T):
    """Return dt of a two-storey building that has this Γ and T*."""
    lower = (gamma - 1) / (0.5 - 0.25 * gamma)  # the mass at Φ = 0.5 under 1 t at the top
    stiffness = (1 + 0.5 * lower) * (2 * math.pi / T) ** 2
    curve = n2post.Curve("Push", [0, 0.1, 1], [0, 0.1 * stiffness, 0.1 * stiffness], shape=[0.5, 1])
    return case_of(n2post.from_arrays(curve, masses=[lower, 1], heights=[10, 10], **SITE))["dt"]


def _four_cases(first_yield):
    """Return a job whose cases have the thesis's dt, Vu and Ve, on one storey each."""
    rows = zip(
        CASES.items(),
        (0.128, 0.113, 0.143, 0.125),
        (12980.5, 16442.5, 11061.7, 14104.2),
        (19584.2, 29896.5, 19027.9, 27502.0),
        strict=True,
    )
    curves = []
    for (name, direction), dt, v_u, v_e in rows:
        T = dt * (2 * math.pi) ** 2 / (0.25 * 9.81 * 1.15 * 2.5 * 0.6)
        stiffness = 5000 * (2 * math.pi / T) ** 2
        curves.append(
            n2post.Curve(name, [0, v_u / stiffness, v_e / stiffness], [0, v_u, v_u], direction)
        )
    job = n2post.from_arrays(
        curves, masses=[5000], heights=[21.5], material="steel", q0=5, fit="initial", **SITE
    )
    for (name, direction), shear in zip(CASES.items(), first_yield, strict=True):
        job = job.with_case(
            name, first_yield=shear, design_shear=8783.6 if direction == "+X" else 8016.7
        )
    return job.run().to_dict()


def _table_9():
    shears = {"modal": (6161.2, 4005.2), "uniform": (7540.9, 5588.7)}
    curves = [
        n2post.Curve(n, [0, 0.17, 0.6], [0, v, v], shape=FORCES / MASSES)
        for n, (v, _) in shears.items()
    ]
    job = n2post.from_arrays(curves, masses=MASSES, heights=HEIGHTS, material="steel", q0=5, **SITE)
    for name, (_, first) in shears.items():
        job = job.with_case(name, first_yield=first)
    found = job.run().to_dict()
    modal = found["cases"]["modal"]
    return [
        *marked(
            OWN,
            *series(
                "Φ",
                [f"storey {n}" for n in range(1, 6)],
                "0.1338 0.2958 0.4906 0.6995 0.8756",
                modal["shape"][:5],
            ),
            Comparison("Γ", "1.367", modal["gamma"]),
            Comparison("m* [t]", "1446.4", modal["m_star"]),
        ),
        Comparison("Fy* [kN]", "4506.5", modal["initial"]["Fy_star"]),
        *series(
            "Table 9, αu/α1", shears, "1.54 1.35", [c["au_a1"] for c in found["cases"].values()]
        ),
        Comparison("Table 9, q", "6.75", found["directions"]["X"]["q"]),
    ]


def comparisons():
    systems = ((1.393, 1.25), (1.361, 1.25), (1.361, 1.27), (1.370, 1.23))
    labels, targets = [f"Γ {g}, T* {T} s" for g, T in systems], [_target(*x) for x in systems]
    real, nominal = (
        _four_cases((8225.4, 11470.7, 7276.4, 10150.7)),
        _four_cases((6541.9, 9126.8, 5724.8, 7957.3)),
    )

    def by_case(found, key):
        return [case[key] for case in found["cases"].values()]

    return [
        *_table_9(),
        *series("Table 10, dt [m]", labels, "0.1872 0.1816 0.186 0.181", targets, 0.006),
        Comparison("Table 13, SRSS [m]", "0.192", real["dt_srss"]),
        *series("Table 14, αu/α1", CASES, "1.58 1.43 1.52 1.39", by_case(real, "au_a1")),
        *series(
            "Table 15, q", "XY", "7.17 6.95", [each["q"] for each in real["directions"].values()]
        ),
        *series("Table 15, Ve/Vd", CASES, "2.23 3.40 2.37 3.43", by_case(real, "Ve_Vd")),
        *series("Table 15, Ve/Vy1", CASES, "2.99 3.28 3.32 3.46", by_case(nominal, "Ve_Vy1")),
    ]


def test_the_thesis_tables_are_reproduced():
    check(comparisons())
