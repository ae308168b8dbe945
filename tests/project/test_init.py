import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from n2post.project.settings_table import FIELDS
from tests.jobs import (
    DT,
    U,
    V,
    case_of,
    cli,
    edit_project,
    json_of,
    storeys,
    write_curve,
    write_job,
    write_xlsx,
)
from tests.matching.test_assignment import two_cases


def rows(folder, sheet, width):
    return [row[:width] for row in load_workbook(folder / "project.xlsx")[sheet].values][1:]


def test_init_understands_names_and_marks_what_is_left(tmp_path):
    (two_cases(tmp_path) / "project.xlsx").unlink()
    done = cli("run", tmp_path)
    assert done.exit_code == 2
    assert all(cells in done.output for cells in ("agR (B5)", "Mass [t] (C2:C3)"))
    assert sorted(rows(tmp_path, "Cases", 3)) == [
        ("Uniform -Y", "-Y", "uniform"),
        ("modal x", "+X", "modal"),
    ]
    assert ("Uniform -Y/Floor 2.csv", "Uniform -Y", "Storey 2") in rows(tmp_path, "Curves", 3)
    assert load_workbook(tmp_path / "project.xlsx")["Storeys"]["C3"].fill.fgColor.rgb == "FFFFFF99"
    before = (tmp_path / "project.xlsx").read_bytes()
    assert (cli("init", tmp_path).exit_code, (tmp_path / "project.xlsx").read_bytes()) == (
        2,
        before,
    )


def test_bare_numbers_are_storeys_only_if_the_shears_agree(tmp_path):
    for number in (1, 2):
        write_curve(tmp_path / f"modal_x_{number}.csv", np.multiply(U, number))
        write_curve(tmp_path / f"trial_{number}.csv", U, np.multiply(V, number))
    cli("init", tmp_path)
    assert rows(tmp_path, "Cases", 1) == [("modal x",), ("trial 1",), ("trial 2",)]


def test_the_concrete_sample_needs_only_its_site(sample, concrete):
    folder = sample("concrete_frame")
    (folder / "project.xlsx").unlink()
    assert cli("init", folder).output.count("Settings: ") == 2
    edit_project(folder, {"agR": 0.24, "Ground type": "B"})
    found = n2post.run(folder)
    assert list(found.summary["dt [m]"]) == approx(list(concrete.summary["dt [m]"]))
    assert len(found.table("limit_states")) == 8 * 3


def test_the_samples_run_the_same_with_no_row_on_curves(sample, steel, concrete):
    for name, listed in (("steel_frame", steel), ("concrete_frame", concrete)):
        path = sample(name) / "project.xlsx"
        book = load_workbook(path)
        del book["Curves"]
        book.save(path)
        assert n2post.run(path.parent).summary.equals(listed.summary)


NAMES = ("{p}_{x}_storey{n}.csv", "{p} +{x}/Floor {n}.csv", "Push-{p}-{x}-{n}.csv")


@pytest.mark.parametrize("seed", range(6))
def test_run_matches_as_init_did(tmp_path, seed):
    random = np.random.default_rng(seed)
    count, name = int(random.integers(2, 5)), NAMES[seed % len(NAMES)]
    pushes = [(p, x, random.uniform(0.6, 1.5)) for p in ("modal", "uniform") for x in "XY"]
    for pattern, axis, strength in pushes:
        for level in range(1, count + 1):
            path = tmp_path / name.format(p=pattern, x=axis, n=level)
            write_curve(path, np.array(U) * level / count, strength * np.array(V))
    cli("init", tmp_path)
    building = {"Height [m]": [3] * count, "Mass [t]": [40] * count}
    edit_project(tmp_path, {"agR": 0.2, "Ground type": "B"}, Storeys=building)
    listed = json_of(tmp_path)["cases"]
    assert sorted(case["v_max"] for case in listed.values()) == approx(
        sorted(V[-1] * push[2] for push in pushes)
    )
    book = load_workbook(tmp_path / "project.xlsx")
    book["Curves"].delete_rows(2, 99)
    book.save(tmp_path / "project.xlsx")
    assert json_of(tmp_path)["cases"] == listed


@pytest.mark.parametrize("order", [1, -1])
def test_the_users_own_table_of_storeys_in_either_order(tmp_path, order):
    rows = [["Storey 1", 4.5, 150], ["Storey 2", 3, 120], ["Roof", 3, 60]]
    write_xlsx(
        tmp_path / "masses.xlsx", {"Masses": [["Storey", "Height [m]", "Mass [t]"], *rows[::order]]}
    )
    write_curve(tmp_path / "modal_x.csv")
    assert "lowest first: Storey 1, Storey 2, Roof" in cli("init", tmp_path).output


