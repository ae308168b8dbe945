"""Turn each doubt into a question, by computing its other readings one question at a time."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from n2post.analysis.doubts import RAISERS
from n2post.analysis.doubts.doubt import Cases, Doubt
from n2post.analysis.open_verdicts import opened
from n2post.analysis.outcomes import Outcome, differ, effects, other_outcome, outcome, reading
from n2post.analysis.result import Assessed
from n2post.arrays import floats
from n2post.errors import listed
from n2post.model import ID_DIGITS, Job, Question
from n2post.progress import track


class Asked(NamedTuple):
    """Every question, decisive or not; and the cases, with what those leave open."""

    questions: tuple[Question, ...]
    cases: dict[str, Assessed]


class Weighed(NamedTuple):
    """A question, with the doubt behind it and what comes of each reading."""

    question: Question
    doubt: Doubt
    assumed: Outcome
    others: list[Outcome | None]


def _bytes_of(data: object) -> Iterator[bytes]:
    """Numbers count in single precision, so that an id is the same on every machine."""
    if isinstance(data, Mapping):
        data = sorted(data.items())
    if isinstance(data, list | tuple):
        for part in data:
            yield from _bytes_of(part)
    elif isinstance(data, np.ndarray | np.number | float | int):
        yield (np.nan_to_num(floats(data), nan=-1.0).round(9) + 0.0).astype("<f4").tobytes()
    else:
        yield ascii(data).encode()


def _id(doubt: Doubt) -> str:
    digest = hashlib.sha256(b"|".join(_bytes_of((sorted(doubt.cases), doubt.data))))
    return f"{doubt.kind}-{digest.hexdigest()[:ID_DIGITS]}"


def _text(doubt: Doubt, job: Job, assumed: Outcome, others: Sequence[Outcome | None]) -> str:
    words = iter(effects(assumed, [each for each in others if each], doubt.checks))
    sentences = [(f"Taken as {doubt.assumed}", next(words))]
    for text, other in zip(doubt.others, others, strict=True):
        sentences.append((f"As {text}", next(words) or "the same" if other else "not computable"))
    asks = doubt.asks
    if 0 < len(doubt.cases) < len(job.cases) or len(doubt.cases) == 1:
        asks = f"{listed(doubt.cases)}: {asks}"
    return " ".join([asks, *(": ".join(filter(None, parts)) + "." for parts in sentences)])


def _question(
    doubt: Doubt, job: Job, assumed: Outcome, others: Sequence[Outcome | None]
) -> Question:
    name = _id(doubt)
    readings = (reading(t, o, assumed=False) for t, o in zip(doubt.others, others, strict=True))
    return Question(
        id=name,
        kind=doubt.kind,
        cases=tuple(assumed.cases),
        text=_text(doubt, job, assumed, others),
        cure=f"{doubt.cure}, or confirm {name}.",
        decisive=any(each is None or differ(assumed, each, doubt.checks) for each in others),
        confirmed=name in job.confirmed,
        note=job.confirmed.get(name, ""),
        readings=(reading(doubt.assumed, assumed, assumed=True), *readings),
    )


def weigh(job: Job, cases: Cases) -> Iterator[Weighed]:
    """Raise every doubt about the job's sound cases, and compute its readings."""
    doubts = [doubt for raiser in RAISERS for doubt in raiser(job, cases)] if cases else []
    for doubt in track(doubts, "Weighing questions"):
        names = doubt.cases or tuple(cases)
        assumed = outcome(job, cases, names)
        others = [other_outcome(job, variant, cases, names) for variant in doubt.others.values()]
        yield Weighed(_question(doubt, job, assumed, others), doubt, assumed, others)


def ask(job: Job, cases: Cases) -> Asked:
    """Return the questions, and leave open each check that an open one bears on."""
    questions, judged = [], dict(cases)
    for question, _, _, others in weigh(job, cases):
        questions.append(question)
        if not question.is_open:
            continue
        for other in others:
            for name in question.cases:
                judged[name] = opened(judged[name], other.cases[name] if other else None)
    return Asked(tuple(questions), judged)
