import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from n2post.project.draft import Draft
from n2post.project.layout import SHEETS
from n2post.project.settings_table import FIELDS
from n2post.project.template import write_project
from n2post.project.workbook_cells import read_book
from n2post.resources import SAMPLES, TEMPLATES
from tests.jobs import DT, ROOT, case_of, mentions, problems_of, storeys, write_curve, write_job

CASE = ["Case", "Direction", "Pattern"]


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "Settings": [
                ["SETTING ", "value"],
                [" AGR", "0,25"],
                ["ground  type", "c"],
                ["Damping", "5 %"],
            ]
        },
        {
            "Settings": [
                ["My project"],
                [],
                ["Setting", "Value", "Unit"],
                ["agR", 2.4525, "m/s²"],
                ["Ground type", "C"],
            ]
        },
        {
            "Storeys": [
                ["Mass [kg]", "Story", "Height (mm)", "Remarks"],
                ["100 000", 1, 3000, "heavy"],
                [100000, "Total"],
            ]
        },
        {"Cases": [CASE, [], ["push ", "−X", "Modal"], [], ["checked by AB"]]},
        {"Curves": [["File", "Case"], [".\\PUSH.CSV", "PUSH"]]},
    ],
)
def test_a_workbook_as_people_type_it(tmp_path, sheets):
    write_curve(tmp_path / "push.csv")
    assert case_of(write_job(tmp_path, **sheets))["dt"] == approx(DT)


def test_what_excel_makes_of_typed_cells(tmp_path):
    book = load_workbook(write_job(tmp_path, {"Damping": 0.05}) / "project.xlsx")
    book["Settings"]["B4"].number_format = "0%"
    book["Cases"]["B2"] = "=-X"
    book.save(tmp_path / "project.xlsx")
    case = case_of(tmp_path)
    assert (case["dt"], case["direction"]) == (approx(DT), "-X")
    book["Storeys"]["C2"] = "=50*2"
    book.save(tmp_path / "project.xlsx")
    assert 'cell C2: "=50*2" is a formula with no stored value' in problems_of(tmp_path)


def test_all_mistakes_are_reported_at_once(tmp_path):
    write_job(
        tmp_path,
        {"Dampnig": 5, "Ground type": "Q"},
        Storeys=[storeys(0)[0], ["Level 1", 3, -431.9]],
        Cases=[[*CASE, "Cutat [m]", "Torson factor"], ["Push", "Z", "modal", "far"]],
        Curves=[["File", "Case", "Storey"], ["gone.csv", "Push", "Levl 1"]],
    )
    problems = problems_of(tmp_path).splitlines()
    for parts in (
        ("sheet Settings, cell A4", 'Did you mean "Damping"?'),
        ("sheet Settings, cell B3", "A, B, C, D, E"),
        ("sheet Storeys, cell C2", '"Level 1" is -431.9 t', "positive"),
        ("sheet Cases, cell B2", "+X"),
        ("sheet Cases, cell D2", "not a number"),
        ("sheet Cases, cell E1", "Torsion factor"),
        ("sheet Curves, cell A2", "gone.csv"),
        ("sheet Curves, cell C2", 'Did you mean "Level 1"?'),
    ):
        assert mentions(problems, "project.xlsx", *parts), parts


@pytest.mark.parametrize(
    ("settings", "sheets", "words"),
    [
        ({"Format version": 2, "Novelty": 1}, {}, "format version 2"),
        ({"agR": None}, {}, '"agR" is not given'),
        ({"TC": 3}, {}, "out of order"),
        ({"Spectrum": "table", "TC": 0.5}, {}, "fewer than two rows"),
        (
            {"Material": "steel", "Structural type": "coupled walls", "Ductility class": "DCM"},
            {},
            "no q for",
        ),
        ({}, {"Storeys": None}, "sheet Storeys is missing"),
        (
            {},
            {"Storeys": [["Storey", "Height", "Mass [t]"], ["1", 3, 100]]},
            '"Height" has no unit',
        ),
        ({}, {"Storeys": [storeys(0)[0], ["1", 3, "1,234"]]}, "could be 1.234 or 1234"),
        ({}, {"Storeys": [*storeys(1), storeys(1)[1]]}, "is there already"),
        (
            {},
            {"Cases": [[*CASE, "Cut at [mm]"], ["Push", "X", "modal", 900]]},
            'cell D2: "Cut at" is 0.9 m',
        ),
        (
            {},
            {"Cases": [[*CASE, "Shape"], ["Push", "X", "modal", "curvs"]]},
            'Did you mean "curves"',
        ),
        ({}, {"Hazard": [["Hazard", "agR [g]"], ["a", 0.1]]}, 'Did you mean "Hazards"'),
        ({}, {"Hazards": [["Hazard", "agR [g]"], ["a", None]]}, "either agR or a return period"),
    ],
)
def test_each_mistake_names_its_cure(tmp_path, settings, sheets, words):
    assert words in problems_of(write_job(tmp_path, settings, **sheets))


@pytest.mark.parametrize(
    ("settings", "mass", "header", "words"),
    [
        ({"agR": 2.45}, 100, "u [m],V [kN]", "Was it meant in m/s²"),
        ({}, 100_000, "u [m],V [kN]", "masses in kg"),
        ({}, 100, "u [m],V [MN]", "shears in N"),
        ({}, 1, "u [mm],V [kN]", "in m rather than mm"),
    ],
)
def test_unit_slips_are_named(tmp_path, settings, mass, header, words):
    write_job(tmp_path, settings, Storeys=[storeys(0)[0], ["1", 3, mass]])
    write_curve(tmp_path / "push.csv", header=header)
    assert mentions(n2post.run(tmp_path).table("warnings")["Warning"], words)


def test_the_template_is_current_and_explains_every_setting(tmp_path):
    write_project(tmp_path / "project.xlsx", Draft())
    assert read_book(TEMPLATES / "project.xlsx") == read_book(tmp_path / "project.xlsx")
    sheet = load_workbook(TEMPLATES / "project.xlsx")["Settings"]
    assert all(note for _, _, _, note in sheet.values)
    assert len(sheet.data_validations.dataValidation) == sum(bool(f.words) for f in FIELDS.values())


def test_the_manual_names_every_setting_and_column():
    manual = (ROOT / "docs" / "workbook.md").read_text(encoding="utf-8")
    names = [*FIELDS, *(field.name for sheet in SHEETS[1:] for field in sheet.fields)]
    assert [name for name in names if f"`{name}" not in manual] == []


@pytest.mark.parametrize("sample", ["steel_frame", "concrete_frame", "checked_frame"])
def test_a_formula_on_the_users_own_sheet_changes_nothing_else(tmp_path, sample):
    def filled(path):
        sheets = read_book(path).items()
        return {n: [x for row in rows for x in row if x.value != ""] for n, rows in sheets}

    book = load_workbook(SAMPLES / sample / "project.xlsx")
    book.create_sheet("Mine")["A1"] = "=1+1"
    book.save(tmp_path / "project.xlsx")
    plain, other = filled(SAMPLES / sample / "project.xlsx"), filled(tmp_path / "project.xlsx")
    assert "no stored value" in other.pop("Mine")[0].fault
    assert other == plain
