"""What comes of each reading of a doubt, and where those outcomes differ."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextvars import Context
from dataclasses import replace
from typing import NamedTuple

from n2post.analysis.assess import assess, directions_of
from n2post.analysis.doubts.doubt import Cases
from n2post.analysis.prepare import cut_rule
from n2post.analysis.result import Assessed
from n2post.assessment.checks import CHECKS
from n2post.assessment.code_q import q_rule
from n2post.assessment.state import OK
from n2post.capacity.clean import Cleaned
from n2post.errors import InputError, listed
from n2post.model import Job, Reading

DECISIVE_CHANGE = 0.05
NOTABLE_CHANGE = 0.002
_AFTER_CLEANING = {"first_yield", "mechanism_at", "limits", "shape"}
_FORMS = {"q": "{} = {:.2f}", "dt": "{} = {:.4f} m"}


class Outcome(NamedTuple):
    """The cases in doubt under one reading, and the q of their axes."""

    cases: Cases
    q: Mapping[str, float]

    def failing(self, check: str) -> list[str]:
        return [name for name, case in self.cases.items() if passes(case, check) is False]

    def numbers(self) -> dict[str, Mapping[str, float]]:
        """Return dt by case and q by axis; and dt under each hazard that no check speaks for."""
        found: dict[str, dict[str, float]] = defaultdict(dict)
        for name, case in self.cases.items():
            found["dt"][name] = case.dt
            for action in (each.action for each in case.hazards.values()):
                if action.limit_state not in case.checks:
                    found[f'dt under "{action.name}"'][name] = action.state.u
        return {**found, "q": self.q}


def passes(case: Assessed, check: str) -> bool | None:
    """Return a check's verdict; None if the case lacks it."""
    return case.checks[check].passes if check in case.checks else None


def outcome(job: Job, cases: Cases, names: Collection[str]) -> Outcome:
    """Return the outcome for the cases named, among all the `cases` of a job."""
    own = {name: cases[name] for name in names}
    if q_rule(job.settings, len(job.storeys.names)) is None:
        return Outcome(own, {})  # spares a pass over all the cases for each doubt
    axes, directions = {case.case.axis for case in own.values()}, directions_of(job, cases)
    return Outcome(own, {axis: q for axis in sorted(axes) if (q := directions[axis].q)})


def _still_clean(job: Job, variant: Job, cases: Cases) -> dict[str, Cleaned]:
    """Return the cleaned curves that another reading cannot change."""
    same_storeys = len(variant.storeys.names) == len(job.storeys.names)
    if not same_storeys or cut_rule(variant.settings) != cut_rule(job.settings):
        return {}
    found = {}
    for case in variant.cases:
        before = vars(cases[case.name].case)
        changed = {name for name, value in vars(case).items() if value is not before[name]}
        if changed <= _AFTER_CLEANING:
            found[case.name] = cases[case.name].cleaned
    return found


def other_outcome(
    job: Job, variant: Job | None, cases: Cases, names: Collection[str]
) -> Outcome | None:
    """Compute the cases named under another reading; None if that cannot be done."""
    if variant is None:
        return None
    in_doubt = replace(variant, cases=tuple(c for c in variant.cases if c.name in names))
    try:  # in a context in which nobody listens to its progress
        found = Context().run(assess, in_doubt, _still_clean(job, in_doubt, cases))
    except InputError:
        return None
    return None if found.errors else outcome(variant, {**cases, **found.cases}, names)


def _moves(assumed: Outcome, other: Outcome) -> Iterator[tuple[float, str, str]]:
    """Yield the relative change of each number, its name, and its case or axis."""
    theirs = other.numbers()
    for name, values in assumed.numbers().items():
        for owner, value in values.items():
            if new := theirs.get(name, {}).get(owner):
                yield abs(new / value - 1), name, owner


def _changed_checks(assumed: Outcome, other: Outcome, checks: Collection[str]) -> Iterator[str]:
    """A check that only the other reading has counts where it fails."""
    for name, ours in assumed.cases.items():
        for check in checks:
            theirs = passes(other.cases[name], check)
            if theirs != passes(ours, check) and (check in ours.checks or theirs is False):
                yield check


