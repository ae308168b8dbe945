from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pytest import approx

from n2post.report.results_folder import STAGING, put_in_place
from tests.jobs import DT, cli, results_json, write_curve, write_job


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    ("file", "error", "status"),
    [
        ("results.xlsx", PermissionError(13, "Permission denied"), 1),
        ("results.json", KeyboardInterrupt(), 130),
    ],
)
def test_a_locked_file_or_an_interruption_leaves_the_earlier_results(
    tmp_path, monkeypatch, file, error, status
):
    cli("run", write_job(tmp_path), "--only", "json,xlsx")
    before, replace = contents(write_job(tmp_path, {"agR": 0.3})), Path.replace

    def failing(source, target):
        if target.name == file and source.suffix == ".new":
            raise error
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    done = cli("run", tmp_path, "--only", "json,xlsx")
    assert (done.exit_code, contents(tmp_path)) == (status, before)
    assert ("open in Excel" in done.output) == (status == 1)


def test_stale_figures_go_and_the_users_files_stay(tmp_path):
    cli("run", write_job(tmp_path), "--only", "figures,json")
    folder = tmp_path / "results" / "figures"
    (folder / "Push - mine.png").write_text("mine")
    write_job(
        tmp_path, Cases=[["Case", "Direction", "Pattern"], ["New", "X", "modal"]], Curves=None
    )
    assert "out of date: results.json" in cli("run", tmp_path, "--only", "figures").output
    assert [path.name for path in folder.glob("Push*")] == ["Push - mine.png"]
    assert (folder / "New - ad.png").read_bytes().startswith(b"\x89PNG")


def test_results_never_go_among_the_inputs(tmp_path):
    write_curve(tmp_path / "data" / "results.xlsx")
    before = contents(write_job(tmp_path, Curves=[["File", "Case"], ["data/results.xlsx", "Push"]]))
    assert cli("run", tmp_path, "--out", tmp_path / "data").exit_code == 2
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["results.json", "results.xlsx"])
def test_a_users_own_file_is_never_replaced(tmp_path, name):
    out = tmp_path / "office"
    out.mkdir()
    (out / name).write_text("mine")
    done = cli("run", write_job(tmp_path / "job"), "--out", out, "--only", "json,xlsx")
    assert (done.exit_code, contents(out)) == (2, {Path(name): b"mine"})
    assert name in done.output


def test_a_result_that_the_user_edited_is_kept(tmp_path):
    cli("run", write_job(tmp_path), "--only", "json")
    for number in (1, 2):
        (tmp_path / "results" / "results.json").write_text(f"mine {number}")
        assert f"results (edited {number}).json" in cli("run", tmp_path, "--only", "json").output
    assert "edited" not in cli("run", tmp_path, "--only", "json").output.split("Wrote")[1]
    assert (tmp_path / "results" / "results (edited 1).json").read_text() == "mine 1"
    assert results_json(tmp_path)["cases"]["Push"]["dt"] == approx(DT)


def test_results_listed_by_name_alone_are_ours(tmp_path):
    (tmp_path / "Results").mkdir()
    (tmp_path / "Results" / ".n2post-files.json").write_text('["results.json"]')
    (tmp_path / "Results" / "results.json").write_text("{}")
    assert cli("run", write_job(tmp_path), "--only", "json").exit_code == 0
    assert "Push" in (tmp_path / "Results" / "results.json").read_text()


def test_runs_at_once_leave_the_whole_of_one(tmp_path):
    def put(number):
        files = {f"figures/{number}-{n}.png": b"" for n in range(9)}
        put_in_place(files | {"results.json": b"%d" % number}, tmp_path)

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(put, range(12)))
    last = (tmp_path / "results.json").read_text()
    figures = {Path(f"figures/{last}-{n}.png") for n in range(9)}
    assert set(contents(tmp_path)) == {*figures, Path("results.json"), Path(".n2post-files.json")}


def test_a_killed_run_is_not_awaited(tmp_path, monkeypatch):
    monkeypatch.setattr("n2post.report.results_folder.ABANDONED_SECONDS", 0.1)
    (tmp_path / STAGING).mkdir()
    assert put_in_place({"results.json": b"{}"}, tmp_path).files == [tmp_path / "results.json"]
    assert not (tmp_path / STAGING).exists()
