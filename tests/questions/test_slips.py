"""Slips in whole jobs: the result is right or in question, and nothing passes that should fail."""

from dataclasses import dataclass, field, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import n2post
from tests.jobs import json_of, shared


@dataclass(frozen=True)
class Inputs:
    u: np.ndarray
    v: np.ndarray
    phi: np.ndarray
    masses: np.ndarray
    heights: np.ndarray
    settings: dict
    columns: dict
    hazards: dict
    tied: dict = field(default_factory=lambda: {"NC": "NC"})

    def run(self):
        curve = n2post.Curve("Push", np.outer(self.phi, self.u), self.v)
        job = n2post.from_arrays(curve, masses=self.masses, heights=self.heights, **self.settings)
        return json_of(job.with_case("Push", **self.columns).with_hazards(self.hazards, self.tied))


def sound_job(seed):
    """Return a frame that yields, reaches its peak, and then loses half its strength."""
    random = np.random.default_rng(seed)
    count, agR = random.integers(2, 7), random.uniform(0.1, 0.35)
    masses, heights = random.uniform(100, 300, count), random.uniform(2.8, 4.2, count)
    peak, u_yield = masses.sum() * random.uniform(1.2, 3.5), random.uniform(0.008, 0.02) * count
    corners = u_yield * np.array([0, 1, 2, random.uniform(3, 9)])
    corners = np.append(corners, 1.5 * corners[-1])
    u = np.union1d(np.linspace(0, corners[-1], random.integers(60, 150)), corners)
    shears = peak * np.array([0, random.uniform(0.72, 0.9), 0.99, 1, 0.5])
    settings = {"agR": agR, "ground_type": "C", "q0": 3, "material": "concrete"}
    settings |= {"partitions": "ductile", "sd_drift": random.uniform(0.8, 2.5)}
    settings |= {"importance_class": "III", "importance_factor": 1.2}
    columns = {"NC": corners[3] * random.uniform(0.6, 1.1)}
    phi = np.cumsum(heights * random.uniform(0.7, 1.3, count))
    hazards = {"NC": agR * (2475 / 475) ** (1 / 3)}
    v = np.interp(u, corners, shears)
    return Inputs(u, v, phi / phi[-1], masses, heights, settings, columns, hazards)


def with_settings(job, **settings):
    return replace(job, settings=job.settings | settings)


def yield_step(job):
    return int(np.argmax(np.diff(job.v) / np.diff(job.u) < 0.9 * job.v[1] / job.u[1]))


def collapsed(job):
    """Return the job ended at its first yield, and the same with a leap from there."""
    end = yield_step(job)
    u, v = (np.linspace(0, x[end], 12) for x in (job.u, job.v))
    columns = job.columns | {"first_yield": v[-1]}
    right = replace(job, u=u, v=v, columns=columns)
    return right, replace(right, u=np.append(u, job.u[-1]), v=np.append(v, 1.05 * v[-1]))


def cracked(job):
    """Return the job with a cracked branch, whole and without its rows up to cracking."""
    end = yield_step(job)
    head = np.linspace(0, job.u[end], 31)
    shears = np.interp(head, [0, head[3], head[-1]], [0, 0.3 * job.v[end], job.v[end]])
    whole = replace(job, u=np.append(head, job.u[end + 1 :]), v=np.append(shears, job.v[end + 1 :]))
    return replace(whole, columns=job.columns | {"first_yield": job.v[end]}), whole


def without_first_rows(job):
    right, _ = cracked(job)
    return right, replace(right, u=right.u[3:], v=right.v[3:])


