"""`n2post.targets`: arrays in, arrays out."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import n2post
from n2post.analysis import targets as solver
from tests.jobs import DT, KINDS, SE, U, V, finely_stepped, generated_curve
from tests.procedures.scalar_annex_b import annex_b

pytestmark = pytest.mark.filterwarnings("error")
LEVELS = [0.25, 0.06, 0.5]
ITALY = {"spectrum": "NTC 2018", "F0": 2.4, "Tc_star": 0.35}
AMERICA = {"spectrum": "ASCE 7", "SDS": 1, "SD1": 0.6, "TL": 8}
FINE = np.linspace(0, 0.08, 40)
TABLE = [0, 0.2, 0.6, 1.2, 4], [0.29, 0.72, 0.72, 0.36, 0.05]


def targets(u=U, v=V, **given):
    usual = {"gamma": 1, "m_star": 100, "agR": 0.25, "ground_type": "C"}
    return n2post.targets(u, v, **usual | given)


def test_one_curve_gives_the_hand_calculation_at_each_level():
    found = targets(agR=[0.25, 1, 0.05])
    assert found.dt == approx(np.array([[1, 4, 0.2]]) * DT)
    assert found.T_star == approx(np.ones((1, 3)))
    assert (found.mu[0, 0], found.qu[0, 0]) == approx((DT / 0.05, 100 * SE / V[-1]))
    assert found.beyond.tolist() == [[False, True, False]]


@pytest.mark.parametrize("fit", ["initial", "iterative"])
def test_long_curves_give_a_scalar_annex_b(fit):
    u, v = finely_stepped([(kind, 1) for kind in KINDS], 300)
    gamma, m_star = np.linspace(1, 1.4, len(u)), np.linspace(80, 120, len(u))
    found = targets(u, v, gamma=gamma, m_star=m_star, fit=fit, strength_drop=100)
    for row, factor in enumerate(gamma):
        both = annex_b((u[row] / factor).tolist(), (v[row] / factor).tolist(), m_star[row], 0.25)
        expected = both[fit == "iterative"]
        ours = found.dt[row, 0] / factor, found.T_star[row, 0]
        assert ours == approx((expected["dt_star"], expected["T_star"]), rel=1e-8)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"fit": "initial", "strength_drop": 10, "importance_factor": 1.2, "damping": 8},
        {"national_annex": "Portugal"},
        ITALY | {"governing_procedure": "NTC 2018", "material": "masonry", "strength_drop": 50},
        AMERICA,
    ],
)
@pytest.mark.parametrize("is_fine", [False, True])
def test_it_gives_what_a_run_gives(settings, is_fine):
    chosen = [(kind, seed) for kind in KINDS for seed in range(3)]
    u, v = zip(*(generated_curve(*each) for each in chosen), strict=True)
    if is_fine:
        u, v = finely_stepped(chosen, 400)
    # Φ = 0.5 and 1 on 100 t and 50 t: m* = 100 t and Γ = 4/3.
    curves = [n2post.Curve(f"{n}", u[n], v[n], shape=[0.5, 1]) for n in range(len(u))]
    building = {"masses": [100, 50], "heights": [5, 5], "agR": 0.25, "ground_type": "C"}
    job = n2post.from_arrays(curves, **building | settings)
    cases = job.with_hazards({f"{x}": x for x in LEVELS}).run().to_dict()["cases"].values()
    found = targets(u, v, gamma=4 / 3, agR=LEVELS, **settings)
    hazards = [list(case["hazards"].values()) for case in cases]
    assert found.dt == approx(np.array([[x["dt"] for x in row] for row in hazards]), rel=1e-8)
    assert found.beyond.tolist() == [[x["status"] != "ok" for x in row] for row in hazards]


def test_a_spectrum_with_its_own_size_needs_no_agR():
    assert targets(agR=None, **AMERICA).dt.item() == approx(DT * 0.6 * 9.81 / SE)
    found = targets(agR=None, spectrum_table=TABLE, TC=0.6)
    assert found.dt.item() == approx(DT * 0.48 * 9.81 / SE)
    with pytest.warns(UserWarning, match="whatever agR is"):
        assert targets(agR=0.25, spectrum_table=TABLE, TC=0.6).dt == found.dt


def test_a_series_of_curves_is_a_list_of_them():
    found = targets(pd.Series([U, [*U, 0.5]]), pd.Series([V, [*V, V[-1]]]))
    assert found.dt[:, 0] == approx(DT)


def test_the_form_of_the_arrays_changes_nothing_and_they_stay_as_they_were(monkeypatch):
    monkeypatch.setattr(solver, "BATCH", 1000)
    u = np.linspace(0, 0.4, 81)
    v = np.outer(np.arange(20, 45), np.minimum(np.arange(81), 10))
    expected = [targets(u, row).dt.item() for row in v]
    v.flags.writeable = False
    tiled = np.tile(u, (len(v), 1))
    for given in ((u, v), (tiled, v.astype("f4")), (pd.DataFrame(tiled), pd.DataFrame(v * 1.0))):
        assert targets(*given, gamma=np.ones((len(v), 1))).dt[:, 0] == approx(expected)


@pytest.mark.parametrize(
    ("name", "point", "value", "words"),
    [
        ("v", 3, np.nan, "has v = nan at point 3"),
        ("v", 2, np.inf, "has v = inf at point 2"),
        ("u", 4, np.inf, "has u = inf at point 4"),
        ("u", 1, np.nan, "has u = nan at point 1"),
        ("u", 3, 0.01, "turns back at point 3"),
        ("u", 0, 0.01, "starts at u = 0.01"),
        ("v", 0, 5, "starts at u = 0, v = 5"),
        ("v", slice(None), 0, "does not go to a positive"),
        ("v", slice(None), np.negative(V), "does not go to a positive"),
        ("u", slice(None), np.negative(U), "does not go to a positive"),
    ],
)
def test_a_bad_curve_is_named(monkeypatch, name, point, value, words):
    monkeypatch.setattr(solver, "BATCH", 1000)
    arrays = {"u": np.tile(U, (30, 1)), "v": np.tile(V, (30, 1))}
    arrays[name][[23, 29], point] = value
    with pytest.raises(n2post.InputError, match=f"curve 23 {words}"):
        targets(**arrays)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"u": [U, U], "v": [V, V[:-1]]}, "curve 1 has 5 points of u and 4 of v"),
        ({"u": [U, U], "v": [V, V, V]}, "u has 2 curves and v has 3"),
        ({"u": [U, [0]], "v": [V, [0]]}, "u of curve 1 is no row"),
        ({"v": [V, ["0", "a"]]}, "v of curve 1 is not an array of numbers"),
        ({"v": np.ma.masked_equal(V, V[1])}, "curve 0 has v = nan at point 1"),
        ({"v": np.ones((0, 5))}, "v has the shape"),
        ({"v": [V, V], "gamma": [1, 1, 1]}, "gamma has 3 values for 2 curves"),
        ({"v": [V, V], "m_star": [1, -1]}, "m_star of curve 1 is -1"),
        ({"gamma": None}, "gamma is not an array of numbers"),
        ({"u": [*U, 0], "v": [*V, 0]}, "turns back at point 5.*repeating its last point"),
        ({"u": [0, 0.005, 0.025, 0.3], "v": [0, 0, 90, 90]}, "moves before it carries any shear"),
        ({"u": [*FINE, 1], "v": [*np.tanh(FINE / 0.02), 1]}, "a leap from u = 0.08 to 1"),
        ({"u": [*FINE, 1, 1], "v": [*np.tanh(FINE / 0.02), 1, 1]}, "a leap from u = 0.08 to 1"),
        ({"spectrum_table": np.transpose(TABLE), "TC": 0.6}, "a pair of arrays"),
        ({"spectrum_table": 3, "TC": 0.6}, "a pair of arrays"),
        (AMERICA | {"importance_factor": 1.4}, "has no importance_factor"),
        ({"agR": [0, 0.1]}, "agR of level 0 is 0"),
        ({"agR": None}, "Give the argument agR"),
        ({"dampng": 3}, 'Did you mean "damping"'),
        ({"fit": "infilled"}, "For the infilled fit, use from_arrays"),
        ({"governing_procedure": "ASCE 41"}, "For ASCE 41, use from_arrays"),
        ({"spectrum_table": TABLE, "TC": 0.6, "agR": LEVELS}, "only one level"),
        ({"spectrum_table": TABLE, "TC": 0.6, "m_star": 2500}, "curve 0 has T. = 5 s"),
    ],
)
def test_a_bad_argument_says_what_to_give(given, words):
    with pytest.raises(n2post.InputError, match=words):
        targets(**given)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"u": np.multiply(U, 1000)}, "curve 0 has T. = 31.6 s"),
        ({"u": [0, 20, 200], "v": [0, 9.81e5, 9.81e5]}, "1e.03 times its weight"),
        ({"gamma": 13}, "gamma = 13"),
        ({"agR": [1.5, 2.5]}, "meant in m/s²"),
        ({"damping": 0.05}, "Was 5 % meant"),
        ({"F0": 2.4}, "does not change the spectrum"),
    ],
)
def test_what_a_run_would_doubt_is_a_warning(given, words):
    with pytest.warns(UserWarning, match=words):
        targets(**given)


def test_a_missing_setting_is_asked_for_as_an_argument():
    u, v = [0, 0.02, 0.2], [0, 500, 600]
    with pytest.raises(n2post.InputError, match=r"^Give the argument ground_type: the spectrum"):
        n2post.targets(u, v, gamma=1.3, m_star=100, agR=0.3)
    with pytest.raises(n2post.InputError, match=r"^Give the argument spectrum_table"):
        n2post.from_arrays(n2post.Curve("X", u, v), masses=[100], heights=[3], spectrum="table")
