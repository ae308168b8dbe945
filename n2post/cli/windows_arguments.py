"""Windows hands a program its arguments half read: mend their quotes, and expand wildcards."""

import glob
import os
import re
from collections.abc import Sequence


def _with_quotes_mended(arguments: Sequence[str]) -> list[str]:
    r"""In ".\my job\" the backslash hid the closing quote, so the rest was read inside out."""
    text, is_inside_out = "", False
    for argument in arguments:
        for number, piece in enumerate(argument.split('"')):
            if number:
                is_inside_out = not is_inside_out
            text += re.sub(r"\s+", "\0", piece) if is_inside_out else piece
        is_inside_out = is_inside_out and not argument.endswith('"')
        text += " " if is_inside_out else "\0"
    return [each for each in text.rstrip(" ").split("\0") if each]


def _expanded(argument: str) -> list[str]:
    """Brackets are part of a name, as in "Block [A]"; * and ? cannot be."""
    if os.path.lexists(argument) or argument.startswith("-"):
        return [argument]
    path = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111 (keeps the text as is)
    if not set(path) & set("*?"):
        return [path]
    return sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]  # noqa: PTH207


def as_typed(arguments: Sequence[str]) -> list[str]:
    if any('"' in each for each in arguments):
        arguments = _with_quotes_mended(arguments)
    return [path for argument in arguments for path in _expanded(argument)]
