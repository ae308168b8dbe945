"""The other methods in plain scalar Python, for one storey, sharing nothing with n2post."""

import math
from itertools import pairwise


def spectrum(T, ag, S, TB, TC, TD, F0=2.5):
    ground = ag * 9.81 * S
    if T <= TB:
        return ground * (1 + T / TB * (F0 - 1))
    return ground * F0 * min(1, TC / T) * min(1, TD / T)


def area(points):
    return sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(points))


def until_force(points, force, start=0, sign=1):
    """Return the points up to where the force first rises (or, with sign −1, falls) to a value."""
    for index in range(start + 1, len(points)):
        (d0, f0), (d1, f1) = points[index - 1], points[index]
        if sign * f1 >= sign * force:
            return [*points[:index], (d0 + (d1 - d0) * (force - f0) / (f1 - f0), force)]
    return points


def until(points, d):
    index = next(i for i, point in enumerate(points) if point[0] >= d and i)
    (d0, f0), (d1, f1) = points[index - 1], points[index]
    return [*points[:index], (d, f0 + (f1 - f0) * (d - d0) / (d1 - d0))]


def last_peak(points):
    return max(range(len(points)), key=lambda index: (points[index][1], index))


def infilled(points, mass, site):
    """Return dt* of a curve whose last point ends the fall. `site` is ag, S, TB, TC and TD."""
    peak = last_peak(points)
    (dmax, Fmax), (dmin, Fmin) = points[peak], points[-1]
    Emax, Emin = area(points[: peak + 1]), area(points)
    dy = 2 * (dmax - Emax / Fmax)
    ds = 2 * (Emin - Emax + Fmax * dmax - dmin * (Fmax + Fmin) / 2) / (Fmax - Fmin)
    T, ru, TC, TD = 2 * math.pi * math.sqrt(mass * dy / Fmax), Fmin / Fmax, site[3], site[4]
    R = spectrum(T, *site) * mass / Fmax
    if R <= 1:
        return R * dy
    if T <= TC:
        c1, c2 = 0.7 * T / TC, 0.7 * ru**0.5 * (T / TC) ** (1 / ru**0.5)
    else:
        share = min(1, (T - TC) / (TD * (2 - ru) ** 0.5 - TC))
        c1, c2 = 0.7 + 0.3 * share, 0.7 * ru**0.5 * (1 - share) + share
    Rs = 1 + c1 * (ds / dy - 1)
    return dy * (1 + (R - 1) / c1) if Rs >= R else ds + dy * (R - Rs) / c2


def ntc_site(ag, F0, Tc):
    """Return the spectrum's arguments on ground C."""
    TC = 1.05 * Tc**0.67
    return ag, min(1.5, max(1, 1.7 - 0.6 * F0 * ag)), TC / 3, TC, 4 * ag + 1.6, F0


def ntc(points, mass, site, secant=0.6, loss=0.15):
    """Return dt* and du*."""
    peak = last_peak(points)
    strength = points[peak][1]
    k = secant * strength / until_force(points, secant * strength)[-1][0]
    used = until_force(points, (1 - loss) * strength, peak, -1)
    du = used[-1][0]
    Fy = k * (du - math.sqrt(max(0, du**2 - 2 * area(used) / k)))
    T = 2 * math.pi * math.sqrt(mass / k)
    q = spectrum(T, *site) * mass / Fy
    return Fy / k * (q if site[3] <= T or q <= 1 else 1 + (q - 1) * site[3] / T), du


def fema440_demand(points, mass, site, d):
    """Return the displacement that FEMA 440 asks for, with the fit at d."""
    used = until(points, d)
    K, force = points[1][1] / points[1][0], used[-1][1]
    is_elastic = K * d - force <= 0.001 * force
    mu = 1 if is_elastic else d * (K * d - force) / (2 * area(used) - force * d)
    n = mu - 1
    if mu < 4:
        beta, ratio = 4.9 * n**2 - 1.1 * n**3, 1 + 0.2 * n**2 - 0.038 * n**3
    elif mu <= 6.5:
        beta, ratio = 14 + 0.32 * n, 1.28 + 0.13 * n
    else:
        ratio = 1 + 0.89 * (math.sqrt(n / (1 + 0.05 * (mu - 2))) - 1)
        beta = 19 * (0.64 * n - 1) / (0.64 * n) ** 2 * ratio**2
    T = ratio * 2 * math.pi * math.sqrt(mass / K)
    return spectrum(T, *site) * (T / (2 * math.pi)) ** 2 * (5.6 - math.log(5 + beta)) / 4
