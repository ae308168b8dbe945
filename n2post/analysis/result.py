"""The one result object that feeds every output."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

from n2post.arrays import Array
from n2post.assessment.behaviour import Behaviour
from n2post.assessment.checks import PUSHED, Check, HazardResult, verdict_of
from n2post.assessment.code_q import CodeQ, Rule
from n2post.assessment.extended import Extended
from n2post.assessment.limits import Action, Verdict
from n2post.assessment.overstrength import Direction, Overstrength, srss, worst_status
from n2post.assessment.sensitivity import Sensitivity
from n2post.assessment.storeys import StoreyChecks, all_pass
from n2post.assessment.zeta import Zeta, lowest
from n2post.capacity.clean import Cleaned
from n2post.capacity.shape import Shape
from n2post.crosscheck.hand_pushover import HandPushover
from n2post.crosscheck.harmonic import Drive
from n2post.crosscheck.history import Run
from n2post.crosscheck.lateral_force import LateralForce
from n2post.crosscheck.shear_building import StoreyRuns
from n2post.demand import five_percent_spectrum
from n2post.demand.hazards import Earthquake
from n2post.demand.spectrum import Spectrum, design_spectrum
from n2post.model import Case, Job, Question
from n2post.procedures import governing_procedure
from n2post.procedures.annex_b import Fit
from n2post.procedures.interface import Procedure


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
class Assessed:
    """A case's target and checks: what each reading of a question is judged by."""

    case: Case
    cleaned: Cleaned
    shape: Shape
    stiffness: float
    shear_shares: Array
    initial: Fit[float]
    iterative: Fit[float]
    fit: Fit[float]
    """Annex B's chosen fit. dt and μ are the governing procedure's, which may be another."""
    procedure: Procedure
    """The one that governs."""
    design: Action
    strength: Overstrength
    limit_states: Mapping[str, Verdict]
    hazards: Mapping[str, HazardResult]
    storeys: StoreyChecks | None
    checks: Mapping[str, Check]
    zetas: Mapping[str, Zeta]
    """By limit state, where NTC 2018 governs."""
    warnings: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.case.name

    @property
    def dt(self) -> float:
        return self.design.state.u

    @property
    def mu(self) -> float:
        return self.design.mu

    @property
    def status(self) -> str:
        return self.design.state.status

    @property
    def reaches_150(self) -> bool:
        return self.checks[PUSHED].capacity >= self.checks[PUSHED].demand


@dataclass(frozen=True)
class CaseResult(Assessed):
    """Everything computed for one case."""

    trials: Fit[Array]
    pattern_shape: PatternShape | None
    incremental: tuple[Array, Array]
    """Control-floor displacements [m], and the ag [g] that makes each the target."""
    sensitivity: Sensitivity
    extended: Extended | None
    procedures: Mapping[str, ProcedureResult]
    behaviour: Behaviour | None = None
    hand: HandComparison | None = None
    history: Mapping[str, Run] = field(default_factory=dict)
    shear_building: StoreyRuns | None = None
    harmonic: tuple[Drive, ...] = ()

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
    earthquakes: Mapping[str, Earthquake]
    """Of the hazard levels."""
    cases: Mapping[str, CaseResult]
    errors: Mapping[str, str]
    directions: Mapping[str, Direction]
    q_rule: Rule | None
    code_q: Mapping[str, CodeQ]
    lateral_force: Mapping[str, LateralForce]
    hand_pushover: Mapping[str, HandPushover]
    record_spectra: Mapping[str, tuple[Array, Array]]
    """Periods [s] and each unscaled record's Sa [m/s²]."""
    questions: tuple[Question, ...]
    """All of them, decisive or not."""
    warnings: tuple[str, ...]
    conventions: tuple[str, ...]
    not_checked: tuple[str, ...]

    @property
    def procedure(self) -> Procedure:
        """The one that governs."""
        return governing_procedure(self.job.settings)

    @property
    def own_spectra(self) -> dict[str, Spectrum]:
        """The spectrum of each hazard that is no multiple of the job's."""
        return {name: each.spectrum for name, each in self.earthquakes.items() if each.is_own}

    @property
    def zeta_E(self) -> float | None:
        return None if self.errors else lowest(case.zetas for case in self.cases.values())

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]

    @property
    def stray_confirmations(self) -> list[str]:
        """Return the ids on the sheet Confirmed that no question has."""
        asked = {question.id for question in self.questions}
        return [name for name in self.job.confirmed if name not in asked]

    @property
    def verdict(self) -> str:
        """Return "fail" if a check fails; else "open" if anything is undecided; else "pass"."""
        found = [check.passes for case in self.cases.values() for check in case.checks.values()]
        if self.errors or self.open_questions:
            found.append(None)
        return verdict_of(all_pass(found))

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
        return max(self.cases.values(), key=lambda case: case.dt)

    def design_spectra(self, periods: Array) -> dict[str, Array]:
        """Return Sd(T) [m/s²] by its label, for each direction whose q is known."""
        elastic = five_percent_spectrum(self.job.settings)
        return {
            f"Design {axis}, q = {each.q:.2f}": design_spectrum(elastic, periods, each.q)
            for axis, each in self.lateral_force.items()
        }

    def on_axis(self, axis: str) -> list[CaseResult]:
        return [case for case in self.cases.values() if case.case.axis == axis]
