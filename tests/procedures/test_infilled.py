import numpy as np
import pytest
from pytest import approx

import n2post
from tests.jobs import case_of, checks_of, job_of, json_of, mentions
from tests.procedures import scalar_methods as scalar
from tests.questions.asking import kinds, readings, the_question

U, V = [0, 0.01, 0.02, 0.06, 0.3], [0, 1000, 1000, 600, 600]
GROUND_B = 1.2, 0.15, 0.5, 2.0


def frame(u=U, v=V, **settings):
    return job_of(u, v, mass=200, **{"ground_type": "B", "fit": "infilled"} | settings)


def finely(u, v, steps=300):
    fine = np.union1d(np.linspace(0, u[-1], steps + 1).round(9), u)
    return fine, np.interp(fine, u, v)


def generated(seed):
    """Return a curve that rises, falls and carries on, and the index at which its fall ends."""
    random = np.random.default_rng(seed)
    peak, size = random.uniform(400, 1500), 0.004 * 60 ** random.uniform()
    residual, hardening = random.uniform(0.25, 0.85), random.uniform(1, 1.1)
    u = np.cumsum([0, 0.4, *random.uniform(0.2, 1, 2), *random.uniform(0, 1.5, 2), 40]) * size
    v = np.array([0, 0.6, 1, 0.99, (2 + residual) / 3, residual, hardening * residual]) * peak
    return u, v, 5


@pytest.mark.parametrize("seed", range(40))
def test_dt_is_that_of_a_scalar_version_under_every_hazard(seed):
    u, v, end = generated(seed)
    levels = {f"{ag} g": ag for ag in (0.03, 0.1, 0.2, 0.45)}
    curve = finely(u, v) if seed % 2 else (u, v)
    case = case_of(frame(*curve).with_hazards(levels))
    points = list(zip(u, v, strict=True))[: end + 1]
    expected = [scalar.infilled(points, 200, (ag, *GROUND_B)) for ag in (0.25, *levels.values())]
    assert [case["dt"], *(each["dt"] for each in case["hazards"].values())] == approx(expected)


def test_gamma_scales_the_curve_and_the_target():
    # Φ = 0.5 and 1 on 200 t and 100 t: m* = 200 t and Γ = 4/3.
    curve = n2post.Curve("Push", np.multiply(U, 4 / 3), np.multiply(V, 4 / 3), shape=[0.5, 1])
    site = {"agR": 0.3, "ground_type": "B", "fit": "infilled"}
    job = n2post.from_arrays(curve, masses=[200, 100], heights=[3, 3], **site)
    assert case_of(job)["dt"] == approx(4 / 3 * 0.034453, abs=1e-6)


@pytest.mark.parametrize(("limit", "ag"), [(0.005886, 0.1), (0.011512, 0.18), (0.034453, 0.3)])
def test_the_capacity_is_the_ag_whose_target_is_the_limit(limit, ag):
    found = case_of(frame().with_case("Push", SD=limit))["limit_states"]["SD"]
    assert (found["ag_capacity"], found["passes"]) == (approx(ag, rel=1e-4), ag > 0.25)


def test_a_frame_that_levels_off_asks_nothing_and_is_cut_from_its_own_peak():
    job = frame([0, 0.01, 0.02, 0.06, 0.2, 0.3], [0, 1000, 1000, 600, 700, 350], partitions="none")
    found = json_of(job)
    assert (found["verdict"], found["questions"]) == ("pass", [])
    assert found["cases"]["Push"]["u_cut"] == approx(0.24)  # 560 kN, 80 % of 700


def test_the_default_fit_names_this_one_where_its_cut_lies_in_the_fall():
    def is_named(u, v):
        return mentions(case_of(frame(u, v, fit="iterative"))["warnings"], '"Fit" to infilled')

    assert is_named(U, V) and is_named(U, [0, 1000, 1000, 600, 450])
    assert not is_named([0, 0.01, 0.02, 0.3], [0, 1000, 1000, 300])
    assert not is_named([0, 0.01, 0.02, 0.021, 0.3], [0, 1000, 1000, 20, 20])


@pytest.mark.parametrize("typed", [None, 0.02, 0.01999])
def test_a_sudden_drop_ends_at_its_foot(typed):
    u, v = [0, 0.01, 0.02, 0.02, 0.3], [0, 1000, 1000, 600, 600]
    found = case_of(frame(u, v).with_case("Push", infills_gone_at=typed))
    assert (found["infilled"]["F_min_star"], found["u_cut"]) == approx((600, 0.3))


@pytest.mark.parametrize("seed", range(10))
def test_noise_hardly_moves_the_target(seed):
    u, v = finely(U, V)
    noisy = v * (1 + np.random.default_rng(seed).uniform(-0.003, 0.003, len(v)))
    assert case_of(frame(u, noisy, agR=0.3))["dt"] == approx(0.034453, rel=0.03)


def test_a_curve_that_keeps_sloping_is_a_question_that_its_cell_settles():
    job = frame(U, [0, 1000, 1000, 600, 400], agR=0.3)
    assert readings(job, "infills-gone", "text") == ["gone at 0.06 m", "gone at 0.3 m"]
    assert "Infills gone at" in the_question(job, "infills-gone")["cure"]
    settled = job.with_case("Push", infills_gone_at=0.06)
    assert (kinds(settled), case_of(settled)["dt"]) == ([], approx(0.034453, abs=1e-6))
    assert case_of(settled)["u_cut"] == approx(0.06 + 0.24 * 120 / 200)


