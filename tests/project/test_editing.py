import io
import re
import shutil
import subprocess
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from openpyxl import load_workbook
from pytest import approx
from xlsxwriter import Workbook as Writer

from n2post import InputError
from n2post.cells import printable
from n2post.project.definition import Changes, define
from n2post.project.editing import rows
from n2post.project.editing.pasting import pasted
from n2post.project.editing.workbook import Edit, Workbook
from n2post.project.layout import CASES, CONFIRMED, HAZARDS, SETTINGS, STOREYS
from tests.jobs import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")  # by openpyxl
STOREY_COLUMNS = [field.name for field in STOREYS.fields]


def built(change=lambda book, sheets: None, **replaced):
    """Return a workbook as Excel stores one: shared strings, and formulas with their values."""
    stream = io.BytesIO()
    book = Writer(stream)
    contents = {
        "Settings": [["Setting", "Value", "Unit"], ["agR", 0.25, "g"], ["Ground type", "C"]],
        "Storeys": [["Storey", "Height [m]", "Mass [t]"], ["L1", 3, 100], ["L2", 3, 80]],
        "Cases": [["Case", "Direction", "Pattern"], ["Push", "+X", "modal"]],
        "My notes": [["Note", 1]],
    }
    sheets = {name: book.add_worksheet(name) for name in contents | replaced}
    for name, lines in (contents | replaced).items():
        for number, line in enumerate(lines):
            sheets[name].write_row(number, 0, line)
    change(book, sheets)
    book.close()
    return stream.getvalue()


def edited(data, *edits):
    return Workbook.of(data).edited(edits)


def job_in(workbook):
    definition = define(Workbook.of(workbook.package.packed()).book, Changes(), "")
    assert definition.problems == []
    return definition.job


