"""National annexes, and hazards that have their own spectrum."""

import math

import pytest
from pytest import approx

import n2post
from tests.jobs import (
    KINDS,
    U,
    V,
    case_of,
    checks_of,
    generated_curve,
    job_of,
    json_of,
    mentions,
    problems_of,
    write_job,
)
from tests.questions.asking import kinds, readings

PER_SE = 1 / (2 * math.pi) ** 2  # dt over Se, for the test storey of T = 1 s
ITALY = {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.35}
AMERICA = {"spectrum": "ASCE 7", "SDS": 1.0, "SD1": 0.6, "TL": 8, "agR": None, "ground_type": None}
PORTUGAL = {"national_annex": "Portugal", "agR": "1.5 m/s2"}
METHODS = [{"fit": name} for name in ("iterative", "initial", "infilled")]
METHODS += [{"governing_procedure": x} for x in ("ATC-40", "FEMA 440", "ASCE 41", "NTC 2018")]


@pytest.mark.parametrize(
    ("annex", "kind", "ground", "agR", "expected"),
    [
        ("France", 2, "C", 1.6, (1.5, 0.06, 0.4, 2)),
        ("France", 2, "E", 0.7, (1.8, 0.08, 0.45, 1.25)),
        ("France", 1, "C", 3.0, (1.15, 0.2, 0.6, 2)),
        ("Portugal", 1, "B", 0.6, (1.35, 0.1, 0.6, 2)),
        ("Portugal", 1, "C", 2.5, (1.3, 0.1, 0.6, 2)),
        ("Portugal", 2, "D", 1.6, (1.8, 0.1, 0.3, 2)),
        ("Portugal", 2, "E", 4.5, (1, 0.1, 0.25, 2)),
    ],
)
def test_an_annex_gives_the_spectrum(annex, kind, ground, agR, expected):
    job = job_of(national_annex=annex, spectrum_type=kind, ground_type=ground, agR=f"{agR} m/s2")
    found = json_of(job)
    assert [found["spectrum"][key] for key in ("S", "TB", "TC", "TD")] == approx(expected)
    assert annex in found["spectrum"]["name"] and not found["questions"]


def test_the_portuguese_soil_factor_follows_the_design_acceleration_unless_it_is_typed():
    job = job_of(**PORTUGAL, importance_factor=1.2)
    assert json_of(job)["spectrum"]["S"] == approx(1.6 - 0.6 * 0.8 / 3)
    assert json_of(job.with_settings(S=1.7))["spectrum"]["S"] == 1.7


@pytest.mark.parametrize(("kind", "agR"), [(None, 1.6), (None, 2), (1, 1.1), (2, 3)])
def test_a_french_zone_of_the_other_type_is_a_question(kind, agR):
    job = job_of(national_annex="France", spectrum_type=kind, agR=f"{agR} m/s2")
    assert kinds(job) == ["zone-type"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("site", "own"),
    [
        ({"damping": 8}, {"spectrum_type": 2}),
        ({"importance_factor": 1.2}, {"S": 1.3, "TB": 0.1, "TC": 0.9, "TD": 1.1}),
        (ITALY, {"F0": 2.6, "Tc_star": 0.27}),
        (ITALY, {}),
        (PORTUGAL, {}),
        (AMERICA, {"SDS": 0.6, "SD1": 0.2}),
    ],
)
def test_a_hazard_gives_what_a_job_with_its_spectrum_gives(method, site, own):
    curves = [n2post.Curve(kind, *generated_curve(kind, 3)) for kind in KINDS[:2] + KINDS[4:]]
    settings = {"agR": 0.25, "ground_type": "C"} | site | method
    job = n2post.from_arrays(curves, masses=[100], heights=[10], **settings)
    for name in job.cases:
        job = job.with_case(name, SD=0.03)
    agR = None if site is AMERICA else 0.33
    hazards = {"Before": 0.1, "Own": agR, "After": 0.4}
    found = json_of(job.with_hazards(hazards, {"Own": "SD"}, spectra={"Own": own}))["cases"]
    for name, expected in json_of(job.with_settings(agR=agR, **own))["cases"].items():
        assert found[name]["hazards"]["Own"]["dt"] == approx(expected["dt"])
        ours, theirs = (case["limit_states"]["SD"] for case in (found[name], expected))
        assert ours == approx(theirs | {"action": "Own"})


def test_a_limit_state_goes_by_its_worst_hazard_not_by_the_largest_ag():
    # Type 1 at 1.5 m/s²: S = 1.5, Se = 3.375. Type 2 at 1.7 m/s²: S = 1.46, Se = 1.551.
    levels, states = {"Far": "1.5 m/s2", "Near": "1.7 m/s2"}, {"Far": "SD", "Near": "SD"}
    job = job_of(**PORTUGAL).with_case("Push", SD=0.06)
    job = job.with_hazards(levels, states, spectra={"Near": {"spectrum_type": 2}})
    case = case_of(job)
    assert [x["dt"] for x in case["hazards"].values()] == approx([3.375 * PER_SE, 1.55125 * PER_SE])
    assert [x["passes"] for x in case["hazards"].values()] == [False, True]
    assert (case["limit_states"]["SD"]["action"], checks_of(job)["SD"]) == ("Far", "fail")
    assert not mentions(json_of(job)["not_checked"], "type 2") and kinds(job) == []


