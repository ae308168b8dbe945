"""Write the cells that users may change, and count those that are changed or out of range."""

from collections.abc import Sequence
from copy import copy
from functools import reduce
from operator import add

from n2post.quantities import QUANTITIES
from n2post.report.live.formula import Formula, both, count, either, term
from n2post.report.live.worksheet import CHANGED, FAULTY, Page

LEAST, MOST = 1e-9, 1e9
# Excel reads F0 as a cell; and each language has its own letters for row and column, alone or as a
# pair (Z and S, L and C, F and C, R and K…). So no name is that short, or lacks its underscore.
_NAMES = {
    "ag": "a_g",
    "S": "soil_factor",
    "TB": "T_B",
    "TC": "T_C",
    "TD": "T_D",
    "eta": "damping_correction",
    "F0": "F_0",
    "q0": "q_0",
    "kw": "k_w",
    "nu": "drift_reduction",
    "au_a1_cap": "overstrength_cap",
}


class InputSheet:
    """Writes each input beside its value in the run, and counts those that differ."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self._differences: list[Formula] = []
        self.faults: list[Formula] = []
        self._gives_names = True

    def without_names(self) -> "InputSheet":
        """Return the same sheet, for quantities whose names are taken."""
        same = copy(self)
        same._gives_names = False
        return same

    def _limit(self, row: int, column: int, least: float, most: float) -> None:
        rule = {"validate": "decimal", "criteria": "between", "minimum": least, "maximum": most}
        lower = "above 0" if least == LEAST else f"of at least {least:g}"
        upper = "" if most == MOST else f", and at most {most:.6g}"
        rule["error_message"] = f"Enter a number {lower}{upper}."
        self.page.sheet.data_validation(row, column, row, column, rule)

    def _watch(
        self, ours: Formula, of_the_run: Formula, least: float, most: Formula | float
    ) -> None:
        """Excel's own check misses a cell that is cleared or pasted over."""
        differs = ours.differs(of_the_run)
        self._differences.append(count(differs))
        self.faults.append(count(both(differs, either(ours < least, ours > most))))

    def _named(self, key: str, cell: Formula) -> Formula:
        self.page.row += 1
        cell = self.page.outside(cell)
        return self.page.book.name(_NAMES.get(key, key), cell) if self._gives_names else cell

    def given(
        self,
        key: str,
        value: float | str,
        bounds: tuple[float, float] = (LEAST, MOST),
        *,
        live: bool = True,
        note: str = "",
    ) -> Formula:
        """Write an input. Formulas get the run's value in place of one that is not live."""
        page = self.page
        (cell,) = page.quantity(page.row, key, value, look="input" if live else "value")
        of_the_run = page.put(page.row, 3, value, digits=QUANTITIES[key].digits, look="note")
        if isinstance(value, str):
            self._differences.append(count(cell.differs(of_the_run)))
        else:
            self._limit(page.row, 2, *bounds)
            self._watch(cell, of_the_run, *bounds)
        if note:
            page.text(page.row, 6, note, look="note")
        named = self._named(key, cell)
        return named if live else term(value)

    def derived(self, key: str, content: Formula | float) -> Formula:
        look = "plain" if isinstance(content, Formula) else "value"
        return self._named(key, self.page.quantity(self.page.row, key, content, look=look)[0])

    def column(
        self,
        row: int,
        column: int,
        values: Sequence[float | None],
        digits: int,
        *,
        least: float = LEAST,
        most: Formula | None = None,
    ) -> list[Formula | None]:
        """Write inputs downwards, with the run's values in the next column. `most` is a range."""
        page = self.page
        cells: list[Formula | None] = []
        for at, value in enumerate(values, row):
            cell = page.put(
                at, column, value, digits=digits, look="plain" if value is None else "input"
            )
            page.put(at, column + 1, value, digits=digits, look="note")
            cells.append(None if value is None else page.outside(cell))
            if value is not None:
                self._limit(at, column, least, float(most.value[at - row]) if most else MOST)
        numbers = [value or 0.0 for value in values]
        ours = page.span(row, column, numbers)
        of_the_run = page.span(row, column + 1, numbers)
        self._watch(ours, of_the_run, least, most or MOST)
        return cells

    def counters(self, row: int) -> None:
        """Write the two counts, under the names that the other sheets use."""
        page = self.page
        counters = (
            ("Inputs that differ from the run's", CHANGED, self._differences),
            ("Of those, blank or out of range", FAULTY, self.faults),
        )
        for at, (label, name, parts) in enumerate(counters, row):
            page.text(at, 0, label)
            page.book.name(name, page.outside(page.put(at, 2, reduce(add, parts), digits=0)))
