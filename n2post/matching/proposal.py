"""The cases and storeys that the exports of a folder call for, before there is a workbook."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from n2post import storey_names
from n2post.exports.building import Building
from n2post.exports.names import TOP, storey_in, traits
from n2post.matching.push_sources import Source
from n2post.matching.storeys import joint_levels


class ProposedCase(NamedTuple):
    """None where the exports do not tell."""

    name: str
    direction: str | None
    pattern: str | None
    sources: list[Source]


def _case(name: str, sources: list[Source]) -> ProposedCase:
    curves = [curve for source in sources for curve in source.curves]
    top = max(curves, key=lambda curve: abs(curve.u.reach()))
    said = traits([name])
    axis = (top.axis or said.axis) if top.u.case else (said.axis or top.axis)
    sign = said.sign or ("-" if top.u.reach() < 0 else "+")
    direction = sign + axis if axis else None
    return ProposedCase(name, direction, said.pattern, sources)


def proposed_cases(sources: Sequence[Source]) -> list[ProposedCase]:
    by_name = defaultdict(list)
    for source in sorted(sources, key=lambda each: not each.first.u.case):
        by_name[source.case_name].append(source)
    return [_case(*each) for each in by_name.items()]


def _named_storeys(sources: Sequence[Source], building: Building, notes: list[str]) -> list[str]:
    names = building.order[::-1]
    curves = [curve for each in sources for curve in each.curves]
    moving = {curve.u.storey for curve in curves if curve.u.reach()}
    while len(names) > 1 and names[0] not in moving:
        modes = [shape[names[0]] for shape in building.shapes.values() if names[0] in shape]
        still = any(curve.u.storey == names[0] for curve in curves)
        lone = moving >= set(names[1:]) and len(names) > 2 and names[0] not in building.heights
        if not (still or lone or (modes and not any(modes))):
            break
        notes.append(f"Took {names.pop(0)} as the base, not as a storey: it does not move.")
    return names


def proposed_storeys(sources: Sequence[Source], building: Building, notes: list[str]) -> list[str]:
    """Return the storeys, lowest first."""
    if building.order:
        return _named_storeys(sources, building, notes)
    numbers: set[int | None] = set()
    for source in sources:
        if source.first.u.joint:
            numbers.add(len(joint_levels(source.curves, building.joints)))
        elif len(source.curves) > 1:
            labelled = [storey_in(curve.label) for curve in source.curves]
            numbers |= set(labelled) if all(labelled) else {len(source.curves)}
        else:
            numbers.add(source.storey_number)
    count = max((number for number in numbers if number), default=0)
    names = [f"Storey {n}" for n in range(1, count + 1)]
    if TOP in numbers:
        names.append("Roof")
    ends = dict.fromkeys(source.storey for source in sources if source.storey)
    ground = [name for name in ends if storey_names.rank(name) == ("", 0.0)]
    return [*ground, *names, *(name for name in ends if name not in ground)]
