"""Users' names as file and sheet names that are legal everywhere, and distinct."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from n2post.cells import printable

LONGEST_FILE_START = 50
LONGEST_SHEET_NAME = 31
"""Excel's limit."""
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)", re.IGNORECASE)


def _cut(name: str, most: int) -> str:
    """Return at most so many characters as Windows counts them, with no dot or quote at an end."""
    units = name.encode("utf-16-le")[: 2 * most]
    return units.decode("utf-16-le", "ignore").strip(" .'") or "case"


def _distinct(
    names: Iterable[str], legal: Callable[[str], str], most: int, taken: Iterable[str] = ()
) -> dict[str, str]:
    used = {name.casefold() for name in taken}
    found = {}
    for name in names:
        base = legal(printable(unicodedata.normalize("NFC", name)))
        candidate, count = _cut(base, most), 1
        while candidate.casefold() in used:
            count += 1
            suffix = f" ({count})"
            candidate = _cut(base, most - len(suffix)) + suffix
        found[name] = candidate
        used.add(candidate.casefold())
    return found


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Return the start of a file name for each name."""

    def legal(name: str) -> str:
        name = re.sub(r'[<>:"/\\|?*]|^~', "_", name).strip(" .")
        return f"_{name}" if _DEVICES.match(name) else name

    return _distinct(names, legal, LONGEST_FILE_START)


def sheet_names(names: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """Return a sheet name for each name, apart from those that are taken."""
    # Besides Excel's own rule, marks that other programs misread inside a reference.
    illegal = re.compile(r"""[\[\]:*?/\\'"!,{}#$]|^=|(?<=\w)\(|_(?=x[0-9A-Fa-f]{4}_)""")
    return _distinct(
        names, lambda name: illegal.sub("-", name), LONGEST_SHEET_NAME, [*taken, "History"]
    )