SLIPS = {
    "no hazard": lambda job: (job, replace(job, hazards={"Other": 0.05}, tied={})),
    "hazard not tied": lambda job: (job, replace(job, tied={})),
    "γI blank": lambda job: (job, with_settings(job, importance_factor=None)),
    "γI left at 1": lambda job: (job, with_settings(job, importance_factor=1)),
    "agR in m/s²": lambda job: (job, with_settings(job, agR=11 * job.settings["agR"])),
    "top first": lambda job: (job, replace(job, phi=job.phi[::-1])),
    "elevations": lambda job: (job, replace(job, heights=np.cumsum(job.heights))),
    "masses in kg": lambda job: (job, replace(job, masses=1000 * job.masses)),
    "late cut": lambda job: (job, replace(job, columns=job.columns | {"cut_at": job.u[-1]})),
    "older run below": lambda job: (
        job,
        replace(job, u=np.append(job.u, 1.2 * job.u), v=np.append(job.v, 1.4 * job.v)),
    ),
    "origin row before a sway": lambda job: (
        job,
        replace(job, u=job.u + 0.02 * job.u[-1] * (job.u > 0)),
    ),
    "collapse": collapsed,
    "cracking": cracked,
    "first rows missing": without_first_rows,
}


def verdicts(found):
    return {each["check"]: each["verdict"] for each in found["cases"]["Push"]["checks"]}


@settings(max_examples=3 * settings().max_examples)
@given(st.sampled_from(list(SLIPS)), st.integers(0, 10**6))
def test_a_slip_gives_the_right_result_or_a_question_and_never_a_new_pass(slip, seed):
    right, slipped = (job.run() for job in SLIPS[slip](sound_job(seed)))
    assert right["questions"] == []
    for check, verdict in verdicts(slipped).items():
        assert verdict != "pass" or verdicts(right).get(check) != "fail", check
    if not slipped["questions"]:
        assert slipped["verdict"] == right["verdict"]
        for key in ("dt", "q"):
            ours, theirs = (each["directions"]["X"][key] for each in (slipped, right))
            assert theirs == approx(ours, rel=0.05)


@pytest.mark.parametrize(
    ("name", "kind", "opened"),
    [
        ("return_period_drops_importance", "return-period", ["SD"]),
        ("nc_without_hazards", "no-hazard", ["NC"]),
        ("importance_class_alone", "importance", ["Drift 4.4.3.2"]),
        ("table_first_ordinate_as_agR", "table-ag", ["SD", "NC"]),
        ("spectrum_sheet_ignored", "unused-table", []),
        ("cracking_as_first_yield", "first-yield", []),
        ("hardening_as_overstrength", "hardening", []),
        ("masses_stale_after_reexport", "stale-storeys", ["SD"]),
        ("storey_files_top_first", "curve-order", []),
        ("elevations_two_storeys", "elevations", ["Drift 4.4.3.2", "SD"]),
        ("collapse_leap_ten_steps", "long-step", ["On the curve"]),
        ("true_plateau_cut_as_leap", "long-step", ["On the curve"]),
        ("cut_at_past_strength_loss", "cut-past-loss", ["NC"]),
        ("origin_invented_past_cracking", "origin", []),
    ],
)
def test_other_peoples_slips_that_need_a_question(name, kind, opened):
    found = json_of(shared(f"cases/slips/{name}"))
    case = found["cases"].get("Push_Mod_Y+") or found["cases"]["Modal X"]
    assert kind in [each["kind"] for each in found["questions"]]
    assert {each["check"] for each in case["checks"] if each["verdict"] == "open"} >= set(opened)


@pytest.mark.parametrize(
    ("name", "key", "right"),
    [
        ("q_irregular", "q", 3.36),
        ("origin_row_and_offset", "q", 3.44),
        ("total_row_as_storey", "dt", 0.088),
    ],
)
def test_other_peoples_slips_that_the_data_decide(name, key, right):
    found = json_of(shared(f"cases/slips/{name}"))
    assert (found["questions"], found["directions"]["X"][key]) == ([], approx(right, rel=0.002))


@pytest.mark.parametrize(
    ("name", "fails"),
    [("drift_limit_overruled_by_hinges", {"SD"}), ("hinges_failed_yet_all_pass", {"SD", "NC"})],
)
def test_other_peoples_slips_that_fail(name, fails):
    checks = json_of(shared(f"cases/slips/{name}"))["cases"]["Push_Mod_Y+"]["checks"]
    assert {each["check"] for each in checks if each["verdict"] == "fail"} >= fails
