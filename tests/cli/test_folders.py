"""The commands in folders that people have worked in."""

import os
import shutil
from pathlib import Path

import pytest
from pytest import approx

import n2post
from n2post.cli.windows_arguments import as_typed
from tests.jobs import DT, cli, json_of, mentions, results_json, write_curve, write_job


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (["run", r'.\my job"'], ["run", r".\my job"]),
        (["run", r'.\my job" --only json'], ["run", r".\my job", "--only", "json"]),
        (["run", r'.\my job" --out .\my', 'out"'], ["run", r".\my job", "--out", r".\my out"]),
        (["run", 'my job"', "--only", "json"], ["run", "my job", "--only", "json"]),
    ],
)
def test_a_quote_that_a_backslash_hid(given, meant):
    assert as_typed(given) == meant


def test_brackets_are_part_of_a_name_and_a_star_is_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("Block A", "Block [A]"):
        write_curve(tmp_path / folder / "a.csv")
    assert as_typed(["Block [A]", "Block [AB]"]) == ["Block [A]", "Block [AB]"]
    assert list(map(Path, as_typed(["Block [A]/*.csv"]))) == [Path("Block [A]/a.csv")]


@pytest.mark.parametrize("command", ["run", "init"])
@pytest.mark.parametrize(
    ("name", "cure"), [("project.xlsx.xlsx", "Rename it"), ("Project.xlsm", "save it as")]
)
def test_a_misnamed_workbook_gets_its_cure_and_no_draft(tmp_path, command, name, cure):
    (write_job(tmp_path) / "project.xlsx").rename(tmp_path / name)
    done = cli(command, tmp_path)
    assert done.exit_code == 2 and mentions([done.output], name, cure)
    assert not (tmp_path / "project.xlsx").exists()
    assert mentions(json_of(write_job(tmp_path))["warnings"], name, "only project.xlsx")


def test_our_own_workbooks_give_nothing_under_any_name(tmp_path):
    cli("run", write_job(tmp_path), "--only", "xlsx")
    (tmp_path / "results" / "results.xlsx").rename(tmp_path / "rev A.xlsx")
    (tmp_path / "project.xlsx").rename(tmp_path / "old.xlsx")
    shown = cli("init", tmp_path).output
    assert (shown.count("  Case "), "Level 1" in shown) == (1, False)
    assert "Not used: 2 files, old.xlsx and rev A.xlsx" in shown


def test_files_that_were_passed_over_get_one_line_and_a_place_in_the_log(tmp_path):
    for number in range(6):
        (tmp_path / f"notes {number}.txt").write_text("Ring the client.")
    write_curve(tmp_path / "RESULTS" / "push.csv")
    results = n2post.run(write_job(tmp_path))
    assert mentions(results.to_dict()["warnings"], "6 files")
    assert not mentions(results.to_dict()["warnings"], "notes 5")
    assert "notes 5.txt" in results.table("log").to_csv()


def test_a_subfolder_that_cannot_be_read_is_a_warning(tmp_path, monkeypatch):
    write_curve(tmp_path / "locked" / "a.csv")
    scandir = os.scandir

    def refusing(path):
        if Path(path).name == "locked":
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refusing)
    assert mentions(json_of(write_job(tmp_path))["warnings"], "folder locked cannot be read")


def test_a_full_disk_leaves_no_half_example(tmp_path, monkeypatch):
    def filling(source, target):
        target.write_text("half")
        if target.suffix == ".ipynb":
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", filling)
    done = cli("example", tmp_path / "new" / "job")
    assert (done.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "No space left" in done.output


def test_control_characters_stay_off_the_terminal(tmp_path):
    write_curve(tmp_path / "a.csv", header="u \x1b]0;x\x07\u202e [m],V [kN]")
    shown = cli("inspect", tmp_path).output + cli("run", tmp_path / "\x1b]0;x\x07").output
    assert "]0;x" in shown and not set(shown) & set("\x1b\x07\u202e")


def watched(monkeypatch, folder, *events):
    """Watch a folder, with one event at each pause, and then Ctrl+C."""
    pending = list(events)

    def pause(seconds):
        if not pending:
            raise KeyboardInterrupt
        pending.pop(0)()

    monkeypatch.setattr("time.sleep", pause)
    return cli("watch", folder, "--only", "json").output


def wait():
    pass


def test_watch_writes_once_a_locked_output_is_free(tmp_path, monkeypatch):
    locks, replace = ["results.json"], Path.replace

    def failing(source, target):
        if target.name in locks:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    shown = watched(monkeypatch, write_job(tmp_path), wait, wait, wait, locks.clear)
    assert shown.count("cannot be written") == 1
    assert results_json(tmp_path)["cases"]["Push"]["dt"] == approx(DT)


def test_watch_writes_no_draft_and_goes_past_a_dangling_link(tmp_path, monkeypatch):
    try:
        (tmp_path / "gone.csv").symlink_to(tmp_path / "nowhere.csv")
    except OSError:
        pytest.skip("this user may not make links")

    def fill():
        assert not (tmp_path / "project.xlsx").exists()
        write_job(tmp_path)

    assert "n2post init" in watched(monkeypatch, tmp_path, wait, fill, wait)
    assert results_json(tmp_path)["cases"]["Push"]["dt"] == approx(DT)
