import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import n2post
from n2post.page.screens import SCREENS
from n2post.project.settings_table import FIELDS
from n2post.project.template import note_of
from n2post.resources import SAMPLES
from tests.jobs import DT, U, V, case_of, cli, edit_project, json_of, write_curve, write_job
from tests.page.using import User, files_in
from tests.questions.asking import FRAME_DT, FRAME_U, FRAME_V, PHI, STOREYS, write_frame

CASES = ["Case", "Direction", "Pattern"]


def curve(u=U, v=V, header="u [m],V [kN]"):
    return "\n".join([header, *(f"{a:.12g},{b:.12g}" for a, b in zip(u, v, strict=True))]).encode()


def with_site(user):
    return user.set("agR", "0,25").set("Ground type", "C")


@pytest.mark.parametrize("name", ["steel_frame", "checked_frame"])
def test_dropped_exports_give_the_job_that_init_gives(tmp_path, name):
    exports = {
        file: data
        for file, data in files_in(SAMPLES / name).items()
        if not file.startswith(("project", "records", "results"))
    }
    (tmp_path / "page").mkdir()
    User(tmp_path / "page").set("Title", "Early").drop(exports).set("Title", "").do("save")
    shutil.copytree(tmp_path / "page", tmp_path / "init")
    (tmp_path / "init" / "project.xlsx").unlink()
    cli("init", tmp_path / "init")
    ours, theirs = (
        User(tmp_path / each).session._space.state.workbook for each in ("page", "init")
    )
    for sheet in ("Storeys", "Cases", "Curves"):
        filled = [
            [c for row in each.book[sheet] for c in row if c.value != ""] for each in (ours, theirs)
        ]
        assert filled[0] == filled[1]


def test_storeys_dropped_one_by_one_and_renamed_by_a_paste_give_the_frame(tmp_path):
    user = with_site(User(tmp_path))
    for level in (3, 0, 2, 1):
        user.drop({f"modal_x_storey{level + 1}.csv": curve(PHI[level] * FRAME_U, FRAME_V)})
    user.paste("Storeys", 2, "Storey", "\n".join("\t".join(map(str, row)) for row in STOREYS))
    assert user.go("cases").dt == approx(FRAME_DT, abs=5e-5)
    user.do("save")
    assert case_of(tmp_path)["dt"] == approx(FRAME_DT, rel=1e-4)
    assert json_of(tmp_path)["questions"] == []


def test_a_unit_is_never_guessed_and_is_given_once_for_all(tmp_path):
    millimetres = [1000 * u for u in U]
    user = with_site(User(tmp_path))
    user.drop({f"modal_{axis}.csv": curve(millimetres, header="u,V") for axis in "xy"})
    user.paste("Storeys", 2, "Storey", "Roof\t3\t100")
    assert "states no displacement unit" in user.beside("Curves", 3, "Displacement unit")
    user.type("Curves", 2, "Displacement unit", "mm").type("Curves", 2, "Shear unit", "kN")
    user.press("Give these units to the 1 without").do("save")
    assert [case["dt"] for case in json_of(tmp_path)["cases"].values()] == approx([DT, DT])


def test_each_export_shows_its_plot_program_units_case_and_storey(sample):
    folder = sample("concrete_frame")
    (folder / "minutes.txt").write_text("We met on Monday.")
    user = User(folder)
    first = user.page.get_element_by_id("export-2")
    assert len(first.findall(".//polyline")) == 4
    assert "ETABS" in user.text("export-2") and "Story1, Story2, Story3 and Story4" in user.text(
        "export-2"
    )
    assert [each[0].text for each in first.findall("select")[2:]] == ["mm", "kN"]
    assert user.value("Curves", 2, "Case") == "Push_Mod_X+"
    assert "minutes.txt: no curve in this file" in user.text("passed-over")


def test_a_renamed_case_keeps_its_exports_and_its_load_case(sample):
    folder = sample("concrete_frame")
    before = json_of(folder)["cases"]["Push_Mod_X+"]["dt"]
    User(folder).type("Cases", 2, "Case", "Push_Uni_Y").do("save")
    assert json_of(folder)["cases"]["Push_Uni_Y"]["dt"] == before


