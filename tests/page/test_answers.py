"""Choosing a reading must give what the question said it would, by way of the right cells."""

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.jobs import DT, U, V, case_of, json_of, write_curve, write_job
from tests.page.using import User
from tests.questions.asking import FRAME_DT, FRAME_U, FRAME_V, PHI, STOREYS, kinds, write_frame


def chosen(folder, number=0):
    user = User(folder, "questions")
    assert len(user.page.xpath("//*[@class='reading']/img")) >= 2
    user.press("Choose this", number).do("save")
    assert kinds(folder) == []
    book = load_workbook(folder / "project.xlsx")
    return {
        sheet.title: [[x for x in row if x is not None] for row in sheet.values] for sheet in book
    }


def test_first_yield_goes_into_its_cell_in_that_columns_unit(tmp_path):
    cases = [["Case", "Direction", "Pattern", "First yield [MN]"], ["Push", "+X", "modal"]]
    write_job(tmp_path, {"Material": "concrete", "q0": 3}, Cases=cases)
    u = np.linspace(0, 0.3, 151)
    write_curve(tmp_path / "push.csv", u, np.interp(u, [0, 0.004, 0.04, 0.3], [0, 90, 300, 310]))
    assert kinds(tmp_path) == ["first-yield"]
    assert chosen(tmp_path)["Cases"][1][3] == approx(0.09)


def test_a_limit_state_gets_its_hazard(tmp_path):
    write_frame(tmp_path, limits={"NC [m]": 0.15})
    assert chosen(tmp_path)["Hazards"][1] == ["NC at 2475 years", "NC"]
    assert json_of(tmp_path)["verdict"] == "fail"  # 0.12016 m · (2475/475)^(1/3) = 0.208 m


def test_storeys_are_sorted_with_the_users_own_columns(tmp_path):
    rows = [[*row, f"About {row[0]}"] for row in STOREYS[1:]]
    write_frame(tmp_path, Storeys=[[*STOREYS[0], "Note"], *rows[::-1]])
    assert chosen(tmp_path)["Storeys"][1:] == rows
    assert case_of(tmp_path)["dt"] == approx(FRAME_DT, rel=1e-4)


def test_curves_get_their_storeys(tmp_path):
    write_frame(tmp_path, phi=PHI[::-1])
    assert chosen(tmp_path)["Curves"][1] == ["push_level4.csv", "Push", "Level 1"]
    assert case_of(tmp_path)["dt"] == approx(FRAME_DT, rel=1e-4)


def test_the_right_column_of_shear_is_named(tmp_path):
    lines = [f"{u},{v / 2},{v}" for u, v in zip(U, V, strict=True)]
    write_job(tmp_path)
    (tmp_path / "push.csv").write_text("\n".join(["u [m],Fa [kN],Fb [kN]", *lines]))
    assert kinds(tmp_path) == ["shear-column"]
    texts = [each["text"] for each in json_of(tmp_path)["questions"][0]["readings"][1:]]
    assert chosen(tmp_path, texts.index('"Fb" (C)'))["Curves"][1] == ["push.csv", "Push", "C"]
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_a_reading_that_would_be_asked_about_again_is_confirmed_too(tmp_path):
    write_job(tmp_path, {"Importance class": "III"})
    assert ["Importance factor", 1] in chosen(tmp_path)["Settings"]
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_the_assumed_reading_is_confirmed_with_a_note_and_can_be_withdrawn(tmp_path):
    user = User(write_frame(tmp_path, {"Partitions": "none"}, {"NC [m]": 0.15}), "questions")
    (question,) = json_of(tmp_path)["questions"]
    user.do("confirm", question=question["id"], note="=As agreed").do("save")
    assert json_of(tmp_path)["verdict"] == "pass" and "Note: =As agreed" in user.text("confirmed")
    user.press("Withdraw").do("save")
    assert kinds(tmp_path) == ["no-hazard"]


@pytest.mark.parametrize(
    ("settings", "cure"),
    [({"agR": 2.5}, "give that unit"), ({"SD drift": 0.5}, "Export every storey's displacement")],
)
def test_what_no_cell_can_state_gets_its_cure_and_no_button(tmp_path, settings, cure):
    write_job(tmp_path, settings, Storeys=STOREYS)
    write_curve(tmp_path / "push.csv", FRAME_U, FRAME_V)
    text = User(tmp_path, "questions").text("questions")
    assert cure in text and "Confirm this" in text and "Choose this" not in text


def test_the_end_of_the_infills_goes_into_its_cell(tmp_path):
    write_job(tmp_path, {"Fit": "infilled"})
    write_curve(tmp_path / "push.csv", [0, 0.01, 0.02, 0.06, 0.3], [0, 300, 300, 180, 120])
    header, row = chosen(tmp_path)["Cases"]
    assert (header[-1], row[-1]) == ("Infills gone at [m]", 0.3)


def test_a_hazard_gets_its_own_corner_period(tmp_path):
    hazards = [["Hazard", "agR [g]", "Spectrum type"], ["Near", 0.2, 2]]
    write_job(tmp_path, {"TC": 0.7}, Hazards=hazards)
    assert chosen(tmp_path)["Hazards"][1] == ["Near", 0.2, 2, 0.25]
