import numpy as np
from openpyxl import load_workbook
from pytest import approx

import n2post
from tests.jobs import U, V, cli, edit_project, write_curve
from tests.matching.test_assignment import two_cases


def rows(folder, sheet, width):
    return [row[:width] for row in load_workbook(folder / "project.xlsx")[sheet].values][1:]


def test_init_understands_names_and_marks_what_is_left(tmp_path):
    (two_cases(tmp_path) / "project.xlsx").unlink()
    done = cli("run", tmp_path)
    assert done.exit_code == 2
    assert all(cells in done.output for cells in ("agR (B8)", "Mass [t] (C2:C3)"))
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
