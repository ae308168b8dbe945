"""What every procedure takes and gives."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from n2post.arrays import Array, Mask
from n2post.capacity.systems import Systems
from n2post.demand.spectrum import Demand, Spectrum
from n2post.model import Settings
from n2post.procedures.crossing import Intensity, least_scale

Values = Mapping[str, float]
"""One case's intermediate values, by the key of their quantity."""

Step = tuple[str, str]
"""A quantity's key, and its formula in Typst mathematics with `{key}` for each operand."""


class Problem(NamedTuple):
    """A matrix of systems, and the demand on its rows."""

    systems: Systems
    demand: Demand
    settings: Settings
    storey_count: int


class Performance(NamedTuple):
    """A procedure's answer. Each array broadcasts to cases × hazards."""

    dt: Array
    """Control-floor displacement [m]; where `beyond`, the demand on the fit at the curve's end."""
    beyond: Mask
    mu: Array
    period: Array
    values: Mapping[str, Array]
    remarks: Mapping[str, Mask]
    """Warnings, each with where it applies."""
    limits: Mapping[str, tuple[Array, str]] = {}
    """By limit state: the displacement [m] that the procedure itself allows, and its rule."""


class Picture(NamedTuple):
    """A procedure's lines in the AD plane, each as Sd [m] and Sa [m/s²]."""

    outline: tuple[list[float], list[float]]
    """The corners of its idealised curve."""
    demand: tuple[Array, Array] | None = None
    demand_label: str = ""
    Sa: float | None = None
    """Of the target, where that is not on the capacity curve itself."""


class Procedure(NamedTuple):
    """One way from a capacity curve and a spectrum to a target displacement."""

    name: str
    """As it follows the word "by"."""
    title: str
    clause: str
    """Of all its steps; blank where each quantity has its own."""
    solve: Callable[[Problem, Array], Performance]
    """Takes the hazard levels as multiples of the demand."""
    intensity: Callable[[Problem], Intensity]
    steps: Callable[[Values], list[Step]]
    picture: Callable[[Values, Spectrum, Array], Picture]
    """Takes the periods at which to draw."""
    least_scale: Callable[[Systems, Intensity, Array], Array] = least_scale
    period_key: str = "T_star"
    is_at_five_percent: bool = False
    trials: Callable[[Problem], Mapping[str, Array]] | None = None
    """Gives a table of iterations, each column cases × trials and NaN once a case has settled."""

    def site(self, settings: Settings) -> Settings:
        """Return the settings of the spectrum that it starts from."""
        return replace(settings, damping=5.0) if self.is_at_five_percent else settings

    def capacity(self, problem: Problem, u_limit: Array) -> Array:
        """Return the least multiple of the demand whose target reaches a limit or leaves the curve.

        `u_limit` and the result are cases × 1.
        """
        return self.least_scale(problem.systems, self.intensity(problem), u_limit)
