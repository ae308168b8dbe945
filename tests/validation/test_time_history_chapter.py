import numpy as np

from n2post.crosscheck.dynamics import Buildings, Material, shake
from n2post.exports.records import read_record
from tests.jobs import shared
from tests.validation.comparison import CORRECTED, Comparison, check, marked, series

TITLE = "Time history under El Centro 1940"
SOURCE = """Chapter 7, "Non-linear Seismic Response of Structures", of a course text that names no
author. It integrates at the record's own step, which is up to 1 % off."""
NOTES = {
    CORRECTED: """The text swaps the two values at T = 0.5 s, and misprints that system's damping.
The layout and the damping of its buildings are inferred (2 % Rayleigh)."""
}
ELASTIC = 1e3


def _peaks(masses, stiffnesses, yield_at, damping, wen=False):
    record = read_record(shared("records/elcentro_1940_ns.csv"), "El Centro", "g", None)
    mass, stiffness = np.array([masses], float).T, np.array([stiffnesses], float).T
    buildings, material = (
        Buildings(mass, stiffness, stiffness * yield_at),
        Material(damping, wen=wen),
    )
    return shake(buildings, material, [record], record_of=np.zeros(1, int), scales=np.ones(1)).peak[
        :, 0
    ]


def comparisons():
    slow = [_peaks([1], [39.478], x, 0.251 / (2 * 39.478**0.5))[0] for x in (ELASTIC, 0.05, 0.025)]
    fast = [_peaks([1], [157.914], x, 1.257 / (2 * 157.914**0.5))[0] for x in (0.025, 0.0125)]
    two, three = (
        _peaks([5, 2.5], [394.784, 197.392], 0.05, 0.02),
        _peaks([10, 10, 5], [16357.5] * 3, 0.005, 0.02),
    )
    return [
        *series(
            "T = 1 s, peak [m]",
            ("elastic", "yield at 0.05 m", "yield at 0.025 m"),
            "0.1516 0.099 0.113",
            slow,
            0.01,
        ),
        Comparison(
            "T = 1 s, peak [m], Wen", "0.099", _peaks([1], [39.478], 0.05, 0.02, wen=True)[0], 0.01
        ),
        *marked(
            CORRECTED,
            *series(
                "T = 0.5 s, peak [m]",
                ("yield at 0.025 m", "yield at 0.0125 m"),
                "0.038 0.04277",
                fast,
                0.01,
            ),
            *series("Two storeys, peak [m]", ("floor 1", "floor 2"), "0.068 0.1483", two, 0.01),
            *series(
                "Three storeys, peak [m]",
                ("floor 1", "floor 2", "floor 3"),
                "0.0115 0.0153 0.0176",
                three,
                0.01,
            ),
        ),
    ]


def test_the_four_systems_are_reproduced():
    check(comparisons())
