"""From a case's raw curves to one cleaned and cut curve, with every edit recorded."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from n2post.arrays import ABSURD, ROUNDING, Array, Index, fraction, pick
from n2post.capacity.align import aligned
from n2post.capacity.cut import CutRule, until_strength_loss
from n2post.capacity.infills import Infills, find_infills
from n2post.capacity.leaps import Leap, leaps_of
from n2post.capacity.order import reordering
from n2post.capacity.origin import line_origin, other_origin
from n2post.capacity.runs import furthest, only, runs_of
from n2post.capacity.stiffness import initial_stiffness
from n2post.capacity.track import Edit, Track, last_peak, push_sign
from n2post.errors import InputError, spans
from n2post.model import Case, RawCurve

NO_SHEAR = 0.01
"""A first shear under this share of the next one counts as zero."""
AT_THE_LEAP = 0.01
"""A typed cut within this share of a leap's start is meant to be there."""
NOTABLE_DROP = 0.02
"""A drop before the peak is pointed out from this share of the peak on."""


@dataclass(frozen=True)
class Cleaned:
    """A case's curve at each stage of cleaning."""

    raw: RawCurve
    """The control floor's export."""
    raw_u: Array
    """Its displacements, turned positive and measured from the cleaned origin."""
    raw_v: Array
    offset: float
    """What was taken off them [m]."""
    other_offset: float | None
    """What would be, under another reading of the origin."""
    leaps: tuple[Leap, ...]
    """Those that may be collapse or plateau."""
    collapses: bool
    """Whether the export goes on past `whole`, in a leap."""
    whole: Track
    """As far as the analysis went: without a last leap, before any other cut."""
    cut: Track
    infills: Infills | None
    """Only for the infilled fit."""
    edits: tuple[Edit, ...]
    warnings: tuple[str, ...]

    @property
    def u_cut(self) -> float:
        return float(self.cut.u[-1])

    @cached_property
    def v_max(self) -> float:
        return float(self.cut.v.max())

    @cached_property
    def stiffness(self) -> float:
        """The initial stiffness [kN/m]."""
        return initial_stiffness(self.cut)


class _Log:
    """Collects the edits and warnings of one case."""

    def __init__(self, control: RawCurve) -> None:
        self.control = control
        self.edits: list[Edit] = []
        self.warnings: list[str] = []

    def edit(self, text: str, source: Index | None = None) -> None:
        rows = self.control.rows
        where = f"{rows.min()}-{rows.max()}" if source is None else spans(rows[source])
        self.edits.append(Edit(text, self.control.source, where))


def _check_usable(curve: RawCurve, is_control: bool) -> None:
    fault = None
    if len(curve.u) < 2:
        fault = "it has fewer than two points"
    elif not curve.v.any():
        fault = "the base shear is zero in every row"
    elif is_control and np.ptp(curve.u) < ROUNDING:
        fault = "the displacement never changes"
    elif not max(np.abs(curve.u).max(), np.abs(curve.v).max()) < ABSURD:
        fault = "it holds a number that no building has"
    if fault:
        raise InputError(
            f"{curve.source}: this is no capacity curve: {fault} ({curve.columns}). Export every "
            "step of the pushover, or name the right columns in project.xlsx, sheet Curves."
        )


def _turned_positive(track: Track, case: Case, log: _Log) -> tuple[Track, float, float]:
    u_sign, v_sign = push_sign(track.u - track.u[0]), push_sign(track.v)
    for sign, name in ((u_sign, "displacements"), (v_sign, "shears")):
        if sign < 0:
            log.edit(f"changed the sign of all {name}")
    floors = track.floors * u_sign
    for level, curve in case.curves.items():
        # Two exports need not share a sign convention; two columns of one table do.
        if curve.source != log.control.source and push_sign(curve.u - curve.u[0]) != u_sign:
            floors[:, level] *= -1
            log.warnings.append(
                f"{curve.source} moves against the control floor. It was taken to have the "
                "opposite sign convention, and turned positive too."
            )
    return track._replace(u=track.u * u_sign, v=track.v * v_sign, floors=floors), u_sign, v_sign


