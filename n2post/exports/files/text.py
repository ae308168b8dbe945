"""Text exports: find the encoding and the separator, and split the lines into cells."""

import codecs
import csv
import re
from collections import Counter
from itertools import accumulate

from n2post.cells import Cell, is_number
from n2post.errors import InputError
from n2post.exports.files.grid import MOST_CELLS, MOST_ROWS, Grid, too_large

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1257, 932, 950, 949)] + [
    "gbk"
]
_PHRASE = (
    r"(?:base|roof|top|monitored|load|beyond|output|step) "
    r"(?:shear|force|displ\w*|factor|case|number|cp)\b|(?:store?y|floor|level) \d+"
)
_WORD = re.compile(rf'(?:"[^"]*"|{_PHRASE}|\S+)(?: +[\[(][^\])]*[\])])?', re.IGNORECASE)
_UP_TO_UNIT = re.compile(r"[^\])]+[\])]?")
_SAMPLE, _LONGEST_LINE = 60, 1_000_000


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    foreign = b"\n".join(line for line in data[:200_000].splitlines() if not line.isascii())
    # Western text has single accents among plain letters; other scripts come in runs.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|\w[\xb3\xb9\xf8]\w", foreign):
        return "cp1252"
    best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, file: str) -> tuple[list[str], tuple[str, ...]]:
    """Return a file's lines, and a note if its encoding had to be inferred."""
    if max(data.count(b"\n"), data.count(b"\r") // 2) > MOST_ROWS + 100:
        raise too_large(file, "it has more rows than that", f"{MOST_ROWS:,} rows")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head, notes = data[:2000], []
    if encoding is None and head.count(0) > len(head) / 4:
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
    if text.lstrip().startswith("<"):
        raise InputError(f"{file}: this is HTML or XML. Open it in Excel and save it as xlsx.")
    lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if len(lines) > MOST_ROWS + 100:
        raise too_large(file, "it has more rows than that", f"{MOST_ROWS:,} rows")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise too_large(file, "a row has more characters than that", f"{_LONGEST_LINE:,}")
    return lines, tuple(notes)


def _sample(lines: list[str]) -> list[str]:
    """Return some lines from all over the file that are likely to be data."""
    spread = [line[:2000] for line in lines[:: 1 + len(lines) // (5 * _SAMPLE)]]
    digits = [line for line in spread if re.search(r"\d", line)]
    numeric = [line for line in digits if not re.search(r"[^\W\deE]", line)]
    return numeric if len(numeric) > len(digits) / 4 else digits


def _numeric_share(rows: list[list[str]]) -> float:
    cells = [cell.strip('" ') for row in rows[:_SAMPLE] for cell in row]
    return sum(map(is_number, cells)) / max(1, len(cells))


def _separator(sample: list[str]) -> str:
    """Return the separator of most lines; a space stands for any run of blanks."""
    for mark in ";\t|":
        if sum(mark in line.strip() for line in sample) > len(sample) / 2:
            return mark
    if sum("," in line for line in sample) <= len(sample) / 2:
        return " "
    by_blanks = [re.findall(r"[^ \t]+", line) for line in sample]
    several = sum(len(row) > 1 for row in by_blanks) > len(sample) / 2
    by_commas = [line.split(",") for line in sample]
    if several and _numeric_share(by_blanks) >= _numeric_share(by_commas):
        return " "
    return ","


def _words(line: str, width: int) -> list[str]:
    """Split a line of words into `width` cells if some reading allows it; else it is a title."""
    text = line.strip().lstrip("#%! ")
    for cells in (
        re.split(r"\s{2,}|\t", text),
        _WORD.findall(text),
        text.split(),
        _UP_TO_UNIT.findall(text),
    ):
        if len(cells) == width:
            return [cell.strip('" ') for cell in cells]
    units = re.fullmatch(r"(\s*[\[(][^\])]*[\])])+", text)
    return text.split() if units or is_number(text.partition(" ")[0]) else [text]


def _by_blanks(lines: list[str], sample: list[str]) -> list[list[Cell]]:
    def split(line: str) -> list[str]:
        return line.split() if line.isascii() else re.findall(r"[^ \t]+", line)

    widths = Counter(len(_WORD.findall(line)) for line in sample)
    width = widths.most_common(1)[0][0] if widths else 1
    wordy = re.compile(r"[^\W\deE]")
    return [[*(_words(x[:2000], width) if wordy.search(x) else split(x))] for x in lines]


def read_text(lines: list[str], file: str, notes: tuple[str, ...]) -> Grid:
    """Return the lines as cells."""
    declared = re.fullmatch(r'"?sep=(.)"?[;,\t ]*', lines[0], re.IGNORECASE)
    if declared:
        lines = ["", *lines[1:]]
    sample = _sample(lines)
    separator = declared[1] if declared and declared[1] != '"' else _separator(sample)
    cells = (len(x.split()) if separator == " " else x.count(separator) for x in lines)
    if any(so_far > MOST_CELLS for so_far in accumulate(cells)):
        raise too_large(file, "it has more cells than that", f"{MOST_CELLS:,} cells")
    if separator == " ":
        return Grid(file, _by_blanks(lines, sample), separator=separator, notes=notes)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        rows: list[list[Cell]] = [[cell.strip() for cell in row] for row in reader]
    except csv.Error:
        raise InputError(
            f"{file}, row {reader.line_num}: a cell never ends; a quotation mark may be missing. "
            "Export the file again."
        ) from None
    return Grid(file, rows, separator=separator, notes=notes)
