"""LibreOffice recalculates results.xlsx; its numbers must be those of n2post."""

import re
import shutil
import subprocess
import zipfile

import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from n2post.resources import SAMPLES
from tests.jobs import KINDS, SITE, generated_curve

OFFICE = shutil.which("soffice") or shutil.which("libreoffice")
COLUMNS = {
    "dt [m]": "dt",
    "δ·dt [m]": "dt_torsion",
    "μ": "mu",
    "Γ": "gamma",
    "V(dt) [kN]": "v_at_dt",
    "αu/α1": "au_a1",
    "Status": "status",
}


def generated(masses=(60, 50), **settings):
    curves = [
        n2post.Curve(f"It's {kind}", *generated_curve(kind, seed), "XY"[seed % 2], shape=[0.6, 1])
        for seed, kind in enumerate(KINDS)
    ]
    job = n2post.from_arrays(curves, masses=masses, heights=[4, 4], q0=3, **SITE | settings)
    job = job.with_case("It's hardening", mechanism_at=0.3123, torsion_factor=1.1)
    return job.with_case("It's too short", first_yield=30)


def summary(path):
    """Return the Summary's rows by their first cell, and the line under its title."""
    rows = list(load_workbook(path, data_only=True).active.values)
    found, header = {}, ()
    for row in rows:
        header = row if row[0] in ("Case", "Envelope") else header
        found.setdefault(row[0], dict(zip(header, row, strict=False)))
    return found, rows[1][0]


def assert_same(path, results):
    """To 1e-6, which is the default of `approx`."""
    rows, expected = summary(path)[0], results.to_dict()
    for name, case in expected["cases"].items():
        ours = {key: "–" if case[key] is None else case[key] for key in COLUMNS.values()}
        assert {key: rows[name][header] for header, key in COLUMNS.items()} == approx(ours), name
    for axis, each in expected["directions"].items():
        assert (rows[axis]["dt [m]"], rows[axis]["q"]) == approx((each["dt"], each["q"]))
    assert (rows["SRSS"]["dt [m]"], rows["SRSS"]["Status"]) == approx(
        (expected["dt_srss"], expected["srss_status"])
    )


def edited(job, target, changes):
    """Write the workbook, type new inputs, and save it without any stored value."""
    (path,) = job.run().write(target.with_suffix(""), only="xlsx")
    book = load_workbook(path)
    for name, value in changes.items():
        ((sheet, cells),) = book.defined_names[name].destinations
        book[sheet][cells.partition(":")[0]] = value
    book.save(target)
    return target


NTC = {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.3}
ASCE = {"spectrum": "ASCE 7", "SDS": 0.5, "SD1": 0.3, "TL": 4}
TABLE = {"spectrum_table": ([0, 0.2, 0.6, 1.5, 9], [0.3, 0.7, 0.7, 0.3, 0.02]), "TC": 0.6}


@pytest.mark.parametrize("settings", [{}, {"fit": "initial"}, {"agR": 0.03}, NTC, ASCE, TABLE])
def test_the_stored_values_are_those_of_the_run(tmp_path, settings):
    results = generated(**settings).run()
    assert_same(results.write(tmp_path, only="xlsx")[0], results)


@pytest.mark.skipif(not OFFICE, reason="LibreOffice is not installed, so nothing is recalculated")
def test_recalculation_follows_changed_inputs(tmp_path):
    steel = n2post.load(SAMPLES / "steel_frame")
    trials = [
        (steel, {"agR": 0.4, "TC": 0.8}, steel.with_settings(agR=0.4, TC=0.8)),
        (generated(), {}, generated()),
        (generated(), {"agR": 0.04}, generated(agR=0.04)),
        (generated(), {"agR": 0.9}, generated(agR=0.9)),
        (generated(), {"masses": 90, "damping": 8}, generated((90, 50), damping=8)),
        (
            generated(),
            {"governing_fit": "initial", "gamma_I": 1.2},
            generated(fit="initial", importance_factor=1.2),
        ),
        (generated(**NTC), {"agR": 0.33}, generated(agR=0.33, **NTC)),
        (generated(**TABLE), {"agR": 0.4}, generated(agR=0.4, **TABLE)),
        (generated(**ASCE), {"gamma_I": 1.4}, generated(importance_factor=1.4, **ASCE)),
        (generated(**TABLE), {"TC": 0.9}, generated(**TABLE | {"TC": 0.9})),
    ]
    files = [
        edited(job, tmp_path / f"{n}.xlsx", changes) for n, (job, changes, _) in enumerate(trials)
    ]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [OFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=400)
    for file, (_, changes, expected) in zip(files, trials, strict=True):
        assert_same(tmp_path / "out" / file.name, expected.run())
        assert ("DIFFER" in summary(tmp_path / "out" / file.name)[1]) == bool(changes)


def test_only_common_functions_are_used_and_each_case_has_two_charts(tmp_path):
    with zipfile.ZipFile(generated(**TABLE).run().write(tmp_path, only="xlsx")[0]) as archive:
        names = archive.namelist()
        xml = "".join(archive.read(name).decode() for name in names if "worksheets/sheet" in name)
    used = {
        name
        for formula in re.findall("<f>(.*?)</f>", xml)
        for name in re.findall(r"([\w.]+)\(", formula)
    }
    assert used == {"AND", "IF", "INDEX", "LOOKUP", "MAX", "MIN", "OR", "PI", "SQRT", "SUMPRODUCT"}
    assert sum("charts/chart" in name for name in names) == 2 * len(KINDS)
    assert 't="e"' not in xml
