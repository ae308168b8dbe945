"""Hand calculations on one elasto-plastic storey: 100 t, T = 0.5 s, yielding at 0.02 m."""

import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

import n2post
from tests.jobs import KINDS, case_of, generated_curve, job_of, mentions

K = (2 * math.pi / 0.5) ** 2  # per unit mass
AY = 0.02 * K
PLATEAU = 9.81 * 1.15 * 2.5  # per g of agR
SPECTRA = [
    {},
    {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.33},
    {"spectrum": "IS 1893", "zone": "V", "soil": "soft"},
    {"spectrum": "ASCE 7", "SDS": 1.0, "SD1": 0.6, "TL": 8},
    {"spectrum_table": ([0, 0.2, 0.6, 100], [0.3, 0.7, 0.7, 0.001]), "TC": 0.6},
]
METHODS = [{}, {"fit": "infilled"}]
METHODS += [{"governing_procedure": x} for x in ("ATC-40", "FEMA 440", "ASCE 41", "NTC 2018")]


def solved(name, agR, **settings):
    job = job_of([0, 0.02, 0.4], [0, 100 * AY, 100 * AY], agR=agR, procedures=name, **settings)
    return case_of(job)["procedures"][name]


def test_atc40_by_hand():
    # At dp = 0.04 m: x = 1 − 1/μ = 0.5, β0 = 31.85, and type B has κ = 0.845 − 0.446·0.5.
    beta = 5 + 0.622 * 31.85
    SRA, SRV = (3.21 - 0.68 * math.log(beta)) / 2.12, (2.31 - 0.41 * math.log(beta)) / 1.65
    reduction = min(SRA, SRV * 0.6 / (0.5 * math.sqrt(2)))  # at the secant period
    found = solved("ATC-40", agR=AY / (PLATEAU * reduction))
    assert [found[key] for key in ("dt", "beta_eff", "SRA", "SRV")] == approx(
        [0.04, beta, SRA, SRV]
    )


def test_fema440_by_hand():
    # At μ = 3: βeff = 15.8 % and Teff = 1.496·0.5 s, which is past TC.
    T, B = 0.748, 4 / (5.6 - math.log(15.8))
    found = solved("FEMA 440", agR=0.06 * B / (PLATEAU * 0.6 / T * (T / (2 * math.pi)) ** 2))
    assert [found[key] for key in ("dt", "T_eff", "beta_eff")] == approx([0.06, T, 15.8])


def test_fema440_says_when_the_crossing_is_a_jump():
    # Just under μ = 4, Teff = 0.887 s and βeff = 19.4 %; just over, 0.835 s and 19.96 %.
    def demand(T, beta):
        return PLATEAU * 0.6 * T / (2 * math.pi) ** 2 * (5.6 - math.log(beta)) / 4

    agR = 0.16 / (demand(0.887, 19.4) + demand(0.835, 19.96))
    job = job_of([0, 0.02, 0.4], [0, 100 * AY, 100 * AY], agR=agR, procedures="FEMA 440")
    case = case_of(job)
    assert case["procedures"]["FEMA 440"]["dt"] == approx(0.08)
    assert mentions(case["warnings"], "FEMA 440", "jump")


def test_asce41_by_hand():
    strength_ratio = 0.3 * PLATEAU / AY
    C1 = 1 + (strength_ratio - 1) / (90 * 0.5**2)
    C2 = 1 + ((strength_ratio - 1) / 0.5) ** 2 / 800
    found = solved("ASCE 41", agR=0.3, site_class="C")
    expected = [C1 * C2 * 0.3 * PLATEAU / K, 1, C1, C2, 0.5]
    assert [found[key] for key in ("dt", "C0", "C1", "C2", "Te")] == approx(expected)


def test_ntc2018_by_hand():
    q = 0.3 * PLATEAU / AY
    found = solved("NTC 2018", agR=0.3)
    assert (found["q_star"], found["dt"]) == approx((q, 0.02 * (1 + (q - 1) * 0.6 / 0.5)))


def test_ntc2018_limits_masonry_by_its_strength_ratio():
    found = solved("NTC 2018", agR=0.3, material="masonry")
    # q* = 3 and 4 give μ = 1 + 2·1.2 and 1 + 3·1.2.
    assert (found["u_SLV"], found["u_SLC"]) == approx((0.068, 0.092))


@given(
    st.sampled_from(KINDS),
    st.integers(0, 10_000),
    st.floats(0.02, 0.9),
    st.sampled_from(SPECTRA),
    st.sampled_from("ABC"),
)
def test_every_procedure_ends_on_the_curve_or_beyond_it(kind, seed, agR, spectrum, behaviour):
    u, v = generated_curve(kind, seed)
    settings = {"procedures": "all", "strength_drop": 100, "behaviour_type": behaviour}
    found = case_of(job_of(u, v, agR=agR, **settings, **spectrum))["procedures"]
    assert len(found) == 5
    for each in found.values():
        if each["status"] == "ok":
            assert 0 < each["dt"] <= u[-1] * (1 + 1e-9)
            assert min(each[key] for key in ("ay", "Vy", "Fy_star", "period") if key in each) > 0
        else:
            assert (each["status"], each["dt"]) == ("beyond curve", None)


@pytest.mark.parametrize("key", ["procedures", "hazards", "limit_states", "history"])
def test_a_job_that_asks_for_nothing_else_shows_nothing_else(key):
    assert key not in case_of(job_of())


@given(st.lists(st.tuples(st.integers(-2, 5), st.integers(-2, 5)), min_size=2, max_size=9))
@example([(0, 5), (0, 1), (1, 5), (3, 0)])
@example([(-2, 3), (2, 1)])
@example([(5, -2), (-2, -2), (4, 4), (-2, 5), (-2, 1), (3, -1)])
@pytest.mark.parametrize("method", METHODS)
def test_any_scribble_gives_results_or_an_input_error(method, points):
    u, v = np.transpose(points) * [[0.05], [100]]
    with suppress(n2post.InputError):
        case = case_of(job_of(u, v, procedures="all", q0=3, sd_drift=2, **method))
        assert case["dt"] > 0
