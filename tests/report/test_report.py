import math
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from openpyxl import load_workbook
from pypdf import PdfReader
from pytest import approx

import n2post
from n2post.report.document import document
from n2post.report.figures import wanted_figures
from n2post.report.legal_names import file_names, sheet_names
from n2post.report.tables import all_tables
from n2post.resources import SAMPLES
from tests.jobs import DT, ROOT, SITE, U, V, cli, job_of, write_job

HOSTILE = ["=1+1", '#read("x")', r"$\frac", "_a $b$ <r>&", "<r>x</r>"]


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def named(names, **settings):
    curves = [n2post.Curve(name, U, V) for name in names]
    return n2post.from_arrays(curves, masses=[100], heights=[10], **SITE | settings).run()


def test_users_text_stays_text(tmp_path):
    results = named(HOSTILE, title="*#panic()*")
    results.write(tmp_path)
    cells = [row[0] for row in load_workbook(tmp_path / "results.xlsx").active.iter_rows()]
    assert set(HOSTILE) <= {cell.value.strip() for cell in cells if cell.data_type == "s"}
    text = pages(tmp_path / "report.pdf")
    assert "*#panic()*" in text[0] and all(name in " ".join(text[1:3]) for name in HOSTILE)
    assert all(f"AD diagram: {name}" in " ".join(text).replace("\u200b", "") for name in HOSTILE)
    ax = results.plot("direction", ax=Figure().subplots())
    ax.figure.draw_without_rendering()
    assert len(ax.get_legend().get_texts()) == len(HOSTILE) + 1


def test_any_names_become_legal_and_distinct():
    names = [
        "a/b",
        "a:b",
        "A?B",
        "con",
        "..",
        "'x'",
        "Summary",
        "history",
        "x" * 99,
        "x" * 98,
        "😀" * 40,
    ]
    files, sheets = file_names(names), sheet_names(names, ["Summary"])
    for found, illegal in ((files, '<>:"/\\|?*'), (sheets, "[]:*?/\\'")):
        assert len({name.casefold() for name in found.values()}) == len(names)
        assert not set("".join(found.values())) & set(illegal)
    assert (files["con"], files[".."], sheets["Summary"]) == ("_con", "case", "Summary (2)")
    assert max(len(name.encode("utf-16-le")) for name in sheets.values()) <= 62


def report_of(job, folder, **options):
    return pages(job.run().write(folder, only="pdf", **options)[0])


def blocks_of(job):
    result = job.run()._result
    names = {(each.owner, each.name): each.file for each in wanted_figures(result)}
    content = document(result, lambda owner, name: names.get((owner, name), ""))
    return content["first_page"] + content["body"]


def headings(job):
    return [b["text"] for b in blocks_of(job) if b["kind"] == "heading" and b["level"] == 1]


def type_sizes(path, page):
    """Return the sizes [pt] of a page's letters, after any scaling."""
    sizes = set()

    def note(text, cm, tm, font, size):
        if text.strip():
            sizes.add(round(size * math.hypot(*cm[:2]) * math.hypot(*tm[:2]), 1))

    PdfReader(path).pages[page].extract_text(visitor_text=note)
    return sizes


@pytest.mark.parametrize(("name", "most"), [("steel", 13), ("concrete", 22)])
def test_the_standard_report_is_short_and_has_the_answer_on_page_one(request, tmp_path, name, most):
    results = request.getfixturevalue(name)
    first, *rest = pages(results.write(tmp_path, only="pdf")[0])
    assert 1 + len(rest) <= most
    found = results.to_dict()
    wanted = [f"Verdict: {found['verdict'].upper()}", "brittle failures", "AD diagram", "Checker"]
    for each in found["directions"].values():
        wanted += [f"{each['dt']:.4f}", f"{each['q']:.2f}"]
    for _, check in results.table("governing_checks").iterrows():
        wanted += [f"{check['Check']} {check['Case']}", f"{check['Utilisation']:.2f}"]
    assert [words for words in wanted if words not in first] == []
    body = " ".join(rest)
    assert "What cleaning did" in body and found["checksums"]["project.xlsx"] in body
    assert "Rμ" not in body and "Sensitivity" not in body


def test_each_bar_is_its_checks_utilisation():
    job = job_of().with_case("Push", SD=0.1)
    bars = next(block["bars"] for block in blocks_of(job) if "bars" in block)
    assert [bar["value"] for bar in bars[:2]] == approx([DT / 0.4, 1.5 * DT / 0.4])
    assert bars[-1] == {"value": approx(DT / 0.1), "verdict": "FAIL"}


@pytest.mark.parametrize(
    ("setting", "section"),
    [
        ({"procedures": "ATC-40"}, "Other procedures"),
        ({"mass_variation": 10}, "Sensitivity"),
        ({"yield_definition": "first yield"}, "Estimates of q"),
        ({"design_q": 3}, "Lateral force method"),
        ({"harmonic_amplitude": 0.01}, "Time history"),
    ],
)
def test_the_standard_report_has_a_section_only_if_it_is_asked_for(setting, section):
    assert section not in headings(job_of(q0=3))
    assert section in headings(job_of(q0=3, **setting))


