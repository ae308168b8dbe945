import numpy as np
import pytest
from pytest import approx

import n2post
from tests.jobs import SITE, case_of, checks_of, json_of, mentions, write_curve, write_job
from tests.questions.asking import (
    FRAME_DT,
    FRAME_U,
    FRAME_V,
    HEIGHTS,
    MASSES,
    PHI,
    STOREYS,
    frame,
    kinds,
    readings,
    the_question,
    write_frame,
)

OFF_THE_CURVE = ["On the curve", "Pushed to 1.5·dt"]


def leaping(steps, *rest):
    """Return the frame in load steps up to its yield, and then through further displacements."""
    u = np.array([*np.linspace(0, 0.05, steps + 1), *rest])
    return frame(u, np.minimum(24_000 * u, 1200), partitions="none")


@pytest.mark.parametrize(
    ("job", "fails"),
    [
        (leaping(9, 0.4), [[], OFF_THE_CURVE]),
        (leaping(30, 0.4), [OFF_THE_CURVE, []]),
        (leaping(30, 0.39, 0.395, 0.4), [[], OFF_THE_CURVE]),
    ],
)
def test_an_outsized_step_is_asked_wherever_it_stands_until_the_cut_is_given(job, fails):
    assert readings(job, "long-step", "fails") == fails
    for cut_at, verdict in ((0.05, "fail"), (0.4, "pass")):
        found = json_of(job.with_case("Push", cut_at=cut_at))
        assert (found["verdict"], found["questions"]) == (verdict, [])
        assert found["cases"]["Push"]["reaches_150"] == (verdict == "pass")


def test_a_few_long_steps_are_no_leap():
    assert kinds(leaping(2, 0.4)) == []


@pytest.mark.parametrize("fit", ["iterative", "initial"])
def test_a_force_controlled_run_that_collapses_well_past_its_target_asks_nothing(fit):
    v = np.array([*np.linspace(0, 1450, 146), 1500])
    u = np.interp(v, [0, 1100, 1300, 1450, 1500], [0, 0.046, 0.1, 0.3, 2.0])
    job = frame(u, v, q0=3, material="concrete", partitions="none", fit=fit)
    assert (json_of(job)["verdict"], kinds(job), case_of(job)["u_cut"]) == ("pass", [], 0.3)


def test_an_origin_extended_from_a_cracked_branch_is_asked():
    u = np.linspace(0.01, 0.4, 79)
    v = np.interp(u, [0.01, 0.06], [450, 1200])  # this line meets zero shear at −20 mm
    assumed, other = readings(frame(u, v), "origin", "dt")
    whole = frame([0, *u], [0, *v])
    assert (kinds(whole), other) == ([], approx(case_of(whole)["dt"]))
    assert assumed == approx(FRAME_DT * (24 / 15) ** 0.5, rel=1e-4)


def test_a_sway_that_the_first_rows_prove_is_not_asked():
    job = frame(FRAME_U[1:] + 0.02, FRAME_V[1:])
    assert (kinds(job), case_of(job)["dt"]) == ([], approx(FRAME_DT, rel=1e-4))


def test_an_origin_row_typed_before_a_sway_is_asked():
    job = frame([0, *FRAME_U[1:] + 0.02], FRAME_V)
    assert readings(job, "origin", "dt")[1] == approx(FRAME_DT, rel=1e-4)


def test_of_two_runs_the_one_that_goes_further_is_taken_and_the_other_asked():
    job = frame([*FRAME_U[:70], *FRAME_U], [*4 * FRAME_V[:70], *FRAME_V], agR=0.2)
    taken, other = readings(job, "two-runs", "dt")
    assert (taken, other < 0.6 * taken) == (approx(0.8 * FRAME_DT, rel=1e-4), True)
    assert mentions(case_of(job)["edits"], "rows 1-70", "another run")


def test_a_run_that_was_pasted_twice_is_not_asked():
    job = frame([*FRAME_U, *FRAME_U[:9]], [*FRAME_V, *FRAME_V[:9]])
    assert (kinds(job), case_of(job)["dt"]) == ([], approx(FRAME_DT, rel=1e-4))


