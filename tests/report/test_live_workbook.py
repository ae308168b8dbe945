"""LibreOffice recalculates results.xlsx; its numbers must be those of n2post."""

import re
import shutil
import subprocess
import zipfile

import pytest
from openpyxl import load_workbook
from pytest import approx
from python_calamine import CalamineWorkbook

import n2post
from n2post.resources import SAMPLES, TEMPLATES
from tests.jobs import KINDS, SITE, U, V, generated_curve, job_of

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


HAZARDS = {"Small": 0.06, "Often": 0.12, "Rare": 0.3, "Rarer": 0.33, "Huge": 0.7, "Untied": 0.2}
TIED = {"Small": "DL", "Often": "DL", "Rare": "SD", "Rarer": "SD", "Huge": "NC"}


def confirmed(job):
    for question in job.run().questions:
        job = job.with_confirmed(question["id"])
    return job


def generated(masses=(60, 50), seed=0, hazards=HAZARDS, spectra=None, **settings):
    """Return a case of each kind. Some have every storey's curve, some limits, some both."""
    curves, limits = [], {}
    for number, kind in enumerate(KINDS):
        u, v = generated_curve(kind, seed + number)
        floors = u if number % 3 == 2 else [u * (0.5 + 0.2 * u / u[-1]), u]
        curves.append(n2post.Curve(f"It's {kind}", floors, v, "XY"[number % 2], shape=[0.6, 1]))
        shares = {"DL": 0.07, "SD": 0.31, "NC": 0.67 + 0.2 * number}
        limits[f"It's {kind}"] = {name: share * u[-1] for name, share in shares.items()}
    job = n2post.from_arrays(curves, masses=masses, heights=[4, 4], q0=3, **SITE | settings)
    for name in job.cases[:4]:
        job = job.with_case(name, **limits[name])
    job = job.with_case("It's hardening", mechanism_at=0.3123, torsion_factor=1.1)
    job = job.with_case("It's too short", first_yield=30).with_case(
        "It's drops", torsion_factor=1.2
    )
    return confirmed(job.with_hazards(hazards, TIED, spectra=spectra) if hazards else job)


def values(path, sheet):
    return (
        CalamineWorkbook.from_path(path).get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    )


def summary(path):
    """Return the Summary's rows by their first cell, and the line under its title."""
    rows = values(path, "Summary")
    found, header = {}, ()
    for row in rows:
        header = row if row[0] in ("Case", "Envelope") else header
        found.setdefault(row[0], dict(zip(header, row, strict=False)))
    return found, rows[1][0]


def assert_same_checks(path, results):
    first_sheet = values(path, "Summary")
    rows = [row[:9] for row in values(path, "Checks") if row[8] in ("pass", "FAIL", "open")]
    wanted = results.table("checks").replace({float("nan"): "–"}).values.tolist()
    assert len(rows) == len(wanted)
    for row, ours in zip(rows, wanted, strict=True):
        assert list(row) == approx(ours)
    governing = {row[0]: row[1:9] for row in first_sheet}
    for check, *ours in results.table("governing_checks").replace({float("nan"): "–"}).values:
        assert list(governing[check]) == approx(ours)
    line = first_sheet[3][0]
    is_unweighed = results.verdict == "pass" and line.endswith("to weigh its questions.")
    assert line.startswith(f"Verdict: {'OPEN' if is_unweighed else results.verdict.upper()}")
    steps = values(path, "Check steps")
    capacities, case = {}, None
    for row in steps:
        case = row[0].removesuffix(": targets") if row[0].endswith(": targets") else case
        capacities[case, row[0]] = row[15] if len(row) > 15 else None
    for _, row in results.table("limit_states").iterrows():
        found = capacities[row["Case"], f"{row['Limit state']} under {row['Action']}"]
        assert found == approx(row["ag capacity [g]"])


def assert_same(path, results):
    """To 1e-6, which is the default of `approx`."""
    assert_same_checks(path, results)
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

OWN = {"spectra": {"Often": {"TC": 0.9}, "Rarer": {"spectrum_type": 2}}}
OWN_NTC = NTC | {"spectra": {"Rare": {"F0": 2.9, "Tc_star": 0.4}, "Huge": {"S": 1.1}}}
OWN_ASCE = ASCE | {"spectra": {"Rare": {"SDS": 0.9, "SD1": 0.4}}}
PORTUGAL = OWN | {"national_annex": "Portugal"}
NOT_LIVE = [{"governing_procedure": x} for x in ("ATC-40", "FEMA 440", "ASCE 41", "NTC 2018")]
NOT_LIVE += [OWN | {"fit": "infilled"}, OWN_NTC | NOT_LIVE[3] | {"material": "masonry"}]


@pytest.mark.parametrize(
    "settings",
    [{}, {"fit": "initial"}, {"agR": 0.03}, NTC, ASCE, TABLE, OWN_NTC, OWN_ASCE, *NOT_LIVE],
)
def test_the_stored_values_are_those_of_the_run(tmp_path, settings):
    results = generated(**settings).run()
    assert_same(results.write(tmp_path, only="xlsx")[0], results)


