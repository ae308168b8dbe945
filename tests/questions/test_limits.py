import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.jobs import case_of, checks_of, json_of, mentions, write_curve, write_xlsx
from tests.questions.asking import FRAME_U, FRAME_V, PHI, kinds, readings, write_frame

STATES = ["A-B", "B-C", "C-D", "D-E", ">E", "A-IO", "IO-LS", "LS-CP", ">CP"]
HAZARDS = [["Hazard", "agR [g]", "Limit state"], *([f"{n}", 0.25, n] for n in ("DL", "SD", "NC"))]
SOUND = {"B-C": 0.05, "IO-LS": 0.15, "LS-CP": 0.25, ">CP": 0.35}


def write_monitored(folder, onsets, rows=slice(None), first_step=0, scale=1):
    """Write the frame's own pushover curve; a column counts 4 hinges from its onset [m] on."""
    counts = [4.0 * (onsets.get(state, np.inf) - 1e-9 < FRAME_U) for state in STATES]
    body = np.column_stack([FRAME_U, scale * FRAME_V, *counts])[rows].tolist()
    lines = [["Step", "Monitored Displ [m]", "Base Force [kN]", *STATES]]
    lines += [[step, *row] for step, row in enumerate(body, first_step)]
    write_xlsx(folder / "push.xlsx", {"Curve": lines})


def with_tables(folder, settings=()):
    """Write the frame's storeys as one table of steps."""
    lines = [["Story", "Output Case", "Step Number", "UX [m]", "FX [kN]"]]
    for level, share in reversed(list(enumerate(PHI, 1))):
        steps = enumerate(zip(share * FRAME_U, FRAME_V, strict=True))
        lines += [[f"Level {level}", "Push", step, u, v] for step, (u, v) in steps]
    write_xlsx(folder / "tables.xlsx", {"Steps": lines})
    curves = [["File", "Case"], ["tables.xlsx", "Push"]]
    settings = {"Partitions": "none", **dict(settings)}
    return write_frame(folder, settings, phi=[], Hazards=HAZARDS, Curves=curves)


def limits_of(folder):
    return [each["u"] for each in case_of(folder)["limit_states"].values()]


def test_the_first_of_hinges_and_drift_governs(tmp_path):
    write_monitored(with_tables(tmp_path, {"SD drift": 1, "NC drift": 3.9}), SOUND)
    # Level 2 drifts by 0.3·u/3 m, so 1 % is reached at u = 0.1 m.
    assert limits_of(tmp_path) == approx([0.145, 0.1, 0.345])
    assert checks_of(tmp_path)["SD"] == "fail"


@pytest.mark.parametrize(
    ("onsets", "limits"),
    [
        ({"B-C": 0.05, "C-D": 0.1}, [0.095] * 3),
        ({"B-C": 0.05, "IO-LS": 0.06, "C-D": 0.08, ">E": 0.1}, [0.055, 0.095, 0.095]),
    ],
)
def test_failed_hinges_are_past_every_limit_state(tmp_path, onsets, limits):
    write_monitored(with_tables(tmp_path), onsets)
    assert (limits_of(tmp_path), checks_of(tmp_path)["NC"]) == (approx(limits), "fail")


def test_hinges_that_yield_far_without_passing_any_criterion_are_asked(tmp_path):
    write_monitored(with_tables(tmp_path), {"B-C": 0.05})
    assumed, other = readings(tmp_path, "hinge-criteria", "fails")
    assert set(other) - set(assumed) == {"DL", "SD", "NC"}


def test_hinge_counts_whose_steps_are_numbered_otherwise_go_by_displacement(tmp_path):
    write_monitored(with_tables(tmp_path), SOUND, first_step=1)
    assert (limits_of(tmp_path), kinds(tmp_path)) == (approx([0.145, 0.245, 0.345]), [])


def test_hinge_counts_that_end_before_the_target_are_asked(tmp_path):
    write_monitored(with_tables(tmp_path), SOUND | {"IO-LS": 0.07}, rows=slice(20))
    assert kinds(tmp_path) == ["hinges-end"]
    assert [checks_of(tmp_path)[name] for name in ("DL", "SD")] == ["fail", "open"]


def test_an_old_monitored_curve_beside_new_tables_is_asked(tmp_path):
    write_monitored(with_tables(tmp_path), SOUND, scale=0.8)
    assert kinds(tmp_path) == ["stray-hinges"]


def test_an_old_monitored_curve_that_is_listed_is_told_its_cure(sample):
    folder = sample("concrete_frame")
    write_monitored(folder, SOUND)
    (folder / "push.xlsx").replace(folder / "curves" / "Push_Mod_X+.xlsx")
    message = json_of(folder)["cases"]["Push_Mod_X+"]["message"]
    assert mentions([message], "different runs", "export that pushover curve again")


def test_a_drift_limit_that_cannot_be_checked_is_asked_where_it_may_govern(tmp_path):
    write_frame(tmp_path, {"SD drift": 2}, phi=[], Hazards=HAZARDS)
    write_monitored(tmp_path, SOUND)
    assert readings(tmp_path, "drift-limit", "fails") == [[], [], ["SD"]]


def test_hinge_counts_that_are_left_blank_are_unknown(tmp_path):
    write_monitored(write_frame(tmp_path, phi=[], Hazards=HAZARDS), SOUND)
    book = load_workbook(tmp_path / "push.xlsx")
    for row in book.active.iter_rows(min_row=16, min_col=4):
        for cell in row:
            cell.value = None
    book.save(tmp_path / "push.xlsx")
    assert (kinds(tmp_path), checks_of(tmp_path)["SD"]) == (["hinges-end"], "open")


@pytest.mark.parametrize(("partitions", "asked"), [("brittle", ["mean-drift"]), ("ductile", [])])
def test_a_roof_curve_that_proves_a_drift_too_large_is_no_pass(tmp_path, partitions, asked):
    # dt is 0.147 m over 12.4 m, so ν times the mean drift is 0.59 %.
    write_curve(tmp_path / "push.csv", FRAME_U, FRAME_V)
    assert kinds(write_frame(tmp_path, {"Partitions": partitions, "agR": 0.3}, phi=[])) == asked
