"""What every question does, shown on a limit state that has no hazard of its own."""

import re

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from pytest import approx

import n2post
from tests.jobs import ROOT, case_of, checks_of, cli, json_of, mentions, results_json
from tests.questions.asking import FRAME_DT, frame, kinds, the_question, write_frame

RARE_DT = FRAME_DT * (2475 / 475) ** (1 / 3)  # 0.2083 m


def with_nc(limit):
    return frame(partitions="none").with_case("Push", NC=limit)


def test_a_check_that_the_readings_disagree_on_is_open():
    job = with_nc(0.16)
    found, question = json_of(job), the_question(job, "no-hazard")
    assert [(each["assumed"], each["fails"]) for each in question["readings"]] == [
        (True, []),
        (False, ["NC"]),
    ]
    assert question["readings"][0]["dt"] == approx(FRAME_DT, rel=1e-4)
    assert (found["verdict"], question["cases"]) == ("open", ["Push"])
    assert (checks_of(job)["NC"], checks_of(job)["On the curve"]) == ("open", "pass")
    assert case_of(job)["limit_states"]["NC"]["passes"] is None
    for warnings in (found["warnings"], case_of(job)["warnings"]):
        assert mentions(warnings, question["text"], question["id"])
    assert mentions(job.run().table("warnings")["Warning"], question["id"])
    assert job.run().questions == [question]


@pytest.mark.parametrize(("limit", "verdict"), [(1.01 * RARE_DT, "pass"), (0.11, "fail")])
def test_a_question_that_decides_nothing_is_only_logged(limit, verdict):
    found = json_of(with_nc(limit))
    assert (found["verdict"], found["questions"], found["warnings"]) == (verdict, [], [])
    assert mentions(found["log"], "Under which earthquake is NC", "decides nothing")


def test_a_confirmation_holds_until_its_data_change():
    name = the_question(with_nc(0.16), "no-hazard")["id"]
    job = with_nc(0.16).with_confirmed(name, "Agreed with the checker")
    assert (json_of(job)["verdict"], json_of(job)["warnings"]) == ("pass", [])
    assert the_question(job, "no-hazard")["confirmed"]
    assert kinds(job.with_settings(title="Renamed", author="Someone")) == []
    for changed in (job.with_case("Push", NC=0.15), job.with_settings(agR=0.26)):
        assert kinds(changed) == ["no-hazard"]
        assert mentions(json_of(changed)["log"], name, "matches no question")


@pytest.mark.parametrize(
    "rows",
    [
        [["Question", "Note"], ["{}", "=Agreed <b>"]],
        [["Our answers"], [], ["note", "QUESTIONS"], [], ["=Agreed <b>", " {} "]],
        [["Fill the cell, or confirm {}.", "=Agreed <b>"]],
    ],
)
def test_an_id_on_the_sheet_confirmed_closes_its_question(tmp_path, rows):
    name = the_question(write_frame(tmp_path, limits={"NC [m]": 0.16}), "no-hazard")["id"]
    typed = [[cell.format(name.upper().replace("-", "–")) for cell in row] for row in rows]
    question = the_question(
        write_frame(tmp_path, limits={"NC [m]": 0.16}, Confirmed=typed), "no-hazard"
    )
    assert (question["confirmed"], question["note"]) == (True, "=Agreed <b>")
    assert checks_of(tmp_path)["NC"] == "pass"


def test_a_sheet_of_the_users_own_with_such_a_name_is_no_error(tmp_path):
    write_frame(tmp_path, Confirmed=[["Loads", "By"], [12.5, "AB"]])
    assert case_of(tmp_path)["status"] == "ok"
    write_frame(tmp_path, Confirm=[["Loads"]])
    assert mentions(json_of(tmp_path)["warnings"], 'Did you mean "Confirmed"?')


def test_every_output_shows_questions_and_confirmations_before_the_numbers(tmp_path):
    limits = {"DL [m]": 0.1, "NC [m]": 0.16}
    left_open, confirmed = json_of(write_frame(tmp_path, {"Partitions": "none"}, limits))[
        "questions"
    ]
    write_frame(
        tmp_path,
        {"Partitions": "none"},
        limits,
        Confirmed=[["Question", "Note"], [confirmed["id"], "Memo 12"]],
    )
    ran = cli("run", tmp_path, "--only", "json,xlsx,pdf")
    assert (ran.exit_code, results_json(tmp_path)["verdict"]) == (0, "open")
    summary = load_workbook(tmp_path / "results" / "results.xlsx")["Summary"]
    pages = [page.extract_text() for page in PdfReader(tmp_path / "results" / "report.pdf").pages]
    sheet = " ".join(str(cell.value) for cell in summary["A"])
    for text in (ran.output, sheet, "".join(pages), n2post.run(tmp_path)._repr_html_()):
        text = re.sub(r"[\s\xad]", "", text)
        assert text.index(left_open["id"]) < text.index("Targetdisplacements")
        assert "Memo12" in text


def test_the_samples_ask_nothing(steel, concrete, checked):
    assert [each.questions for each in (steel, concrete, checked)] == [[], [], []]
    assert list(steel.table("warnings")["Warning"]) == []


def test_the_manual_names_every_kind():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("n2post/analysis/doubts/*.py"))
    raised = set(re.findall(r'\bkind="([\w-]+)"', source))
    manual = (ROOT / "docs" / "questions.md").read_text("utf-8")
    assert len(raised) > 20
    assert [kind for kind in raised if f"`{kind}`" not in manual] == []
