"""The governing procedure's answer for each case under each earthquake."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from n2post.analysis.matrix import Matrix, matrix_of
from n2post.analysis.prepare import Prepared, as_problem
from n2post.arrays import Array, floats
from n2post.assessment.limits import Limit
from n2post.capacity.systems import column
from n2post.demand.hazards import Earthquake, earthquakes
from n2post.model import LIMIT_STATES, Job
from n2post.procedures import governing_procedure, n2
from n2post.procedures.interface import Performance, Procedure


class Solved(NamedTuple):
    """Arrays by case, then by earthquake: the job's own first, then its hazard levels."""

    earthquakes: Sequence[Earthquake]
    fits: n2.Solution
    """Annex B's two; their first column is the job's own action."""
    performance: Performance
    earlier_root: Array
    overtaken: Array
    ag_capacity: Mapping[str, Array]

    def limit(self, name: str, ready: Prepared, row: int, index: int) -> Limit | None:
        """Return the nearer of a case's own limit and the procedure's."""
        found = [ready.limits[name]] if name in ready.limits else []
        if name in self.performance.limits:
            u, source = self.performance.limits[name]
            found.append(Limit(float(u[row, index]), source))
        return min(found, default=None)


def _capacities(
    group: Sequence[Prepared], matrix: Matrix, procedure: Procedure, performance: Performance
) -> Iterator[tuple[str, Array]]:
    """Yield the multiple of each row's spectrum at which δ·dt reaches a limit, else the cut."""
    problem, torsion = matrix.problem, matrix.spread(column([x.case.torsion_factor for x in group]))
    u_cut, has_zeta = problem.systems.u[:, -1:], problem.settings.has_zeta
    for name in LIMIT_STATES:
        if has_zeta or any(name in each.limits for each in group):
            own = [x.limits[name].u if name in x.limits else x.cleaned.u_cut for x in group]
            limits = matrix.spread(column(own))
            if name in performance.limits:
                limits = np.minimum(limits, performance.limits[name][0])
            # δ·dt leaves the curve before dt does, which is all that the solver would see.
            limits = np.where(torsion > 1, np.minimum(limits, u_cut), limits)
            yield name, procedure.capacity(problem, limits / torsion)


def _by_earthquake(performance: Performance, matrix: Matrix) -> Performance:
    spread = matrix.by_earthquake
    return Performance(
        dt=spread(performance.dt),
        beyond=spread(performance.beyond) > 0,
        mu=spread(performance.mu),
        period=spread(performance.period),
        values={key: spread(values) for key, values in performance.values.items()},
        remarks={text: spread(where) > 0 for text, where in performance.remarks.items()},
        limits={name: (spread(u), rule) for name, (u, rule) in performance.limits.items()},
    )


def solve(group: Sequence[Prepared], job: Job) -> Solved:
    """Solve some cases under every earthquake of the job."""
    settings, procedure = job.settings, governing_procedure(job.settings)
    problem, quakes = as_problem(group, job), earthquakes(job.hazards, procedure.site(settings))
    matrix = matrix_of(problem, quakes)
    earlier_root, overtaken = floats(np.nan), np.array(False)
    if settings.is_annex_b:
        fits = n2.solve(matrix.problem.systems, matrix.problem.demand, matrix.scales)
        performance = n2.performance(fits.governing(settings.fit), matrix.problem)
        earlier_root, overtaken = fits.earlier_root, fits.overtaken
    else:
        fits = n2.solve(problem.systems, problem.demand, np.ones(1))
        performance = procedure.solve(matrix.problem, matrix.scales)
    ag = floats([each.spectrum.ag for each in quakes])
    return Solved(
        earthquakes=quakes,
        fits=fits,
        performance=_by_earthquake(performance, matrix),
        earlier_root=matrix.by_earthquake(earlier_root),
        overtaken=matrix.by_earthquake(overtaken),
        ag_capacity={
            name: ag * matrix.by_earthquake(scale)
            for name, scale in _capacities(group, matrix, procedure, performance)
        },
    )