def cells(workbook, **options):
    return load_workbook(io.BytesIO(workbook.package.packed()), **options)


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repacked(data, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in change(parts(data)).items():
            archive.writestr(name, part)
    return stream.getvalue()


def furnish(book, sheets):
    picture = io.BytesIO()
    Figure((1, 1)).savefig(picture, format="png")
    for name in ("Storeys", "My notes"):
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Storeys!$C$2:$C$3"})
        sheets[name].insert_chart("H2", chart)
        sheets[name].insert_image("H20", "logo.png", {"image_data": picture})
        sheets[name].write_comment("A1", "Checked by me")
        sheets[name].add_sparkline("G1", {"range": "Storeys!C2:C3"})
    sheets["My notes"].write_formula("B1", "=SUM(Storeys!C2:C3)", None, 180)
    sheets["Storeys"].write_formula("C2", "=2*50", None, 100)
    sheets["Storeys"].write("C3", 80, book.add_format({"bold": True, "num_format": "0.0"}))
    sheets["Storeys"].conditional_format("C2:C3", {"type": "data_bar", "data_bar_2010": True})


def test_all_but_the_edited_cell_survives():
    before = built(furnish)
    after = edited(before, Edit(STOREYS, 3, "Mass", "90"))
    old, new = parts(before), parts(after.package.packed())
    assert list(old) == list(new)
    # XlsxWriter asks for a recalculation already, so the workbook's part changes only in form.
    assert {n for n in old if old[n] != new[n]} == {"xl/worksheets/sheet2.xml", "xl/workbook.xml"}
    after_the_cells = [
        each["xl/worksheets/sheet2.xml"].split(b"</sheetData>")[1] for each in (old, new)
    ]
    assert after_the_cells[0] == after_the_cells[1]
    values, formulas = cells(after, data_only=True), cells(after)
    assert (values["Storeys"]["C2"].value, formulas["Storeys"]["C2"].value) == (100, "=2*50")
    mass = values["Storeys"]["C3"]
    assert (mass.value, mass.font.bold, mass.number_format) == (90, True, "0.0")
    assert values["My notes"]["B1"].value == 180 and formulas.calculation.fullCalcOnLoad


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_keeps_the_edits_through_its_recalculation_and_saving(tmp_path):
    edits = [Edit(STOREYS, 3, "Mass", "90"), Edit(CASES, 2, "Cut at", 0.3)]
    workbook = edited(built(furnish), *edits, Edit(CONFIRMED, 2, "Question", "q0-abcdef"))
    (tmp_path / "in.xlsx").write_bytes(workbook.package.packed())
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "out",
        "in.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    again = edited((tmp_path / "out" / "in.xlsx").read_bytes(), Edit(SETTINGS, 0, "agR", "0.3"))
    job = job_in(again)
    assert (job.settings.agR, job.cases[0].cut_at, list(job.confirmed)) == (0.3, 0.3, ["q0-abcdef"])
    assert len([name for name in again.package.parts if "charts/chart" in name]) == 2


def test_a_missing_column_setting_and_sheet_are_added_clear_of_the_users_notes():
    data = built(
        Cases=[["My cases"], [], ["Pattern", "Case", "Direction"], ["modal", "Push", "+X", 7]]
    )
    after = edited(
        data,
        Edit(CASES, 4, "Cut at", 0.3),
        Edit(SETTINGS, 0, "Damping", "7"),
        Edit(SETTINGS, 0, "Material", "steel"),
        Edit(HAZARDS, 2, "Hazard", "Rare"),
        Edit(HAZARDS, 2, "Limit state", "NC"),
    )
    job = job_in(after)
    assert (job.cases[0].cut_at, job.settings.damping, job.settings.material) == (0.3, 7, "steel")
    assert [hazard.name for hazard in job.hazards] == ["Rare"]
    assert [cell.value for cell in cells(after)["Cases"][4]] == ["modal", "Push", "+X", 7, 0.3]


def test_our_numbers_are_converted_to_the_cells_units_and_typed_ones_are_not():
    def in_per_cent(book, sheets):
        sheets["Settings"].write_row("A4", ["Damping"])
        sheets["Settings"].write_blank("B4", None, book.add_format({"num_format": "0.0%"}))

    data = built(
        in_per_cent,
        Cases=[["Case", "Direction", "Pattern", "Cut at [mm]", "SD [cm]"], ["Push", "+X", "modal"]],
        Storeys=[["Storey", "Height [m]", "Weight [kN]"], ["L1", 3, 981]],
    )
    edits = [
        Edit(CASES, 2, "Cut at", 0.3),
        Edit(CASES, 2, "SD", "12,5"),
        Edit(STOREYS, 2, "Mass", 200.0),
    ]
    for damping in ("7", 7.0, "7 %"):
        after = edited(data, *edits, Edit(SETTINGS, 0, "Damping", damping))
        job = job_in(after)
        assert [cells(after)["Cases"]["D2"].value, cells(after)["Storeys"]["C2"].value] == [
            300,
            1962,
        ]
        assert (job.cases[0].limits["SD"], job.settings.damping) == approx((0.125, 7))


@settings(max_examples=25)
@given(st.text(min_size=1) | st.sampled_from(["=1+1", "a_x0041_b", "007", "<b>&amp;", "TRUE"]))
def test_any_text_stays_that_text(text):
    expected = printable(text.strip()).strip()
    after = edited(built(), Edit(SETTINGS, 0, "Title", text))
    assert job_in(after).settings.title == expected
    assert cells(after)["Settings"]["B4"].data_type != "f"


def rows_without_numbers(found):
    return {
        n: re.sub(rb' r="[A-Z]*\d+"', b"", x) if "worksheets/s" in n else x
        for n, x in found.items()
    }


def with_a_prefix(found):
    for name in [n for n in found if "worksheets/s" in n]:
        found[name] = re.sub(rb"<(/?)(\w)", rb"<\1x:\2", found[name]).replace(
            b"xmlns=", b"xmlns:x="
        )
    return found


@pytest.mark.parametrize("change", [rows_without_numbers, with_a_prefix])
def test_the_xml_of_other_programs_is_edited_too(change):
    edits = Edit(STOREYS, 3, "Mass", "90"), Edit(CASES, 2, "Cut at", 0.3)
    job = job_in(edited(repacked(built(), change), *edits))
    assert (job.storeys.masses.tolist(), job.cases[0].cut_at) == ([100, 90], 0.3)


def test_the_frozen_workbook_can_be_edited():
    data = (ROOT / "tests" / "frozen" / "format_1" / "project.xlsx").read_bytes()
    workbook = edited(data, Edit(SETTINGS, 0, "agR", "0.31"), Edit(SETTINGS, 0, "Report", "full"))
    job = job_in(workbook.edited(rows.confirming(workbook, "q0-abcdef", "Why not")))
    assert (job.settings.agR, job.settings.report) == (0.31, "full")
    assert job.confirmed == {"q0-abcdef": "Why not"}


def refusal(data, *edits):
    with pytest.raises(InputError) as caught:
        edited(data, *edits)
    return str(caught.value)


def test_a_formula_a_merged_cell_and_a_locked_one_are_not_replaced():
    mass = Edit(STOREYS, 2, "Mass", "90")
    assert "cell C2: this cell holds your formula" in refusal(built(furnish), mass)
    array = built(
        lambda _, sheets: sheets["Storeys"].write_array_formula("C2:C3", "{={1;2}}", None, 1)
    )
    assert "holds your formula" in refusal(array, mass._replace(row=3))
    merged = built(lambda book, sheets: sheets["Storeys"].merge_range("B2:C2", 3))
    assert "merged" in refusal(merged, mass)

    def protect(book, sheets):
        sheets["Storeys"].protect()
        sheets["Storeys"].write("C3", 80, book.add_format({"locked": False}))

    assert "locked" in refusal(built(protect), mass)
    assert job_in(edited(built(protect), mass._replace(row=3))).storeys.masses[1] == 90


def test_a_direction_that_excel_took_for_a_formula_is_replaced():
    def with_chain(found):
        link = b'<Relationship Id="c" Type="http://x/calcChain" Target="calcChain.xml"/>'
        links = found["xl/_rels/workbook.xml.rels"].replace(b"</Rel", link + b"</Rel")
        return found | {"xl/calcChain.xml": b"<calcChain/>", "xl/_rels/workbook.xml.rels": links}

    data = built(lambda _, sheets: sheets["Cases"].write_formula("B2", "=-X", None, "#NAME?"))
    after = edited(repacked(data, with_chain), Edit(CASES, 2, "Direction", "+Y"))
    assert job_in(after).cases[0].direction == "+Y"
    assert not any(
        b"calcChain" in name.encode() + part for name, part in after.package.parts.items()
    )


@pytest.mark.parametrize(
    ("formula", "depends"),
    [
        ("=0.8*C2", True),
        ("=0.8*$C$2", True),
        ("=SUM(C1:C2)", True),
        ("=MAX(2:2)", True),
        ("='My notes'!C1", True),
        ("=lowest", True),
        ('=INDIRECT("C"&2)', True),
        ("=OFFSET(A1,1,2)", True),
        ("=SUM(Settings:Cases!C2)", True),
        ('=SUMIF(A1:A2,"L1",C1)', True),
        ("=B2*20", False),
        ("=Settings!C2", False),
        ("='My notes'!B1", False),
        ('=LEN("C2")', False),
    ],
)
def test_a_cell_is_not_changed_under_a_formula_that_we_read(formula, depends):
    def write(book, sheets):
        book.define_name("lowest", "=Storeys!$C$2")
        sheets["My notes"].write_formula("C1", "=storeys!c2*0.8", None, 80)
        sheets["Storeys"].write_formula("C3", formula, None, 80)
        sheets["Storeys"].write_row("A4", ["Total"])
        sheets["Storeys"].write_formula("C4", "=SUM(C2:C3)", None, 180)

    edit = Edit(STOREYS, 2, "Mass", "90")
    if depends:
        assert "C2: not changed, since the formula in Storeys!C3 depends" in refusal(
            built(write), edit
        )
    else:
        assert job_in(edited(built(write), edit)).storeys.masses.tolist() == [90, 80]


def test_formulas_are_followed_where_they_are_filled_down_or_in_a_table():
    def share(found):
        sheet = found["xl/worksheets/sheet2.xml"]
        sheet = sheet.replace(b"<f>B2*30</f>", b'<f t="shared" si="0" ref="C2:C3">B2*30</f>')
        return found | {
            "xl/worksheets/sheet2.xml": sheet.replace(b"<f>B3*30</f>", b'<f t="shared" si="0"/>')
        }

    def write(book, sheets):
        for row in (2, 3):
            sheets["Storeys"].write_formula(f"C{row}", f"=B{row}*30", None, 90)
        headers = ("Case", "Direction", "Pattern", "NC (m)", "SD (m)")
        sheets["Cases"].add_table(
            "A1:E2", {"name": "T", "columns": [{"header": x} for x in headers]}
        )
        sheets["Cases"].write("D2", 0.4)
        sheets["Cases"].write_formula("E2", "=0.75*T[[#This Row],[NC (m)]]", None, 0.3)

    data = repacked(built(write), share)
    assert "Storeys!C3 depends" in refusal(data, Edit(STOREYS, 3, "Height", "4"))
    assert "Cases!E2 depends" in refusal(data, Edit(CASES, 2, "NC", 0.2))
    assert job_in(edited(data, Edit(CASES, 2, "Pattern", "uniform"))).cases[0].pattern == "uniform"


def paste(text, row=2, name="Storey", data=None):
    workbook = Workbook.of(data or built())
    return workbook.edited(pasted(workbook.table(STOREYS), STOREY_COLUMNS, row, name, text, None))


@pytest.mark.parametrize(
    "text",
    [
        "A\t3.5\t1200\r\nB\t3\t900.5\r\nC\t3\t800\r\n",
        "A\t3,5\t1.200\nB\t3\t900,5\nC\t3\t800",
        "A\t3.5\t1,200\nB\t3\t900.5\nC\t3\t800\n\n",
        "Story\tMass [kg]\tHeight (mm)\nA\t1200000\t3500\nB\t900500\t3000\nC\t800000\t3000\n",
    ],
)
def test_a_block_from_excel_fills_and_extends_the_table(text):
    storeys = job_in(paste(text)).storeys
    assert storeys.names == ("A", "B", "C")
    assert [*storeys.heights, *storeys.masses] == approx([3.5, 3, 3, 1200, 900.5, 800])


def test_a_paste_passes_over_a_total_and_refuses_what_does_not_fit():
    data = built(lambda _, sheets: sheets["Storeys"].write_row("A4", ["Gesamt", 6, 180]))
    assert job_in(paste("B\t3\t80\nC\t3\t70", 3, data=data)).storeys.names == ("L1", "B", "C")
    with pytest.raises(InputError, match='"Elevation" is no column'):
        paste("Storey\tElevation\nA\t3")
    with pytest.raises(InputError, match="wider"):
        paste("1\t2\t3", name="Shape X")


def test_removing_a_hazard_leaves_the_later_ones_read():
    workbook = Workbook.of(
        built(Hazards=[["Hazard", "agR [g]"], ["A", 0.1], ["B", 0.2], ["C", 0.3]])
    )
    job = job_in(workbook.edited(rows.removed(workbook, HAZARDS, 2)))
    assert [(hazard.name, hazard.agR) for hazard in job.hazards] == [("B", 0.2), ("C", 0.3)]


@pytest.mark.parametrize("header", [[], [["Questions", "Notes"]], [["Question"]]])
def test_a_confirmation_joins_those_that_are_there(header):
    workbook = Workbook.of(built(Confirmed=[*header, ["q0-aaaaaa, q0-bbbbbb"]]))
    workbook = workbook.edited(rows.confirming(workbook, "q0-cccccc", "Seen"))
    assert job_in(workbook).confirmed == {"q0-aaaaaa": "", "q0-bbbbbb": "", "q0-cccccc": "Seen"}
    for question in ("q0-aaaaaa", "q0-cccccc"):
        workbook = workbook.edited(rows.withdrawing(workbook, question))
    assert list(job_in(workbook).confirmed) == ["q0-bbbbbb"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("30.125 mm", 3.0125),
        ("30,125 mm", 3.0125),
        ("3,125", 3.125),
        ("3.125", 3.125),
        ("0,1 m", 10),
    ],
)
def test_a_typed_number_is_stored_as_one_whatever_the_decimal_mark(text, expected):
    data = built(
        lambda _, sheets: sheets["Settings"].write_row("A4", ["Decimal mark", "comma"]),
        Cases=[["Case", "Direction", "Pattern", "SD [cm]"], ["Push", "+X", "modal"]],
    )
    assert cells(edited(data, Edit(CASES, 2, "SD", text)))["Cases"]["D2"].value == approx(expected)


