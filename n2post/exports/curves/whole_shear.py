"""Whether the forces of a program's table are the whole base shear."""

from collections.abc import Sequence

from n2post.errors import listed
from n2post.exports.curves.series import Series, taken_as_whole


def _supports_left_out(shear: Series, moves: Sequence[Series]) -> list[str]:
    """Return the joints that stand still, but have no reaction in the sum."""
    if shear.sums is None or moves[0].table.having("diaphragm"):
        return []
    moving = {(each.storey, each.joint) for each in moves if each.reach()}
    still = [each.joint for each in moves if (each.storey, each.joint) not in moving]
    summed = {"", *shear.table.texts("joint")}
    return [f"joint {joint}" for joint in dict.fromkeys(still) if joint not in summed]


def _storeys_left_out(shear: Series, storeys: Sequence[str]) -> list[str]:
    """Return the storeys below the one whose shear was taken, if its table lacks them."""
    if shear.storey not in storeys:
        return []
    exported = set(shear.table.texts("storey"))
    return [name for name in storeys[storeys.index(shear.storey) :] if name not in exported]


def checked(shear: Series, moves: Sequence[Series], storeys: Sequence[str]) -> Series:
    """Return the shear, as a guess if other tables show more. The storeys are top first."""
    lacking = _supports_left_out(shear, moves) or _storeys_left_out(shear, storeys)
    if not lacking:
        return shear
    asks = f"Is the whole base shear in {shear.table.grid.source}? It lacks {listed(lacking)}."
    return taken_as_whole(shear, asks, 'Export "Base Reactions" too')