@pytest.mark.parametrize("seed", range(10, 70, 10))
def test_the_formulas_give_the_runs_verdicts_by_themselves(tmp_path, seed):
    settings = {"fit": "initial"} if seed % 30 == 0 else {"strength_drop": 100}
    results = generated(seed=seed, partitions=(None, "ductile")[seed % 20 // 10], **settings).run()
    (path,) = results.write(tmp_path, only="xlsx")
    assert_same_checks(path, results)
    sheet = load_workbook(path, read_only=True)["Checks"]
    assert not any("changed" in str(row[8]) for row in sheet.values)


def recalculated(files, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [OFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=400)
    return [folder / "out" / file.name for file in files]


@pytest.mark.skipif(not OFFICE, reason="LibreOffice is not installed, so nothing is recalculated")
def test_recalculation_follows_changed_inputs(tmp_path):
    steel = n2post.load(SAMPLES / "steel_frame")
    concrete = n2post.load(SAMPLES / "concrete_frame")
    trials = [
        (steel, {"agR": 0.4, "T_C": 0.8}, steel.with_settings(agR=0.4, TC=0.8)),
        (concrete, {"agR": 0.15}, concrete.with_settings(agR=0.15)),
        (generated(hazards={}), {"gamma_I": 1.4}, generated(hazards={}, importance_factor=1.4)),
        (generated(), {}, generated()),
        (generated(hazards={}), {"agR": 0.04}, generated(hazards={}, agR=0.04)),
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
        (generated(**OWN_NTC), {"F_0": 2.6}, generated(**OWN_NTC | {"F0": 2.6})),
        (
            generated(**PORTUGAL),
            {"gamma_I": 1.2, "governing_fit": "initial"},
            generated(importance_factor=1.2, fit="initial", **PORTUGAL),
        ),
        (generated(**OWN), {"masses": 90}, generated((90, 50), **OWN)),
        (generated(**TABLE), {"T_C": 0.9}, generated(**TABLE | {"TC": 0.9})),
    ]
    files = [
        edited(job, tmp_path / f"{n}.xlsx", changes) for n, (job, changes, _) in enumerate(trials)
    ]
    for file, (_, changes, expected) in zip(recalculated(files, tmp_path), trials, strict=True):
        assert_same(file, confirmed(expected).run())
        assert ("DIFFER" in summary(file)[1]) == bool(changes)


@pytest.mark.skipif(not OFFICE, reason="LibreOffice is not installed, so nothing is recalculated")
def test_recalculation_gives_no_pass_on_a_question_or_a_faulty_input(tmp_path):
    sound, doubted = job_of(partitions="none"), job_of(importance_class="IV", partitions="none")
    trials = [
        (sound, {"agR": 0.01}, "pass", "PASS"),
        (doubted, {}, "pass", "OPEN"),
        (doubted, {"agR": 0.01}, "open", "OPEN"),
        (confirmed(doubted), {"agR": 0.01}, "pass", "OPEN"),
        (sound, {"agR": None}, "open", "OPEN"),
        (sound, {"masses": "heavy"}, "open", "OPEN"),
        (sound, {"T_C": 0.1}, "open", "OPEN"),
        (sound.with_settings(governing_procedure="NTC 2018"), {}, "pass", "PASS"),
        (sound.with_settings(governing_procedure="NTC 2018"), {"agR": 0.9}, "open", "OPEN"),
    ]
    files = [edited(job, tmp_path / f"{n}.xlsx", x) for n, (job, x, *_) in enumerate(trials)]
    for file, (_, _, check, verdict) in zip(recalculated(files, tmp_path), trials, strict=True):
        assert [row[8] for row in values(file, "Checks")[5:8]] == [check] * 3, file.name
        assert values(file, "Summary")[3][0].startswith(f"Verdict: {verdict}"), file.name


def parts_of(path, *words):
    """Return the XML of the workbook's parts whose names hold one of the words."""
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if any(word in name for word in words)]
        return [archive.read(name).decode() for name in names]


def test_only_common_functions_are_used_and_each_case_has_two_charts(tmp_path):
    (path,) = generated(**TABLE).run().write(tmp_path, only="xlsx")
    formulas = " ".join(re.findall("<f>(.*?)</f>", "".join(parts_of(path, "worksheets/sheet"))))
    assert set(re.findall(r"([\w.]+)\(", formulas)) == {
        *("ABS", "AND", "COUNT", "IF", "INDEX", "LOOKUP", "MATCH", "MAX", "MIN", "NA", "OR"),
        *("PI", "SQRT", "SUMPRODUCT"),
    }
    assert len(parts_of(path, "charts/chart")) == 2 * len(KINDS) + 1


@pytest.mark.parametrize(("agR", "errors"), [(0.25, []), (2, ["#N/A"] * 2)])
def test_the_charts_have_no_target_beyond_the_curve(tmp_path, agR, errors):
    book = load_workbook(job_of(agR=agR).run().write(tmp_path, only="xlsx")[0], data_only=True)
    targets = [row[3] for row in book["Push"].values if str(row[0]).startswith("Target, ")]
    assert targets == (errors or approx([V[-1] / 100, V[-1]]))
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    assert [cell.value for cell in cells if cell.data_type == "e"] == errors


@pytest.mark.parametrize("settings", [{"q0": 3}, NTC, ASCE, TABLE])
def test_no_language_can_read_a_name_as_a_reference(tmp_path, settings):
    curves = [n2post.Curve(name, U, V) for name in ("S", "Z1S1", "LC", "Push")]
    job = n2post.from_arrays(curves, masses=[100], heights=[10], **SITE | settings)
    (path,) = job.run().write(tmp_path, only="xlsx")
    names = set(load_workbook(path).defined_names)
    assert "agR" in names
    assert [name for name in names if re.fullmatch(r"[A-Za-z]{1,3}\d*|([A-Za-z]\d*){2}", name)] == [
        "agR"
    ]
    for file in (path, TEMPLATES / "project.xlsx"):
        xml = "".join(parts_of(file, "xl/workbook.xml", "worksheets/sheet", "charts/chart"))
        assert "'!" in xml and not re.search(r"[^'<]!", xml)
