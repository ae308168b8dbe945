"""The errors that users are meant to read, and the phrases they share."""

import difflib
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """Bad input. Each of `problems` says where, what, and what to do."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class OutputError(OSError):
    """The results could not be written; the earlier ones are unchanged."""


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """Return the known word that `word` is most likely a misspelling of."""
    by_fold = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold(), by_fold, n=1, cutoff=likeness)
    return by_fold[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return the cure for an unknown word: the nearest known one, or the whole list."""
    names = list(known)
    close = nearest(word, names)
    return f'Did you mean "{close}"?' if close else f"Use one of: {', '.join(names)}."


def spans(numbers: Iterable[int]) -> str:
    """Return row numbers in short form: "3, 7-9"."""
    runs: list[list[int]] = []
    for number in sorted({int(number) for number in numbers}):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def listed(names: Sequence[str], most: int = 4) -> str:
    """Return names in a sentence: "a, b and c", or "a, b, c and 9 more"."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
