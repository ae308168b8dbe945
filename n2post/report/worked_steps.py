"""A calculation step for a checker: the formula, the numbers put in, and the result."""

import math
import re
from collections.abc import Mapping, Sequence

from n2post.procedures.interface import Step
from n2post.quantities import QUANTITIES
from n2post.report.tables.table import rounded
from n2post.units import G

_OPERAND = re.compile(r"\{(\w+)\}")
"""In a step's formula, {dt} stands for the quantity dt: first its symbol, then its number."""
_UNITS = {
    "m/s²": "upright(m slash s^2)",
    "m²/s²": "upright(m^2 slash s^2)",
    "1/s²": "upright(s^(-2))",
}


def _number(key: str, value: float) -> str:
    text = rounded(value, QUANTITIES[key].digits)
    return f'"{text}"' if value >= 0 else f'(-"{text[1:]}")'


def worked(
    steps: Sequence[Step], values: Mapping[str, float], clause: str = ""
) -> list[dict[str, str]]:
    """Return each step with its label, its Typst mathematics and its clause.

    `clause` replaces those of the quantities, for a procedure that borrows them from another.
    """
    rows = []
    for key, formula in steps:
        if key not in values or not math.isfinite(values[key]):
            continue
        quantity = QUANTITIES[key]
        symbols = _OPERAND.sub(lambda m: f" {QUANTITIES[m[1]].math} ", formula)
        numbers = ""
        if _OPERAND.search(formula) and not _OPERAND.fullmatch(formula):
            numbers = _OPERAND.sub(lambda m: _number(m[1], values[m[1]]), formula)
        unit = _UNITS.get(quantity.unit, f'"{quantity.unit}"')
        rows.append(
            {
                "label": quantity.label,
                "symbol": quantity.math,
                "formula": symbols,
                "numbers": numbers,
                "result": f'"{rounded(values[key], quantity.digits)}" thin {unit}',
                "clause": clause or quantity.clause,
            }
        )
    return rows


def spectrum_step(values: Mapping[str, float], period_key: str) -> Step:
    """Return the branch of a spectrum of Eurocode shape on which a period lies. (3.2) to (3.5)."""
    if "F0" not in values:
        return "Se", f"S_e ({QUANTITIES[period_key].math})"
    period = values[period_key]
    T = "{" + period_key + "}"
    ground = f"{{ag}} dot {G} dot {{S}}"
    if values["TB"] > period:
        return "Se", f"{ground} (1 + {T} / {{TB}} ({{F0}} dot {{eta}} - 1))"
    plateau = f"{ground} dot {{eta}} dot {{F0}}"
    if values["TC"] >= period:
        return "Se", plateau
    tail = f"{{TC}} / {T}" if values["TD"] >= period else f"({{TC}} dot {{TD}}) / ({T})^2"
    return "Se", f"{plateau} dot {tail}"
