"""Relations between ductility μ, period T and the force reduction Rμ. None is in the code."""

import math

KRAWINKLER_NASSAR = {0: (1.0, 0.42), 2: (1.0, 0.37), 10: (0.8, 0.29)}  # by per cent hardening
VIDIC = {"bilinear": (1.35, 0.75, 0.95, 0.20), "degrading": (1.0, 0.65, 1.0, 0.30)}
MIRANDA_SITE = {"A": "rock", "D": "soft"}
MIRANDA_MOST_DUCTILITY = 6.0
RIGID_UP_TO, EQUAL_ENERGY_FROM = 1 / 33, 1 / 8
"""Newmark and Hall's corner periods [s], at 33 and 8 Hz."""


def newmark_hall(mu: float, T: float, TC: float) -> float:
    """Return Rμ: 1 for rigid systems, equal energy for short periods, then equal displacement."""
    equal_energy = math.sqrt(2 * mu - 1)
    if T < EQUAL_ENERGY_FROM:
        share = math.log(T / RIGID_UP_TO) / math.log(EQUAL_ENERGY_FROM / RIGID_UP_TO)
        return float(equal_energy ** max(0.0, share))
    return max(equal_energy, mu * min(1.0, T / TC))


def krawinkler_nassar(mu: float, T: float, hardening: float = 0.0) -> float:
    """Return Rμ, with the constants of the nearest tabulated hardening [%]."""
    a, b = KRAWINKLER_NASSAR[min(KRAWINKLER_NASSAR, key=lambda known: abs(known - hardening))]
    c = T**a / (1 + T**a) + b / T
    return float((1 + c * (mu - 1)) ** (1 / c))


def miranda_bertero(mu: float, T: float, site: str, Tg: float) -> float | None:
    """Return Rμ on rock, alluvium or soft soil of period Tg; None past its range of μ."""
    if mu > MIRANDA_MOST_DUCTILITY:
        return None
    if site == "rock":
        phi = 1 + 1 / (T * (10 - mu)) - math.exp(-1.5 * (math.log(T) - 0.6) ** 2) / (2 * T)
    elif site == "alluvium":
        phi = 1 + 1 / (T * (12 - mu)) - 2 * math.exp(-2 * (math.log(T) - 0.2) ** 2) / (5 * T)
    else:
        phi = 1 + Tg / (3 * T) - 3 * Tg / (4 * T) * math.exp(-3 * (math.log(T / Tg) - 0.25) ** 2)
    return max(1.0, 1 + (mu - 1) / phi)


def vidic(mu: float, T: float, TC: float, hysteresis: str) -> float:
    """Return Rμ of Vidic, Fajfar and Fischinger, for mass-proportional damping."""
    c1, c2, cR, cT = VIDIC[hysteresis]
    T0 = min(TC, c2 * mu**cT * TC)
    return float(1 + c1 * (mu - 1) ** cR * min(1.0, T / T0))


def side_by_side(
    mu: float, T: float, TC: float, ground_type: str | None, hardening: float
) -> dict[str, float | None]:
    """Return Rμ by every relation."""
    mu, site = max(1.0, mu), MIRANDA_SITE.get(ground_type or "", "alluvium")
    return {
        "equal displacement": mu,
        "Newmark–Hall": newmark_hall(mu, T, TC),
        "Krawinkler–Nassar": krawinkler_nassar(mu, T, hardening),
        f"Miranda–Bertero ({site})": miranda_bertero(mu, T, site, TC),
        **{f"Vidic ({name})": vidic(mu, T, TC, name) for name in VIDIC},
    }