def test_a_copy_is_no_storey(tmp_path):
    for name in ("modal_x.csv", "modal_x (1).csv"):
        write_curve(tmp_path / name)
    found = json_of(write_job(tmp_path, Curves=None, Storeys=storeys(2)))
    assert (found["cases"]["Push"]["shape"], found["questions"]) == ([0.5, 1], [])
    write_curve(tmp_path / "modal_x (1).csv", v=2 * np.array(V))
    assert [each["kind"] for each in json_of(tmp_path)["questions"]] == ["two-runs"]


@pytest.mark.parametrize(
    ("files", "table"),
    [
        ("storey1 storey2 storey3", "EG 1.OG 2.OG"),
        ("storey1 storey2 storey3", "GF L1 Roof"),
        ("1 2 3", "GF L1 Roof"),
        ("storey0 storey1 storey2", "L0 L1 L2"),
        ("GF L1 Roof", "GF L1 Roof"),
        ("EG 1.OG DG", "EG 1.OG DG"),
        ("Lobby Offices Plant", "Lobby Offices Plant"),
        ("GF L1 Roof", ""),
    ],
)
@pytest.mark.parametrize("is_listed", [True, False])
def test_a_file_for_each_storey_under_any_names(tmp_path, files, table, is_listed):
    for name, share in zip(files.split(), (0.4, 0.75, 1), strict=True):
        write_curve(tmp_path / f"modal_x_{name}.csv", np.multiply(U, share))
    if table:
        lines = "".join(f"{name},3,40\n" for name in table.split())
        (tmp_path / "masses.csv").write_text("Storey,Height [m],Mass [t]\n" + lines)
    cli("init", tmp_path)
    building = {"Height [m]": [3] * 3, "Mass [t]": [40] * 3}
    edit_project(tmp_path, {"agR": 0.2, "Ground type": "B"}, Storeys=building)
    if not is_listed:
        book = load_workbook(tmp_path / "project.xlsx")
        book["Curves"].delete_rows(2, 99)
        book.save(tmp_path / "project.xlsx")
    (case,) = json_of(tmp_path)["cases"].values()
    assert case["shape"] == approx([0.4, 0.75, 1])


def test_init_says_when_the_order_of_the_storeys_is_a_guess(tmp_path):
    (tmp_path / "masses.csv").write_text("Storey,Mass [t]\nPlant,60\nOffices,90\nLobby,99\n")
    write_curve(tmp_path / "modal_x.csv")
    assert "order is a guess" in cli("init", tmp_path).output


@pytest.mark.parametrize(("name", "cases"), [("modal_x", 1), ("Pushover", 2)])
def test_a_copy_that_names_its_direction_is_no_new_case(tmp_path, name, cases):
    write_curve(tmp_path / f"{name}.csv")
    write_curve(tmp_path / f"{name} (1).csv", v=2 * np.array(V))
    assert cli("init", tmp_path).output.count("  Case ") == cases


def test_a_listed_file_that_another_displaces_is_named(tmp_path):
    write_curve(tmp_path / "a.csv")
    write_curve(tmp_path / "b.csv", np.multiply(U, 2))
    curves = [["File", "Case", "Storey"], ["a.csv", "Push", "Level 1"], ["b.csv", "Push", None]]
    assert "b.csv is not used" in str(json_of(write_job(tmp_path, Curves=curves))["warnings"])


def test_a_new_workbook_shows_a_first_jobs_settings_and_folds_the_rest_away(tmp_path):
    write_curve(tmp_path / "modal_x.csv")
    cli("init", tmp_path)
    book = load_workbook(tmp_path / "project.xlsx")
    sheet, shown, folded = book["Settings"], [], []
    for (cell,) in sheet.iter_rows(max_col=1):
        row = sheet.row_dimensions[cell.row]
        (folded if row.hidden else shown).append(cell.value)
        assert row.hidden == bool(row.outlineLevel)
    assert len(shown) <= 20 and {"agR", "Ground type", "Material", "q0"} <= set(shown)
    assert sorted(name for name in shown + folded if name in FIELDS) == sorted(FIELDS)
    assert book.sheetnames[:5] == ["Settings", "Storeys", "Cases", "Curves", "More"]
    links = [cell.hyperlink.location for cell in book["More"]["A"] if cell.hyperlink]
    assert links == [f"'{name}'!A2" for name in book.sheetnames[5:]]


def test_a_setting_in_a_folded_group_is_read(tmp_path):
    write_curve(tmp_path / "modal_x.csv")
    cli("init", tmp_path)
    site = {"agR": 0.25, "Ground type": "C", "S": 2.3}
    edit_project(tmp_path, site, Storeys={"Storey": ["Roof"], "Height [m]": [9], "Mass [t]": [100]})
    found = json_of(tmp_path)
    assert (found["warnings"], case_of(tmp_path)["dt"]) == ([], approx(2 * DT))
