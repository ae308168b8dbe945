"""What a folder's other files cost a run, and how soon a file that is too large is refused."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import Line, seconds
from openpyxl import load_workbook
from openpyxl.styles import PatternFill
from process import in_turn, make_job, python
from xlsxwriter import Workbook

MEMORY_CAP = 1_000_000_000


def run(job: Path) -> float:
    return python("-m", "n2post", "run", job, "--only", "json", repeats=3)


def with_recorders(job: Path, count: int) -> Path:
    """Add the recorders of a time history: 2,000 steps of 6 element forces each."""
    job, random = shutil.copytree(job, job.with_name(f"{count}")), np.random.default_rng(1)
    for number in range(count):
        columns = [0.01 * np.arange(2000), *random.normal(size=(6, 2000)).cumsum(axis=1)]
        np.savetxt(job / f"out{number}.out", np.transpose(columns), "%.6g")
    return job


def with_stray_text(job: Path) -> Path:
    job = shutil.copytree(job, job.with_name("stray"))
    line = "step 12 iteration 3: norm 1.2e-05, no convergence; trying again\n"
    (job / "log.txt").write_text(line * (36_000_000 // len(line)))
    return job


def formatted_to_the_end(job: Path) -> Path:
    job = shutil.copytree(job, job.with_name("formatted"))
    book, fill = load_workbook(job / "project.xlsx"), PatternFill("solid", fgColor="EEEEEE")
    for row in range(20, 2**20 + 1):
        book["Cases"].cell(row, 1).fill = fill
    book.save(job / "project.xlsx")
    return job


def refusal(root: Path) -> float:
    """Return the time to refuse 40 sheets of 9 million cells each, under a cap on memory."""
    import resource

    with Workbook(root / "sparse.xlsx") as book:
        for _ in range(40):
            sheet = book.add_worksheet()
            sheet.write(0, 0, 1)
            sheet.write(89_999, 99, 1)

    def refuse() -> None:
        done = subprocess.run(
            [sys.executable, "-m", "n2post", "inspect", root / "sparse.xlsx"],
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        )
        assert b"too large" in done.stderr, done.stderr

    return seconds(refuse, 3)


def lines() -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as root:
        job = make_job(Path(root, "job"), 4, 600)
        jobs = job, with_recorders(job, 150), with_recorders(job, 1500)
        commands = [("-m", "n2post", "run", each, "--only", "json") for each in jobs]
        alone, among, among_many = in_turn(*commands, rounds=5)
        work = "`run --only json`, 20 exports among 150 unrelated recorders"
        yield Line(work, "the job alone", among, alone, 3)
        yield Line("The same among 1,500", "among 150", among_many, among, 11)
        yield Line("The same beside 36 MB of stray text", "2 s", run(with_stray_text(job)), 2, 1)
        work = "The same with `project.xlsx` formatted to its last row"
        yield Line(work, "5 s", run(formatted_to_the_end(job)), 5, 1)
        work = "Refusing a workbook that spans 360 million cells, in 1 GB"
        yield Line(work, "2 s", refusal(Path(root)), 2, 1)