@pytest.mark.parametrize("number_format", ["0%", "dd.mm.yyyy", "@"])
def test_a_cells_format_does_not_change_what_is_typed(number_format):
    def write(book, sheets):
        sheets["Settings"].write("B2", 0.25, book.add_format({"num_format": number_format}))

    assert job_in(edited(built(write), Edit(SETTINGS, 0, "agR", "0.3"))).settings.agR == 0.3


def test_a_curve_on_the_users_own_sheet_counts_as_read():
    data = built(furnish, Curves=[["File", "Case", "Sheet"], ["project.xlsx", "Push", "My notes"]])
    assert "My notes!B1 depends" in refusal(data, Edit(STOREYS, 3, "Mass", "90"))


def test_pasted_weights_become_masses_and_a_blank_clears_its_cell():
    assert cells(paste("Weight [kN]\n981\n490,5"))["Storeys"]["C3"].value == approx(50)
    assert cells(paste("101\n\n91", name="Mass"))["Storeys"]["C3"].value is None
    with pytest.raises(InputError, match="blank row"):
        paste("A\t3\n\t\nC\t3")


def test_a_whole_table_replaces_a_longer_one():
    assert job_in(paste("Storey\tHeight\tMass\nA\t3\t50")).storeys.names == ("A",)
    assert job_in(paste("A\t3\t50")).storeys.names == ("A", "L2")
