import numpy as np
import pytest
from pytest import approx

import n2post
from n2post.exports.names import Traits, storey_in, traits
from tests.exports.test_layouts import etabs22
from tests.jobs import (
    DT,
    U,
    V,
    case_of,
    mentions,
    problems_of,
    storeys,
    write_curve,
    write_job,
    write_xlsx,
)

HALF = np.divide(U, 2)
CASES = [["Case", "Direction", "Pattern"], ["A", "+X", "modal"], ["B", "-Y", "uniform"]]


@pytest.mark.parametrize(
    ("name", "said", "storey"),
    [
        ("modal_x_storey3", Traits("modal", "X"), 3),
        ("Uniform -Y", Traits("uniform", "Y", "-"), None),
        ("Floor 2", Traits(), 2),
        ("Push_Mod_X+Ecc-", Traits("modal", "X", "+", "-"), None),
        ("modal-x-roof", Traits("modal", "X"), -1),
    ],
)
def test_what_a_name_says(name, said, storey):
    assert (traits([name]), storey_in(name)) == (said, storey)


def two_cases(folder):
    write_job(folder, Storeys=storeys(2), Cases=CASES, Curves=None)
    write_curve(folder / "modal_x_storey1.csv", HALF)
    write_curve(folder / "modal_x_storey2.csv")
    write_curve(folder / "Uniform -Y" / "Floor 1.csv", -np.multiply(U, 0.6))
    write_curve(folder / "Uniform -Y" / "Floor 2.csv", -np.array(U))
    return folder


def test_unlisted_exports_are_matched_and_shown(tmp_path):
    write_curve(two_cases(tmp_path) / "triangular_x.csv")
    found = n2post.run(tmp_path).to_dict()
    assert [case["shape"][0] for case in found["cases"].values()] == approx([0.5, 0.6])
    assert 'Uniform -Y/Floor 1.csv → case "B", Level 1' in found["matches"]
    assert mentions(found["warnings"], "triangular_x.csv is not used")


@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("modal_x_storey2 (new).csv", "u [m],V [kN]\n0,0\n0.1,5\n0.4,6", "they differ"),
        ("modal_x_storey2.csv", "", "is empty"),
        ("modal_x_storey1.csv", "u [m],V [kN]\n", "no curve in this file"),
        ("modal_x_storey7.csv", "u [m],V [kN]\n0,0\n0.1,5\n0.4,6", "does not have"),
        ("modal_x_storey2.csv", "u [m],V [kN]\n0,0\n0.1,0\n0.4,0", "shear is zero"),
    ],
)
def test_a_doubtful_export_fails_its_own_case_only(tmp_path, file, text, words):
    (two_cases(tmp_path) / file).write_text(text)
    found = n2post.run(tmp_path).to_dict()
    assert (found["cases"]["A"]["status"], found["cases"]["B"]["status"]) == ("error", "ok")
    assert words in found["cases"]["A"]["message"]
    assert found["directions"]["X"]["dt"] is found["dt_srss"] is None


def test_an_export_that_fits_two_cases_is_reported(tmp_path):
    write_curve(two_cases(tmp_path) / "curve.csv")
    assert mentions(n2post.run(tmp_path).to_dict()["warnings"], "curve.csv", "several cases (A, B)")


def test_a_listed_file_beats_an_unlisted_one(tmp_path):
    write_curve(write_job(tmp_path) / "push old.csv", HALF)
    found = n2post.run(tmp_path).to_dict()
    assert found["cases"]["Push"]["dt"] == approx(DT)
    assert mentions(found["warnings"], "push old.csv is not used")


