"""Every output says which procedure gave its numbers."""

import pytest
from openpyxl import load_workbook

from tests.jobs import ROOT, case_of, job_of
from tests.report.test_report import pages

U, V = [0, 0.01, 0.02, 0.06, 0.3], [0, 1000, 1000, 600, 600]
METHODS = {
    "the infilled fit": ({"fit": "infilled"}, "Share of the strength left"),
    "ATC-40": ({"governing_procedure": "ATC-40"}, "Hysteretic damping"),
    "FEMA 440": ({"governing_procedure": "FEMA 440"}, "Effective period"),
    "ASCE 41": ({"governing_procedure": "ASCE 41"}, "Factor for degradation"),
    "NTC 2018": ({"governing_procedure": "NTC 2018"}, "Ultimate displacement"),
}


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("agR", [0.2, 0.99])
def test_the_outputs_name_the_procedure_and_show_its_steps(tmp_path, name, agR):
    settings, step = METHODS[name]
    job = job_of(U, V, mass=200, agR=agR, **settings)
    results, dt = job.run(), f"{case_of(job)['dt']:.4f}"
    results.write(tmp_path, only="pdf,xlsx")
    first, *rest = pages(tmp_path / "report.pdf")
    assert f"by {name}" in first and dt in first and step in " ".join(rest)
    assert f"by {name}" in repr(results) and f"by {name}" in results._repr_html_()
    book = load_workbook(tmp_path / "results.xlsx", data_only=True)
    for sheet in ("Summary", "Checks", "Push"):
        assert any(f"by {name} (values)" in str(row[0]) for row in book[sheet].values)
    assert step in [row[2] for row in book["Procedures"].values]


def test_a_template_of_format_1_does_not_pass_another_procedure_off_as_n2(tmp_path):
    template = ROOT / "tests" / "frozen" / "job_1" / "report.typ"
    results = job_of(governing_procedure="NTC 2018").run()
    (path,) = results.write(tmp_path, only="pdf", template=template)
    assert "NOT BY N2, but by NTC 2018" in pages(path)[0]