def test_portugal_misses_neither_type():
    job = job_of(**PORTUGAL).with_case("Push", SD=0.06)
    assert mentions(json_of(job)["not_checked"], "SD under type 2")
    job = job.with_hazards({"Near": 0.17}, {"Near": "SD"}, spectra={"Near": {"spectrum_type": 2}})
    assert (kinds(job), checks_of(job)["SD"]) == (["both-types"], "open")


def test_the_jobs_typed_corners_under_another_type_are_a_question():
    job = job_of(TC=0.7).with_hazards({"Near": 0.2}, spectra={"Near": {"spectrum_type": 2}})
    assert case_of(job)["hazards"]["Near"]["spectrum"]["TC"] == 0.7
    assert kinds(job) == ["hazard-corners"]


def test_values_of_another_spectrum_are_a_question():
    job = job_of().with_hazards({"Rare": 0.3}, spectra={"Rare": {"F0": 2.6}})
    assert readings(job, "hazard-columns", "dt")[1] is None


def test_hazards_by_SDS_are_in_order_or_a_question():
    spectra = {"A": {"SDS": 0.9, "SD1": 0.5}, "B": {"SDS": 0.6, "SD1": 0.3}}
    job = job_of(**AMERICA).with_case("Push", SD=0.2, NC=0.22)
    for states, expected in ((["NC", "SD"], []), (["SD", "NC"], ["hazard-order"])):
        tied = dict(zip("AB", states, strict=True))
        assert kinds(job.with_hazards(dict.fromkeys("AB"), tied, spectra=spectra)) == expected


def test_the_columns_of_the_sheet_are_read_with_their_units(tmp_path):
    header = ["Hazard", "Return period [years]", "Limit state", "SDS [m/s2]", "SD1 [g]"]
    settings = {"Spectrum": "ASCE 7", "SDS": 1, "SD1": 0.6, "TL": 8, "agR": None}
    folder = write_job(tmp_path, settings, Hazards=[header, ["BSE-1E", 225, "SD", 4.905, 0.25]])
    found = case_of(folder)["hazards"]["BSE-1E"]
    assert (found["ag"], found["dt"]) == approx((0.2, 0.25 * 9.81 * PER_SE))


def test_a_hazards_corners_out_of_order_name_their_cell(tmp_path):
    folder = write_job(tmp_path, Hazards=[["Hazard", "agR [g]", "TC [s]"], ["Rare", 0.3, 6]])
    assert "sheet Hazards, cell C2: the corner periods are out of order" in problems_of(folder)


def portuguese(kind):
    """Type 1 asks for 3.375 m/s² at T = 1 s, and type 2 for 1.551: 1.5·dt is 0.128 or 0.059 m."""
    levels, own = {"1": "1.5 m/s2", "2": "1.7 m/s2"}, {n: {"spectrum_type": n} for n in "12"}
    job = job_of([*U[:3], 0.1], V[:4], **PORTUGAL | {"spectrum_type": kind, "agR": levels[kind]})
    return job.with_hazards(levels, dict.fromkeys(levels, "SD"), spectra=own)


def test_the_weaker_portuguese_type_as_design_action_hides_no_failure():
    assert (kinds(portuguese("1")), checks_of(portuguese("1"))["Pushed to 1.5·dt"]) == ([], "fail")
    dts = readings(portuguese("2"), "weaker-type", "dt")
    assert dts == approx([1.55125 * PER_SE, 3.375 * PER_SE])
    assert checks_of(portuguese("2"))["Pushed to 1.5·dt"] == "open"


FRANCE = {"national_annex": "France", "agR": "3 m/s2"}


@pytest.mark.parametrize(
    ("site", "agR", "own", "kind"),
    [
        ({}, 0.033, {}, "hazard-order"),
        (ITALY, 0.33, {"Tc*": 0.1}, "hazard-order"),
        (ITALY, 0.33, {"F0": 24}, "spectrum-size"),
        (ITALY | {"S": 1.7}, 0.36, {}, "hazard-corners"),
        (AMERICA, None, {"SDS": 1.5}, "hazard-half"),
        (FRANCE, 0.35, {"spectrum_type": 2}, "hazard-type"),
        (PORTUGAL, None, {"spectrum_type": 2}, "type-ag"),
    ],
)
def test_a_slip_in_a_hazards_row_is_a_question(site, agR, own, kind):
    job = job_of(**site).with_hazards({"Rare": agR}, {"Rare": "NC"}, spectra={"Rare": own})
    limit = 0.16 if site is AMERICA else 0.14  # between the dt of the two readings
    assert kind in kinds(job.with_case("Push", NC=limit))


def test_a_limit_state_may_have_its_italian_or_american_name():
    for name in ("SLD", "IO"):
        job = job_of().with_case("Push", DL=0.05).with_hazards({"Often": 0.1}, {"Often": name})
        assert case_of(job)["limit_states"]["DL"]["action"] == "Often"


def test_an_SD_hazard_by_SDS_below_the_design_action_is_said():
    spectra = {"BSE-1E": {"SDS": 0.5, "SD1": 0.3}}
    job = job_of(**AMERICA).with_hazards({"BSE-1E": None}, {"BSE-1E": "SD"}, spectra=spectra)
    assert mentions(json_of(job)["warnings"], "0.2 g", "less than the design action's 0.4 g")