def _statuses(case: Assessed, hazards: Collection[str]) -> list[str]:
    return [case.status, *(case.hazards[name].action.state.status for name in hazards)]


def differ(assumed: Outcome, other: Outcome, checks: Collection[str]) -> bool:
    """Return whether a status or a verdict changes, or dt or q moves by over 5 %."""
    return (
        any(_changed_checks(assumed, other, checks))
        or any(change > DECISIVE_CHANGE for change, *_ in _moves(assumed, other))
        or any(
            _statuses(case, case.hazards) != _statuses(other.cases[name], case.hazards)
            for name, case in assumed.cases.items()
        )
    )


def agree(first: Outcome, second: Outcome) -> bool:
    """Return whether two outcomes are the same, but for the rounding of a typed number."""
    moves = (change for change, *_ in _moves(first, second))
    return max(moves, default=0.0) <= NOTABLE_CHANGE and not differ(first, second, CHECKS)


def most_moved_case(assumed: Outcome, others: Sequence[Outcome]) -> str:
    """Return the case whose dt, αu/α1 or utilisation the readings change most."""

    def numbers(case: Assessed) -> dict[str, float | None]:
        used = {name: check.utilisation for name, check in case.checks.items()}
        return {"dt": case.dt, "au_a1": case.strength.au_a1, **used}

    def change(name: str) -> float:
        ours = numbers(assumed.cases[name])
        pairs = (
            (ours.get(k), x) for other in others for k, x in numbers(other.cases[name]).items()
        )
        return max((abs(theirs / own - 1) for own, theirs in pairs if own and theirs), default=0.0)

    return max(assumed.cases, key=change)


def reading(text: str, found: Outcome | None, *, assumed: bool) -> Reading:
    if found is None:
        return Reading(text, assumed)
    dt = max(case.dt for case in found.cases.values())
    fails = tuple(check for check in CHECKS if found.failing(check))
    return Reading(
        text=text, assumed=assumed, dt=dt, q=min(found.q.values(), default=None), fails=fails
    )


def _verdict_words(found: Outcome, checks: Sequence[str]) -> Iterator[str]:
    by_words = defaultdict(list)
    for check in checks:
        verdicts = [passes(case, check) for case in found.cases.values() if check in case.checks]
        words = "open" if None in verdicts else "pass"
        if False in verdicts:
            count, total = verdicts.count(False), len(found.cases)
            words = "fail" if count == total else f"fail in {count} of {total} cases"
        if verdicts:
            by_words[words].append(f'"{check}"' if " " in check else check)
    for words, names in by_words.items():
        if len(names) == 1:
            words = words.replace("pass", "passes").replace("fail", "fails")
        yield f"{listed(names, len(CHECKS))} {words.replace('open', 'left open')}"


def effects(assumed: Outcome, others: Sequence[Outcome], checks: Collection[str]) -> list[str]:
    """Return, for each outcome, the words for what differs between them."""
    moves = sorted(move for other in others for move in _moves(assumed, other))
    most_moved = {name: owner for change, name, owner in moves if change > NOTABLE_CHANGE}
    if "dt" in most_moved:
        most_moved = {name: most_moved[name] for name in _FORMS if name in most_moved}
    changed = {check for other in others for check in _changed_checks(assumed, other, checks)}
    texts = []
    for found in (assumed, *others):
        parts, numbers = [], found.numbers()
        for name, owner in sorted(most_moved.items()):
            if owner in numbers.get(name, {}):
                words = _FORMS[name.split()[0]].format(name, numbers[name][owner])
                parts.append(words if len(numbers[name]) == 1 else f"{words} ({owner})")
        if any(case.status != OK for case in found.cases.values()) and not changed:
            parts.append("beyond the curve")
        parts += _verdict_words(found, [check for check in CHECKS if check in changed])
        texts.append("; ".join(parts))
    return texts
