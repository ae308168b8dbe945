"""What a storey's name says of its place in the building."""

import math
import re

from n2post.cells import plain

_ROOF = re.compile(r"\b(roof|rf|top|dach|dg|toit|tetto|copertura|cubierta|azotea)\b")
_GROUND = re.compile(r"\b(ground|gf|g|eg|erdgeschoss|rdc|pt|pb|terra)\b")
_BELOW = re.compile(r"b|bf|p|ug|kg|ss|.*(basement|cellar|keller|unter|sub|sotano).*")
_NUMBER = re.compile(r"(?:(?<!\S)-)?\d+(?:[.,]\d+)?")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def rank(name: str) -> tuple[str, float] | None:
    """Return a name's family and its place in it; the roof and the ground belong to any."""
    text = plain(name)
    for number, word in enumerate(_ORDINALS, 1):
        text = text.replace(word, str(number))
    if numbers := _NUMBER.findall(text):
        family = re.sub(r"(?<=\d)(st|nd|rd|th)|[\W\d_]", "", text)
        value = float(numbers[-1].replace(",", "."))
        return family, -abs(value) if _BELOW.fullmatch(family) else value
    if _ROOF.search(text):
        return "", math.inf
    return ("", 0.0) if _GROUND.search(text) else None


def is_end(name: str) -> bool:
    """Return whether a name is a word for the ground floor or the roof."""
    return bool(_GROUND.fullmatch(plain(name)) or _ROOF.fullmatch(plain(name)))
