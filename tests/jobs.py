"""Build jobs for the tests, the way a user would."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook
from typer.testing import CliRunner

import n2post
from n2post.cli import app

ROOT = Path(__file__).resolve().parents[1]

# One storey of 100 t on an elasto-plastic spring: T = 1 s, yielding at 0.05 m.
STIFFNESS = 100 * (2 * math.pi) ** 2
U = [0.0, 0.025, 0.05, 0.2, 0.4]
V = [0.0, 0.025 * STIFFNESS, *[0.05 * STIFFNESS] * 3]
SITE = {"agR": 0.25, "ground_type": "C"}
# Equal displacement: Se = 0.25 · 9.81 · 1.15 · 2.5 · 0.6 / 1 s, and dt = Se · (1 s / 2π)².
SE = 4.2305625
DT = SE / (2 * math.pi) ** 2


def shared(name):
    """Return a file of other people's that lies beside the checkout, or skip the test."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} belongs to others, and is not beside this checkout")
    return path


def write_xlsx(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
        for row in sheet.iter_rows():
            for cell in row:
                if isinstance(cell.value, str):
                    cell.data_type = "s"
    path.parent.mkdir(parents=True, exist_ok=True)
    book.save(path)
    return path


def write_curve(path, u=U, v=V, header="u [m],V [kN]"):
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [header] * bool(header) + [f"{a:.12g},{b:.12g}" for a, b in zip(u, v, strict=True)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def storeys(count):
    return [
        ["Storey", "Height [m]", "Mass [t]"],
        *([f"Level {n + 1}", 3, 100] for n in range(count)),
    ]


def write_job(folder, settings=(), **sheets):
    """Write the one-storey job; a keyword replaces a sheet, and None drops it."""
    values = {"agR": 0.25, "Ground type": "C", **dict(settings)}
    standard = {
        "Settings": [["Setting", "Value"], *(x for x in values.items() if x[1] is not None)],
        "Storeys": storeys(1),
        "Cases": [["Case", "Direction", "Pattern"], ["Push", "+X", "modal"]],
        "Curves": [["File", "Case", "Storey"], ["push.csv", "Push", None]],
    }
    if "Curves" not in sheets:
        write_curve(folder / "push.csv")
    book = standard | {name.replace("_", " "): rows for name, rows in sheets.items()}
    write_xlsx(folder / "project.xlsx", {name: rows for name, rows in book.items() if rows})
    return folder


def edit_project(folder, settings=(), **columns):
    """Type settings, and whole columns given as Sheet=(header, values)."""
    book = load_workbook(folder / "project.xlsx")
    for name, value, *_ in book["Settings"].iter_rows():
        value.value = dict(settings).get(name.value, value.value)
    for sheet, filled in columns.items():
        headers = [cell.value for cell in book[sheet][1]]
        for header, values in filled.items():
            for row, value in enumerate(values, 2):
                book[sheet].cell(row, headers.index(header) + 1, value)
    book.save(folder / "project.xlsx")


def cli(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def results_json(folder):
    return json.loads((folder / "results" / "results.json").read_text())


def job_of(u=U, v=V, mass=100.0, **settings):
    """Return a one-storey job."""
    curve = n2post.Curve("Push", u, v)
    return n2post.from_arrays(curve, masses=[mass], heights=[10.0], **SITE | settings)


def json_of(job):
    """Return the JSON of a job or a folder."""
    return (n2post.run(job) if isinstance(job, Path) else job.run()).to_dict()


def case_of(job):
    """Return the JSON of a job's or a folder's first case."""
    return next(iter(json_of(job)["cases"].values()))


def checks_of(job):
    """Return the verdicts of a job's or a folder's first case, by check."""
    return {check["check"]: check["verdict"] for check in case_of(job)["checks"]}


def problems_of(folder):
    with pytest.raises(n2post.InputError) as caught:
        n2post.run(folder)
    return str(caught.value)


def mentions(texts, *parts):
    return any(all(part in text for part in parts) for text in texts)


def generated_curve(kind, seed):
    """Return u and V of one storey of 100 t."""
    random = np.random.default_rng(seed)
    T = random.uniform(0.05, 0.3) if kind == "short period" else random.uniform(0.3, 1.6)
    stiffness, strength = 100 * (2 * math.pi / T) ** 2, 981 * random.uniform(0.04, 0.5)
    u_yield = strength / stiffness
    end = random.uniform(0.6, 1.6) * u_yield if kind == "too short" else max(0.5, 8 * u_yield)
    end = end / 5 if kind == "short period" else end
    u = np.union1d(
        np.linspace(0, min(end, 3 * u_yield), 15), np.linspace(0, end, random.integers(5, 60))
    )
    v = strength * np.tanh(u / u_yield) * (1 + random.uniform(0, 0.3) * u / end)
    if kind == "softening":
        v *= np.interp(u / end, [0, random.uniform(0.1, 0.6), 1], [1, 1, random.uniform(0.2, 0.7)])
    if kind in ("saw-tooth", "drops"):
        for index in sorted(random.choice(np.arange(5, len(u) - 1), 3, replace=False))[::-1]:
            loss = random.uniform(0.1, 0.4)
            recovery = np.exp(-(u[index:] - u[index]) / (0.1 * end)) if kind == "saw-tooth" else 1
            u = np.concatenate([u[: index + 1], u[index:]])
            v = np.concatenate([v[: index + 1], v[index:] * (1 - loss * recovery)])
    return u, v


def finely_stepped(kinds_and_seeds, steps, noise=0.0):
    """Return generated curves as matrices of even steps, with a share of noise in the shears."""
    curves = [generated_curve(kind, seed) for kind, seed in kinds_and_seeds]
    u = np.array([np.linspace(0, own[-1], steps) for own, _ in curves])
    v = np.array([np.interp(fine, *curve) for fine, curve in zip(u, curves, strict=True)])
    return u, v * (1 + np.random.default_rng(0).uniform(-noise, noise, v.shape))


KINDS = ("hardening", "softening", "saw-tooth", "drops", "short period", "too short")
