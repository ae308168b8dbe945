"""The ASCII files of the Engineering Strong-Motion database: KEY: value, then one column."""

import re
from itertools import takewhile

from n2post.errors import InputError
from n2post.exports.records.motion import REAL, Motion, counted_values

_ENTRY = re.compile(r"([A-Z][^\s:]*):(.*)")


def read(lines: list[str], file: str) -> Motion | None:
    entries = list(takewhile(bool, map(_ENTRY.match, lines)))
    header = {entry[1]: entry[2].strip() for entry in entries if entry}
    if "SAMPLING_INTERVAL_S" not in header:
        return None
    kind = header.get("DATA_TYPE") or "ACCELERATION"
    if kind != "ACCELERATION":
        raise InputError(f'{file}: this is "{kind.lower()}". Keep only the files of acceleration.')
    step, count = header["SAMPLING_INTERVAL_S"], header.get("NDATA", "")
    if not (re.fullmatch(REAL, step, re.IGNORECASE) and re.fullmatch(r"[0-9]{1,9}", count)):
        raise InputError(f"{file}: SAMPLING_INTERVAL_S or NDATA is no number. Download it again.")
    values = counted_values(lines, len(entries), int(count), "NDATA", file)
    return Motion(float(step), values, header.get("UNITS", ""))
