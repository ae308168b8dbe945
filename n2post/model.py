"""What a job consists of, once read: plain values in m, kN, t and s."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from n2post.arrays import Array, Index

LIMIT_STATES = ("DL", "SD", "NC")
PATTERNS = ("modal", "uniform", "triangular")
ID_DIGITS = 6
"""A question's id is its kind and this many hexadecimal digits."""


class Hinges(NamedTuple):
    """Hinge counts per row of an export."""

    counts: Mapping[str, Array]
    past: Mapping[str, Array]
    """Hinges past "yield", "IO", "LS" and "CP", as far as the export tells."""

    def at(self, rows: Index) -> "Hinges":
        """Return the counts of these rows; those of the row after the last are unknown."""
        return Hinges(*({n: np.append(x, np.nan)[rows] for n, x in part.items()} for part in self))


@dataclass(frozen=True)
class RawCurve:
    """One storey's curve as exported, converted to m and kN."""

    source: str
    u: Array
    v: Array
    rows: Index
    columns: str = ""
    step: Array | None = None
    iteration: Array | None = None
    load_factor: Array | None = None
    hinges: Hinges | None = None
    notes: tuple[str, ...] = ()
    choices: tuple["Choice", ...] = ()
    picked_by: Mapping[str, str] = field(default_factory=dict)
    """For another reading of an export: the cells of sheet Curves that would choose it."""


class Choice(NamedTuple):
    """A guess made in reading an export, with the curves that the other guesses give."""

    kind: str
    asks: str
    assumed: str
    others: Mapping[str, RawCurve | None]
    cure: str
    mark: str = ""
    """What the question's id follows besides the curve."""


@dataclass(frozen=True)
class Storeys:
    """The storeys, lowest first."""

    names: tuple[str, ...]
    heights: Array
    masses: Array
    shapes: Mapping[str, Array] = field(default_factory=dict)

    @property
    def elevations(self) -> Array:
        return np.cumsum(self.heights)


@dataclass(frozen=True)
class Case:
    """A load case, with its curves by storey index or the problem that prevented them."""

    name: str
    direction: str
    pattern: str
    shape: str | None = None
    cut_at: float | None = None
    mechanism_at: float | None = None
    first_yield: float | None = None
    design_shear: float | None = None
    torsion_factor: float = 1.0
    infills_gone_at: float | None = None
    limits: Mapping[str, float] = field(default_factory=dict)
    places: Mapping[str, str] = field(default_factory=dict)
    """Where each column of the case was entered, for messages."""
    curves: Mapping[int, RawCurve] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    problem: str | None = None
    suggested_level: int | None = None
    """The storey that the top curve's name speaks of, where the workbook gives none."""
    exported_axis: str | None = None
    """The axis that an export says it pushes along, where that is not the case's."""
    stray_hinges: str = ""
    """An export with hinge counts that is named for this case, but is of another push."""
    # The other readings of a curve, which only its questions choose:
    run: int | None = None
    """Which of several runs in the export to take; None is the one that goes furthest."""
    other_origin: bool = False
    collapse_at: float | None = None
    """Where the analysis ends [m]; None goes by the rule for a last leap."""

    @property
    def axis(self) -> str:
        return self.direction[-1]


@dataclass(frozen=True)
class Settings:
    """The Settings sheet; `project/settings.py` explains each field."""

    format_version: float = 1
    title: str = ""
    author: str = ""
    checker: str = ""
    report: str = "standard"
    spectrum: str = "EC8"
    agR: float | None = None
    ground_type: str | None = None
    spectrum_type: str = "1"
    national_annex: str | None = None
    importance_factor: float = 1.0
    damping: float = 5.0
    S: float | None = None
    TB: float | None = None
    TC: float | None = None
    TD: float | None = None
    fit: str = "iterative"
    governing_procedure: str = "N2"
    strength_drop: float = 20.0
    material: str | None = None
    q0: float | None = None
    decimal_mark: str | None = None
    partitions: str | None = None
    importance_class: str | None = None
    dl_drift: float | None = None
    sd_drift: float | None = None
    nc_drift: float | None = None
    mass_variation: float = 10.0
    structural_type: str | None = None
    ductility_class: str | None = None
    bays: float | None = None
    regular_in_plan: str = "yes"
    regular_in_elevation: str = "yes"
    wall_aspect_ratio: float | None = None
    yield_definition: str = "equal energy"
    ultimate_definition: str = "curve end"
    design_q: float | None = None
    period_x: float | None = None
    period_y: float | None = None
    procedures: tuple[str, ...] = ()
    behaviour_type: str = "B"
    site_class: str = "D"
    near_fault: str = "no"
    p_delta_slope: float = 0.0
    F0: float | None = None
    Tc_star: float | None = None
    topography: str = "T1"
    zone: str | None = None
    soil: str | None = None
    earthquake: str = "design basis"
    SDS: float | None = None
    SD1: float | None = None
    TL: float | None = None
    yield_strain: float | None = None
    frames_x: float = 1
    frames_y: float = 1
    hand_curve_drift: float = 3.0
    record_scaling: str = "spectrum"
    record_unit: str | None = None
    record_step: float | None = None
    hysteresis: str = "elasto-plastic"
    hardening: float | None = None
    harmonic_amplitude: float | None = None
    spectrum_table: tuple[Array, Array] | None = None
    """Periods [s] and accelerations [g] of the Spectrum sheet."""

    @property
    def other_spectrum_type(self) -> str:
        return "2" if self.spectrum_type == "1" else "1"

    @property
    def other_fit(self) -> str:
        """A fit of Annex B that is not the chosen one."""
        return "initial" if self.fit == "iterative" else "iterative"

    @property
    def is_annex_b(self) -> bool:
        """Whether one of Annex B's two fits governs."""
        return self.governing_procedure == "N2" and self.fit != "infilled"

    @property
    def infilled_fit_governs(self) -> bool:
        return self.governing_procedure == "N2" and self.fit == "infilled"

    @property
    def has_zeta(self) -> bool:
        """Whether ζE is reported."""
        return self.governing_procedure == "NTC 2018"

    def uses(self, procedure: str) -> bool:
        return procedure in (self.governing_procedure, *self.procedures)


