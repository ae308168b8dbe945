"""Real exports of other people, read where they lie."""

import shutil

import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from tests.exports.reading import inspected, refusal, the_curve
from tests.jobs import case_of, cli, edit_project, shared, storeys, write_job
from tests.questions.asking import kinds

WITH_Q = {"Material": "concrete", "q0": 3}
TONF = 9.80665
OLD = (
    "base_reactions_steps",
    "story_maxavg_displ_steps",
    "mass_summary_by_story",
    "diaphragm_cm_modes",
)


def peak(curve):
    return max(curve["v"], key=abs)


def test_the_monitored_curve_with_the_users_cells(tmp_path):
    path = shared("exports/etabs_curve_mm_tonf_user_cells.xlsx")
    u, v = the_curve(path)
    assert (len(u), max(v) / TONF, u[-1]) == approx((16, 144.1133, 0.149593))
    case = case_of(write_job(tmp_path, WITH_Q, Curves=[["File", "Case"], [str(path), "Push"]]))
    assert kinds(tmp_path) == []
    assert (case["u_cut"], case["v_first_yield"] / TONF) == approx((0.131932, 76.0912))


@pytest.mark.parametrize(
    ("case", "points", "shear", "end"),
    [("T", 32, -247.8646, 0.299965), ("U", 13, -288.1164, 0.14999), ("1", 12, -240.2812, 0.149988)],
)
def test_older_etabs(case, points, shear, end):
    found = inspected(*(shared(f"exports/etabs_old_{name}.xlsx") for name in OLD[:2]))
    curve = found[f"PUSHX-{case} / RF"]
    assert (len(found), len(curve["u"]), peak(curve) / TONF, curve["u"][-1]) == approx(
        (33, points, shear, end)
    )


def test_init_takes_masses_and_modes_from_older_etabs(tmp_path):
    for name in OLD:
        shutil.copy(shared(f"exports/etabs_old_{name}.xlsx"), tmp_path)
    cli("init", tmp_path)
    names, _, masses, shape, _ = load_workbook(tmp_path / "project.xlsx")["Storeys"].iter_cols(
        min_row=2, values_only=True
    )
    assert names == ("2F", "3F", "RF")
    assert (masses, shape) == (
        approx((99.8647, 99.8647, 94.02638)),
        approx((0.066064, 0.171129, 0.261835)),
    )
    site = {"agR": 0.25, "Ground type": "C"}
    edit_project(tmp_path, site | WITH_Q, Cases={"Pattern": ["modal"] * 11})
    assert kinds(tmp_path) == []
    assert n2post.run(tmp_path).summary.loc["PUSHX-T", "Status"] == "ok"


def test_etabs22(tmp_path):
    path = shared("exports/etabs22_story_forces_joint_displ_4cases.xlsx")
    found = inspected(path)
    for name, expected in (
        ("Modal X", (-6827.1491, -0.030421, 0.260777)),
        ("Uniform Y", (-10087.0792, -0.002911, 0.251501)),
    ):
        curve = found[f"Push {name} / PLR"]
        assert (peak(curve), curve["u"][0], curve["u"][-1]) == approx(expected)
    shutil.copy(path, tmp_path)
    cli("init", tmp_path)
    edit_project(
        tmp_path,
        {"agR": 0.15, "Ground type": "C"} | WITH_Q,
        Storeys={"Height [m]": [3] * 9, "Mass [t]": [600] * 9},
    )
    assert case_of(tmp_path)["u_cut"] == approx(0.260777 + 0.030421)
    assert kinds(tmp_path) == []


def test_the_three_storey_frame_from_its_folder(tmp_path):
    shutil.copy(shared("exports/three_storey_frame.txt"), tmp_path / "frame.txt")
    rows = [
        [name, 3, 39.08, phi]
        for (name, *_), phi in zip(storeys(3)[1:], (0.0483, 0.0920, 0.1217), strict=True)
    ]
    curves = [["File", "Case", "Displacement unit", "Shear unit"], ["frame.txt", "Push", "m", "kN"]]
    case = case_of(
        write_job(
            tmp_path,
            {"agR": 0.24} | WITH_Q,
            Storeys=[[*storeys(0)[0], "Shape X"], *rows],
            Curves=curves,
        )
    )
    assert (case["dt"], case["initial"]["dt"]) == approx((0.10448, 0.11450), abs=5e-6)
    assert kinds(tmp_path) == []


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("calculation_diagrams", "list of calculation diagrams"),
        ("convergence_diagrams", "convergence diagram"),
        ("mode_shapes", "mode shapes"),
        ("nodes_global_deformations", "deformations"),
        ("nodes_support_forces", "support forces, node by node"),
    ],
)
def test_rfems_tables_are_named(name, words):
    assert words in refusal(shared(f"exports/rfem6_{name}.csv"))