@pytest.mark.parametrize("sample", ["concrete_frame", "checked_frame"])
def test_the_full_report_has_every_figure_and_table(sample):
    job = n2post.load(SAMPLES / sample).with_settings(report="full")
    result, blocks = job.run()._result, blocks_of(job)
    drawn = {block["svg"] for block in blocks if block["kind"] == "figure"}
    assert drawn == {each.file for each in wanted_figures(result)}
    in_words = {"questions", "log", "not_checked", "warnings", "conventions"}
    as_steps = {"fits", "procedure_values", "sensitivity_grid"}
    headers = [set(block["headers"]) for block in blocks if block["kind"] == "table"]
    for name, table in all_tables(result).items():
        if name not in in_words | as_steps | {"governing_checks"}:
            own = {column.header for column in table.compact().columns} - {"Case"}
            if name == "limit_states":  # the table of checks above it has these
                own -= {"Action", "δ·dt [m]", "Verdict"}
            assert any(own <= each for each in headers), name


@pytest.mark.parametrize(("storeys", "hazards"), [(21, 0), (9, 3), (6, 3), (40, 12)])
def test_a_case_takes_two_pages_at_most(tmp_path, storeys, hazards):
    floors = np.outer(np.arange(1, storeys + 1) / storeys, U)
    curves = [n2post.Curve(name, floors, V) for name in "AB"]
    sizes = {"masses": [100 / storeys] * storeys, "heights": [3] * storeys}
    job = n2post.from_arrays(curves, **sizes, **SITE, q0=3)
    if hazards:
        levels = {f"Level {n}": 0.1 + 0.4 * n for n in range(hazards)}
        job = job.with_hazards(levels, {"Level 0": "DL"})
        job = job.with_case("A", DL=0.5, SD=0.2, NC=0.3, torsion_factor=1.1)
    text = report_of(job, tmp_path)
    first, second = (n for n, page in enumerate(text) if re.match(r"\d Case [AB] ", page))
    assert second - first <= 2
    assert f"Storey {storeys}" in " ".join(text[first:])


def doubtful(cases):
    """Return a job with long names, questions, warnings and a failure."""
    names = [f"Case {n}" + " with a long name" * 5 for n in range(cases)]
    curves = [n2post.Curve(name, U[:-1], V[:-1]) for name in names[:-1]]
    curves.append(n2post.Curve(names[-1], U[:3], V[:3]))
    job = n2post.from_arrays(curves, masses=[100], heights=[1], importance_class="IV", **SITE)
    for name in names:
        job = job.with_case(name, DL=0.05, SD=0.16, NC=0.19)
    return job


@pytest.mark.parametrize("cases", [2, 12])
def test_a_crowded_page_one_keeps_its_type_and_gives_the_rest_overleaf(tmp_path, cases):
    results = doubtful(cases).run()
    (path,) = results.write(tmp_path, only="pdf")
    first, *rest = pages(path)
    assert "AD diagram" in first and f"Case {cases - 1} " in first and "Open questions" in first
    assert rest[0].startswith("Contents")
    assert 9.0 in type_sizes(path, 0)
    text = "".join([first, *rest]).replace(" ", "")
    assert all(each["cure"].replace(" ", "") in text for each in results.questions)


def test_page_one_draws_the_case_that_fails_though_another_moves_more():
    curves = [n2post.Curve("Soft", U, np.divide(V, 2)), n2post.Curve("Short", U[:3], V[:3])]
    job = n2post.from_arrays(curves, masses=[100], heights=[20], **SITE)
    assert next(block["svg"] for block in blocks_of(job) if "svg" in block) == "Short - ad"


def test_a_hazard_without_a_check_has_no_verdict_even_beyond_the_curve():
    results = job_of(partitions="none").with_hazards({"Huge": 2}).run()
    hazard = results.table("hazards").iloc[0]
    assert (hazard["Status"], hazard["Verdict"]) == ("beyond curve", None)


def test_the_appendix_lists_a_users_own_spectrum():
    points = [0.5 * n for n in range(7)], [0.9 - 0.1 * n for n in range(7)]
    blocks = blocks_of(job_of(spectrum_table=points, TC=0.5))
    (rows,) = [block["rows"] for block in blocks if "sheet Spectrum" in block.get("title", "")]
    assert rows[1] == ["0.500", "0.8000", "1.500", "0.6000", "2.500", "0.4000", "–", "–"]


def test_the_template_of_format_1_still_shows_the_whole_report(tmp_path):
    template = ROOT / "tests" / "frozen" / "job_1" / "report.typ"
    job = doubtful(2).with_settings(report="full")
    first, *rest = report_of(job, tmp_path, template=template)
    assert all(x in first for x in ("Verdict: FAIL", "Target dt", "Utilisation", "AD diagram"))
    assert all(x in " ".join(rest) for x in ("Elastic target", "Settings", "Sensitivity"))


def test_a_step_has_its_formula_numbers_and_result():
    blocks = blocks_of(job_of())
    (step,) = [
        r for b in blocks if b["kind"] == "steps" for r in b["rows"] if r["label"] == "Period"
    ]
    assert step["numbers"] == '2 pi sqrt(("100.0" dot "0.05000") / "197.4")'
    assert (step["result"], step["clause"]) == ('"1.0000" thin "s"', "B.4")


def test_a_users_template_gives_the_title_block(tmp_path):
    cli("template", write_job(tmp_path))
    template = tmp_path / "report.typ"
    template.write_text(template.read_text("utf-8").replace('"Project"', '"Acme Ltd"'), "utf-8")
    assert cli("run", tmp_path, "--only", "pdf").exit_code == 0
    template.write_text("#nonsense")
    done = cli("run", tmp_path, "--only", "pdf")
    assert (done.exit_code, "report.typ: Typst cannot" in done.output) == (2, True)
    assert "Acme Ltd" in pages(tmp_path / "results" / "report.pdf")[0]
