"""What a file, folder, sheet or case name says of direction, pattern and storey."""

import re
from collections.abc import Container, Sequence
from functools import lru_cache
from pathlib import PurePosixPath
from typing import NamedTuple

from n2post.cells import plain, tidy

TOP = -1
"""The storey number of a name that says roof."""

_PATTERNS = {
    "modal": r"mod(al[ei]?|e|o)?",
    "uniform": r"uni(f|form[ea]?)?|acc(el|eleration)?|const(ant)?|gleichformig|tasainen",
    "triangular": r"tri(ang\w*)?|dreieck\w*",
}
_SIGNS = {"+": "+", "pos": "+", "positive": "+", "plus": "+"}
_SIGNS |= {"-": "-", "neg": "-", "negative": "-", "minus": "-"}
_LEADS = "push(?:over)?|po|modal|mod|uniform|unif?|triangular|tri|neg|pos|dir|u|v"
_GLUED = re.compile(rf"({_LEADS})?([xy])(neg|pos|ecc)?")
_LONG = "store?y|floor|level|lvl|etage|geschoss|piano|planta|piso|kerros|patro|pietro"
_STOREY = re.compile(
    rf"(?:{_LONG}|(?<![^\W\d_])(?:fl|st|lev|s|l|f|og))[\s_.-]*(\d{{1,3}})(?!\d)"
    rf"|(?<!\d)(\d{{1,3}})(?:st|nd|rd|th|\.)?[\s_-]*(?:{_LONG}|f|og)(?![^\W\d_])"
    r"|(?<![^\W\d_])(roof|top|rf)(?![^\W\d_])",
    re.IGNORECASE,
)
_COPY = re.compile(
    r"^(copy of|kopie von) |(( - | |_)(copy|kopie|copie|copia|kopia|копия)( ?\d+)?)?( ?\(\d+\))?$",
    re.IGNORECASE,
)


class Traits(NamedTuple):
    """What a name says; None where it is silent."""

    pattern: str | None = None
    axis: str | None = None
    sign: str | None = None
    eccentricity: str | None = None


def words(name: str) -> list[str]:
    """Return a name's words, numbers and signs. A hyphen between two words is no sign."""
    return list(_words(name))


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    text = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    text = re.sub(r"(?<=[^\W_])-(?=[^\W_])(?!ecc)|(?<=\s)-(?=\s)", " ", text)
    found = []
    for word in re.findall(r"[^\W\d_]+|\d+|[+-]", text):
        glued = _GLUED.fullmatch(word)
        if glued:
            found += [part for part in glued.groups() if part]
        else:
            found.append(word.lstrip("0") or "0")
    return tuple(found)


def traits(names: Sequence[str]) -> Traits:
    """Return what the names say; an earlier one counts for more."""
    found: dict[str, str] = {}
    for name in names:
        parts = ["", "", *words(name), ""]
        for index in range(2, len(parts) - 1):
            earlier, before, word, after = parts[index - 2 : index + 2]
            for pattern, spelling in _PATTERNS.items():
                if re.fullmatch(spelling, word):
                    found.setdefault("pattern", pattern)
            if word.startswith("ecc") and after in _SIGNS:
                found.setdefault("eccentricity", _SIGNS[after])
            if word in ("x", "y") and found.setdefault("axis", word.upper()) == word.upper():
                leading = None if earlier.startswith("ecc") else _SIGNS.get(before)
                if sign := leading or _SIGNS.get(after):
                    found.setdefault("sign", sign)
    return Traits(**found)


def storey_in(name: str) -> int | None:
    """Return the storey that a name speaks of, as its number or `TOP`."""
    found = list(_STOREY.finditer(tidy(name)))
    numbered = [int(each[1] or each[2]) for each in found if not each[3]]
    if numbered:
        return numbered[-1]
    return TOP if found else None


def without_storey(name: str) -> str:
    """Return a name without what it says of a storey."""
    return tidy(_STOREY.sub(" ", tidy(name)).replace("_", " ")).strip(" .,")


def find_words(part: list[str], whole: list[str]) -> int | None:
    """Return where a run of words starts within others."""
    starts = range(len(whole) - len(part) + 1) if part else ()
    return next((start for start in starts if whole[start : start + len(part)] == part), None)


def path_names(file: str) -> list[str]:
    """Return a file's stem and then its folders, innermost first."""
    path = PurePosixPath(file)
    return [path.stem, *reversed(path.parent.parts)]


def without_copy_mark(name: str) -> str:
    """Return a name without the " (1)" or " - Copy" that Windows and browsers add."""
    return _COPY.sub("", name)


def copy_mark(file: str) -> str:
    return "".join(found[0] for found in _COPY.finditer(PurePosixPath(file).stem)).casefold()


def original_of(file: str) -> str:
    """Return the file that this one would be a copy of; itself, if its name has no such mark."""
    path = PurePosixPath(file)
    return str(path.parent / (without_copy_mark(path.stem) + path.suffix))


def is_copy(file: str, files: Container[str]) -> bool:
    """Return whether a file is named as the copy of one of these."""
    return original_of(file) != file and original_of(file) in files
