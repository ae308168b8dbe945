"""`targets` against one numpy.trapezoid, and against itself at ten times the size."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from measure import Line, megabytes, seconds

import n2post

GAMMA, M_STAR = 1.3, 500.0
SITE = {"agR": 0.25, "ground_type": "C"}


def curves(count: int, points: int, slope: float = 0.01) -> tuple[np.ndarray, np.ndarray]:
    """Return rounded curves with periods from 0.3 to 1.5 s, which end at `slope` × stiffness."""
    random = np.random.default_rng(8)
    stiffness = M_STAR * (2 * np.pi / random.uniform(0.3, 1.5, (count, 1))) ** 2
    strength = random.uniform(1000, 2500, (count, 1))
    u = np.tile(np.linspace(0, 0.4, points), (count, 1))
    v = strength * np.tanh(stiffness * u / strength) + slope * stiffness * u
    return u, np.maximum(v, 0)


def solve(u: np.ndarray, v: np.ndarray, **settings: object) -> n2post.Targets:
    return n2post.targets(u, v, gamma=GAMMA, m_star=M_STAR, **SITE | settings)


def job(u: np.ndarray, v: np.ndarray, **settings: object) -> n2post.Job:
    """Return the curves as the cases of a building of one storey, so with Γ = 1."""
    cases = [n2post.Curve(f"Case {i}", u[i], v[i]) for i in range(len(v))]
    return n2post.from_arrays(cases, masses=[M_STAR], heights=[10], **SITE | settings)


def lines() -> Iterator[Line]:
    large, usual = curves(5000, 1000), curves(1000, 1000)
    trapezoid = seconds(lambda: np.trapezoid(large[1], large[0]), 15)
    for work, batch in (
        ("`targets`, 5,000 curves × 1,000 points", large),
        ("The same, with curves that soften and are cut", curves(5000, 1000, slope=-0.02)),
    ):
        ours = seconds(partial(solve, *batch), 15)
        yield Line(work, "`numpy.trapezoid` over that matrix", ours, trapezoid, aim=5)
    ours = seconds(partial(solve, *usual, agR=np.linspace(0.025, 0.5, 1000)))
    yield Line("1,000 curves × 1,000 hazard levels", "that `trapezoid`", ours, trapezoid, aim=20)
    held, size = megabytes(partial(solve, *large)), sum(x.nbytes for x in large) / 1e6
    yield Line("The peak memory of `targets`", "its input", held, size, aim=3, unit="MB")
    for what, batch in (("curves", curves(50_000, 1000)), ("points", curves(5000, 10_000))):
        for measure, unit in ((seconds, "s"), (megabytes, "MB")):
            ours, theirs = (measure(partial(solve, *x)) for x in (batch, large))
            work = f"`targets`, ten times the {what}"
            yield Line(work, "5,000 × 1,000", ours, theirs, aim=11, unit=unit)
    ours, theirs = (seconds(lambda x=x: job(*x).run(), 3) for x in (usual, curves(100, 1000)))
    work = "`from_arrays().run()`, 1,000 curves × 1,000 points"
    yield Line(work, "100 curves", ours, theirs, aim=11)