@pytest.mark.parametrize("between", [[], [""], ["", "Second run"]])
@pytest.mark.parametrize("named", [False, True])
def test_two_runs_in_one_file_are_asked(tmp_path, between, named):
    write_job(tmp_path)
    lines = ["Output Case," * named + "Step,u [m],V [kN]"]
    for scale in (0.16, 0.09):
        rows = enumerate(zip(FRAME_U, scale * FRAME_V, strict=True))
        lines += ["Push," * named + f"{step},{u},{v}" for step, (u, v) in rows] + between
    (tmp_path / "push.csv").write_text("\n".join(lines))
    assert kinds(tmp_path) == ["two-runs"]


def test_the_users_own_bilinear_curve_under_the_table_is_no_second_run(tmp_path):
    path = write_curve(write_job(tmp_path) / "push.csv", FRAME_U, FRAME_V / 6)
    path.write_text(path.read_text() + "\n0,0\n0.05,200\n0.4,200\n")
    assert kinds(tmp_path) == []


def test_a_cut_past_a_loss_of_strength_is_asked():
    v = FRAME_V * np.interp(FRAME_U, [0.08, 0.16], [1, 0.55])  # 20 % is lost at 0.1156 m
    job = frame(v=v, partitions="none").with_case("Push", cut_at=0.3)
    assert readings(job, "cut-past-loss", "fails") == [[], ["On the curve"]]
    assert kinds(job.with_settings(strength_drop=50)) == []
    assert checks_of(job.with_case("Push", cut_at=None))["On the curve"] == "fail"


@pytest.mark.parametrize(
    ("direction", "pattern", "asked"),
    [("+Y", "modal", True), ("+X", "uniform", True), ("-X", "modal", False)],
)
def test_one_curve_for_different_axes_or_patterns_is_asked(direction, pattern, asked):
    curves = [
        n2post.Curve("a", FRAME_U, FRAME_V),
        n2post.Curve("b", -FRAME_U, -FRAME_V, direction, pattern),
    ]
    job = n2post.from_arrays(curves, masses=MASSES, heights=HEIGHTS, **SITE)
    assert kinds(job) == ["same-curve"] * asked


def test_one_curve_for_two_storeys_is_asked():
    assert kinds(frame(phi=PHI[[0, 1, 1, 3]])) == ["same-storey"]


def test_a_copy_that_lacks_its_last_row_is_still_the_same_curve():
    curves = [
        n2post.Curve("a", FRAME_U, FRAME_V),
        n2post.Curve("b", FRAME_U[:-1], FRAME_V[:-1], "Y"),
    ]
    assert kinds(n2post.from_arrays(curves, masses=MASSES, heights=HEIGHTS, **SITE)) == [
        "same-curve"
    ]


def test_fine_steps_that_begin_past_yield_are_asked():
    assert kinds(frame(FRAME_U[16:], FRAME_V[16:])) == ["late-start"]
    assert kinds(frame([0.05, 0.4], [1200, 1200])) == []


def test_an_export_of_the_other_axis_is_asked_where_that_changes_the_shape(tmp_path):
    write_curve(tmp_path / "push.csv", FRAME_U, FRAME_V, "UY [m],FY [kN]")
    rows = [[*row, 1, phi] for row, phi in zip(STOREYS[1:], PHI, strict=True)]
    write_frame(tmp_path, phi=[], Storeys=[[*STOREYS[0], "Shape X", "Shape Y"], *rows])
    assert readings(tmp_path, "direction", "dt")[1] == approx(FRAME_DT, rel=1e-4)


def test_a_cut_inside_a_last_leap_is_a_warning():
    job = leaping(30, 0.4).with_case("Push", cut_at=0.3)
    assert mentions(case_of(job)["warnings"], "lies in the last leap")


def test_a_further_copy_opens_a_confirmed_question_again(tmp_path):
    write_job(tmp_path, Curves=None)
    for name, strength in (("push.csv", 1), ("push (2).csv", 0.3)):
        write_curve(tmp_path / name, FRAME_U, strength * FRAME_V)
    question = the_question(tmp_path, "two-runs")["id"]
    write_job(tmp_path, Curves=None, Confirmed=[["Question"], [question]])
    assert kinds(tmp_path) == []
    write_curve(tmp_path / "push (3).csv", FRAME_U, 0.2 * FRAME_V)
    assert kinds(tmp_path) == ["two-runs"]
