"""Read a job's questions, and build the four-storey frame that most of their tests slip on."""

import numpy as np

import n2post
from tests.jobs import SITE, json_of, write_curve, write_job

PHI = np.array([0.3, 0.6, 0.85, 1.0])
MASSES, HEIGHTS = [180, 180, 180, 140], [3.4, 3.0, 3.0, 3.0]
STOREYS = [
    ["Storey", "Height [m]", "Mass [t]"],
    *([f"Level {n + 1}", HEIGHTS[n], MASSES[n]] for n in range(4)),
]
# Elasto-plastic, with k = 24 000 kN/m. m* = 455 t and Γ = 455/351.05, so T* = 0.8651 s; under
# agR = 0.25 g on ground C, Se = 4.2306/T* and dt = Γ·Se·(T*/2π)² = 0.12016 m.
FRAME_U = np.linspace(0, 0.4, 81)
FRAME_V = np.minimum(24_000 * FRAME_U, 1200)
FRAME_DT = 0.12016


def kinds(job):
    """Return the kinds of a job's or a folder's open questions."""
    return [each["kind"] for each in json_of(job)["questions"] if not each["confirmed"]]


def the_question(job, kind):
    (found,) = json_of(job)["questions"]
    assert (found["kind"], found["decisive"]) == (kind, True)
    return found


def readings(job, kind, key):
    """Return one value of each reading of the job's only question, the assumed reading first."""
    return [reading[key] for reading in the_question(job, kind)["readings"]]


def frame(u=FRAME_U, v=FRAME_V, phi=PHI, masses=MASSES, heights=HEIGHTS, **settings):
    curve = n2post.Curve("Push", np.outer(phi, u), v)
    return n2post.from_arrays(curve, masses=masses, heights=heights, **SITE | settings)


def write_frame(folder, settings=(), limits=(), phi=PHI, **sheets):
    """Write the frame with a file for each storey; `limits` are further columns of Cases."""
    for level, share in enumerate(phi, 1):
        write_curve(folder / f"push_level{level}.csv", share * FRAME_U, FRAME_V)
    limits = dict(limits)
    cases = [["Case", "Direction", "Pattern", *limits], ["Push", "+X", "modal", *limits.values()]]
    return write_job(
        folder, settings, **{"Storeys": STOREYS, "Cases": cases, "Curves": None} | sheets
    )
