import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from tests.jobs import (
    case_of,
    checks_of,
    cli,
    edit_project,
    json_of,
    mentions,
    problems_of,
    write_curve,
)
from tests.questions.asking import (
    FRAME_DT,
    FRAME_U,
    FRAME_V,
    PHI,
    STOREYS,
    frame,
    kinds,
    readings,
    write_frame,
)

HEADER, *ROWS = STOREYS
SHAPED = [[*HEADER, "Shape X"], *([*row, phi] for row, phi in zip(ROWS, PHI, strict=True))]


def with_roof_curve(folder, storeys):
    write_curve(folder / "push.csv", FRAME_U, FRAME_V)
    return write_frame(folder, {"Partitions": "none"}, phi=[], Storeys=storeys)


def export_building(folder, masses, heights, names=("Level 1", "Level 2", "Level 3", "Level 4")):
    rows = [f"{n},{h},{m}" for n, h, m in zip(names, heights, masses, strict=True)]
    (folder / "model.csv").write_text("\n".join(["Story,Height [m],Mass [t]", *rows[::-1]]))


def test_masses_and_heights_are_compared_with_the_exports_on_every_run(tmp_path):
    _, heights, masses = zip(*ROWS, strict=True)
    export_building(write_frame(tmp_path, {"Partitions": "none"}), masses, heights)
    assert kinds(tmp_path) == []
    export_building(tmp_path, [1.44 * mass for mass in masses], heights)
    assert readings(tmp_path, "stale-storeys", "dt") == approx([FRAME_DT, 1.2 * FRAME_DT], rel=1e-4)
    export_building(tmp_path, masses, [1.7, *heights[1:]])
    assert readings(tmp_path, "stale-storeys", "fails") == [[], ["Drift 4.4.3.2"]]
    export_building(tmp_path, [1.02 * mass for mass in masses], heights)
    assert (kinds(tmp_path), mentions(json_of(tmp_path)["log"], "183.6 t there")) == ([], True)


def test_renamed_and_added_storeys_of_the_exports_are_still_compared(tmp_path):
    export_building(write_frame(tmp_path), [300] * 4, [3] * 4, "ABCD")
    assert kinds(tmp_path) == ["stale-storeys"]
    names = [f"Level {n}" for n in range(1, 6)]
    export_building(tmp_path, [180, 180, 180, 140, 140], [3.4, 3, 3, 3, 3], names)
    assert kinds(tmp_path) == ["missing-storey"]


def test_a_shape_that_the_exports_no_longer_have_is_asked(sample):
    folder = sample("concrete_frame")
    edit_project(folder, Storeys={"Shape Y": [0.9, 0.95, 0.98, 1]})
    assert mentions([each["text"] for each in n2post.run(folder).questions], "in Shape Y")


def test_curves_numbered_from_the_roof_down_are_asked(tmp_path):
    write_frame(tmp_path, phi=PHI[::-1])
    assert readings(tmp_path, "curve-order", "dt")[1] == approx(FRAME_DT, rel=1e-4)


@pytest.mark.parametrize(
    "names",
    [
        ["Story1", "Story2", "Story3", "Story4"],
        ["GF", "First floor", "Second floor", "Roof"],
        ["B2", "B1", "L1", "L2"],
        ["+3.40", "+6.40", "+9.40", "+12.40"],
        ["Lobby", "Offices", "Flats", "Plant"],
    ],
)
def test_a_sheet_that_is_top_first_is_asked(tmp_path, names):
    rows = [[name, *row[1:]] for name, row in zip(names, SHAPED[1:], strict=True)]
    assert kinds(with_roof_curve(tmp_path, [SHAPED[0], *rows])) == []
    with_roof_curve(tmp_path, [SHAPED[0], *rows[::-1]])
    assert readings(tmp_path, "storey-order", "dt")[1] == approx(FRAME_DT, rel=1e-4)


def test_elevations_typed_as_heights_are_asked_from_two_storeys_on():
    job = frame(phi=[0.4, 1], masses=[250, 200], heights=[3.5, 7], partitions="ductile")
    assert readings(job, "elevations", "fails") == [[], ["Drift 4.4.3.2"]]


@pytest.mark.parametrize(
    "row",
    [["Total mass", 12.4, 680], ["Σ m", 12.4, 600], ["Building", 12.4, 680], [None, None, 680]],
)
def test_a_row_of_totals_is_no_storey(tmp_path, row):
    expected = case_of(with_roof_curve(tmp_path, STOREYS))["dt"]
    found = json_of(with_roof_curve(tmp_path, [*STOREYS, row]))
    assert (found["cases"]["Push"]["dt"], found["questions"]) == (expected, [])
    assert mentions(found["warnings"], "sheet Storeys", "not read")


