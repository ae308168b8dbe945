"""What a column's header means, in the programs' and the users' words."""

import re
from functools import lru_cache

from n2post.cells import plain, tidy
from n2post.units import dimension_of

DISPLACEMENT, SHEAR = "displacement", "shear"

_EXACT = {
    "case": r"(output|load)?case(name|combo)?|loadcombination|lastfall",
    "case type": r"casetype",
    "step type": r"steptype",
    "mode": r"mode",
    "storey": r"store?y(name)?|level|floor|geschoss|name",
    "joint": r"joint(label)?|label|node|knoten",
    "diaphragm": r"diaphragm",
    "location": r"location",
    "direction": r"dir(ection)?",
    "height": r"(store?y)?height",
    "elevation": r"elevation|(global)?z",
    "axial": r"p",
    "spectral": r"s[ad]e?|.*[dfu]\*.*|spectral\w*|adrs",
    "other": r"uniquename|point|tower|ratio|total|[rm][xyz123]|globalm[xyz]|xorr"
    r"|global[xy]|\w*drift\w*",
}
_WORDS = {
    "iteration": r"iter",
    "load factor": r"factor|faktor|facteur|fattore|kerroin|soucinitel|wspolczynnik|multipl|lambda"
    r"|^(λ|k|lf|time|pseudotime)$",
    DISPLACEMENT: r"displ|^disp|disp$|deform|deflect|verschieb|verform|deplac|spostam|desplaz"
    r"|desloc|posun|przemieszcz|siirtym|verplaats|перемещ|^(u|d|δ|delta|weg)([xy]|\d*|top|roof|n)$",
    SHEAR: r"shear|force|react|kraft|kraefte|schub|effort|taglio|forz|reazion|cortante|fuerza"
    r"|reacc|reakc|sil[ay]|voima|сила|реакц|^(σ|sum)?(global)?(v|f|p|h|r)([xy12]|b|base)?$",
    "step": r"step|in[ck]rement|stufe|schritt|krok|przyrost|prirustek|askel|lisays|шаг"
    r"|^(no|nr|n|#|c|row|zeile|pas|pass?o|index|id|lp|nro|numero?|number)$",
}
TON = re.compile(r"\bton\b", re.IGNORECASE)
"""A force or a mass, metric or not: only a program's reader can know."""
_BRACKETS = re.compile(r"[\[(]([^\[\]()]{0,25})[\])]")
_TRAILING = re.compile(r"(.+?)(?:\s*[_,/]\s*| in | (?!in$))([^\s_,/]+)")
_NO_DIMENSION = {"text", "unitless", "rad", "radians", "degrees", "deg", "yes/no", "-", "--", ""}

# The worst level that the hinges counted in a column have passed, in each family of columns.
_YIELDED, _IO, _LS, _CP = ("yield",), ("IO",), ("IO", "LS"), ("IO", "LS", "CP")
_FAILING = ("yield", "C")
ETABS_HINGES = {
    "ab": (), "bc": _YIELDED, "cd": _FAILING, "de": _FAILING, ">e": (*_FAILING, "E"),
    "aio": (), "iols": _IO, "lscp": _LS, ">cp": _CP,
}  # fmt: skip
SAP_HINGES = {
    "ab": (), "bio": _YIELDED, "iols": _YIELDED + _IO, "lscp": _YIELDED + _LS,
    "op": (), "io": _YIELDED, "ls": _YIELDED + _IO, "cp": _YIELDED + _LS,
    **dict.fromkeys(("cpc", "cd", "de", ">e", ">cp"), _YIELDED + _CP),
}  # fmt: skip


def key(label: str) -> str:
    """Return a header reduced to its letters and digits."""
    return re.sub(r"[^\w*>#]|_", "", plain(label.replace("∑", "σ")))


def hinge_key(label: str) -> str:
    """Return "iols" for IO-LS and IOtoLS, and ">e" for >E and BeyondE."""
    return key(label).replace("to", "").replace("beyond", ">")


def is_unit(cell: str) -> bool:
    """Return whether a cell belongs in a unit row."""
    text = tidy(cell)
    known = text.lower() in _NO_DIMENSION or dimension_of(TON.sub("tonf", text))
    return bool(known or _BRACKETS.fullmatch(text))


def split_unit(header: str) -> tuple[str, str]:
    """Return the label and the unit of "u [mm]", "u (mm)", "u_mm", "u, mm" or "u in mm"."""
    text = re.sub(r"\b[kK] N\b", "kN", tidy(header[:200]))
    for found in reversed(list(_BRACKETS.finditer(text))):
        if dimension_of(found[1]) or found[0][0] == "[":
            return tidy(text[: found.start()] + " " + text[found.end() :]), found[1].strip()
    trailing = _TRAILING.fullmatch(text)
    if trailing and dimension_of(trailing[2]) in ("length", "force"):
        return trailing[1], trailing[2]
    return text, ""


@lru_cache(maxsize=4096)
def meaning(label: str) -> str:
    """Return the role that a header's words suggest, or "" if they are unknown."""
    word = key(label)
    if hinge_key(label) in ETABS_HINGES or hinge_key(label) in SAP_HINGES:
        return "hinges"
    exact = (role for role, pattern in _EXACT.items() if re.fullmatch(pattern, word))
    partial = (role for role, pattern in _WORDS.items() if re.search(pattern, word))
    return next(exact, "") or next(partial, "")


def role(label: str, unit: str) -> str:
    """Return a column's role. Its unit counts for more than its words."""
    word, dimension = meaning(label), dimension_of(unit)
    if dimension == "length":
        kept = word in ("height", "elevation", "spectral", "other")
        return word if kept else DISPLACEMENT
    if dimension == "force":
        return word if word in ("axial", "spectral") else SHEAR
    if dimension == "mass" and word != SHEAR:  # a shear in "t" needs the user's word on its unit
        return "mass"
    if dimension == "acceleration":
        return "spectral" if word == "spectral" else "acceleration"
    if dimension in ("moment", "stiffness", "time", "per cent") and word in (DISPLACEMENT, SHEAR):
        return "other"
    return word


def axis_of(label: str, *, numbered: bool = False) -> str | None:
    """Return the axis that a header names; `numbered` tables call them 1, 2 and 3."""
    if numbered and (found := re.fullmatch(r"[uf]([123])", key(label))):
        return "XYZ"[int(found[1]) - 1]
    words = re.findall(r"[^\W\d_]+", plain(label))
    ends = r"(?:σ|sum|global|displ?|mass|shear|force)?[udfvpr]?([xyz])"
    matches = [re.fullmatch(ends, word) for word in words]
    axes = {match[1].upper() for match in matches if match}
    return axes.pop() if len(axes) == 1 else None
