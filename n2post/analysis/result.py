"""The one result object that feeds every output."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from n2post.arrays import Array
from n2post.assessment.behaviour import Behaviour
from n2post.assessment.code_q import CodeQ, Rule
from n2post.assessment.extended import Extended
from n2post.assessment.limits import Action, Verdict
from n2post.assessment.overstrength import Direction, Overstrength, srss, worst_status
from n2post.assessment.sensitivity import Sensitivity
from n2post.assessment.storeys import DamageLimitation, StoreyChecks
from n2post.capacity.clean import Cleaned
from n2post.capacity.shape import Shape
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.crosscheck.harmonic import Drive
from n2post.crosscheck.history import Run
from n2post.crosscheck.lateral_force import LateralForce
from n2post.crosscheck.shear_building import StoreyRuns
from n2post.demand import five_percent_spectrum
from n2post.demand.spectrum import Spectrum, design_spectrum
from n2post.model import Case, Job
from n2post.procedures.annex_b import Fit


class HazardResult(NamedTuple):
    """One hazard level; it has a verdict only if it is tied to a limit state of the case."""

    action: Action
    passes: bool | None
    damage: DamageLimitation | None


class ProcedureResult(NamedTuple):
    """One procedure's answer; the numbers are None beyond the curve."""

    status: str
    dt: float | None
    v_at_dt: float | None
    mu: float | None
    period: float | None
    values: Mapping[str, float]
    trials: Mapping[str, Array] | None


class PatternShape(NamedTuple):
    """The result with the load pattern's own Φ, for a case that takes Φ from its curves."""

    gamma: float
    dt: float


class HandComparison(NamedTuple):
    """The hand curve over the imported one, as ratios; and the imported critical storey."""

    strength: float
    stiffness: float
    critical_storey: str | None


@dataclass(frozen=True)
class CaseResult:
    """Everything computed for one case."""

    case: Case
    cleaned: Cleaned
    shape: Shape
    stiffness: float
    shear_shares: Array
    initial: Fit[float]
    iterative: Fit[float]
    fit: Fit[float]
    """The one that governs."""
    trials: Fit[Array]
    design: Action
    reaches_150: bool
    strength: Overstrength
    pattern_shape: PatternShape | None
    limit_states: Mapping[str, Verdict]
    hazards: Mapping[str, HazardResult]
    incremental: tuple[Array, Array]
    """Control-floor displacements [m], and the ag [g] that makes each the target."""
    storeys: StoreyChecks | None
    sensitivity: Sensitivity
    extended: Extended | None
    procedures: Mapping[str, ProcedureResult]
    warnings: tuple[str, ...]
    behaviour: Behaviour | None = None
    hand: HandComparison | None = None
    history: Mapping[str, Run] = field(default_factory=dict)
    shear_building: StoreyRuns | None = None
    harmonic: tuple[Drive, ...] = ()

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def status(self) -> str:
        return self.design.state.status

    @property
    def fit_effect(self) -> float:
        """Return by what share the initial fit's dt exceeds the iterative one's."""
        return self.initial.dt / self.iterative.dt - 1

    @property
    def history_median(self) -> float | None:
        return median(run.peak for run in self.history.values()) if self.history else None


@dataclass(frozen=True)
class Result:
    """A job's results. Every case of the job is in `cases` or in `errors`."""

    job: Job
    spectrum: Spectrum
    cases: Mapping[str, CaseResult]
    errors: Mapping[str, str]
    directions: Mapping[str, Direction]
    q_rule: Rule | None
    code_q: Mapping[str, CodeQ]
    lateral_force: Mapping[str, LateralForce]
    hand_pushover: Mapping[str, HandPushover]
    record_spectra: Mapping[str, tuple[Array, Array]]
    """Periods [s] and each unscaled record's Sa [m/s²]."""
    warnings: tuple[str, ...]
    conventions: tuple[str, ...]

    @property
    def dt_srss(self) -> float | None:
        return srss(self.directions)

    @property
    def srss_status(self) -> str | None:
        statuses = [direction.status for direction in self.directions.values()]
        return worst_status(statuses) if len(statuses) == 2 else None

    @property
    def governing(self) -> CaseResult:
        """Return the computed case with the largest dt."""
        return max(self.cases.values(), key=lambda case: case.fit.dt)

    def design_spectra(self, periods: Array) -> dict[str, Array]:
        """Return Sd(T) [m/s²] by its label, for each direction whose q is known."""
        elastic = five_percent_spectrum(self.job.settings)
        return {
            f"Design {axis}, q = {each.q:.2f}": design_spectrum(elastic, periods, each.q)
            for axis, each in self.lateral_force.items()
        }

    def on_axis(self, axis: str) -> list[CaseResult]:
        return [case for case in self.cases.values() if case.case.axis == axis]
