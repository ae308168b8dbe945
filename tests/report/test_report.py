from matplotlib.figure import Figure
from openpyxl import load_workbook
from pypdf import PdfReader

import n2post
from n2post.report.document import document
from n2post.report.names import file_names, sheet_names
from tests.jobs import SITE, U, V, cli, job_of, write_job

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
    assert all(name in text[0] for name in [*HOSTILE, "*#panic()*"])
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


def test_the_report_shows_the_steps_and_all_three_checks(tmp_path, checked):
    first, *rest = pages(checked.write(tmp_path, only="pdf")[0])
    dt = f"{checked.summary['dt [m]'].max():.4f} m"
    assert all(
        words in first
        for words in ("Governing case", dt, "Verdict: FAIL", "Checker", n2post.__version__)
    )
    body = " ".join(rest)
    sections = (
        "What cleaning did",
        "Iteration",
        "ATC-40 capacity",
        "Simplified pushover",
        "Lateral force method",
        "Time history beside N2",
    )
    assert all(
        words in body for words in (*sections, checked.to_dict()["checksums"]["project.xlsx"])
    )


def test_page_one_stays_one_page_and_shows_what_fails(tmp_path):
    names = [f"Case {n} " + "with a long name " * 5 for n in range(20)]
    curves = [
        n2post.Curve(name, U[: 5 - 2 * (n == 19)], V[: 5 - 2 * (n == 19)])
        for n, name in enumerate(names)
    ]
    results = n2post.from_arrays(curves, masses=[100], heights=[1], **SITE).run()
    first, second, *_ = pages(results.write(tmp_path, only="pdf")[0])
    assert "more rows follow" in first and "Case 19" in first
    assert second.startswith("Contents")


def test_a_step_has_its_formula_numbers_and_result():
    blocks = document(job_of().run()._result, lambda owner, name: "")["body"]
    (step, _) = [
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
