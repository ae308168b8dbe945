import json

import numpy as np
import pytest
from pytest import approx

from n2post.resources import SAMPLES
from tests.jobs import case_of, job_of, mentions


def test_the_estimate_is_within_three_per_cent_of_the_samples_true_values(steel):
    true = json.loads((SAMPLES / "steel_frame" / "true_first_yield.json").read_text())
    found = {name: case["v_first_yield"] for name, case in steel.to_dict()["cases"].items()}
    assert found == approx(true, rel=0.03)


@pytest.mark.parametrize("decimals", [4, 9])
@pytest.mark.parametrize("rows", [120, 500, 1300])
@pytest.mark.parametrize("loss", [0.05, 0.1, 0.4])
def test_the_estimate_stands_rounded_displacements(decimals, rows, loss):
    v = np.linspace(0, 6100, rows)
    corners = np.cumsum([0, 4000, 700 / (1 - loss), 700 / 0.5, 700 / 0.1]) / 36_500
    u = np.interp(v, [0, 4000, 4700, 5400, 6100], corners).round(decimals)
    case = case_of(job_of(u, v, mass=1500))
    assert (case["v_first_yield"], case["first_yield_source"]) == (
        approx(4000, rel=0.03),
        "estimate",
    )


def test_a_straight_curve_has_no_first_yield():
    case = case_of(job_of([0, 0.2, 0.4], [0, 800, 1600]))
    assert case["au_a1"] is None
    assert mentions(case["warnings"], "no yielding")


def test_an_estimate_from_coarse_steps_is_a_warning():
    case = case_of(job_of([0, 0.02, 0.05, 0.4], [0, 100, 200, 220]))
    assert mentions(case["warnings"], "rough estimate", "100 kN straight to 200 kN")
    assert case_of(job_of())["warnings"] == []


def test_a_vertical_start_and_a_cut_in_the_first_step_are_computed():
    vertical = job_of([0, 0, 0, 0.1, 0.4], [0, 80, 150, 200, 200])
    assert case_of(vertical.with_case("Push", shape="uniform"))["status"] == "ok"
    assert case_of(job_of([0.1, 0.4], [200, 200]).with_case("Push", cut_at=0.05))["au_a1"] is None