class Hazard(NamedTuple):
    """A hazard level, given by agR [g], by return period [years], or by its own SDS and SD1."""

    name: str
    agR: float | None = None
    return_period: float | None = None
    limit_state: str | None = None
    with_importance: bool = False
    """Whether γI multiplies the acceleration of its return period too."""
    own: Mapping[str, Any] = {}
    """The settings of the spectrum that it replaces, by their keys."""


class Record(NamedTuple):
    """An accelerogram [m/s²] at an even step [s]."""

    name: str
    step: float
    acceleration: Array


class Frame(NamedTuple):
    """A plane concrete frame. Beams are storeys × bays; columns are storeys × lines.

    A strength that is not given is infinite.
    """

    span: Array
    beam_depth: Array
    left_moment: Array
    right_moment: Array
    beam_shear: Array
    gravity_load: Array
    column_depth: Array
    column_moment: Array
    column_shear: Array
    joint_moment: Array
    circular: Array


class ModalStoreys(NamedTuple):
    """Displacements and storey drifts [m] of an elastic modal-spectrum analysis."""

    displacement: Array
    drift: Array


class PlanPoint(NamedTuple):
    """A point of the roof, with its displacement over that of the mass centre."""

    axis: str
    name: str
    modal_ratio: float
    pushover_ratio: float
    case: str | None


class Springs(NamedTuple):
    """Storey springs of a shear building [kN/m, kN]."""

    stiffness: Array
    yield_shear: Array


class Reading(NamedTuple):
    """One way to read the data, with its largest dt [m], its lowest q and the checks that fail."""

    text: str
    assumed: bool
    dt: float | None = None
    """None if this reading cannot be computed."""
    q: float | None = None
    fails: tuple[str, ...] = ()


class Question(NamedTuple):
    """Data that allow several readings, and what comes of each."""

    id: str
    kind: str
    cases: tuple[str, ...]
    text: str
    cure: str
    decisive: bool
    confirmed: bool
    note: str
    """What the engineer wrote beside the confirmation."""
    readings: tuple[Reading, ...]

    @property
    def is_open(self) -> bool:
        return self.decisive and not self.confirmed

    @property
    def is_shown(self) -> bool:
        """The others are only logged."""
        return self.decisive or self.confirmed

    def __str__(self) -> str:
        return f"{self.text} {self.cure}"


@dataclass(frozen=True)
class Job:
    """Everything that the analysis reads. Mappings of the optional sheets are by axis."""

    settings: Settings
    storeys: Storeys
    cases: tuple[Case, ...]
    hazards: tuple[Hazard, ...] = ()
    modal_storeys: Mapping[str, ModalStoreys] = field(default_factory=dict)
    plan_points: tuple[PlanPoint, ...] = ()
    frames: Mapping[str, Frame] = field(default_factory=dict)
    springs: Mapping[str, Springs] = field(default_factory=dict)
    records: tuple[Record, ...] = ()
    exported: tuple[Storeys, ...] = ()
    """The storeys as the exports have them, with NaN where those are silent."""
    only_exported: tuple[str, ...] = ()
    """Storeys that move and have mass, but that the workbook lacks."""
    only_typed: tuple[str, ...] = ()
    """Storeys of the workbook that the exports' table of masses lacks."""
    given: frozenset[str] = frozenset()
    """The names of the settings that are filled."""
    places: Mapping[str, str] = field(default_factory=dict)
    """Where each setting has its cell, for messages."""
    confirmed: Mapping[str, str] = field(default_factory=dict)
    """The note of each id on the sheet Confirmed."""
    shown_settings: tuple[tuple[str, str | float, str, str], ...] = ()
    """Name, value, unit and origin of each setting that bears on the results."""
    checksums: Mapping[str, str] = field(default_factory=dict)
    matches: tuple[str, ...] = ()
    """How the exports that the Curves sheet does not list were assigned."""
    warnings: tuple[str, ...] = ()
    passed_over: tuple[str, ...] = ()
    """Why each file that gave nothing did so."""
