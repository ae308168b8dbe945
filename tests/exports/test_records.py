import numpy as np
import pytest
from pytest import approx

import n2post
from n2post.errors import InputError
from n2post.exports.records import read_record
from tests.jobs import DT, json_of, mentions, shared, write_job

PEER = "PEER\nOurs\nACCELERATION TIME SERIES IN UNITS OF G\n{}\n .1 -.2E+00-.1\n .05\n"


def record(tmp_path, text, unit=None):
    (tmp_path / "a.txt").write_text(text, newline="")
    return read_record(tmp_path / "a.txt", "a.txt", unit, None)


@pytest.mark.parametrize(
    ("name", "points", "step", "peak"),
    [
        ("elcentro_1940_ns.csv", 1560, 0.02, 0.3188),
        ("RSN6_IMPVALL.I_I-ELC180-hor1.AT2", 5372, 0.01, 0.2808),
        ("RSN753_LOMAP_CLS000-hor1.AT2", 7997, 0.005, 0.6447),
        ("RSN1690_NORTH151_SYL090-hor1.AT2", 1000, 0.02, 0.0858),
    ],
)
def test_real_records(name, points, step, peak):
    found = read_record(shared(f"records/{name}"), name, None, None)
    assert (len(found.acceleration), found.step) == approx((points, step))
    assert np.abs(found.acceleration).max() / 9.81 == approx(peak, abs=5e-5)


@pytest.mark.parametrize(
    "text",
    [
        PEER.format("NPTS=  4, DT=  .0100 SEC,"),
        PEER.format("  4  0.01  NPTS, DT").replace("\n", "\r\r\n"),
        "t [s];a [cm/s2]\n0;98,1\n0,01;-196,2\n0,02;-98,1\n0,03;49,05\n",
        "t, s;a, cm/s2\n0;98,1\n0,01;-196,2\n0,02;-98,1\n0,03;49,05\n",
    ],
)
def test_headers_and_units(tmp_path, text):
    found = record(tmp_path, text)
    assert (found.step, found.acceleration / 9.81) == (
        approx(0.01),
        approx([0.1, -0.2, -0.1, 0.05]),
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PEER.format("NPTS= 5, DT= .01"), "NPTS says 5 points, but the file has 4"),
        ("0 0.1\n0.01 -0.2\n0.02 0.1\n0.03 0.2\n", "no unit"),
        (
            "t [s],a [g]\n0,0.1\n0.01,-0.2\n0.02,0.1\n0.05,0.2\n0.06,0.1\n",
            "row 5: the time step is uneven",
        ),
    ],
)
def test_bad_records_are_named(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        record(tmp_path, text)


WAVE = 0.2 * np.sin(np.arange(48) * np.pi / 10)  # g


def across(values, count):
    rows = [values[start : start + count] for start in range(0, len(values), count)]
    return "".join("".join(f"{value:14.6E}" for value in row) + "\n" for row in rows)


def esm(kind="ACCELERATION"):
    keys = "EVENT_NAME: OURS\nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 48\nUNITS: cm/s^2\n"
    return f"{keys}PGA_CM/S^2: 196.2\nDATA_TYPE: {kind}\nUSER5: \n{across(981 * WAVE, 1)}"


AT2 = "Ours\n{}\nNPTS=  48, DT= .0200 SEC\n"
STATED = {
    "ESM": esm(),
    "end marker": AT2.format("The units are (g)") + across(WAVE, 5) + "*** End Data ***\n",
    "padding": AT2.format("IN UNITS OF G. FILTER POINTS: HP=0.1") + across([*WAVE, 0, 0], 5),
    "count and step": "acceleration [g]\n48 0.02\n" + across(WAVE, 1),
    "step in words": "dt = 0.02 s, units: g\n" + across(WAVE, 8),
}
BARE = {
    "one column": across(WAVE, 1),
    "five across": across(WAVE, 5),
    "decimal commas": across(WAVE, 1).replace(".", ","),
    "numbered rows": "".join(f"{n},{value:.7f}\n" for n, value in enumerate(WAVE, 1)),
}


@pytest.mark.parametrize("name", STATED)
def test_a_records_own_step_and_unit_win(tmp_path, name):
    (tmp_path / "a").write_text(STATED[name])
    found = read_record(tmp_path / "a", "a", "m/s2", None, 0.5)
    assert (found.step, found.acceleration / 9.81) == (0.02, approx(WAVE, abs=1e-6))


@pytest.mark.parametrize("name", BARE)
def test_bare_numbers_need_their_step(tmp_path, name):
    with pytest.raises(InputError, match=r'no time step and no unit\. Fill "Record step" and'):
        record(tmp_path, BARE[name])
    found = read_record(tmp_path / "a.txt", "a.txt", "g", None, 0.02)
    assert (found.step, found.acceleration / 9.81) == (0.02, approx(WAVE, abs=1e-6))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (esm("ACCELERATION RESPONSE SPECTRUM"), "response spectrum"),
        (AT2.format("VELOCITY TIME SERIES IN UNITS OF CM/S") + across(WAVE, 5), "a velocity"),
        (AT2.format("UNITS OF G") + across([*WAVE, 0.1, 0], 5), "the file has 50"),
        (across(np.outer(WAVE, [1, -0.8, 0.4]).ravel(), 3), "several motions"),
    ],
)
def test_what_is_not_one_accelerogram_is_named(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        record(tmp_path, text, "g")


def test_a_record_that_cannot_be_read_is_named_and_stops_nothing(tmp_path):
    folder = tmp_path / "Records"
    folder.mkdir()
    (folder / "good.ASC").write_text(esm())
    (folder / "bare.acc").write_text(BARE["one column"])
    (folder / "map.png").write_bytes(b"\x89PNG\0\0\1")
    found = json_of(write_job(tmp_path, {"Record unit": "g"}))
    assert found["cases"]["Push"]["dt"] == approx(DT)
    assert mentions(found["warnings"], "Records/bare.acc", "Record step")
    assert mentions(found["warnings"], "Records/map.png")
    results = n2post.run(write_job(tmp_path, {"Record unit": "g", "Record step": 0.02}))
    assert [each.name for each in results._result.job.records] == ["bare", "good"]
