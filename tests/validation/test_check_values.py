import math

import numpy as np

from n2post.procedures import fema440
from tests.jobs import case_of, job_of
from tests.validation.comparison import OWN, Comparison, check, marked, series

TITLE = "Infilled frames, NTC 2018 and FEMA 440"
NOTES = {
    OWN: """Check values from the formulas, by a separate program. The infilled frame has 200 t
and the curve (10 mm, 1000 kN), (20, 1000), (60, 600), (300, 600), under type 1 on ground B. The
masonry has 200 t, Fy\\* = 400 kN and T\\* = 0.1 s, under 0.25 g with F0 = 2.4 and Tc\\* = 0.35 s on
ground D."""
}
LEVELS, DUCTILITIES = (0.10, 0.18, 0.30), np.array([3.0, 5.0, 8.0])


def _infilled(agR):
    u, v = [0, 0.01, 0.02, 0.06, 0.3], [0, 1000, 1000, 600, 600]
    return 1000 * case_of(job_of(u, v, 200, agR=agR, ground_type="B", fit="infilled"))["dt"]


def _masonry():
    u = [0, 400 / (200 * (2 * math.pi / 0.1) ** 2), 0.012]
    site = {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.35, "ground_type": "D"}
    job = job_of(u, [0, 400, 400], 200, material="masonry", governing_procedure="NTC 2018", **site)
    return 1000 * case_of(job)["dt"]


def comparisons():
    levels, ductilities = [f"{ag} g" for ag in LEVELS], [f"μ = {mu:g}" for mu in DUCTILITIES]
    damping, ratios = fema440.effective_damping(DUCTILITIES, 5), fema440.period_ratio(DUCTILITIES)
    return marked(
        OWN,
        *series("Infilled, dt* [mm]", levels, "5.886 11.512 34.453", map(_infilled, LEVELS)),
        Comparison("NTC 2018, masonry, dt* [mm]", "7.56", _masonry()),
        *series("FEMA 440, βeff [%]", ductilities, "15.800 20.280 20.588", damping),
        *series("FEMA 440, Teff/T0", ductilities, "1.49600 1.80000 2.17522", ratios),
    )


def test_the_check_values_are_reproduced():
    check(comparisons())