@pytest.mark.parametrize("on_the_way", [[], [""], ["Other"]])
def test_the_curves_follow_a_name_however_it_is_retyped(tmp_path, on_the_way):
    user = User(
        write_job(tmp_path, Cases=[CASES, ["Push", "+X", "modal"], ["Other", "+Y", "modal"]])
    )
    for name in (*on_the_way, "East"):
        user.type("Cases", 2, "Case", name)
    assert user.value("Curves", 2, "Case") == "East"


def test_a_renamed_case_keeps_the_export_that_its_name_led_to(tmp_path):
    write_job(tmp_path, Curves=None, Cases=[CASES, ["A", "+X", "modal"], ["B", "-X", "modal"]])
    write_curve(tmp_path / "A.csv")
    write_curve(tmp_path / "B.csv", [2.25 * u for u in U])
    User(tmp_path).paste("Cases", 2, "Case", "East\nWest").do("save")
    assert [case["dt"] for case in json_of(tmp_path)["cases"].values()] == approx([DT, 1.5 * DT])


def test_an_export_that_is_matched_or_unused_is_corrected_by_listing_it(tmp_path):
    write_job(tmp_path, Curves=None, Cases=[CASES, ["Modal X", "+X", "modal"]])
    write_curve(tmp_path / "modal_x.csv", [u / 10 for u in U], header="u [cm],V [kN]")
    write_curve(tmp_path / "uniform_y.csv")
    user = User(tmp_path)
    assert "Matched by its name: Level 1" in user.text() and "is not used" in user.text()
    source = user.page.xpath("//select[@data-name='Displacement unit']/@data-source")[0]
    user.do("list", source=source, name="Displacement unit", value="m")
    user.press("Use the unused").do("save")
    cases = json_of(tmp_path)["cases"]
    assert cases["Modal X"]["u_cut"] == approx(0.04) and cases["uniform y"]["dt"] == approx(DT)


def test_every_setting_is_there_once_with_the_workbooks_help(tmp_path):
    user = User(write_job(tmp_path), "building")
    for spectrum in ("EC8", "NTC 2018", "IS 1893", "ASCE 7", "table"):
        shown = user.set("Spectrum", spectrum).page.xpath("//*[@data-sheet='Settings']")
        expected = [(n, note_of(field)) for n, field in FIELDS.items() if n != "Format version"]
        assert sorted((each.get("data-name"), each.get("title")) for each in shown) == sorted(
            expected
        )


def test_the_spectrum_is_drawn_as_soon_as_its_own_settings_are_right(tmp_path):
    user = User(tmp_path, "building")
    assert "The spectrum appears" in user.set("agR", "0.25").text("site")
    assert "S = 1.15" in user.set("Ground type", "C").text("site")
    for name, wrong in (("Damping", "-3"), ("TB", "3"), ("Spectrum type", "7")):
        assert "The spectrum appears" in user.set(name, wrong).text("site")
        assert user.beside("Settings", 0, name)
        user.do("undo")


def test_an_error_stands_beside_its_field_and_no_old_number_stays(tmp_path):
    user = User(write_job(tmp_path), "building").type("Storeys", 2, "Mass", "-5")
    assert "is -5 t. Enter a positive number" in user.beside("Storeys", 2, "Mass")
    assert not user.text("problems")
    assert "Enter a positive number. Show me" in user.go("results").text("problems")
    user.go("cases").do("undo").do("pick", sheet="Cases", row=2, name="Cut at", value=0.2)
    user.type("Cases", 2, "Mechanism at", "0.3")
    assert "only up to 0.2 m. Enter a smaller" in user.beside("Cases", 2, "Mechanism at")
    assert user.page.xpath("//*[@class='stale']//img") and not user.text("numbers") + user.text(
        "verdict"
    )
    assert user.do("undo").dt == approx(DT, abs=5e-5)


