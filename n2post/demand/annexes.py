"""The values that nations give to the spectrum of EN 1998-1:2004. Another is one more entry."""

from collections.abc import Mapping
from typing import NamedTuple

Grounds = Mapping[str, tuple[float, float, float, float]]
"""S, TB, TC and TD by ground type."""


class Annex(NamedTuple):
    """Its mappings are by spectrum type."""

    grounds: Mapping[str, Grounds]
    soil_fades: tuple[float, float] | None = None
    """The two ag [m/s²] between which S falls, in a straight line, to 1."""
    zones: Mapping[str, tuple[float, ...]] = {}
    """The agR [m/s²] of its zones, where the zone decides the type."""
    has_both_types: bool = False
    """Whether a building is checked under both."""


RECOMMENDED = Annex(  # Tables 3.2 and 3.3
    {
        "1": {
            "A": (1.0, 0.15, 0.4, 2.0),
            "B": (1.2, 0.15, 0.5, 2.0),
            "C": (1.15, 0.20, 0.6, 2.0),
            "D": (1.35, 0.20, 0.8, 2.0),
            "E": (1.4, 0.15, 0.5, 2.0),
        },
        "2": {
            "A": (1.0, 0.05, 0.25, 1.2),
            "B": (1.35, 0.05, 0.25, 1.2),
            "C": (1.5, 0.10, 0.25, 1.2),
            "D": (1.8, 0.10, 0.30, 1.2),
            "E": (1.6, 0.05, 0.25, 1.2),
        },
    }
)

ANNEXES = {
    "France": Annex(  # the decree of 22 October 2010, article 4
        {
            "1": RECOMMENDED.grounds["1"],
            "2": {
                "A": (1.0, 0.03, 0.20, 2.5),
                "B": (1.35, 0.05, 0.25, 2.5),
                "C": (1.5, 0.06, 0.40, 2.0),
                "D": (1.6, 0.10, 0.60, 1.5),
                "E": (1.8, 0.08, 0.45, 1.25),
            },
        },
        zones={"1": (3.0,), "2": (0.4, 0.7, 1.1, 1.6)},
    ),
    "Portugal": Annex(
        {
            "1": {
                "A": (1.0, 0.1, 0.6, 2.0),
                "B": (1.35, 0.1, 0.6, 2.0),
                "C": (1.6, 0.1, 0.6, 2.0),
                "D": (2.0, 0.1, 0.8, 2.0),
                "E": (1.8, 0.1, 0.6, 2.0),
            },
            "2": {
                "A": (1.0, 0.1, 0.25, 2.0),
                "B": (1.35, 0.1, 0.25, 2.0),
                "C": (1.6, 0.1, 0.25, 2.0),
                "D": (2.0, 0.1, 0.30, 2.0),
                "E": (1.8, 0.1, 0.25, 2.0),
            },
        },
        soil_fades=(1.0, 4.0),
        has_both_types=True,
    ),
}
