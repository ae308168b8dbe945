import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import n2post
from tests.jobs import DT, case_of, generated_curve, job_of, write_job

FITS = st.sampled_from(["iterative", "initial"])


def at_capacity(kind, seed, share, fit, torsion):
    u, v = generated_curve(kind, seed)
    job = job_of(u, v, fit=fit, strength_drop=100).with_case(
        "Push", SD=share * u[-1], torsion_factor=torsion
    )
    return share * u[-1], case_of(
        job.with_settings(agR=case_of(job)["limit_states"]["SD"]["ag_capacity"])
    )


@given(st.integers(0, 9999), st.floats(0.02, 0.95), FITS, st.floats(1, 1.4))
def test_running_at_the_capacity_gives_back_the_limit(seed, share, fit, torsion):
    limit, case = at_capacity("hardening", seed, share, fit, torsion)
    assert case["dt_torsion"] == approx(limit, rel=1e-6)


@given(
    st.sampled_from(["softening", "saw-tooth", "drops", "short period"]),
    st.integers(0, 9999),
    st.floats(0.02, 0.95),
    FITS,
)
def test_where_the_target_can_jump_the_capacity_reaches_or_passes_the_limit(kind, seed, share, fit):
    limit, case = at_capacity(kind, seed, share, fit, 1)
    assert case["dt_torsion"] >= limit * (1 - 1e-8)


def test_verdicts_and_capacities_include_the_torsion_factor():
    found = case_of(job_of().with_case("Push", DL=0.09, SD=0.2, torsion_factor=1.2))["limit_states"]
    # Without the factor, DL would pass at 225 years: 0.78·dt is 0.084 m.
    assert (found["DL"]["passes"], found["SD"]["passes"]) == (False, True)
    assert found["SD"]["ag_capacity"] == approx(0.25 * 0.2 / (1.2 * DT))
    assert found["SD"]["capacity_ratio"] == approx(0.2 / (1.2 * DT))


def test_a_hazard_given_by_its_limit_state_alone_keeps_the_importance_factor(tmp_path):
    hazards = [["Hazard", "Limit state"], ["a", "SD"], ["b", "NC"]]
    found = case_of(write_job(tmp_path, {"agR": 0.2, "Importance factor": 1.4}, Hazards=hazards))
    assert [found["hazards"][name]["ag"] for name in "ab"] == approx([0.28, 0.4854], abs=5e-5)


def test_a_typed_return_period_is_taken_without_the_importance_factor(tmp_path):
    hazards = [
        ["Hazard", "agR [m/s2]", "Return period [years]", "Limit state"],
        ["a", 0.981, None, "DL"],
        ["b", None, 3800, None],
        ["c", 9.81],
    ]
    found = case_of(write_job(tmp_path, {"Importance factor": 1.2, "DL drift": 2}, Hazards=hazards))
    assert [found["hazards"][name]["dt"] for name in "ab"] == approx([DT * 0.48, DT * 2])
    assert found["hazards"]["c"]["status"] == "beyond curve"
    limit = found["limit_states"]["DL"]
    assert (limit["u"], limit["action"], limit["passes"]) == (approx(0.06), "a", True)
    assert found["hazards"]["a"]["damage_limitation"]["nu"] == 1


def test_limits_come_from_the_sheet_else_from_the_first_of_hinges_and_drift(tmp_path):
    write_job(
        tmp_path,
        {"DL drift": 1, "SD drift": 6},
        Cases=[["Case", "Direction", "Pattern", "DL [mm]"], ["Push", "X", "modal", 40]],
    )
    rows = [
        "0,0,0,8,0,8,0,0,0",
        "1,50,200,7,1,8,0,0,0",
        "2,150,210,4,4,6,2,0,0",
        "3,250,215,4,4,4,3,1,0",
        "4,400,218,4,4,4,2,1,1",
    ]
    header = "Step,Monitored Displ [mm],Base Force [kN],A-B,B-C,A-IO,IO-LS,LS-CP,>CP"
    (tmp_path / "push.csv").write_text("\n".join([header, *rows]))
    case = case_of(tmp_path)
    assert [each["u"] for each in case["limit_states"].values()] == approx([0.04, 0.15, 0.25])
    assert (case["v_first_yield"], case["step_at_dt"], case["hinges_at_dt"]["IO-LS"]) == (200, 2, 2)


def test_the_concrete_sample_shows_a_pass_and_a_failure(concrete):
    assert set(concrete.table("verdicts")["NC"]) == {"pass", "FAIL"}


@pytest.mark.parametrize(
    ("settings", "nu", "passes"),
    [
        ({"partitions": "brittle"}, 0.5, False),
        ({"partitions": "ductile"}, 0.5, True),
        ({}, 0.5, None),
        ({"importance_class": "IV", "importance_factor": 1.25, "agR": 0.2}, 0.4, True),
    ],
)
def test_damage_limitation(settings, nu, passes):
    damage = case_of(job_of(**settings))["storey_checks"]["damage"]
    assert (damage["drifts"], damage["passes"]) == (approx([nu * DT / 10]), passes)


def test_theta_and_the_storey_where_plastic_drift_gathers():
    curve = n2post.Curve(
        "Push", [[0, 0.03, 0.38], [0, 0.05, 0.4]], [0, 400, 400], pattern="uniform"
    )
    case = case_of(
        n2post.from_arrays(curve, masses=[100, 50], heights=[4, 4], agR=0.25, ground_type="C")
    )
    drifts, checks = np.array([case["dt"] - 0.02, 0.02]) / 4, case["storey_checks"]
    assert checks["theta"] == approx(9.81 * 150 / 400 * drifts)
    assert checks["critical_storey"] == "Storey 1"
    # dt = 0.101 m, so the lower drift is just past 2 %.
    assert checks["atc40_levels"] == ["structural stability", "immediate occupancy"]


def test_a_limit_past_the_curve_fails_once_torsion_takes_the_demand_off_the_curve():
    job = job_of().with_case("Push", NC=0.6, torsion_factor=1.3)
    # dt = 3.2·DT = 0.343 m is on the curve of 0.4 m, but 1.3·dt = 0.446 m is not.
    found = case_of(job.with_hazards({"Rare": 0.8}, {"Rare": "NC"}))["limit_states"]["NC"]
    assert (found["passes"], found["ag_capacity"]) == (False, approx(0.25 * 0.4 / (1.3 * DT)))
