import math

import pytest
from openpyxl import load_workbook
from pytest import approx

import n2post
from n2post.assessment import ductility_factors as relations
from tests.jobs import DT, SITE, U, V, case_of, job_of, json_of, mentions


@pytest.mark.parametrize(("material", "cap"), [("steel", 1.6), ("concrete", 1.5), (None, 1.5)])
def test_a_direction_caps_the_overstrength(material, cap):
    found = job_of(material=material, q0=3).with_case("Push", first_yield=V[-1] / 2).run().to_dict()
    assert found["cases"]["Push"]["au_a1"] == approx(2)
    assert (found["directions"]["X"]["au_a1"], found["directions"]["X"]["q"]) == approx(
        (cap, 3 * cap)
    )
    assert found["dt_srss"] is None


def test_a_case_beyond_its_curve_enters_and_fails_the_srss():
    curves = [n2post.Curve("X", U, V), n2post.Curve("Y", U[:3], V[:3], "-Y")]
    found = n2post.from_arrays(curves, masses=[100], heights=[10], **SITE).run().to_dict()
    assert (found["dt_srss"], found["srss_status"]) == (approx(DT * math.sqrt(2)), "beyond curve")


def test_parks_definitions():
    job = job_of([0, 0.02, 0.06, 0.16, 0.26], [0, 100, 200, 200, 100], mass=50)
    found = case_of(job.with_case("Push", design_shear=80, NC=0.1))["behaviour_factor"]
    ultimates = {each["ultimate_definition"]: each["u_ultimate"] for each in found["estimates"]}
    assert ultimates == approx(
        {"limit": 0.1, "peak": 0.16, "strength loss": 0.19, "curve end": 0.2}
    )
    yields = [
        each["u_yield"] for each in found["estimates"] if each["ultimate_definition"] == "peak"
    ]
    # The area to the peak is 1 + 6 + 20 kNm, and 150 kN is reached at 0.04 m.
    assert yields == approx([0.02, 0.04, 2 * (0.16 - 27 / 200), 0.04 / 0.75])
    assert (found["R_rho"], found["R_omega"]) == approx((2, 1.25))


def test_the_relations_by_hand():
    assert [relations.newmark_hall(5, T, 0.5) for T in (0.02, 0.2, 0.4, 1)] == approx([1, 3, 4, 5])
    assert relations.krawinkler_nassar(4, 1.0) == approx((1 + 0.92 * 3) ** (1 / 0.92))
    rock = 1 + 1 / 6 - math.exp(-1.5 * 0.36) / 2
    assert relations.miranda_bertero(4, 1.0, "rock", 0.5) == approx(1 + 3 / rock)
    assert relations.miranda_bertero(7, 1.0, "rock", 0.5) is None
    assert relations.vidic(4, 1.0, 0.5, "bilinear") == approx(1 + 1.35 * 3**0.95)


@pytest.mark.parametrize(
    ("material", "system", "ductility", "more", "q"),
    [
        ("concrete", "frame", "DCH", {}, 4.5 * 1.1),
        (
            "concrete",
            "frame",
            "DCM",
            {"regular_in_plan": False, "regular_in_elevation": False},
            3 * 1.05 * 0.8,
        ),
        ("concrete", "uncoupled walls", "DCM", {"wall_aspect_ratio": 1.1}, 3 * 0.7),
        ("steel", "V-bracing", "DCH", {}, 2.5),
        ("steel", "eccentric bracing", "DCH", {}, 5 * 1.2),
        ("steel", "frame", "DCL", {}, 1.5),
    ],
)
def test_the_codes_q(material, system, ductility, more, q):
    job = job_of(material=material, structural_type=system, ductility_class=ductility, **more)
    assert job.run().to_dict()["code_q"]["X"]["q_default"] == approx(q)


FRAME = {"material": "concrete", "structural_type": "frame", "ductility_class": "DCM"}
ONE_Q = [
    ({"q0": 3}, 3 * 1.25),
    ({"q0": 3, "regular_in_elevation": "no"}, 3 * 1.25 * 0.8),
    (FRAME, 3 * 1.25),
    (FRAME | {"q0": 3, "regular_in_elevation": "no"}, 3 * 1.25 * 0.8),
    (FRAME | {"material": "steel", "q0": 4}, 4),
    (FRAME | {"structural_type": "coupled walls", "wall_aspect_ratio": 1.1}, 3 * 1.25 * 0.7),
    (FRAME | {"structural_type": "inverted pendulum", "regular_in_elevation": "no"}, 1.5),
]


@pytest.mark.parametrize(("settings", "q"), ONE_Q)
def test_there_is_one_q(tmp_path, settings, q):
    results = job_of(**settings).with_case("Push", first_yield=V[-1] / 1.25).run()
    found = results.to_dict()
    sheet = load_workbook(results.write(tmp_path, only="xlsx")[0], data_only=True).active
    in_workbook = next(row[6] for row in sheet.values if row[0] == "X")
    shown = [found["directions"]["X"]["q"], found["lateral_force"]["X"]["q"], in_workbook]
    assert shown == approx([q] * 3)


def test_without_yielding_the_codes_default_overstrength_serves_and_is_said():
    found = job_of([0, 0.2, 0.4], [0, 800, 1600], **FRAME).run().to_dict()
    assert found["directions"]["X"]["q"] == approx(3 * 1.1)
    assert mentions(found["warnings"], "default αu/α1")


def test_a_q_on_one_pattern_or_on_the_cap_alone_is_a_warning():
    found = job_of(q0=3).with_case("Push", first_yield=V[-1] / 3).run().to_dict()
    assert mentions(found["warnings"], "one load pattern", "add a uniform push")
    assert mentions(found["warnings"], "is 3.00, far above the cap")
    both = [n2post.Curve(name, U, V, pattern=name) for name in ("modal", "uniform")]
    job = n2post.from_arrays(both, masses=[100], heights=[10], q0=3, **SITE)
    assert job.run().to_dict()["warnings"] == []


@pytest.mark.parametrize(
    ("storeys", "bays", "expected"), [(1, 3, 1.1), (2, None, 1.3), (2, 1, 1.3), (5, 4, 1.3)]
)
def test_a_frame_equivalent_dual_system_has_one_default_whatever_its_bays(storeys, bays, expected):
    system = {"material": "concrete", "structural_type": "frame-equivalent dual"}
    job = n2post.from_arrays(
        n2post.Curve("Push", U, V),
        masses=[100 / storeys] * storeys,
        heights=[3] * storeys,
        **SITE | system | {"ductility_class": "DCM", "bays": bays},
    )
    assert json_of(job)["code_q"]["X"]["au_a1_default"] == expected
