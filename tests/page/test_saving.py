import io
import os
import sys
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pytest import approx

from n2post.page.screens import SCREENS
from tests.jobs import DT, case_of, edit_project, json_of, write_curve, write_job
from tests.page.using import User, files_in

CURVE = b"u [m],V [kN]\n0,0\n0.05,200\n0.4,200\n"


def link(path, target):
    try:
        path.symlink_to(target)
    except OSError:
        pytest.skip("this user may make no links")
    if not path.is_symlink():
        pytest.skip("this system makes no links")


@pytest.mark.parametrize("has_workbook", [True, False])
def test_nothing_is_written_before_save(tmp_path, has_workbook):
    write_job(tmp_path) if has_workbook else write_curve(tmp_path / "push.csv")
    before, user = files_in(tmp_path), User(tmp_path)
    assert not user.answer["unsaved"]
    user.set("agR", "0.3").drop({"new/uniform_y.csv": CURVE})
    for screen in SCREENS:
        user.go(screen).wait()
    assert files_in(tmp_path) == before and user.answer["unsaved"]
    assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == []


def test_save_keeps_a_backup_that_no_run_takes_for_an_export(tmp_path):
    original = (write_job(tmp_path) / "project.xlsx").read_bytes()
    user = User(tmp_path).set("agR", "0.5").do("save")
    assert not user.answer["unsaved"] and case_of(tmp_path)["dt"] == approx(2 * DT)
    assert json_of(tmp_path)["warnings"] == []
    first = (tmp_path / "project.xlsx").read_bytes()
    assert user.wait().do("undo").answer["unsaved"]
    user.do("save").do("save")
    assert case_of(tmp_path)["dt"] == approx(DT)
    assert [path.read_bytes() for path in sorted(tmp_path.glob("backups/*/*"))] == [original, first]


def refused(user, folder):
    """Save, see that nothing changes, and return why. The changes stay, and come as a copy."""
    before = files_in(folder)
    user.do("save")
    assert files_in(folder) == before and user.answer["unsaved"]
    assert "Download a copy" in user.text("alerts")
    assert load_workbook(io.BytesIO(user.session.copy()))["Settings"]["B2"].value == 0.5
    return user.text("alerts")


def changed_job(folder):
    return User(write_job(folder)).set("agR", "0.5").drop({"more/uniform_y.csv": CURVE})


