"""The search over some stretches of a long curve finds what one over all its points does."""

import numpy as np
import pytest
from pytest import approx

from n2post.capacity.systems import Systems
from n2post.demand import elastic_spectrum
from n2post.model import Settings
from n2post.procedures import n2, narrowing
from tests.jobs import KINDS, finely_stepped


def systems(steps, noise):
    u, v = finely_stepped([(kind, seed) for kind in KINDS for seed in range(30)], steps, noise)
    gamma, unknown = np.linspace(1, 1.5, len(u))[:, None], np.full((len(u), 1), np.nan)
    return Systems(u, v, gamma, 100 * gamma, unknown, unknown, unknown)


@pytest.mark.parametrize(("steps", "noise"), [(257, 0), (258, 0.02), (600, 0), (1000, 0.02)])
@pytest.mark.parametrize("site", [{"ground_type": "D"}, {"ground_type": "A", "spectrum_type": "2"}])
def test_every_root_is_found(monkeypatch, steps, noise, site):
    batch, spectrum = systems(steps, noise), elastic_spectrum(Settings(agR=0.25, **site))
    scales = np.array([1, 0.02, 3])
    assert narrowing.narrowed(batch, spectrum, scales).width < steps
    found = n2.solve(batch, spectrum, scales)
    monkeypatch.setattr(narrowing, "LEAST_STEPS", np.inf)
    expected = n2.solve(batch, spectrum, scales)
    assert np.array(found.iterative) == approx(np.array(expected.iterative), rel=1e-8)
    assert found.earlier_root == approx(expected.earlier_root, nan_ok=True)
    assert np.array_equal(found.overtaken, expected.overtaken)


@pytest.mark.parametrize(
    "site",
    [
        {"spectrum": "IS 1893", "zone": "IV", "soil": "medium"},
        {"spectrum": "NTC 2018", "ground_type": "C", "agR": 0.2, "F0": 0.2, "Tc_star": 0.3},
    ],
)
def test_a_spectrum_whose_displacement_may_fall_is_searched_everywhere(site):
    spectrum = elastic_spectrum(Settings(**site))
    assert narrowing.narrowed(systems(600, 0), spectrum, np.ones(1)).width == 600
