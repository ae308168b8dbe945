import numpy as np
import pytest
from pytest import approx

from tests.jobs import case_of, checks_of, json_of, mentions
from tests.questions.asking import FRAME_DT, frame, kinds, readings, write_frame

HAZARDS = ["Hazard", "agR [g]", "Return period [years]", "Limit state"]
PERIODS = np.round(np.arange(0, 4.01, 0.05), 2)
# Ground C, type 1, for ag = 0.25 g.
_LONG = np.maximum(PERIODS, 0.6)
ELASTIC = 0.2875 * np.minimum(1 + 7.5 * PERIODS, 1.5 * np.minimum(_LONG, 2) / _LONG**2)
SHEET = [["Period [s]", "Acceleration [g]"], *zip(PERIODS, 1.3 * ELASTIC, strict=True)]


def with_table(values=ELASTIC, **settings):
    return frame(spectrum_table=(PERIODS, values), **{"TC": 0.6, "partitions": "none"} | settings)


@pytest.mark.parametrize(("row", "asked"), [([None, 475], True), ([0.25], False), ([], False)])
def test_importance_with_a_return_period_is_asked(tmp_path, row, asked):
    hazard = ["Design", *row, *[None] * (2 - len(row)), "SD"]
    write_frame(tmp_path, {"Importance factor": 1.2}, {"SD [m]": 0.13}, Hazards=[HAZARDS, hazard])
    assert kinds(tmp_path) == ["return-period"] * asked
    assert checks_of(tmp_path)["SD"] == ("open" if asked else "fail")


@pytest.mark.parametrize("name", ["NC", "Near collapse", "SLC_2475", "nc-2475y"])
def test_a_hazard_named_after_a_state_but_not_tied_to_it_is_asked(name):
    job = frame().with_case("Push", NC=0.16)
    assert readings(job.with_hazards({name: 0.4}), "hazard-name", "fails") == [[], ["NC"]]
    assert kinds(job.with_hazards({name: 0.4}, {name: "NC"})) == []


def test_a_name_that_only_holds_a_states_letters_is_not_asked():
    assert kinds(frame().with_case("Push", SD=0.16).with_hazards({"Tuesday": 0.4})) == []


@pytest.mark.parametrize(
    ("name", "factor", "scales"),
    [("IV", None, [1.4, 1]), ("III", 1, [1, 1.2]), ("I", None, [1, 0.8]), ("II", 1.4, [1.4, 1])],
)
def test_an_importance_class_against_its_factor_is_asked(name, factor, scales):
    job = frame(importance_class=name, importance_factor=factor)
    assert readings(job, "importance", "dt") == approx(FRAME_DT * np.array(scales), rel=1e-4)


@pytest.mark.parametrize(("name", "factor"), [("IV", 1.95), ("III", 1.15), ("II", None), ("I", 1)])
def test_a_nations_own_importance_factor_is_not_asked(name, factor):
    assert kinds(frame(importance_class=name, importance_factor=factor)) == []


def test_a_spectrum_sheet_that_is_not_selected_is_asked(tmp_path):
    found = readings(write_frame(tmp_path, Spectrum=SHEET), "unused-table", "dt")
    assert found == approx([FRAME_DT, 1.3 * FRAME_DT], rel=2e-3)
    assert kinds(write_frame(tmp_path, {"Spectrum": "table", "TC": 0.6}, Spectrum=SHEET)) == []


def test_a_faulty_spectrum_sheet_that_is_not_selected_stops_nothing(tmp_path):
    write_frame(tmp_path, Spectrum=[SHEET[0], [0, "see memo"]])
    assert mentions(json_of(tmp_path)["warnings"], "sheet Spectrum is filled, but not used")


def test_another_codes_settings_are_asked():
    assert kinds(frame(SDS=1.2, SD1=0.7, TL=8)) == ["unused-code"]


def test_a_table_of_unknown_ag_is_asked_only_where_hazards_scale_it():
    job = with_table(agR=None).with_case("Push", SD=0.115)
    assert kinds(job) == []
    job = job.with_hazards({"475": 0.25}, {"475": "SD"})
    assert readings(job, "table-ag", "fails") == [[], ["SD"]]
    job = job.with_settings(agR=0.25)
    assert (kinds(job), checks_of(job)["SD"]) == ([], "fail")


def test_a_table_that_may_lack_the_importance_factor_is_asked():
    assert kinds(with_table(importance_factor=1.2)) == ["table-importance"]
    assert kinds(with_table(importance_class="IV")) == ["table-importance"]
    assert kinds(with_table(1.2 * ELASTIC, importance_factor=1.2)) == []


@pytest.mark.parametrize("q", [1.5, 2, 3.75, 6])
def test_a_design_spectrum_leaves_every_check_open(q):
    ramp = 0.2875 * (2 / 3 + PERIODS / 0.2 * (2.5 / q - 2 / 3))
    design = np.where(PERIODS < 0.2, ramp, np.maximum(ELASTIC / q, 0.05))
    job = with_table(design, agR=None)
    assert "table-elastic" in kinds(job)
    assert set(checks_of(job).values()) == {"open"}
    assert case_of(job)["storey_checks"]["damage"]["by_storey"] == [None] * 4


def test_a_corner_period_that_the_table_contradicts_is_asked():
    stiff = with_table(TC=0.2, masses=[45, 45, 45, 35], agR=None, values=3 * ELASTIC)
    assert (kinds(stiff), kinds(stiff.with_settings(TC=0.6))) == (["table-corner"], [])


def test_a_table_that_starts_below_agR_is_asked():
    found = readings(with_table(agR=0.35), "table-low", "dt")
    assert found == approx([FRAME_DT, 1.4 * FRAME_DT], rel=2e-3)


def test_hazards_that_contradict_each_other_or_the_job_are_said():
    job = frame().with_case("Push", NC=0.16)
    job = job.with_hazards({"a": 0.2, "b": 0.04}, {"a": "SD", "b": "NC"})
    assert readings(job, "hazard-order", "fails") == [[], ["NC"]]
    assert mentions(json_of(job)["warnings"], "SD is checked under agR = 0.2 g")


def test_an_importance_factor_that_no_class_has_is_asked():
    assert kinds(frame(importance_factor=0.12)) == ["importance-size"]


def test_a_table_in_metres_per_second_squared_is_asked_without_agR():
    assert kinds(with_table(9.81 * 0.45 * ELASTIC, agR=None)) == ["ag-unit"]
