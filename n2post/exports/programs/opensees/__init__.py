"""OpenSees: recorders of bare numbers or XML, with displacements and reactions apart."""

from collections.abc import Sequence
from dataclasses import replace

from n2post.errors import InputError, listed
from n2post.exports.curves.series import Series, taken_as_whole, unequal_lengths
from n2post.exports.programs.opensees.base_shear import base_shear
from n2post.exports.programs.opensees.floors import floor_movements
from n2post.exports.programs.opensees.recorders import (
    DISPLACEMENTS,
    DRIFTS,
    ELEMENTS,
    OTHER,
    REACTIONS,
    UNNAMED,
    Recorder,
    Recorders,
    may_be_recorder,
)
from n2post.exports.programs.partners import FORCES
from n2post.exports.programs.reading import (
    Picks,
    Reading,
    Siblings,
    by_roles,
    columns_named,
    picked,
)
from n2post.exports.tables.numbers import STRAIGHT, bulge
from n2post.exports.tables.table import Table

ADVICE = (
    "Record the floors' displacements (recorder Node … disp) and the reactions at every support "
    "(recorder Node … reaction) into one folder."
)
_MISNAMED = 'If it holds displacements after all, fill "Degrees of freedom" on sheet Curves.'


def _idle(recorder: Recorder, content: str) -> list[Reading]:
    table = replace(recorder.table, program="OpenSees")
    advice = f"{ADVICE} {_MISNAMED}" if content in (DRIFTS, UNNAMED) else ADVICE
    if content == DRIFTS:
        advice = f"A drift is no displacement without its height. {advice}"
    return [Reading(table, idle_kind=f"an OpenSees recorder of {content}", advice=advice)]


def _is_half_a_curve(recorder: Recorder) -> bool:
    """Return whether a lone table is one recorder of a pair, and not a curve by itself."""
    if recorder.is_xml or len(recorder.columns) < 2:
        return True
    shape = bulge(recorder.values[:, 0], recorder.values[:, 1])
    is_out = recorder.table.grid.file.lower().endswith(".out")
    if is_out and recorder.content != UNNAMED:
        return recorder.follows_load or shape < STRAIGHT or len(recorder.columns) > 3
    is_named = recorder.content == DISPLACEMENTS
    return (is_named or is_out) and len(recorder.columns) == 2 and shape < -STRAIGHT


def _alone(recorder: Recorder, folder: Recorders, siblings: Siblings) -> InputError:
    elements = [e.table.grid.source for e in folder.run_of(recorder) if e.content == ELEMENTS]
    hint = f"{listed(elements)} is of elements, whose forces are no reactions. " if elements else ""
    broken = [
        str(error)
        for file, error in siblings.failures.items()
        if file.lower().endswith(".out") or FORCES.search(file.rpartition("/")[2].lower())
    ]
    return InputError(
        f"{recorder.table.grid.source}: this looks like one recorder of a pair, displacements and "
        f"reactions, but the other was not found. {hint}{ADVICE} Or name the reactions under "
        '"Shear file" on sheet Curves.',
        *broken[:3],
    )


def _shared_rows(recorders: Sequence[Recorder]) -> int:
    """Return how many steps all have; they may differ only if a run was seen to break off."""
    shortest = min(recorders, key=lambda each: len(each.values))
    longest = max(recorders, key=lambda each: len(each.values))
    is_cut_off = any(each.table.grid.cut_off for each in recorders)
    if len(shortest.values) < len(longest.values) and not is_cut_off:
        pair = [each for each in recorders if each in (shortest, longest)]
        raise unequal_lengths(*(Series(each.table, (), each.table.rows) for each in pair))
    return len(shortest.values)


def _as_a_sum(files: Sequence[Recorder]) -> str:
    return "+".join(each.table.grid.file.rpartition("/")[2] for each in files)


