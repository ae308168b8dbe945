import os
import subprocess
import sys
import threading
import time

import pytest
from pytest import approx

from n2post import progress
from n2post.cli import console
from n2post.project.folder import snapshot
from tests.jobs import DT, cli, results_json, write_curve, write_job

COMMAND = [sys.executable, "-m", "n2post"]
CASE_KEYS = (
    "status direction shape gamma m_star u_cut v_max initial iterative dt dt_torsion v_at_dt "
    "reaches_150 v_first_yield au_a1 storey_displacements drift_ratios edits warnings"
)


def test_the_example_runs_and_keeps_the_promised_keys(tmp_path):
    assert cli("example", tmp_path).exit_code == 0
    assert cli("run", tmp_path, "--only", "json").exit_code == 0
    found = results_json(tmp_path)
    case = found["cases"]["Modal X"]
    assert set(CASE_KEYS.split()) <= set(case)
    assert {"Fy_star", "dy_star", "T_star", "Se", "det_star", "qu", "dt_star", "mu", "dt"} <= set(
        case["initial"]
    )
    assert {"dt", "au_a1", "q"} <= set(found["directions"]["Y"])
    assert found["format_version"] == 1 and found["dt_srss"] > case["dt"] > 0
    assert case["load_factor_at_dt"] == approx(case["v_at_dt"] / 1000)
    assert cli("example", tmp_path, "--sample", "concrete").exit_code == 2


def test_good_cases_are_written_beside_a_bad_one(tmp_path):
    cases = [["Case", "Direction", "Pattern"], ["Push", "X", "modal"], ["Lost", "Y", "modal"]]
    write_curve(tmp_path / "a.csv")
    write_job(
        tmp_path, Cases=cases, Curves=[["File", "Case"], ["a.csv", "Push"], ["b.csv", "Lost"]]
    )
    done = cli("run", tmp_path)
    assert done.exit_code == 2 and 'cell A3: there is no file "b.csv"' in done.output
    found = results_json(tmp_path)
    assert (found["cases"]["Push"]["dt"], found["cases"]["Lost"]["status"]) == (approx(DT), "error")
    assert (tmp_path / "results" / "report.pdf").exists()


def test_a_failed_check_is_still_status_zero(tmp_path):
    done = cli("run", write_job(tmp_path, {"agR": 0.99}), "--only", "json,xlsx,pdf")
    assert done.exit_code == 0 and "BEYOND THE CURVE" in done.output


@pytest.mark.parametrize(
    "arguments", [("run", "nowhere"), ("run", ".", "--only", "doc"), ("inspect", "nowhere.csv")]
)
def test_bad_arguments_get_a_message(arguments):
    done = cli(*arguments)
    assert done.exit_code == 2 and arguments[-1] in done.output


def test_json_only_loads_no_plotting_and_suits_a_windows_pipe(tmp_path):
    write_job(tmp_path, {"Title": "Κτίριο 建物"})
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "run", tmp_path, "--only", "json"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert done.returncode == 0 and b"Gamma" in done.stdout
    assert not any(name in done.stderr for name in (b"matplotlib", b"typst", b"pandas"))


def test_long_work_shows_its_progress(monkeypatch, capsys):
    monkeypatch.setattr(console, "QUIET_SECONDS", 0)
    with console.showing_progress():
        for timer in threading.enumerate():
            if isinstance(timer, threading.Timer):
                timer.join()
        assert list(progress.track([1, 2], "Counting")) == [1, 2]
    assert capsys.readouterr().err == "Working...\nCounting...\n"


def test_watch_reruns_and_survives_bad_input(tmp_path):
    folder, log = write_job(tmp_path / "job"), tmp_path / "log"

    def after_run(number):
        deadline = time.monotonic() + 90
        while log.read_bytes().count(b"Watching") < number and time.monotonic() < deadline:
            time.sleep(0.1)
        return results_json(folder)["cases"]["Push"]["dt"]

    with log.open("wb") as stream:
        watcher = subprocess.Popen(
            [*COMMAND, "watch", folder, "--only", "json"], stdout=stream, stderr=stream
        )
    try:
        assert after_run(1) == approx(DT)
        (folder / "project.xlsx").write_bytes(b"PK\x03\x04")
        assert after_run(2) == approx(DT) and b"cut off" in log.read_bytes()
        write_job(folder, {"agR": 0.5})
        assert after_run(3) == approx(2 * DT)
    finally:
        watcher.kill()
        watcher.wait()


def test_watch_ignores_results_and_lock_files(tmp_path):
    before = snapshot(write_job(tmp_path))
    cli("run", tmp_path, "--only", "xlsx")
    cli("run", tmp_path, "--only", "xlsx", "--out", tmp_path / "elsewhere")
    (tmp_path / "~$project.xlsx").write_text("lock")
    assert snapshot(tmp_path) == before != {}
