import numpy as np

import n2post
from tests.jobs import case_of, shared
from tests.validation.comparison import OWN, Comparison, check, marked

TITLE = "ATC-40 and N2: three-storey frame"
SOURCE = """The curve and its ATC-40 result are published in the repository panagop/streng_jupyters;
that program iterates to 0.01 % on a sampled spectrum, so 0.1 % is allowed."""
NOTES = {OWN: "By a separate program, on the published curve."}


def comparisons():
    u, v = np.loadtxt(shared("exports/three_storey_frame.txt")).T
    curve = n2post.Curve("Frame", u, v, shape=[0.0483, 0.0920, 0.1217])
    settings = {"agR": 0.24, "ground_type": "C", "procedures": "ATC-40", "behaviour_type": "A"}
    case = case_of(n2post.from_arrays(curve, masses=[39.08] * 3, heights=[3] * 3, **settings))
    atc = case["procedures"]["ATC-40"]
    return [
        Comparison("ATC-40, Sd [m]", "0.06015", atc["dp"], 0.001),
        *marked(
            OWN,
            Comparison("Γ", "1.24515", case["gamma"]),
            Comparison("m* [t]", "84.133", case["m_star"]),
            Comparison("ATC-40, Sa [m/s²]", "2.690", atc["ap"], 0.001),
            Comparison("ATC-40, βeff [%]", "22.87", atc["beta_eff"], 0.001),
            Comparison("N2, initial T* [s]", "0.89387", case["initial"]["T_star"]),
            Comparison("N2, initial dt [m]", "0.11450", case["initial"]["dt"]),
            Comparison("N2, iterative T* [s]", "0.81568", case["iterative"]["T_star"]),
            Comparison("N2, iterative dt [m]", "0.10448", case["dt"]),
        ),
    ]


def test_the_three_storey_frame_is_reproduced():
    check(comparisons())
