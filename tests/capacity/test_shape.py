import numpy as np
import pytest
from pytest import approx

import n2post
from tests.jobs import SITE, case_of, mentions

FLOORS, SHEAR = np.array([[0, 0.02, 0.3], [0, 0.05, 0.4]]), [0, 400, 420]


def job(u=FLOORS, pattern="modal"):
    curve = n2post.Curve("Push", u, SHEAR, pattern=pattern)
    return n2post.from_arrays(curve, masses=[100, 50], heights=[4, 4], **SITE)


@pytest.mark.parametrize(
    ("source", "lower"),
    [(None, 0.4), ("curves", 0.4), ("curves at cut", 0.75), ("uniform", 1), ("triangular", 0.5)],
)
def test_each_source_of_the_shape(source, lower):
    case = case_of(job().with_case("Push", shape=source))
    assert case["shape"] == approx([lower, 1])
    assert case["m_star"] == approx(100 * lower + 50)
    assert case["gamma"] == approx((100 * lower + 50) / (100 * lower**2 + 50))


def test_a_modal_case_without_a_shape_falls_back_with_a_warning():
    case = case_of(job(FLOORS[1]))
    assert case["shape"] == [0.5, 1]
    assert mentions(case["warnings"], "triangular shape is assumed")
    assert case["storey_displacements"][0] is None


def test_a_uniform_case_also_gives_its_patterns_own_result():
    case = case_of(job(pattern="uniform"))
    assert case["pattern_shape"] == approx(
        {"gamma": 1, "dt": case_of(job(FLOORS[1], "uniform"))["dt"]}
    )


def test_the_source_of_the_shape_is_said_once_and_is_no_warning(concrete):
    found = concrete.to_dict()
    assert mentions(found["conventions"], "Φ is", "quarter of the peak shear in 4 of the cases")
    assert not mentions(concrete.table("warnings")["Warning"], "Φ")
    assert len(concrete.table("pattern_shapes")) == 4


def test_storey_displacements_and_drifts_are_interpolated_at_the_target():
    case = case_of(job())
    lower = 0.02 + (case["dt"] - 0.05) * 0.28 / 0.35
    assert case["storey_displacements"] == approx([lower, case["dt"]])
    assert case["drift_ratios"] == approx([lower / 4, (case["dt"] - lower) / 4])


def test_storeys_entered_top_first_get_a_warning():
    assert mentions(case_of(job(FLOORS[::-1]))["warnings"], "lowest first?")