def _from_origin(track: Track, case: Case, log: _Log) -> tuple[Track, float, float | None]:
    """Return the track from (0, 0), what was taken off the control floor, and what might be."""
    control, found = max(case.curves), None
    so_far = np.maximum.accumulate(np.abs(track.v))
    unloaded = np.flatnonzero(so_far[:-1] < NO_SHEAR * track.v[1:])
    if unloaded.size:
        start = int(unloaded[-1])
        if start:
            log.edit("removed rows before the push begins (no shear yet)", track.source[:start])
        track = pick(track, slice(start, None))
        offsets = track.floors[0]
        if np.nanmax(np.abs(offsets)) > ROUNDING:
            log.edit(
                f"subtracted the sway before the push, {offsets[control] * 1000:.4g} mm at the "
                "control floor, and each storey its own",
                track.source[:1],
            )
        if track.v[0]:
            log.edit(f"took the first shear, {track.v[0]:.3g} kN, as zero", track.source[:1])
    else:
        found = line_origin(track)
        offsets = np.zeros(track.floors.shape[1]) if found is None else found
        text = "put the origin (0, 0) in front"
        if np.nanmax(np.abs(offsets)) > 0:
            text = (
                "extended the first straight rows to zero shear, and subtracted the displacement "
                f"there, {offsets[control] * 1000:.4g} mm at the control floor"
            )
        log.edit(text, track.source[:1])
        track = pick(track, np.append(0, np.arange(len(track.u))))
        track.exported[0] = False
        track.load_factor[0] *= 0  # an unknown one stays NaN
    floors, v = track.floors - offsets, track.v.copy()
    floors[0] = np.where(np.isnan(floors[0]), np.nan, 0.0)
    v[0] = 0.0
    track, offset = track._replace(u=floors[:, control], v=v, floors=floors), offsets[control]
    shift = other_origin(track, found, control)
    if shift is None:
        return track, float(offset), None
    if case.other_origin:
        floors = np.vstack([floors[0], floors[1:] - shift])
        track = track._replace(u=floors[:, control], floors=floors)
        return track, float(offset + shift[control]), float(offset)
    return track, float(offset), float(offset + shift[control])


def _never_backwards(track: Track, log: _Log) -> Track:
    reach = np.maximum.accumulate(track.u)
    behind = track.u < reach
    if not behind.any():
        return track
    end = int(np.flatnonzero(~behind)[-1]) + 1
    if end < len(behind):
        text = f"the curve turns back at {reach[-1]:.5g} m and never returns: ended it there"
        log.edit(text, track.source[end:])
    if behind[:end].any():
        log.edit(
            "the curve turns back: replaced each such run of rows by one point at the earlier "
            "displacement, with the shear at which the curve passes it again",
            track.source[:end][behind[:end]],
        )
    following = np.append(track.u[1:], -np.inf)
    start = np.flatnonzero((~behind | (following > reach))[:end])
    share = np.where(behind[start], fraction(reach[start], track.u[start], following[start]), 0.0)
    return track.between(start, share)._replace(u=reach[start])


def _until_collapse(track: Track, case: Case, log: _Log) -> tuple[Track, list[Leap]]:
    """Return the track as far as the analysis held, and the leaps that "Cut at" leaves in doubt."""
    leaps, cut_at = leaps_of(track), case.cut_at or 0.0
    end = next((leap.u_start for leap in leaps if leap.is_collapse), np.inf)
    if any(abs(cut_at / leap.u_start - 1) <= AT_THE_LEAP for leap in leaps):
        end, leaps = cut_at, []
    elif end < cut_at < (1 - AT_THE_LEAP) * track.u[-1]:
        log.warnings.append(
            f'"Cut at" lies in the last leap of the curve, past {end:.4g} m, where the analysis '
            "seems to have collapsed."
        )
    end = max(case.collapse_at or end, cut_at)
    if end < track.u[-1]:
        if not cut_at:
            text = f"cut off the last leap, from {end:.5g} m to {track.u[-1]:.5g} m"
            log.edit(text, track.source[track.u > end])
        track = track.until(*track.locate(track.u, end))
    return track, [leap for leap in leaps if leap.u_start > cut_at]


def _cut_at(track: Track, case: Case, u_cut: float, log: _Log) -> Track:
    if u_cut > track.u[-1] * (1 + ROUNDING):
        raise InputError(
            f'{case.places.get("Cut at", case.name)}: "Cut at" is {u_cut:g} m, but the cleaned '
            f"curve of {log.control.source} ends at {track.u[-1]:.6g} m. Enter a smaller "
            "displacement, or leave the cell blank."
        )
    start, share = track.locate(track.u, min(u_cut, track.u[-1]))
    log.edit(f'cut at {u_cut:g} m, as "Cut at" asks', track.source[start + 1 :])
    return track.until(start, share)


