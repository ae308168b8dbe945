"""PEER's AT2, with the newer or the older line of counts."""

import re

from n2post.errors import InputError
from n2post.exports.records.motion import REAL, Motion, counted_values, unit_in

_COUNTS = re.compile(
    rf"NPTS\s*=\s*(\d{{1,9}})[\s,]+DT\s*=\s*{REAL}|^\s*(\d{{1,9}})\s+{REAL}\s+NPTS\s*,\s*DT",
    re.IGNORECASE,
)
_OTHER_MOTION = re.compile(r"(velocity|displacement) time", re.IGNORECASE)
_HEADER_LINES = 30


def read(lines: list[str], file: str) -> Motion | None:
    for start, line in enumerate(lines[:_HEADER_LINES], 1):
        if counts := _COUNTS.search(line[:300]):
            if other := _OTHER_MOTION.search(" ".join(lines[:start])):
                raise InputError(f"{file}: this is a {other[1].lower()}. Keep only the AT2 files.")
            values = counted_values(lines, start, int(counts[1] or counts[3]), "NPTS", file)
            return Motion(float(counts[2] or counts[4]), values, unit_in(lines[:start]))
    return None
