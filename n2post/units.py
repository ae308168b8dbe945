"""Units, converted once on the way in: m, kN, t, s; ground accelerations in g."""

import re
import unicodedata
from functools import lru_cache
from itertools import product

G = 9.81
"""Acceleration of gravity [m/s²]."""

_KGF = 9.80665e-3  # by definition, whatever g a calculation uses
_LBF = 4.4482216152605e-3

LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
FORCE = {
    "kN": 1.0,
    "N": 0.001,
    "daN": 0.01,
    "MN": 1000.0,
    "kgf": _KGF,
    "tonf": 1000 * _KGF,
    "lbf": _LBF,
    "kip": 1000 * _LBF,
}
_PAIRS = list(product(FORCE, LENGTH))

UNITS = {
    "length": LENGTH,
    "force": FORCE,
    "mass": {"t": 1.0, "kg": 0.001} | {f"{f}·s²/{x}": FORCE[f] / LENGTH[x] for f, x in _PAIRS},
    "moment": {f"{f}{x}": FORCE[f] * LENGTH[x] for f, x in _PAIRS},
    "stiffness": {f"{f}/{x}": FORCE[f] / LENGTH[x] for f, x in _PAIRS},
    "acceleration": {"g": 1.0, "gal": 0.01 / G} | {f"{x}/s²": b / G for x, b in LENGTH.items()},
    "time": {"s": 1.0, "ms": 0.001},
    "years": {"years": 1.0},
    "per cent": {"%": 1.0},
    "ratio": {"-": 1.0, "%": 0.01, "‰": 0.001},
}

_SPELLINGS = {
    r"millimet(er|re)s?|мм": "mm",
    r"centimet(er|re)s?|см": "cm",
    r"met(er|re)s?|м": "m",
    r"inch(es)?": "in",
    r"feet|foot": "ft",
    r"кн|kilonewtons?": "kn",
    r"н|newtons?": "n",
    r"мн": "mn",
    r"дан": "dan",
    r"кгс": "kgf",
    r"кг": "kg",
    r"kips": "kip",
    r"lbs?": "lbf",
    r"tf|тс": "tonf",
    r"tonnes?|т": "t",
    r"sec(ond)?s?|с": "s",
    r"years?|yrs?|a": "years",
    r"per ?cent": "%",
    r"unitless|ratio": "-",
}
_LONGEST_UNIT = 29  # characters


@lru_cache(maxsize=1024)
def _key(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).casefold().strip(" []()").replace("−", "-")
    for spelling, plain in _SPELLINGS.items():
        text = re.sub(rf"(?<![^\W\d])(?:{spelling})(?![^\W\d])", plain, text)
    return re.sub(r"[\s*·.^-]", "", text.replace("/s/s", "/s2")) or text


_NAMES = {kind: {_key(name): name for name in table} for kind, table in UNITS.items()}


def unit_name(unit: str, dimension: str) -> str | None:
    """Return our spelling of a unit of this dimension, or None if it is not one."""
    return _NAMES[dimension].get(_key(unit)) if 0 < len(unit) <= _LONGEST_UNIT else None


def factor(unit: str, dimension: str) -> float | None:
    """Return what one `unit` is in our units, or None if it is no unit of this dimension."""
    name = unit_name(unit, dimension)
    return UNITS[dimension][name] if name else None


def dimension_of(unit: str) -> str | None:
    """Return what a unit measures, or None if it is unknown."""
    key = _key(unit) if 0 < len(unit) <= _LONGEST_UNIT else ""
    return next((kind for kind, names in _NAMES.items() if key in names), None)


def examples(dimension: str) -> str:
    """Return some units of a dimension, for a message."""
    names = list(UNITS[dimension])
    return ", ".join(names if dimension in ("length", "force") else names[:3])