def test_the_curves_sheet_names_sheet_columns_and_units(tmp_path):
    rows = [["a", "b", "c"], *([7, v, 1000 * u] for u, v in zip(U, V, strict=True))]
    write_xlsx(tmp_path / "data.xlsx", {"Old": [["a", "b"], [1, 2], [3, 4]], "New": rows})
    header = [
        "File",
        "Case",
        "Sheet",
        "Displacement column",
        "Shear column",
        "Displacement unit",
        "Shear unit",
    ]
    write_job(tmp_path, Curves=[header, ["data.xlsx", "Push", "new", "C", "b", None, "kN"]])
    assert "sheet Curves, cell F2" in problems_of(tmp_path)
    write_job(tmp_path, Curves=[header, ["data.xlsx", "Push", "new", "C", "b", "mm", "kN"]])
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_the_curves_sheet_overrides_the_joint(tmp_path):
    etabs22(tmp_path / "tables.xlsx")
    sheets = {
        "Storeys": [storeys(0)[0], ["L1", 3, 100], ["L2", 3, 100]],
        "Cases": [CASES[0], ["Push", "Y", "modal"]],
    }
    curves = [["File", "Case", "Storey", "Joint"], ["tables.xlsx", "Push"]]
    assert case_of(write_job(tmp_path, Curves=curves, **sheets))["shape"] == approx([0.5, 1])
    curves.append(["tables.xlsx", "Push", "L2", 1])
    assert case_of(write_job(tmp_path, Curves=curves, **sheets))["shape"] == approx([0.5 / 0.8, 1])


def test_each_sheet_can_be_a_storey(tmp_path):
    sheets = {
        f"Floor {n}": [["u [m]", "V [kN]"], *zip(u, V, strict=True)] for n, u in ((1, HALF), (2, U))
    }
    write_xlsx(tmp_path / "a.xlsx", sheets)
    write_job(tmp_path, Storeys=storeys(2), Curves=[["File", "Case"], ["a.xlsx", "Push"]])
    assert case_of(tmp_path)["shape"] == approx([0.5, 1])


def test_a_control_floor_below_the_top_is_a_warning(tmp_path):
    write_curve(tmp_path / "a.csv")
    case = case_of(
        write_job(
            tmp_path,
            Storeys=storeys(2),
            Curves=[["File", "Case", "Storey"], ["a.csv", "Push", "Level 1"]],
        )
    )
    assert case["shape"] == [1, 2]
    assert mentions(case["warnings"], "The control floor is Level 1")


def test_storeys_matched_only_by_number_are_a_warning(tmp_path):
    etabs22(tmp_path / "tables.xlsx")
    case = case_of(
        write_job(tmp_path, Storeys=storeys(3), Curves=[["File", "Case"], ["tables.xlsx", "Push"]])
    )
    assert mentions(case["warnings"], "L2 as Level 2, L1 as Level 1")
    assert mentions(case["warnings"], "is a push along Y")


def test_a_capital_letter_is_a_column_before_it_is_a_loose_header(tmp_path):
    write_xlsx(
        tmp_path / "a.xlsx", {"Push": [["V [kN]", "a [m]", "b [m]"], *zip(V, U, HALF, strict=True)]}
    )
    write_job(tmp_path, Curves=[["File", "Case", "Displacement column"], ["a.xlsx", "Push", "B"]])
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_joints_placed_by_elevation_follow_the_stated_rule_and_show_it(tmp_path):
    joints = (("5", 3, 0.5), ("7", 6, 0.9), ("8", 6, 0.95), ("CM", 6, 1))
    moves = [[name, "Push", n, share * u] for name, _, share in joints for n, u in enumerate(U)]
    sheets = {
        "Joint Coordinates": [
            ["Joint", "X [m]", "Z [m]"],
            *([name, 0, z] for name, z, _ in joints),
        ],
        "Joint Displacements": [["Joint", "OutputCase", "StepNum", "U1 [m]"], *moves],
        "Base Reactions": [
            ["OutputCase", "StepNum", "GlobalFX [kN]"],
            *(["Push", n, -v] for n, v in enumerate(V)),
        ],
    }
    write_xlsx(tmp_path / "a.xlsx", sheets)
    case = case_of(
        write_job(tmp_path, Storeys=storeys(2), Curves=[["File", "Case"], ["a.xlsx", "Push"]])
    )
    assert case["shape"] == approx([0.5, 1])
    assert mentions(case["edits"], "of 3 joints", "took CM", "mass centre")
