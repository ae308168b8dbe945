"""The sheet Confirmed. No cell of it is an error: a wrong id only leaves its question open."""

import re

from n2post.cells import as_text, fold, tidy
from n2post.model import ID_DIGITS
from n2post.project.layout import CONFIRMED
from n2post.project.reader import Reader

_ID = re.compile(rf"(?:[a-z][a-z0-9]*-)+[0-9a-f]{{{ID_DIGITS}}}\b")


def ids_in(text: str) -> list[str]:
    return _ID.findall(tidy(text).lower())


def confirmed(reader: Reader) -> dict[str, str]:
    """Return the note of each id. A cell may hold several ids, or a whole pasted question."""
    headers = ["question", "note"]
    found: dict[str, str] = {}
    for cells in reader.cells(CONFIRMED):
        texts = [as_text(cell.value) for cell in cells]
        folded = [fold(text).removesuffix("s") for text in texts]
        if "question" in folded:
            headers = folded
            continue
        row = dict(zip(headers, texts, strict=False))
        if typed := tidy(row.get("question", "")):
            found |= dict.fromkeys(ids_in(typed) or [typed], row.get("note", ""))
    return found
