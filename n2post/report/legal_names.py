"""Users' names as file and sheet names that are legal everywhere, and distinct."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from n2post.cells import printable

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)", re.IGNORECASE)


def _distinct(
    names: Iterable[str], legal: Callable[[str], str], most: int, taken: Iterable[str] = ()
) -> dict[str, str]:
    used, found = {name.casefold() for name in taken}, {}
    for name in names:
        base, count = legal(printable(unicodedata.normalize("NFC", name))), 1
        while True:
            suffix = f" ({count})" if count > 1 else ""
            units = base.encode("utf-16-le")[: 2 * (most - len(suffix))]  # as Windows counts
            found[name] = (units.decode("utf-16-le", "ignore").strip(" .'") or "case") + suffix
            if found[name].casefold() not in used:
                break
            count += 1
        used.add(found[name].casefold())
    return found


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Return the start of a file name for each name."""

    def legal(name: str) -> str:
        name = re.sub(r'[<>:"/\\|?*]|^~', "_", name).strip(" .")
        return f"_{name}" if _DEVICES.match(name) else name

    return _distinct(names, legal, 50)


def sheet_names(names: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """Return a sheet name for each name, apart from those that are taken."""
    # Besides Excel's own rule, marks that other programs misread inside a reference.
    illegal = re.compile(r"""[\[\]:*?/\\'"!,{}#$]|^=|(?<=\w)\(|_(?=x[0-9A-Fa-f]{4}_)""")
    return _distinct(names, lambda name: illegal.sub("-", name), 31, [*taken, "History"])
