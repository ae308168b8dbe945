"""An Excel formula and its value, built together so that the two cannot disagree."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

ROW, ROW_ABOVE = "{row}", "{above}"
"""Stand for the row number in the formula of a whole column, whose value is an array."""

DASH = "–"
"""What a cell shows for a number that is not known. As a value, that is NaN."""

_COMPARISON, _JOINED, _SUM, _PRODUCT, _POWER, _ATOM = range(6)


class Formula:
    """`text` has no leading equals sign; `rank` is how tightly its last operator binds."""

    def __init__(self, text: str, value: Any, rank: int = _ATOM) -> None:
        self.text, self.value, self.rank = text, value, rank

    def __add__(self, other: "Term") -> "Formula":
        return _binary(self, "+", other, operator.add, _SUM)

    def __radd__(self, other: float) -> "Formula":
        return _binary(other, "+", self, operator.add, _SUM)

    def __sub__(self, other: "Term") -> "Formula":
        return _binary(self, "-", other, operator.sub, _SUM)

    def __mul__(self, other: "Term") -> "Formula":
        return _binary(self, "*", other, operator.mul, _PRODUCT)

    def __rmul__(self, other: float) -> "Formula":
        return _binary(other, "*", self, operator.mul, _PRODUCT)

    def __truediv__(self, other: "Term") -> "Formula":
        return _binary(self, "/", other, np.divide, _PRODUCT)

    def __rtruediv__(self, other: float) -> "Formula":
        return _binary(other, "/", self, np.divide, _PRODUCT)

    def __pow__(self, other: "Term") -> "Formula":
        return _binary(self, "^", other, np.power, _POWER)

    def __gt__(self, other: "Term") -> "Formula":
        return _binary(self, ">", other, np.greater, _COMPARISON)

    def __ge__(self, other: "Term") -> "Formula":
        return _binary(self, ">=", other, np.greater_equal, _COMPARISON)

    def __le__(self, other: "Term") -> "Formula":
        return _binary(self, "<=", other, np.less_equal, _COMPARISON)

    def __lt__(self, other: "Term") -> "Formula":
        return _binary(self, "<", other, np.less, _COMPARISON)

    def equals(self, other: "Term") -> "Formula":
        return _binary(self, "=", other, operator.eq, _COMPARISON)

    def differs(self, other: "Term") -> "Formula":
        return _binary(self, "<>", other, operator.ne, _COMPARISON)


Term = Formula | float | str


def term(value: Term) -> Formula:
    """Return a number or one of our own words as a formula."""
    if isinstance(value, Formula):
        return value
    if isinstance(value, str):
        return Formula(f'"{value}"', value)
    return Formula(f"{value:.15G}", value, _ATOM if value >= 0 else _COMPARISON)


def _binary(left: Term, sign: str, right: Term, apply: Callable[..., Any], rank: int) -> Formula:
    a, b = term(left), term(right)
    first = a.text if a.rank >= rank else f"({a.text})"
    second = b.text if b.rank > rank else f"({b.text})"
    with np.errstate(all="ignore"):  # the branch of an IF that is not taken may divide by zero
        return Formula(first + sign + second, apply(a.value, b.value), rank)


def _function(name: str, apply: Callable[..., Any]) -> Callable[..., Formula]:
    def call(*arguments: Term) -> Formula:
        terms = list(map(term, arguments))
        text = f"{name}({','.join(each.text for each in terms)})"
        with np.errstate(all="ignore"):
            return Formula(text, apply(*(each.value for each in terms)))

    return call


def _if(condition: Any, then: Any, otherwise: Any) -> Any:
    if np.ndim(condition) == 0:
        return then if condition else otherwise
    return np.where(condition, then, otherwise)


def _lookup(wanted: Any, ascending: Any, results: Any) -> Any:
    return results[np.searchsorted(ascending, wanted, side="right") - 1]


def _largest(values: Any) -> Any:
    """Excel passes over the dashes, and gives 0 if there is nothing else."""
    return np.nanmax(values) if np.isfinite(values).any() else 0.0


UNKNOWN = Formula(f'"{DASH}"', np.nan)
NO_POINT = Formula("NA()", "#N/A")
"""A chart leaves this out, where it would draw a dash at zero."""
PI = Formula("PI()", np.pi)
IF = _function("IF", _if)
AND = _function("AND", lambda *values: reduce(np.logical_and, values))
OR = _function("OR", lambda *values: reduce(np.logical_or, values))
MIN = _function("MIN", lambda *values: reduce(np.minimum, values))
MAX = _function("MAX", lambda *values: reduce(np.maximum, values))
MAX_OF_RANGE = _function("MAX", _largest)
ABS = _function("ABS", np.abs)
COUNT = _function("COUNT", lambda *values: float(sum(np.isfinite(x).sum() for x in values)))
SQRT = _function("SQRT", np.sqrt)
SUMPRODUCT = _function("SUMPRODUCT", lambda *ranges: np.sum(np.prod(ranges, axis=0)))
INDEX = _function("INDEX", lambda cells, number: cells[int(number) - 1])
LOOKUP = _function("LOOKUP", _lookup)


def both(first: Formula, second: Formula) -> Formula:
    """Return 1 for each cell that meets both conditions. AND would give one answer for a range."""
    return first * second


def either(first: Formula, second: Formula) -> Formula:
    """Return more than 0 for each cell that meets either condition."""
    return first + second


def where(condition: Formula, values: Formula) -> Formula:
    """Return a range's values, with 0 for each cell that does not meet the condition."""
    return condition * values


def position(wanted: Formula, cells: Formula) -> Formula:
    """Return the number of the first cell of a range that holds a value."""
    first = np.flatnonzero(cells.value == wanted.value)[0]
    return Formula(f"MATCH({wanted.text},{cells.text},0)", first + 1.0)


def largest(values: Formula) -> Formula:
    """Return the largest of a calculation on ranges, with no need of an array formula."""
    return SUMPRODUCT(MAX_OF_RANGE(values))


def joined(*parts: Term) -> Formula:
    """Return words and whole numbers as one text."""
    terms = [term(part) for part in parts]
    value = "".join(x.value if isinstance(x.value, str) else f"{x.value:.0f}" for x in terms)
    return Formula("&".join(each.text for each in terms), value, _JOINED)


def count(condition: Formula) -> Formula:
    """Return how many cells of a range meet a condition."""
    return Formula(f"SUMPRODUCT(--({condition.text}))", float(np.sum(condition.value)))
