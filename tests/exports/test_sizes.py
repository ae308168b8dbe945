"""A workbook is measured before it is loaded, all its sheets together."""

import zipfile

import pytest
import xlwt
from pytest import approx
from xlsxwriter import Workbook

from tests.exports.reading import refusal
from tests.jobs import DT, case_of, write_job


def write_ods(path, tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    sheets = "".join(
        f'<table:table table:name="S{n}">{rows}</table:table>' for n, rows in enumerate(tables)
    )
    body = f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )


def sparse_xlsx(path):
    with Workbook(path) as book:
        for _ in range(3):
            book.add_worksheet().write(59_999, 99, 1)


def sparse_xls(path):
    book = xlwt.Workbook()
    for name in "abc":
        book.add_sheet(name).write(59_999, 99, 1)
    book.save(path)


def repeated_ods(path):
    cell = 'table:number-columns-repeated="100" office:value-type="float" office:value="1"'
    row = f'<table:table-row table:number-rows-repeated="60000"><table:table-cell {cell}/>'
    write_ods(path, [row + "</table:table-row>"] * 3)


@pytest.mark.parametrize("write", [sparse_xlsx, sparse_xls, repeated_ods])
def test_the_limit_on_cells_is_for_all_sheets_together(tmp_path, write):
    path = tmp_path / f"a.{write.__name__.partition('_')[2]}"
    write(path)
    words = "60,000 rows by 100 columns (a stray cell?), others 6,000,000 cells"
    assert words in refusal(path)


def test_a_project_that_is_formatted_down_to_its_last_row(tmp_path):
    path = write_job(tmp_path) / "project.xlsx"
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(9, 2**20 + 1))
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data.replace(b"</sheetData>", rows + b"</sheetData>"))
    assert case_of(tmp_path)["dt"] == approx(DT)


@pytest.mark.parametrize("column", [25, 99])
def test_a_wide_cell_far_above_the_last_rows_is_seen(tmp_path, column):
    with Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, column, 1)
        sheet.write_column(400_000, 0, range(500))
    assert f"rows by {column + 1} columns" in refusal(tmp_path / "a.xlsx")
