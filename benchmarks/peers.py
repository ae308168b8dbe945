"""Against other programs: streng's fit and ATC-40, and OpenSees's oscillators."""

import contextlib
import io
import shutil
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import numpy as np
from measure import Line, seconds
from process import make_job, python
from solver import GAMMA, M_STAR, curves, job, solve

import n2post

G = 9.81
RECORD_STEP = 0.01


def milliseconds_each(work, count: int, repeats: int = 3) -> float:
    return 1000 * seconds(work, repeats) / count


def streng_lines() -> Iterator[Line]:
    # streng 0.0.7 needs these two to import on Python 3.11 and NumPy 2.
    np.trapz = np.trapezoid  # noqa: NPY201
    import_module("streng.common.math.charts.linexy").LineXY.__hash__ = object.__hash__
    bilin = import_module("streng.tools.bilin")
    csm = import_module("streng.codes.usa.atc40.cls.nl_static_analysis.csm")
    u, v = curves(5000, 1000)

    def fit(row: int) -> None:
        curve = bilin.Bilin()
        curve.curve_ini.x, curve.curve_ini.y = u[row], v[row]
        curve.calc()

    theirs = milliseconds_each(lambda: [*map(fit, range(200))], 200)
    ours = milliseconds_each(lambda: solve(u, v), 5000, repeats=9)
    work, against = "`targets`, for each curve of 1,000 points", "streng 0.0.7's bilinear fit"
    yield Line(work, against, ours, theirs, aim=25, unit="ms", faster=True)
    ours = milliseconds_each(lambda: job(u[:1000], v[:1000]).run(), 1000)
    work = "`from_arrays().run()`, which also cleans, checks and asks"
    yield Line(work, "the same", ours, theirs, aim=None, unit="ms")

    u, v = (x[:200] / GAMMA for x in curves(1000, 300))
    periods, TC = np.linspace(1e-3, 4, 401), 0.6
    plateau = 2.5 * 0.25 * G * 1.15  # the site of `job`
    Se = plateau * np.minimum.reduce([0.4 + 3 * periods, TC / periods, TC * 2 / periods**2])
    Se = np.minimum(Se, plateau)

    def performance_point(row: int) -> None:
        T = 2 * np.pi * np.sqrt(M_STAR * u[row, 1] / v[row, 1])
        structure = csm.StructureProperties(np.ones(1), np.array([M_STAR]), T, v[row], u[row], "A")
        demand = csm.Demand(periods, Se, Se * (periods / (2 * np.pi)) ** 2, TC)
        with contextlib.redirect_stdout(io.StringIO()):
            csm.CapacitySpectrumMethod(structure, demand).calc_performance_point()

    by_atc40 = {"governing_procedure": "ATC-40", "behaviour_type": "A"}
    ours = milliseconds_each(lambda: job(u, v, **by_atc40).run(), 200)
    # Only four, as streng's iteration does not end on every curve.
    theirs = milliseconds_each(lambda: [*map(performance_point, range(4))], 4)
    work = "`from_arrays().run()` by ATC-40, for each curve of 300 points"
    yield Line(work, "streng's ATC-40", ours, theirs, aim=None, unit="ms")


def opensees_peak(record: np.ndarray, *, stiffness: float, strength: float, file: Path) -> float:
    """Return the peak of a unit mass at 5 % damping, with the whole record in one call."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Steel01", 1, strength, stiffness, 0.0)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.rayleigh(0.1 * stiffness**0.5, 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", RECORD_STEP, "-values", *record.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.recorder("EnvelopeNode", "-file", str(file), "-node", 2, "-dof", 1, "disp")
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-10, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    ops.analyze(4 * (len(record) - 1), RECORD_STEP / 4)
    ops.wipe()
    return float(np.loadtxt(file)[-1])


def opensees_lines() -> Iterator[Line]:
    """A job of 24 cases and one record, which shakes each at 41 levels."""
    with tempfile.TemporaryDirectory() as root:
        sample, folder = Path(root, "sample"), make_job(Path(root, "job"), cases=24, rows=100)
        python("-m", "n2post", "example", sample, "--sample", "checked_frame", repeats=1)
        (folder / "records").mkdir()
        file = shutil.copy(sample / "records" / "artificial_1.csv", folder / "records")
        record = G * np.loadtxt(file, delimiter=",", skiprows=2)[:, 1]
        results = n2post.run(folder).to_dict()
        ours, theirs = [], []

        def in_opensees() -> None:
            for case in results["cases"].values():
                run, fit = case["history"]["artificial_1"], case["initial"]
                strength = fit["Fy_star"] / case["m_star"]
                spring = {"stiffness": strength / fit["dy_star"], "strength": strength}
                ours.extend(np.divide([run["peak"], *run["ida_peak"][1:]], case["gamma"]))
                for level in (1, *np.divide(run["ida_ag"][1:], results["spectrum"]["ag"])):
                    scaled = level * run["scale"] * record
                    theirs.append(opensees_peak(scaled, **spring, file=Path(root, "peak")))

        here, there = seconds(lambda: n2post.run(folder)), seconds(in_opensees, 1)
    work = f"`n2post.run` of a whole job with {len(ours)} oscillators, a record of 20 s"
    yield Line(work, "the oscillators in OpenSees", here, there, aim=10, faster=True)
    worst = 100 * np.abs(np.divide(ours, theirs) - 1).max()
    yield Line("Their largest difference in peak", "1 %", worst, 1.0, aim=1, unit="%")