def test_a_row_whose_mass_is_about_the_sum_is_asked(tmp_path):
    expected = case_of(with_roof_curve(tmp_path, STOREYS))["dt"]
    with_roof_curve(tmp_path, [*STOREYS, ["All", 12.4, 700]])
    assert readings(tmp_path, "total-row", "dt")[1] == approx(expected)


@pytest.mark.parametrize("header", ["Mass [kN]", "Weight [kN]"])
def test_a_weight_is_converted_and_said(tmp_path, header):
    rows = [[name, height, 9.81 * mass] for name, height, mass in ROWS]
    found = json_of(write_frame(tmp_path, Storeys=[[*HEADER[:2], header], *rows]))
    assert found["cases"]["Push"]["dt"] == approx(FRAME_DT, rel=1e-4)
    assert mentions(found["warnings"], "weights in kN", "9.81")


def test_a_base_row_is_told_to_go(tmp_path):
    write_frame(tmp_path, Storeys=[HEADER, ["Base", 0, 20], *ROWS])
    assert mentions([problems_of(tmp_path)], "cell B2", "remove it", "not its elevation")


def test_an_export_of_envelopes_is_told_how_to_get_the_steps(tmp_path):
    rows = [f"Story1,Push,NonStatic,{kind},{u}" for kind, u in (("Max", 300), ("Min", 0))]
    text = "\n".join(["Story,Output Case,Case Type,Step Type,UX [mm]", *rows])
    (tmp_path / "push.csv").write_text(text)
    outputs = [cli(*command).output for command in (["inspect", tmp_path], ["init", tmp_path])]
    for output in (*outputs, problems_of(write_frame(tmp_path, phi=[]))):
        assert mentions([output], "only envelopes", "Step-by-Step", "Multiple States")


def test_a_blank_storey_for_a_curve_named_after_a_lower_one_is_asked(tmp_path):
    curves = [["File", "Case"], ["push_level2.csv", "Push"]]
    write_frame(tmp_path, Storeys=SHAPED, Curves=curves)
    for level in (1, 3, 4):
        (tmp_path / f"push_level{level}.csv").unlink()
    assert readings(tmp_path, "which-storey", "dt")[1] == approx(0.6 * FRAME_DT, rel=1e-4)


@pytest.mark.parametrize(
    ("job", "kind"),
    [
        (frame(masses=[180e3] * 4), "units"),
        (frame(v=1000 * FRAME_V), "units"),
        (frame(u=100 * FRAME_U), "units"),
        (frame(heights=[300] * 4), "height-unit"),
        (frame(agR=2.45), "ag-unit"),
    ],
)
def test_a_slip_of_a_unit_leaves_every_check_open(job, kind):
    assert (kinds(job), set(checks_of(job).values())) == ([kind], {"open"})


def test_a_damping_given_as_a_share_is_asked():
    assert readings(frame(damping=0.05), "per-cent", "dt")[1] == approx(FRAME_DT, rel=1e-4)


@pytest.mark.parametrize("rows", [[0, 1, 3], [1, 2, 3], [0, 1, 2, 3, 4]])
def test_a_storey_that_the_workbook_or_the_model_lacks_is_one_question(sample, rows):
    folder = sample("concrete_frame")
    book = load_workbook(folder / "project.xlsx")
    storeys = [*list(book["Storeys"].values)[1:5], ("Story5", 3.2, 200, 1.6, 1.6)]
    del book["Modal storeys"]
    book["Storeys"].delete_rows(2, 500)
    for row in rows:
        book["Storeys"].append(storeys[row])
    book.save(folder / "project.xlsx")
    assert kinds(folder) == ["missing-storey"]


@pytest.mark.parametrize("shape", [[0.3, 6, 0.85, 1], [3, 0.6, 0.85, 1], [0.3, 0.6, 0.85, 10]])
def test_a_slipped_decimal_in_a_shape_is_asked(tmp_path, shape):
    rows = [[*row, phi] for row, phi in zip(ROWS, shape, strict=True)]
    assert kinds(with_roof_curve(tmp_path, [SHAPED[0], *rows])) == ["shape"]


def test_a_drift_that_is_high_but_possible_is_a_warning():
    assert mentions(case_of(frame(heights=[0.4] * 4))["warnings"], "a drift of 25 %")


def test_a_storey_that_the_exports_lack_does_not_hide_one_curve_for_two_others(tmp_path):
    names, heights, masses = zip(*ROWS[:3], strict=True)
    export_building(write_frame(tmp_path, phi=PHI[[0, 1, 1, 3]]), masses, heights, names)
    assert kinds(tmp_path) == ["missing-storey", "same-storey"]
