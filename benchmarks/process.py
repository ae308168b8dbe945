"""Whole runs of the command, against a script that only opens the same exports."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Line, megabytes, seconds
from xlsxwriter import Workbook

import n2post
from n2post.project.draft import draft
from n2post.project.template import write_project

OPEN_ONLY = """
import pathlib, sys, pandas
for path in pathlib.Path(sys.argv[1]).glob("case*.xlsx"):
    pandas.read_excel(path, engine="openpyxl")
"""
STOREYS = 5


def curve(case: int, rows: int) -> tuple[np.ndarray, np.ndarray]:
    u = np.linspace(0, 0.5, rows + 1)[1:]
    return u, (3000 + 20 * case) * np.tanh(u / 0.1) + 500 * u


def make_job(folder: Path, cases: int, rows: int) -> Path:
    folder.mkdir()
    for case in range(cases):
        u, v = curve(case, rows)
        for storey in range(1, STOREYS + 1):
            name = f"case{case}_modal_{'xy'[case % 2]}_storey{storey}.xlsx"
            with Workbook(folder / name) as book:
                sheet = book.add_worksheet()
                sheet.write_row(0, 0, ["u [mm]", "V [kN]"])
                sheet.write_column(1, 0, (1000 * u * storey / STOREYS).round(3))
                sheet.write_column(1, 1, v.round(2))
    project = draft(folder)
    project.settings = {"agR": 0.25, "Ground type": "C", "q0": 3.0}
    for row in project.sheets["Storeys"]:
        row |= {"Height": 3.2, "Mass": 300.0}
    write_project(folder / "project.xlsx", project)
    return folder


def python(*arguments: object, repeats: int = 5) -> float:
    command = [sys.executable, *map(str, arguments)]
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats)


def in_turn(*commands: tuple[object, ...], rounds: int = 9) -> list[float]:
    """Return each command's best time. They take turns, so a busy spell slows all alike."""
    times = [[python(*each, repeats=1) for each in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def process_megabytes(*arguments: object) -> float:
    """Return the most memory that a whole process held, as Linux counts it."""
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_maxrss * 1024 / 1e6


def one_long_curve() -> Line:
    def memory(lengths: list[int]) -> float:
        curves = [n2post.Curve(f"Case {i}", *curve(i % 9, rows)) for i, rows in enumerate(lengths)]
        job = n2post.from_arrays(curves, masses=[900], heights=[16], agR=0.25, ground_type="C")
        return megabytes(job.run)

    memory([100])  # what is imported on first use is not the job's
    padded = 2 * 8 * 201 * 100_000 / 1e6
    return Line(
        "One curve of 100,000 points among 200 of 100",
        "u and V alone in one padded matrix",
        memory([100_000] + [100] * 200),
        padded,
        1,
        "MB",
    )


def lines() -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as root:
        usual = make_job(Path(root, "usual"), 8, 600)
        run = ("-m", "n2post", "run")
        only_open, only_json, every_output = in_turn(
            ("-c", OPEN_ONLY, usual), (*run, usual, "--only", "json"), (*run, usual)
        )
        yield Line(
            "`run --only json`, 40 Excel exports of 600 rows",
            "opening them with pandas and openpyxl",
            only_json,
            only_open,
            0.75,
        )
        yield Line(
            "`run` with every output, the same 8 cases",
            "the same",
            every_output,
            only_open,
            4,
        )
        memory = megabytes(lambda: n2post.run(usual))
        for what, size in (("cases", (80, 600)), ("rows", (8, 6000))):
            job, work = (
                make_job(Path(root, what), *size),
                f"`run --only json`, ten times the {what}",
            )
            yield Line(
                work,
                "the usual size",
                python(*run, job, "--only", "json", repeats=2),
                only_json,
                11,
            )
            yield Line(
                work, "the usual size", megabytes(lambda job=job: n2post.run(job)), memory, 11, "MB"
            )
        held = process_megabytes(*run, Path(root, "cases"))
        yield Line(
            "`run` with every output, 80 cases: the whole process", "1 GB", held, 1000, 1, "MB"
        )
    yield one_long_curve()