@pytest.mark.parametrize("lock", ["~$project.xlsx", ".~lock.project.xlsx#"])
def test_a_workbook_that_is_open_elsewhere_is_not_saved_over(tmp_path, lock):
    user = changed_job(tmp_path)
    (tmp_path / lock).write_text("someone")
    assert "is open in Excel" in refused(user, tmp_path)
    (tmp_path / lock).unlink()
    assert not user.do("save").answer["unsaved"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_workbook_that_windows_holds_is_not_saved_over(tmp_path):
    user = changed_job(tmp_path)
    with (tmp_path / "project.xlsx").open("rb"):
        assert "close it and save again" in refused(user, tmp_path)


def test_a_workbook_that_changed_is_not_saved_over_even_with_its_old_time(tmp_path):
    user, status = changed_job(tmp_path), (tmp_path / "project.xlsx").stat()
    edit_project(tmp_path, {"Ground type": "D"})
    os.utime(tmp_path / "project.xlsx", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "has changed on disk" in refused(user, tmp_path)
    user.go("building").press("Discard my changes")
    assert [user.value("Settings", 0, name) for name in ("agR", "Ground type")] == ["0.25", "D"]


def test_a_workbook_that_appears_or_goes_is_a_change(tmp_path):
    user = changed_job(tmp_path)
    (tmp_path / "project.xlsx").rename(tmp_path / "away")
    assert "has changed on disk" in refused(user, tmp_path)
    fresh = User(tmp_path).set("Title", "Mine")
    (tmp_path / "away").rename(tmp_path / "project.xlsx")
    assert "has changed on disk" in fresh.do("save").text("alerts")


def test_a_read_only_or_signed_workbook_is_not_saved_over(tmp_path):
    user = changed_job(tmp_path)
    (tmp_path / "project.xlsx").chmod(0o444)
    assert "read-only" in refused(user, tmp_path)
    (tmp_path / "project.xlsx").chmod(0o644)
    with zipfile.ZipFile(tmp_path / "project.xlsx", "a") as archive:
        archive.writestr("_xmlsignatures/sig1.xml", "<Signature/>")
    assert "digitally signed" in refused(User(tmp_path).set("agR", "0.5"), tmp_path)


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
def test_a_save_that_fails_half_way_leaves_nothing(tmp_path, monkeypatch, owner, step):
    def fail(*_):
        raise OSError(28, "No space left on device")

    user = changed_job(tmp_path)
    monkeypatch.setattr(owner, step, fail)
    assert "No space left" in refused(user, tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["project.xlsx", "push.csv"]


def test_a_dropped_file_never_replaces_one(tmp_path):
    user, original = User(write_job(tmp_path)), (tmp_path / "push.csv").read_bytes()
    assert not user.drop({"push.csv": original}).answer["unsaved"]
    assert "that one still counts" in user.drop({"PUSH.csv": CURVE}).text("alerts")
    user.drop({"late.csv": CURVE})
    (tmp_path / "late.csv").write_text("mine")
    assert "late.csv has appeared" in user.do("save").text("alerts")
    user.do("undo").do("save")
    found = files_in(tmp_path)
    assert (found["push.csv"], found["late.csv"], len(found)) == (original, b"mine", 3)
    assert case_of(tmp_path)["dt"] == approx(DT)


@pytest.mark.parametrize(
    "name",
    [
        *(
            "../a.csv",
            "/tmp/a.csv",
            "..\\a.csv",
            "C:a.csv",
            "x/../../a.csv",
            "nul.csv",
            "a.csv.",
            "",
        ),
        *("a\0.csv", "a" * 300 + ".csv", "project.xlsx", "report.typ", "run.bat", ".hidden/a.csv"),
        *("results/a.csv", "push.csv/a.csv"),
    ],
    ids=lambda name: ascii(name[:20]),
)
def test_a_file_that_no_run_would_read_is_not_taken(tmp_path, name):
    user = User(write_job(tmp_path / "job"))
    before = files_in(tmp_path)
    assert "not taken" in user.drop({name: CURVE}).text("alerts")
    user.do("save")
    assert files_in(tmp_path) == before


def test_a_drop_has_the_readers_limits(tmp_path):
    user = User(write_job(tmp_path))
    user.session.receive("huge.csv", 200_000_001, b"")
    alerts = user.drop({"empty.csv": b""}).text("alerts")
    assert "huge.csv: the file is too large" in alerts and "empty.csv: the file is empty" in alerts
    assert not user.answer["unsaved"]


def test_no_link_leads_a_write_or_a_download_out_of_the_job(tmp_path):
    job, outside = write_job(tmp_path / "job"), tmp_path / "outside"
    outside.mkdir()
    (outside / "report.pdf").write_text("secret")
    for name in ("results", "backups", "linked"):
        link(job / name, outside)
    user = User(job)
    assert user.session.output("report.pdf") is None
    assert "not taken" in user.drop({"linked/a.csv": CURVE}).text("alerts")
    assert "leads out of the job" in user.do("write").text("alerts")
    assert "leads out of the job" in user.set("agR", "0.5").do("save").text("alerts")
    assert files_in(outside) == {"report.pdf": b"secret"}


@pytest.mark.parametrize("name", ["File", "Shear file"])
def test_the_page_cannot_be_made_to_read_a_file_outside_the_job(tmp_path, name):
    secret = write_curve(tmp_path / "push.csv")
    user = User(write_job(tmp_path / "job"))
    for typed in (secret, "../push.csv", "push.csv+../push.csv"):
        assert "is no export in the job's folder" in user.type("Curves", 2, name, typed).text()
    assert not user.answer["unsaved"]
