"""The files that give no curve, and how to tell the user of them in few words."""

from collections.abc import Collection, Mapping, Sequence

from n2post.errors import listed
from n2post.exports.building import Building, describe
from n2post.exports.collection import Contents, Exports
from n2post.exports.names import original_of
from n2post.matching.push_sources import is_mere_copy


def _gives_a_part(contents: Contents) -> bool:
    """Return whether a file without curves has base shears by load case, or the building."""
    building = describe(contents.readings)
    if contents.has_only_envelopes and not (building.masses or building.shapes):
        return False
    has_forces = any(series.case for each in contents.readings for series in each.forces)
    return has_forces or building != Building()


def without_curves(exports: Exports, files: Sequence[str], used: Collection[str]) -> dict[str, str]:
    """Return why each file gives nothing, or not all that it seems to hold."""
    reasons = {}
    for file in files:
        if file in used:
            continue
        if file in exports.failures:
            reasons[file] = str(exports.failures[file])
            continue
        contents = exports.contents(file)
        if contents.faults or not (contents.curves or _gives_a_part(contents)):
            reasons[file] = contents.why_no_curve(file)
        elif is_mere_copy(exports, file):
            reasons[file] = f"{file}: this is a copy of {original_of(file)}."
    return reasons


def passed_over_line(reasons: Mapping[str, str], where: str) -> list[str]:
    """Return one line for all these files; `where` says where the reasons can be read."""
    if len(reasons) <= 1:
        return [f"Not used: {reason}" for reason in reasons.values()]
    return [f"Not used: {len(reasons)} files, {listed(list(reasons))}. {where}."]