def test_new_exports_and_a_changed_workbook_are_noticed(tmp_path):
    user = User(write_job(tmp_path), "cases")
    write_curve(tmp_path / "uniform_y.csv")
    assert user.wait().text("notices") == "New in the folder: uniform_y.csv."
    edit_project(tmp_path, {"agR": 0.5})
    assert user.wait().dt == approx(2 * DT, abs=5e-5)
    write_curve(tmp_path / "push.csv", [2.25 * u for u in U])  # T = 1.5 s, where dt grows as T
    assert user.wait().dt == approx(3 * DT, abs=5e-5)
    assert not user.answer["unsaved"]
    user.set("agR", "0.1")
    edit_project(tmp_path, {"agR": 0.4})
    assert "has changed on disk" in user.wait().text("alerts")


def test_an_edit_made_before_the_workbook_was_read_anew_is_not_applied(tmp_path):
    user = User(write_job(tmp_path))
    edit_project(tmp_path, Storeys={"Mass [t]": [120.5]})
    user.session.respond({})
    assert "nothing was done" in user.type("Storeys", 2, "Mass", "90").text("alerts")
    assert not user.answer["unsaved"]


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04 cut off", b"text"])
def test_a_workbook_that_cannot_be_read_is_said_so_and_never_replaced(tmp_path, data):
    (tmp_path / "project.xlsx").write_bytes(data)
    user = User(tmp_path).set("agR", "0.3").do("save")
    assert "The workbook cannot be read" in user.text()
    assert files_in(tmp_path) == {"project.xlsx": data}
    write_job(tmp_path)
    assert user.wait().go("cases").dt == approx(DT, abs=5e-5)


def test_written_results_say_when_they_are_out_of_date(tmp_path):
    user = User(write_job(tmp_path), "results").set("agR", "0.5").do("write")
    assert "Open report.pdf Open results.xlsx" in user.text("files-written")
    assert user.session.output("report.pdf").startswith(b"%PDF")
    assert user.set("agR", "0.3").do("save").text("files-written").count("out of date") == 2


def test_users_text_stays_text(tmp_path):
    text = "\"'><img src=x onerror=alert(1)>{{7*7}}$x^$"
    write_frame(tmp_path, {"Title": text, "Author": text}, {"NC [m]": 0.3})
    user = User(tmp_path).type("Cases", 2, "Case", text).type("Storeys", 5, "Storey", text)
    user.type("Hazards", 2, "Hazard", text).type("Hazards", 2, "agR", "0.1")
    user.drop({"'&lt;b.csv": text.encode(), text + ".csv": b"1"})
    for screen in SCREENS:
        assert text in user.go(screen).text("header")
        assert not user.page.xpath("//*[@onerror] | //script | //img[@src='x']")


CELLS = [("Settings", 0, name) for name in ("agR", "Ground type", "Spectrum", "Strength drop")]
CELLS += [
    ("Storeys", row, name) for row in (2, 3) for name in ("Storey", "Height", "Mass", "Shape X")
]
CELLS += [("Cases", row, name) for row in (2, 3) for name in (*CASES, "Cut at", "NC")]
CELLS += [("Curves", 2, name) for name in ("Case", "Storey", "Shear column", "Shear unit")]
VALUES = ["", "0", "0.3", "-1", "1,234", "1e400", "total", "+Y", "modal", "table", "Push", "A", "N"]


@settings(max_examples=12)
@given(st.lists(st.tuples(st.sampled_from(CELLS), st.sampled_from(VALUES)), min_size=1, max_size=4))
def test_whatever_is_typed_the_screens_stay_and_a_run_agrees(tmp_path_factory, typed):
    folder = write_job(tmp_path_factory.mktemp("job"))
    user = User(folder)
    for cell, value in typed:
        user.type(*cell, value)
    for screen in SCREENS:
        assert user.go(screen).page.find("main").get("id") == screen
    user.do("save")
    if user.text("verdict"):
        results = n2post.run(folder)
        assert user.text("verdict").lower() == results.verdict
        assert all(f"{dt:.4f}" in user.text() for dt in results.summary["dt [m]"].dropna())
    else:
        with pytest.raises(n2post.InputError):
            n2post.run(folder)


def test_an_export_that_waits_for_its_case_is_shown_once_and_not_called_unused(tmp_path):
    user = User(tmp_path).drop({"frame.txt": curve(header="")})
    assert len(user.page.xpath("//*[@class='export']//polyline")) == 1
    assert "not used" not in user.text().lower() and "to 197.39" in user.text()
