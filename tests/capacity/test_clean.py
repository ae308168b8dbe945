import numpy as np
import pytest
from pytest import approx

from n2post.capacity.clean import clean
from n2post.capacity.cut import CutRule
from n2post.errors import InputError
from n2post.model import Case, RawCurve
from tests.jobs import mentions


def raw(u, v, source="top.csv", **extra):
    return RawCurve(
        source, np.array(u, float), np.array(v, float), np.arange(2, len(u) + 2), **extra
    )


def cleaned(*curves, drop=20, **columns):
    case = Case("Push", "+X", "modal", curves=dict(enumerate(curves)), **columns)
    return clean(case, len(curves), CutRule(drop))


def points(found):
    return np.column_stack([found.cut.u, found.cut.v]).round(9).tolist()


@pytest.mark.parametrize(
    ("u", "v", "expected", "edit"),
    [
        ([0, -1, -2], [0, 10, 12], [[0, 0], [1, 10], [2, 12]], "sign of all displacements"),
        ([0, 1, 1, 2], [0, 10, 10, 12], [[0, 0], [1, 10], [2, 12]], "row 4: removed 1 repeated"),
        ([-1, 0, 1], [0.01, 10, 12], [[0, 0], [1, 10], [2, 12]], "subtracted the sway"),
        ([1, 2], [10, 12], [[0, 0], [1, 10], [2, 12]], "put the origin"),
        (
            [2, 3, 4, 11],
            [1, 2, 3, 6],
            [[0, 0], [1, 1], [2, 2], [3, 3], [10, 6]],
            "extended the first",
        ),
        (
            [0, 2, 1, 3],
            [0, 10, 8, 10],
            [[0, 0], [2, 10], [2, 9], [3, 10]],
            "row 4: the curve turns back",
        ),
        ([0, 1, 2, 1], [0, 10, 12, 2], [[0, 0], [1, 10], [2, 12]], "never returns"),
        ([0, 1, 3], [0, 10, 6], [[0, 0], [1, 10], [2, 8]], "fallen 20 %"),
    ],
)
def test_each_edit_is_made_and_recorded(u, v, expected, edit):
    found = cleaned(raw(u, v))
    assert points(found) == expected
    assert mentions(map(str, found.edits), "top.csv", edit)


def test_a_drop_before_the_peak_stays_with_a_warning():
    found = cleaned(raw([0, 1, 1, 2], [0, 10, 5, 12]))
    assert points(found) == [[0, 0], [1, 10], [1, 5], [2, 12]]
    assert found.cut.at(1.0).v == approx(10)
    assert mentions(found.warnings, "before the peak")


def test_a_last_leap_is_cut_only_from_a_finely_stepped_curve():
    u = np.linspace(0, 1, 30)
    assert cleaned(raw([*u, 2, 5], [*np.sqrt(u), 1.01, 1.02])).u_cut == 1
    assert cleaned(raw([0, 1, 5], [0, 1, 1.02])).u_cut == 5


def test_cut_at_replaces_the_automatic_cuts():
    assert points(cleaned(raw([0, 1, 3], [0, 10, 2]), cut_at=2.5))[-1] == [2.5, 4]
    assert cleaned(raw([0, 1, 3], [0, 10, 2]), drop=100).u_cut == 3


def test_storeys_are_aligned_on_their_shears_and_not_by_row():
    lower = raw([0, 0.5, 0.5, 0.9, 1.2], [0, 10, 10, 14, 15], "lower.csv")
    top = raw([0, 1, 2, 2, 4], [0, 10, 14, 14, 15])
    assert cleaned(lower, top).cut.floors.tolist() == [[0, 0], [0.5, 1], [0.9, 2], [1.2, 4]]


def test_a_step_that_a_storey_lacks_is_interpolated_and_said():
    found = cleaned(raw([0, 0.5, 2], [0, 10, 15], "lower.csv"), raw([0, 1, 2, 4], [0, 10, 14, 15]))
    assert found.cut.floors[2, 0] == approx(1.0)
    assert mentions(map(str, found.edits), "lower.csv lacks these steps")


def test_storeys_of_different_analyses_are_refused():
    with pytest.raises(InputError, match="cannot be steps of one analysis"):
        cleaned(raw([0, 1, 2, 3], [0, 7, 9, 11], "lower.csv"), raw([0, 1, 2, 4], [0, 10, 14, 15]))


def test_a_curve_whose_shear_only_opposes_it_is_refused():
    with pytest.raises(InputError, match="no curve is left"):
        cleaned(raw([1, 0], [1, 0]))