def _paired(
    moves: Recorder, reactions: Sequence[Recorder], picks: Picks, rivals: Sequence[Recorder] = ()
) -> list[Reading]:
    shear = base_shear(reactions, moves, picks, _shared_rows([moves, *reactions]))
    if rivals and not picks.shear:
        series = taken_as_whole(
            shear.series,
            asks=f"Is every support in {reactions[0].table.grid.source}, or is there a file each?",
            cure=f'Fill "Shear file" (sheet Curves) with this file, or with {_as_a_sum(rivals)}',
            with_rest=base_shear(rivals, moves, picks, len(shear.series.rows)).series,
        )
        shear = shear._replace(series=series)
    floors = floor_movements(moves, reactions[0], shear, picks)
    if not floors:
        return _idle(moves, "nodes that stand still")
    return [Reading(floors[0].table, floors, [shear.series], advice=ADVICE)]


def _reactions(moves: Recorder, folder: Recorders) -> list[Recorder]:
    """Return the one file of reactions, or one for each support."""
    options = [each for each in folder.reactions_for(moves) if each is not moves]
    if len(options) < 2 or folder.are_supports(options):
        return options
    bearing = [each for each in options if each.follows_load]
    if len(bearing) == 1:
        return bearing
    names = [each.table.grid.file for each in options]
    raise InputError(
        f"{moves.table.grid.source}: its reactions may be in {listed(names)}. Name the right file "
        f'under "Shear file" on sheet Curves, or a sum such as {_as_a_sum(options[:2])}.'
    )


def read_with(table: Table, picks: Picks, shear_tables: Sequence[Table]) -> list[Reading]:
    """Return a table with the reactions that the user names, if those are recorders."""
    if not all(map(may_be_recorder, shear_tables)) or table.having("case", "storey", "joint"):
        return []
    moves, reactions = Recorder(table), list(map(Recorder, shear_tables))
    for each in reactions:
        if each.has_end_forces and not picks.shear:
            raise InputError(
                f"{each.table.grid.source} holds the end forces of elements, which are no "
                f'reactions. {ADVICE} Or name the columns to add under "Shear column".'
            )
    if not may_be_recorder(table):
        shear = base_shear(reactions, moves, picks, _shared_rows(reactions))
        reading = by_roles(picked(table, picks._replace(shear=None)))
        return [reading._replace(forces=[shear.series])]
    if moves.content == DRIFTS and not (picks.dofs or picks.displacement):
        return _idle(moves, DRIFTS)
    return _paired(moves, reactions, picks)


def _content(recorder: Recorder, picks: Picks, folder: Recorders) -> str:
    """Return what a recorder holds: by the user's word, its own, or the company that it keeps."""
    if picks.displacement or (picks.dofs and picks.is_listed):
        return DISPLACEMENTS
    is_aside = recorder.is_aside or (
        recorder.content == DISPLACEMENTS and folder.is_across(recorder)
    )
    if is_aside and not picks.is_listed and folder.has_other_moves(recorder):
        return OTHER
    if recorder.content != UNNAMED:
        return recorder.content
    if recorder in folder.reactions_of_run(recorder):
        return REACTIONS
    is_told = picks.is_listed and folder.reactions_of_run(recorder)
    is_floor = folder.is_floor(recorder) and folder.reactions_for(recorder)
    return DISPLACEMENTS if is_told or is_floor else UNNAMED


def read(table: Table, picks: Picks, siblings: Siblings) -> list[Reading]:
    """Claim bare numbers only with a sign of a recorder: a partner, a name, or half a curve."""
    has_own_shear = picks.shear and columns_named(table, picks.shear)
    if not may_be_recorder(table) or has_own_shear or picks.shear_files:
        return []
    folder = siblings.once(Recorders)
    recorder = folder.of[table]
    content = _content(recorder, picks, folder)
    if content == DISPLACEMENTS and (reactions := _reactions(recorder, folder)):
        rivals = folder.rival_supports(reactions[0]) if len(reactions) == 1 else []
        return _paired(recorder, reactions, picks, rivals)
    if picks.displacement:
        return []
    is_lender = folder.lends_reactions(recorder) and not picks.is_listed
    if content != DISPLACEMENTS and (folder.has_other_moves(recorder) or is_lender):
        return _idle(recorder, content)
    if not _is_half_a_curve(recorder):
        return _idle(recorder, content) if content == REACTIONS and recorder.follows_load else []
    if content in (DISPLACEMENTS, UNNAMED):
        raise _alone(recorder, folder, siblings)
    return _idle(recorder, content)
