import numpy as np
import pytest
from pytest import approx

import n2post
from tests.jobs import SITE, U, V, case_of, json_of
from tests.questions.asking import FRAME_U, frame, kinds, readings

CONCRETE = {"material": "concrete", "q0": 3}


def through(corners, u=FRAME_U, **settings):
    return frame(u, np.interp(u, *zip((0, 0), *corners, strict=True)), **CONCRETE | settings)


@pytest.mark.parametrize("cracking", [(0.005, 300), (0.01, 450), (0.02, 700)])
@pytest.mark.parametrize("coarse", [False, True])
def test_cracking_is_not_taken_for_first_yield(cracking, coarse):
    corners = [cracking, (0.08, 1200), (0.12, 1320), (0.4, 1320)]
    job = through(corners, np.array([0, *(u for u, _ in corners)]) if coarse else FRAME_U)
    assert readings(job, "first-yield", "q") == approx([3 * 1320 / 1200, 3 * 1.5])
    assert kinds(job.with_case("Push", first_yield=1200)) == []


def test_late_cracking_is_taken_as_yield_but_asked():
    job = through([(0.03, 820), (0.08, 1200), (0.12, 1320), (0.4, 1320)])
    assert readings(job, "first-yield", "q") == approx([4.5, 3.3])


def test_steel_does_not_crack():
    job = through([(0.02, 700), (0.08, 1200), (0.12, 1320), (0.4, 1320)], material="steel")
    assert (kinds(job), case_of(job)["v_first_yield"]) == ([], approx(700))


def test_the_cap_does_not_hide_the_absurd_estimate_of_a_smooth_curve():
    job = frame(v=1200 * np.tanh(FRAME_U / 0.06), **CONCRETE)
    assert readings(job, "first-yield", "q") == approx([3 / 0.75, 4.5])


@pytest.mark.parametrize("material", ["concrete", "steel"])
@pytest.mark.parametrize("offset", [-0.0006, 0, 0.0004])
@pytest.mark.parametrize("decimals", [3, 4, 9])
def test_an_offset_or_rounding_is_no_first_yield(material, offset, decimals):
    v = np.arange(120, 1321, 12.0)
    u = (np.interp(v, [0, 1200, 1320], [0, 0.06, 0.12]) + offset).round(decimals)
    more = np.arange(0.13, 0.4, 0.01)
    job = frame([0, *u, *more], [0, *v, *[1320] * len(more)], q0=3, material=material)
    assert (kinds(job), json_of(job)["directions"]["X"]["q"]) == ([], approx(3.3, rel=0.03))


def test_hardening_is_not_quietly_taken_for_overstrength():
    job = through([(0.05, 1000), (0.1, 1100), (0.4, 1400)])
    assert readings(job, "hardening", "q") == approx([4.2, 3.3])
    assert kinds(job.with_case("Push", mechanism_at=0.1)) == []
    assert kinds(job.with_settings(q0=None)) == []
    assert kinds(through([(0.05, 1000), (0.1, 1100), (0.4, 1130)])) == []


def test_a_q0_that_the_codes_table_contradicts_is_asked():
    job = frame(**CONCRETE, structural_type="frame", ductility_class="DCH")
    assert readings(job, "q0", "q") == approx([4.5, 3])
    assert kinds(job.with_settings(ductility_class="DCM")) == []


def test_a_last_step_that_falls_does_not_hide_the_hardening():
    job = through([(0.05, 1000), (0.1, 1100), (0.395, 1400), (0.4, 1350)])
    assert readings(job, "hardening", "q") == approx([4.2, 3.3])


def test_shears_rounded_to_ten_kilonewtons_ask_nothing():
    u = np.linspace(0, 0.4, 157)
    job = frame(u, np.interp(u, [0, 0.06, 0.1], [0, 1230, 1350]).round(-1), **CONCRETE)
    assert (kinds(job), case_of(job)["v_first_yield"]) == ([], approx(1230, rel=0.04))


@pytest.mark.parametrize("typed", [120, 12_000])
def test_a_typed_first_yield_that_is_off_the_curve_is_asked(typed):
    job = frame(**CONCRETE).with_case("Push", first_yield=typed)
    assert readings(job, "typed-yield", "q")[1] == approx(3)


def test_two_first_yields_above_the_peak_do_not_hide_each_other():
    curves = [n2post.Curve(name, U, V) for name in "AB"]
    job = n2post.from_arrays(curves, masses=[100], heights=[10], q0=3, partitions="none", **SITE)
    results = job.with_case("A", first_yield=300).with_case("B", first_yield=300).run()
    assert [(each["kind"], each["cases"]) for each in results.questions] == [
        ("typed-yield", ["A", "B"])
    ]
