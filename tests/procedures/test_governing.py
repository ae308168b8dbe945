"""Another code's procedure gives the dt and the verdicts."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import n2post
from tests.jobs import KINDS, case_of, checks_of, generated_curve, job_of, json_of, mentions
from tests.procedures import scalar_methods as scalar
from tests.questions.asking import PHI, frame, kinds, readings

OTHERS = ["ATC-40", "FEMA 440", "ASCE 41", "NTC 2018"]
ITALY = {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.35, "governing_procedure": "NTC 2018"}
GROUND_C = 1.15, 0.2, 0.6, 2.0


@pytest.mark.parametrize("name", OTHERS)
def test_the_chosen_procedure_gives_dt_drifts_envelope_and_checks(name):
    dt = case_of(frame(procedures=name))["procedures"][name]["dt"]
    found = json_of(frame(governing_procedure=name))
    case = found["cases"]["Push"]
    assert found["governing_procedure"] == name and mentions(found["conventions"], name, "governs")
    assert [case["dt"], found["directions"]["X"]["dt"], case["checks"][0]["demand"]] == approx(
        [dt] * 3
    )
    assert case["storey_displacements"] == approx(dt * PHI)
    assert case["sensitivity"]["dt"][-1][5] == approx(dt)
    for share, verdict in ((0.99, "fail"), (1.01, "pass")):
        job = frame(governing_procedure=name).with_case("Push", SD=share * dt)
        assert checks_of(job)["SD"] == verdict


@given(
    st.sampled_from(OTHERS),
    st.sampled_from(KINDS),
    st.integers(0, 10_000),
    st.floats(0.05, 1.1),
    st.sampled_from([1, 1.2]),
)
def test_the_limit_is_reached_just_above_the_capacity_and_not_below(name, kind, seed, share, delta):
    u, v = generated_curve(kind, seed)
    job = job_of(u, v, governing_procedure=name)
    job = job.with_case("Push", SD=share * case_of(job)["u_cut"], torsion_factor=delta)
    case = case_of(job)
    ag, limit = case["limit_states"]["SD"]["ag_capacity"], min(share, 1) * case["u_cut"]
    found = case_of(job.with_hazards({"Less": 0.999 * ag, "More": 1.001 * ag}))["hazards"]
    assert (
        found["Less"]["dt_torsion"] < limit * (1 + 1e-9) < found["More"]["dt_torsion"] * (1 + 1e-6)
    )


@pytest.mark.parametrize("name", OTHERS)
def test_a_demand_beyond_the_curve_has_a_dt_past_its_end_and_fails(name):
    job = job_of([0, 0.02, 0.04], [0, 300, 310], agR=0.5, governing_procedure=name)
    case = case_of(job)
    assert case["status"] == "beyond curve" and case["dt"] > 0.04
    assert json_of(job)["verdict"] == "fail"


@pytest.mark.parametrize("seed", range(24))
def test_ntc_is_that_of_a_scalar_version_with_a_spectrum_for_each_hazard(seed):
    u, v = generated_curve(KINDS[seed % len(KINDS)], seed)
    sites = {"SLD": (0.07, 2.5, 0.28), "SLV": (0.2, 2.42, 0.33), "SLC": (0.27, 2.38, 0.36)}
    spectra = {name: {"F0": F0, "Tc_star": Tc} for name, (_, F0, Tc) in sites.items()}
    job = job_of(u, v, **ITALY).with_hazards({n: x[0] for n, x in sites.items()}, spectra=spectra)
    for name, found in case_of(job)["hazards"].items():
        dt, du = scalar.ntc(list(zip(u, v, strict=True)), 100, scalar.ntc_site(*sites[name]))
        assert (found["dt"], found["status"] == "ok") == (approx(dt), dt <= du)


@pytest.mark.parametrize("seed", range(12))
def test_fema440_meets_a_scalar_versions_demand(seed):
    random = np.random.default_rng(seed)
    u = np.array([0, 0.01, 0.03, 0.5]) * random.uniform(0.7, 3)
    v = np.array([0, 200, 330, 330 * random.uniform(0.9, 1.3)]) * random.uniform(0.6, 1.5)
    case = case_of(job_of(u, v, governing_procedure="FEMA 440"))
    points = list(zip(u, v, strict=True))
    before, after = (
        scalar.fema440_demand(points, 100, (0.25, *GROUND_C), case["dt"] * share) / case["dt"]
        for share in (1 - 1e-6, 1 + 1e-6)
    )
    assert before > 1 - 1e-5 and after < 1 + 1e-5


def stiff_masonry(end=0.012, **settings):
    """T* = 0.1 s, and dy* = 0.50661 mm."""
    u_yield = 400 / (200 * (2 * math.pi / 0.1) ** 2)
    site = ITALY | {"ground_type": "D", "material": "masonry"}
    return job_of([0, u_yield, end], [0, 400, 400], mass=200, **site | settings)


def test_ntc_has_no_cap_of_three_times_the_elastic_target():
    job = stiff_masonry(0.006, governing_procedure="N2", procedures="NTC 2018")
    assert case_of(job)["dt"] == approx(0.00438, abs=5e-6)
    assert case_of(job)["procedures"]["NTC 2018"]["status"] == "beyond curve"
    assert case_of(stiff_masonry(0.006))["dt"] == approx(0.00756, abs=5e-6)
    assert checks_of(stiff_masonry(0.006))["On the curve"] == "fail"


def test_masonry_has_the_codes_limits_and_zeta_follows_them():
    # q* = 2.883 at 0.25 g, so q* = 3 is ζE = 1.041: at μ = 1 + 2·TC/T*, 8.0 mm < ¾·12 mm.
    found = json_of(stiff_masonry().with_hazards({"SLC": 0.25}, {"SLC": "NC"}))
    case, TC = found["cases"]["Push"], 1.25 * 0.35**0.5
    q_star = scalar.spectrum(0.1, 0.25, 1.5, TC / 3, TC, 2.6, 2.4) * 200 / 400
    limits = [case["limit_states"][name]["u"] for name in ("SD", "NC")]
    assert limits == approx([0.00050661 * (1 + n * TC / 0.1) for n in (2, 3)], rel=1e-4)
    assert found["zeta_E"] == case["zeta_E"] == approx(3 / q_star)
    assert case["zeta_E_by_state"]["NC"]["capacity"] == approx(0.25 * 1.5 * 4 / q_star)


def test_masonrys_SD_is_three_quarters_of_its_own_NC():
    case = case_of(stiff_masonry().with_case("Push", NC=0.01))
    assert (case["limit_states"]["SD"]["u"], case["limit_states"]["SD"]["passes"]) == (
        approx(0.0075),
        False,
    )


def test_ntc_ends_the_curve_at_du_whatever_the_cut():
    job = job_of([0, 0.02, 0.1, 0.2], [0, 400, 400, 200], **ITALY).with_case("Push", cut_at=0.19)
    case = case_of(job)
    assert case["u_cut"] == approx(0.13) and mentions(case["edits"], "15 %", "du*")
    assert case["zeta_E_by_state"]["SD"]["source"].startswith("end of the curve")
    assert "ζE is at most" in repr(job.run())


def falling(**settings):
    """One storey of T = 0.5 s whose fall steepens past a loss of 20 %."""
    V = 0.02 * 100 * (4 * math.pi) ** 2
    u, v = [0, 0.02, 0.06, 0.16, 0.17], [0, V, V, 0.8 * V, 0.3 * V]
    return job_of(u, v, **{"agR": 0.35, "procedures": "ASCE 41"} | settings)


@pytest.mark.parametrize("drop", [15, 20, 50, 100])
def test_asce41_takes_mu_max_from_the_curve_before_its_cut(drop):
    # From Δd = 0.06 m to 0.6·Vy at 0.164 m: α2 = −0.4·0.02/0.104.
    expected = 3 + (0.2 * 0.4 * 0.02 / 0.104) ** -(1 + 0.15 * math.log(0.5)) / 4
    assert case_of(falling(strength_drop=drop))["procedures"]["ASCE 41"]["mu_max"] == approx(
        expected
    )


def test_asce41_slopes_to_the_last_point_of_a_curve_that_stays_above_the_floor():
    V = 0.02 * 100 * (4 * math.pi) ** 2
    job = job_of([0, 0.02, 0.06, 0.1, 0.36], [0, V, V, 0.7 * V, 0.7 * V], agR=0.3, procedures="all")
    assert case_of(job)["procedures"]["ASCE 41"]["alpha_2"] == approx(-0.3 * 0.02 / 0.3)


def test_a_strength_ratio_that_asce41_does_not_allow_is_no_pass():
    steep = {"governing_procedure": "ASCE 41", "near_fault": "yes", "p_delta_slope": 1, "agR": 0.45}
    assert checks_of(falling(governing_procedure="ASCE 41"))["Strength ratio"] == "pass"
    assert checks_of(falling(**steep))["Strength ratio"] == "fail"


@pytest.mark.parametrize(
    ("storeys", "T", "material", "system", "Cm"),
    [
        (3, 0.5, "concrete", "frame", 0.9),
        (3, 0.5, "steel", "V-bracing", 0.9),
        (3, 0.5, "concrete", "coupled walls", 0.8),
        (3, 0.5, "concrete", "inverted pendulum", 1),
        (3, 0.5, None, None, 1),
        (2, 0.5, "concrete", "frame", 1),
        (3, 1.1, "concrete", "frame", 1),
    ],
)
def test_asce41_takes_Cm_from_its_table(storeys, T, material, system, Cm):
    m_star = 100 * (storeys + 1) / 2
    V = 0.02 * m_star * (2 * math.pi / T) ** 2
    curve = n2post.Curve("Push", [0, 0.02, 0.5], [0, V, V], pattern="triangular")
    settings = {"material": material, "structural_type": system, "procedures": "ASCE 41"}
    job = n2post.from_arrays(
        curve, masses=[100] * storeys, heights=[3] * storeys, agR=0.2, ground_type="C", **settings
    )
    found = case_of(job)["procedures"]["ASCE 41"]
    strength_ratio = Cm * scalar.spectrum(T, 0.2, *GROUND_C) * 100 * storeys / V
    assert (found["Cm"], found["mu_strength"]) == approx((Cm, strength_ratio))


@pytest.mark.parametrize("name", OTHERS)
def test_a_question_is_weighed_by_the_chosen_procedure(name):
    job = frame(governing_procedure=name, importance_class="IV")
    others = case_of(frame(procedures=name, importance_factor=1.4)), case_of(frame(procedures=name))
    assert readings(job, "importance", "dt") == approx(
        [x["procedures"][name]["dt"] for x in others]
    )
    assert kinds(frame(governing_procedure=name)) == []
