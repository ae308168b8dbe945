import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import n2post
from n2post.capacity.curves import similar_lengths
from tests.jobs import DT, KINDS, SE, SITE, STIFFNESS, case_of, generated_curve, job_of, mentions
from tests.procedures.scalar_annex_b import annex_b

curves = st.builds(generated_curve, st.sampled_from(KINDS), st.integers(0, 10_000))


def batch(pairs, **settings):
    cases = [n2post.Curve(f"Case {n}", u, v) for n, (u, v) in enumerate(pairs)]
    job = n2post.from_arrays(
        cases, masses=[100], heights=[10], strength_drop=100, **SITE | settings
    )
    return list(job.run().to_dict()["cases"].values())


@pytest.mark.parametrize("agR", [0.06, 0.25, 0.5])
@pytest.mark.parametrize("kind", KINDS)
def test_the_matrix_solver_equals_a_scalar_annex_b(kind, agR):
    pairs = [generated_curve(kind, seed) for seed in range(25)]
    cases = batch(pairs, agR=agR)
    for (u, v), case in zip(pairs, cases, strict=True):
        for name, expected in zip(("initial", "iterative"), annex_b(u, v, 100, agR), strict=True):
            assert {key: case[name][key] for key in expected} == approx(expected, rel=1e-8)
    if kind == "short period" and agR == 0.5:
        assert any(c["initial"]["dt_star"] == approx(3 * c["initial"]["det_star"]) for c in cases)
    if kind == "too short" and agR == 0.5:
        assert any(case["status"] == "beyond curve" for case in cases)


@given(curves, st.integers(0, 1000))
def test_sign_repeats_extra_points_and_other_cases_change_nothing(curve, seed):
    (u, v), random = curve, np.random.default_rng(seed)
    counts, places = random.integers(1, 3, len(u)), np.arange(2 * len(u) - 1) / 2
    halved = [np.interp(places, np.arange(len(u)), x) for x in (u, v)]
    variants = [(-u, v), (-u, -v), (np.repeat(u, counts), np.repeat(v, counts)), halved]
    (alone,) = batch([curve])
    for case in batch([generated_curve("hardening", seed), *variants])[1:]:
        assert case["initial"] == approx(alone["initial"], rel=1e-8)
        assert case["iterative"] == approx(alone["iterative"], rel=1e-8)


def test_a_long_period_gives_equal_displacement():
    case = case_of(job_of())
    assert (case["dt"], case["iterative"]["Se"], case["mu"]) == approx((DT, SE, DT / 0.05))
    assert case["Ve"] == approx(0.4 * STIFFNESS)


def test_an_elastic_building_has_a_ductility_of_one():
    case = case_of(job_of(agR=0.05))
    assert (case["dt"], case["iterative"]["mu"]) == approx((DT / 5, 1))


def test_a_demand_beyond_the_curve_is_loud_and_not_extrapolated():
    case = case_of(job_of().with_case("Push", cut_at=0.08))
    assert (case["status"], case["dt"]) == ("beyond curve", approx(DT))
    assert case["v_at_dt"] is case["drift_ratios"] is None
    assert mentions(case["warnings"], "BEYOND THE CURVE")


def test_the_initial_fit_is_made_at_the_mechanism():
    job = job_of([0, 0.05, 0.45], [0, 200, 280], fit="initial")
    case = case_of(job.with_case("Push", mechanism_at=0.25))
    # V = 240 kN there; the area is 5 + 44 = 49 kNm, so dy = 2·(0.25 − 49/240).
    assert (case["initial"]["dy_star"], case["au_a1"]) == approx((0.0916667, 1.2), rel=1e-6)
    assert case["dt"] == case["initial"]["dt"]


def test_one_long_curve_gets_a_matrix_of_its_own():
    assert similar_lengths([100_000, *[100] * 50])[0] in ([0], [0, 1])
    assert len(similar_lengths([120, 1300, 600, 400])) == 1
