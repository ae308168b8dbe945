import math

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import n2post
from n2post.crosscheck.dynamics import Buildings, Material, shake
from n2post.exports.records import read_record
from n2post.resources import SAMPLES
from tests.jobs import DT, case_of, job_of, write_job

PATH = SAMPLES / "checked_frame" / "records" / "artificial_1.csv"
RECORD = read_record(PATH, PATH.name, None, None)
TIME = np.arange(len(RECORD.acceleration)) * RECORD.step


def elastic_peak(T, damping=0.05):
    omega = 2 * math.pi / T
    return np.abs(
        signal.lsim(([1], [1, 2 * damping * omega, omega**2]), RECORD.acceleration, TIME)[1]
    ).max()


def with_record(folder, settings, **sheets):
    write_job(folder, settings, **sheets)
    (folder / "records").mkdir()
    (folder / "records" / "quake.csv").write_bytes(PATH.read_bytes())
    return case_of(folder)


def test_a_scaled_record_gives_the_elastic_target(tmp_path):
    assert with_record(tmp_path, {"agR": 0.1})["history"]["quake"]["peak"] == approx(
        0.4 * DT, rel=0.002
    )


def test_incremental_analysis_starts_at_yield(tmp_path):
    run = with_record(tmp_path, {"Record scaling": "none"})["history"]["quake"]
    pga = np.abs(RECORD.acceleration).max() / 9.81
    assert (run["scale"], run["pga_yield"]) == approx((1, pga * 0.05 / elastic_peak(1)), rel=0.002)
    assert run["q"] == approx(run["pga_ultimate"] / run["pga_yield"])
    assert np.interp(run["q"] * run["ida_ag"][1], run["ida_ag"], run["ida_peak"]) == approx(0.4)


def test_given_springs_make_the_shear_building(tmp_path):
    springs = [
        ["Storey", "Direction", "Stiffness [kN/m]", "Yield shear [MN]"],
        ["Level 1", "X", 100 * (4 * math.pi) ** 2, 99],
    ]
    found = with_record(tmp_path, {"Record scaling": "none"}, Springs=springs)["shear_building"]
    assert (found["period"], found["displacements"][0][0]) == approx(
        (0.5, elastic_peak(0.5)), rel=0.003
    )


def test_an_elastic_drive_at_resonance_amplifies_by_the_inverse_of_twice_the_damping():
    drives = case_of(job_of(harmonic_amplitude=0.001))["harmonic"]
    assert [each["amplification"] for each in drives] == approx([10] * 3, rel=0.003)
    assert [each["period"] for each in drives] == approx([0.5**0.5, 1, 2**0.5])


def test_records_leave_the_target_as_it_is(sample, checked):
    folder = sample("checked_frame")
    (folder / "records").rename(folder / ".records")
    assert n2post.run(folder).summary.equals(checked.summary)


def _opensees(ops, masses, stiffnesses, strengths, hardening):
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for tag, (mass, k, strength) in enumerate(zip(masses, stiffnesses, strengths, strict=True), 1):
        ops.node(tag, 0.0, "-mass", mass)
        ops.uniaxialMaterial("Steel01", tag, strength, k, hardening)
        ops.element("zeroLength", tag, tag - 1, tag, "-mat", tag, "-dir", 1, "-doRayleigh", 1)
    if len(masses) == 1:
        ops.rayleigh(0.1 * math.sqrt(stiffnesses[0] / masses[0]), 0.0, 0.0, 0.0)
    else:
        omega = np.sqrt(ops.eigen("-fullGenLapack", 2))
        ops.rayleigh(0.1 * omega.prod() / omega.sum(), 0.0, 0.1 / omega.sum(), 0.0)
    ops.timeSeries("Path", 1, "-dt", RECORD.step, "-values", *RECORD.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-12, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    floors = []
    for _ in range(10_000):
        assert ops.analyze(1, 0.002) == 0
        floors.append([ops.nodeDisp(tag + 1, 1) for tag in range(len(masses))])
    return np.abs(floors).max(axis=0)


@pytest.mark.parametrize("hardening", [0.0, 0.05])
@pytest.mark.parametrize(
    "building",
    [
        ([1.0], [440.0], [2.0]),
        ([1.0], [20.0], [0.8]),
        ([50.0, 50.0, 40.0], [4e4, 3e4, 2e4], [400.0, 300.0, 170.0]),
    ],
)
def test_peaks_agree_with_opensees(building, hardening):
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        pytest.skip("openseespy is not installed, or lacks its libraries")
    ours = shake(
        Buildings(*np.array(building)[:, :, None]),
        Material(0.05, hardening),
        [RECORD],
        record_of=np.zeros(1, int),
        scales=np.ones(1),
    )
    assert ours.peak[:, 0] == approx(_opensees(ops, *building, hardening), rel=0.01)
