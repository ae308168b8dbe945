"""From the bytes of a text file to its lines, whatever its encoding."""

import codecs
import re

from n2post.errors import InputError
from n2post.exports.files.grid import MOST_ROWS, too_large

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "cp950", "cp949", "gbk",
]  # fmt: skip
_CYRILLIC_UNIT = re.compile(r"(?<!\w)(мм|см|кН|МН|тс|кгс)(?!\w)")
_LONGEST_LINE = 1_000_000
_MOST_LINES = MOST_ROWS + 100  # with room for titles and headers
_UTF16_ZEROS = 0.25
"""Latin text in UTF-16 has a zero in every second byte; more than this share gives it away."""


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    foreign = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    if _CYRILLIC_UNIT.search(foreign.decode("cp1251", errors="replace")):
        return "cp1251"  # a unit or two are too few letters for statistics
    # Western text has single accents among plain letters; other scripts come in runs.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|\w[\xb3\xb9\xf8]\w", foreign):
        return "cp1252"
    best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, file: str) -> tuple[list[str], tuple[str, ...]]:
    """Return a file's lines, and a note if its encoding had to be inferred."""
    if len(data) > MOST_ROWS and max(data.count(b"\n"), data.count(b"\r") // 2) > _MOST_LINES:
        raise too_large(file, "it has more rows than that", f"{MOST_ROWS:,} rows")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head = data[:2000]
    notes = []
    if encoding is None and head.count(0) > _UTF16_ZEROS * len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is None:
            encoding = _code_page(data)
            notes.append(f"the text is not Unicode; read it as the code page {encoding}")
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\0" in text:
        raise InputError(f"{file}: this is neither text nor a workbook. Export it as xlsx or csv.")
    if not text.strip():
        raise InputError(f"{file}: the file is empty. Run the analysis and export it again.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    if len(lines) > _MOST_LINES:
        raise too_large(file, "it has more rows than that", f"{MOST_ROWS:,} rows")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise too_large(file, "a row has more characters than that", f"{_LONGEST_LINE:,}")
    return lines, tuple(notes)
