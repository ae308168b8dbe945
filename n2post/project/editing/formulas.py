"""Which cells the workbook's formulas rest on. Only Excel can compute a formula again."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from n2post.project.editing.areas import Area, Position, area_of
from n2post.project.editing.package import BOOK, Element, Package
from n2post.project.editing.sheet_xml import numbered_cells, numbered_rows
from n2post.project.workbook_cells import SIGNED_WORD

Reference = tuple[str, Area]
"""A sheet's title, and an area of it."""
_ANY_FORMULA = re.compile(rb"[<:]f[\s>/]")
_RELATIVE = re.compile(r"![A-Z]|[A-Z]\d")


class Formula(NamedTuple):
    """`text` is as it reads at `origin`, from where it may have been filled to `area`."""

    sheet: str
    area: Area
    text: str
    origin: Position

    @property
    def position(self) -> Position:
        return Position(self.area.top, self.area.left)


def _formulas(title: str, sheet: Element) -> Iterator[Formula]:
    shared: dict[str | None, tuple[str, Position]] = {}
    for number, row in numbered_rows(sheet):
        if row.find("{*}c/{*}f") is None:
            continue
        for column, cell in numbered_cells(row):
            for formula in cell.iterfind("{*}f"):
                at = Position(number, column)
                text, origin = f"={formula.text or ''}", at
                area = Area(*at, *at)
                if formula.get("t") == "shared":
                    text, origin = shared.setdefault(formula.get("si"), (text, origin))
                else:
                    area = area_of(formula.get("ref", "")) or area
                if not SIGNED_WORD.fullmatch(text) or formula.get("t"):
                    yield Formula(title, area, text, origin)


def _stretched(references: set[Reference]) -> set[Reference]:
    """SUMIF stretches the range that it sums to the size of the one that it searches."""
    rows = max((area.bottom - area.top for _, area in references), default=0)
    columns = max((area.right - area.left for _, area in references), default=0)
    return {
        (title, a._replace(bottom=a.top + rows, right=a.left + columns)) for title, a in references
    }


class Formulas:
    """The formulas of a workbook, which editing never changes."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._titles = {title.casefold(): title for title in package.sheets}
        self._by_sheet = {
            title: list(_formulas(title, package.xml(part)))
            for title, part in package.sheets.items()
            if _ANY_FORMULA.search(package.parts[part])
        }
        self._read: dict[Formula, set[Reference]] = {}

    def __bool__(self) -> bool:
        return any(self._by_sheet.values())

    def within(self, sheet: str, area: Area) -> list[Formula]:
        return [each for each in self._by_sheet.get(sheet, ()) if each.area.meets(area)]

    def at(self, sheet: str, cell: Position) -> list[Formula]:
        return self.within(sheet, Area(*cell, *cell))

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        names = defaultdict(list)
        for each in self._package.xml(BOOK).iter("{*}definedName"):
            names[each.get("name", "").casefold()].append(f"={each.text}")
        return names

    @cached_property
    def _tables(self) -> dict[str, tuple[str, Element]]:
        found = (
            (title, self._package.xml(table))
            for title, part in self._package.sheets.items()
            for _, table in self._package.linked(part, "table")
        )
        return {table.get("displayName", "").casefold(): (title, table) for title, table in found}

    def _everything(self) -> set[Reference]:
        return {(title, Area()) for title in self._package.sheets}

    def _of_table(self, name: str, operand: str) -> Reference:
        """Return the cells of Masses[Roof]: all rows of the columns that it names."""
        title, table = self._tables[name]
        area = area_of(table.get("ref", "")) or Area()
        headers = enumerate(table.iter("{*}tableColumn"), area.left)
        named = [
            n for n, each in headers if f"[{each.get('name')}]".casefold() in operand.casefold()
        ]
        return title, area._replace(left=min(named), right=max(named)) if named else area

    def _of_name(self, name: str, sheet: str, seen: frozenset[str]) -> set[Reference]:
        if name in seen:
            return set()
        found = set()
        for text in self._names.get(name, ()):
            own = self._references(text, sheet, seen | {name})
            found |= {(title, Area()) for title, _ in own} if _RELATIVE.search(text) else own
        return found

    def _of_operand(self, operand: str, sheet: str, seen: frozenset[str]) -> set[Reference]:
        if (table := operand.partition("[")[0].casefold()) in self._tables:
            return {self._of_table(table, operand)}
        title, _, cells = operand.rpartition("!")
        title = re.sub(r"^'|'$", "", title).replace("''", "'") or sheet
        area = area_of(cells)
        if title.startswith("["):  # another workbook
            return set()
        if ":" in title or (area is None and re.search(r"[:\[]", cells)):
            return self._everything()
        if area is None:
            return self._of_name(cells.casefold(), sheet, seen)
        return {(self._titles.get(title.casefold(), title), area)}

    def _references(self, text: str, sheet: str, seen: frozenset[str]) -> set[Reference]:
        found, functions = set(), set()
        for token in Tokenizer(text).items:
            if token.subtype == Token.RANGE:
                found |= self._of_operand(token.value, sheet, seen)
            elif (token.type, token.subtype) == (Token.FUNC, Token.OPEN):
                name = token.value.rstrip("(").casefold()
                if name == "indirect" or ":" in name:
                    return self._everything()
                functions.add(name)
                found |= self._of_name(name, sheet, seen)
        if "offset" in functions:
            return {(title, Area()) for title, _ in found}
        return _stretched(found) if functions & {"sumif", "averageif"} else found

    def _read_by(self, formula: Formula) -> set[Reference]:
        """A formula that cannot be followed may read anything."""
        if formula not in self._read:
            try:
                moved = Translator(formula.text, str(formula.origin))
                text = moved.translate_formula(str(formula.position))
                found = self._references(text, formula.sheet, frozenset())
            except (TokenizerError, TranslatorError, IndexError):
                found = self._everything()
            self._read[formula] = self._everything() if formula.text == "=" else found
        return self._read[formula]

    def behind(self, formulas: Iterable[Formula]) -> dict[Reference, Formula]:
        """Return each area that these formulas rest on, however remotely, with one that does."""
        found: dict[Reference, Formula] = {}
        waiting = [(formula, formula) for formula in formulas]
        while waiting:
            formula, user = waiting.pop()
            for reference in self._read_by(formula) - found.keys():
                found[reference] = user
                waiting += [(each, user) for each in self.within(*reference)]
        return found