def test_a_curve_that_only_falls_is_cut_from_its_peak_and_does_not_pass():
    job = frame([0, 0.01, 0.02, 0.09], [0, 1000, 1000, 300], agR=0.3)
    assert case_of(job)["u_cut"] == approx(0.04)
    assert kinds(job) == ["infills-gone"] and json_of(job)["verdict"] != "pass"


def test_two_levels_are_two_readings():
    u, v = [0, 0.01, 0.02, 0.025, 0.05, 0.06, 0.3], [0, 1000, 1000, 800, 800, 500, 500]
    texts = readings(frame(u, v, agR=0.4), "infills-gone", "text")
    assert texts == ["gone at 0.06 m", "gone at 0.025 m"]


def test_a_curve_without_a_fall_may_be_a_bare_frame():
    job = frame([0, 0.01, 0.3], [0, 1000, 1000], agR=0.3)
    # R = 1.7658 at T = 0.281 s: μ = 1 + (R − 1)·TC/T, and for infills that over 0.7.
    assert readings(job, "no-fall", "dt") == approx([0.029467, 0.023627], abs=1e-6)


def test_a_cut_past_the_infills_is_no_cut_past_the_loss_of_strength():
    assert kinds(frame(agR=0.4).with_case("Push", cut_at=0.2)) == []


def test_the_cell_without_its_fit_is_a_question():
    job = frame(fit="iterative", agR=0.3).with_case("Push", infills_gone_at=0.06)
    assert readings(job, "unused-infills", "dt")[1] == approx(0.034453, abs=1e-6)


def test_a_table_needs_TD_past_TC():
    table = [0, 0.05, 0.1, 0.2, 0.4, 4], [0.8, 2, 2, 1, 0.5, 0.05]
    u, v = np.multiply(U, 12), np.divide(V, 4)
    job = frame(u, v, spectrum_table=table, TC=0.1, agR=None, ground_type=None)
    assert "table-td" in kinds(job) and "table-td" not in kinds(job.with_settings(TD=2))


@pytest.mark.parametrize(("typed", "words"), [(0.015, "has not fallen"), (60, "ends at 0.3 m")])
def test_a_cell_that_is_not_on_the_fall_is_an_error(typed, words):
    with pytest.raises(n2post.InputError, match=words):
        frame().with_case("Push", infills_gone_at=typed).run()


@pytest.mark.parametrize(
    ("u", "v", "words"),
    [(U, [0, 1000, 1000, 200, 200], "ru is under"), ([0, 0.01, 0.03, 0.06, 0.3], V, "μs is over")],
)
def test_a_curve_outside_the_methods_range_is_a_warning(u, v, words):
    assert mentions(case_of(frame(u, v))["warnings"], words)
    assert not mentions(case_of(frame())["warnings"], "outside the range")


def test_a_target_past_the_frames_end_fails():
    assert checks_of(frame([0, 0.01, 0.02, 0.06, 0.09], V, agR=0.6))["On the curve"] == "fail"


@pytest.mark.parametrize(
    ("u", "v", "foot"),
    [
        ([0, 10, 20, 50, 70, 75, 400], [0, 900, 1000, 650, 650, 300, 300], 0.05),
        ([0, 10, 20, 40, 120, 125, 400], [0, 900, 1000, 650, 580, 260, 260], 0.04),
        ([0, 10, 20, 40, 70, 80, 400], [0, 900, 1000, 600, 1020, 400, 400], 0.04),
    ],
)
@pytest.mark.parametrize("steps", [1, 400])
def test_a_second_fall_may_be_the_frames_own(u, v, foot, steps):
    job = frame(*finely(np.divide(u, 1000), v, steps), agR=0.5)
    assert readings(job, "infills-gone", "text")[1:] == [f"gone at {foot} m"]


@pytest.mark.parametrize("sharpness", [0.5, 1, 2])
def test_one_smooth_fall_is_no_question(sharpness):
    u = np.linspace(0, 0.3, 301)
    v = 600 * np.tanh(u / 0.02) + 650 * (u / 0.02 * np.exp(1 - u / 0.02)) ** (1 + sharpness)
    assert kinds(frame(u, v, agR=0.3)) == []


def test_a_late_peak_may_be_a_bare_frame_that_collapses():
    job = frame([0, 0.04, 0.12, 0.14, 0.4], [0, 600, 650, 200, 200], agR=0.55)
    assumed, bare = readings(job, "late-peak", "fails")
    assert ("On the curve" in assumed, "On the curve" in bare) == (False, True)
    assert kinds(job.with_case("Push", infills_gone_at=0.14)) == []


def test_what_lies_past_a_typed_cut_on_the_level_does_not_count():
    job = frame([*U, 0.31, 0.32], [*V, 1500, 600], agR=0.3).with_case("Push", cut_at=0.25)
    assert case_of(job)["dt"] == approx(0.034453, abs=1e-6)


def test_the_fit_does_not_move_the_cut_while_another_procedure_governs():
    assert case_of(frame(governing_procedure="ASCE 41"))["u_cut"] == approx(0.04)