def _cut_at_drop(
    track: Track, drop: float, log: _Log, *, infills: Infills | None = None, reason: str = ""
) -> Track:
    cut = until_strength_loss(track, drop, infills)
    if cut is None or (reason and cut.u[-1] >= track.u[-1] * (1 - ROUNDING)):
        return track
    start = "the frame's own peak" if infills and infills.frame_carries_on else "its peak"
    text = f"cut at {cut.u[-1]:.5g} m, where the shear has fallen {drop:g} % from {start}{reason}"
    log.edit(text, track.source[len(cut.u) - 1 :])
    return cut


def _warn_of_early_drops(track: Track, log: _Log) -> None:
    v = track.v[: last_peak(track.v) + 1]
    loss = (np.maximum.accumulate(v) - v) / v.max()
    worst = int(loss.argmax())
    if loss[worst] > NOTABLE_DROP:
        log.warnings.append(
            f"The shear drops by {loss[worst]:.0%} of its peak at {track.u[worst]:.4g} m (row "
            f"{log.control.rows[track.source[worst]]}), before the peak. The drop stays in the "
            "curve: check what fails there."
        )


def _one_push(case: Case, log: _Log) -> Case:
    """Return the case with each export's envelope if it is cyclic, or sorted if it is a jumble."""
    curves, sign = dict(case.curves), case.direction[0]
    of_control = reordering(log.control, sign)
    for level, curve in case.curves.items():
        same_rows = np.array_equal(curve.v, log.control.v)
        found = of_control if same_rows else reordering(curve, sign)
        if found:
            curves[level] = only(curve, found.rows)
            log.edits.append(Edit(found.text, curve.source, spans(curve.rows[found.rows])))
    if of_control and of_control.is_envelope:
        log.warnings.append(f"{log.control.source}: {of_control.text}.")
    log.control = curves[max(curves)]
    return replace(case, curves=curves)


def _one_run(case: Case, log: _Log) -> Case:
    """Return the case with one run of each export that holds as many as the control floor's."""
    runs = runs_of(log.control)
    if len(runs) == 1:
        return case
    chosen = furthest(log.control, runs) if case.run is None else case.run
    others = np.setdiff1d(np.arange(len(log.control.u)), runs[chosen])
    log.edit("left out another run of the analysis", others)
    curves = dict(case.curves)
    for level, curve in case.curves.items():
        same_rows = curve.source == log.control.source and len(curve.u) == len(log.control.u)
        own = runs if same_rows else runs_of(curve)
        if len(own) == len(runs):
            curves[level] = only(curve, own[chosen])
    log.control = curves[max(curves)]
    return replace(case, curves=curves)


def clean(case: Case, storey_count: int, rule: CutRule) -> Cleaned:
    """Clean and cut the curves of a case."""
    control = max(case.curves)
    log = _Log(case.curves[control])
    for level, curve in sorted(case.curves.items()):
        _check_usable(curve, level == control)
        log.edits += [Edit(note, curve.source) for note in curve.notes]
    case = _one_run(_one_push(case, log), log)
    raw = log.control
    track, u_sign, v_sign = _turned_positive(
        aligned(case.curves, storey_count, log.edits), case, log
    )
    track, offset, other_offset = _from_origin(track, case, log)
    track = _never_backwards(track, log)
    whole, leaps = _until_collapse(track, case, log)
    infills = find_infills(whole, case) if rule.is_infilled and whole.v.max() > 0 else None
    if case.cut_at is None:
        fallen = infills if rule.is_from_the_frame else None
        cut = _cut_at_drop(whole, rule.strength_drop, log, infills=fallen)
    else:
        cut = _cut_at(track, case, case.cut_at, log)
    if rule.ultimate_loss:
        cut = _cut_at_drop(cut, rule.ultimate_loss, log, reason=": the governing procedure's du*")
    if cut.u[-1] < ROUNDING or cut.v.max() <= 0:
        raise InputError(
            f"{raw.source}: after cleaning, no curve is left on which shear and displacement "
            f"grow together ({raw.columns}). Export the steps in order, or name the right "
            "columns in project.xlsx, sheet Curves."
        )
    _warn_of_early_drops(cut, log)
    return Cleaned(
        raw=raw,
        raw_u=raw.u * u_sign - offset,
        raw_v=raw.v * v_sign,
        offset=offset,
        other_offset=other_offset,
        leaps=tuple(leaps),
        collapses=bool(whole.u[-1] < track.u[-1]),
        whole=whole,
        cut=cut,
        infills=infills,
        edits=tuple(dict.fromkeys(log.edits)),
        warnings=tuple(log.warnings),
    )
