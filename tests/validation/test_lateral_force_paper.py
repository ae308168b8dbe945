from tests.jobs import job_of
from tests.validation.comparison import CORRECTED, Comparison, check, marked, series

TITLE = "Lateral force method"
SOURCE = """A paper on the lateral force method and mass variation in a steel frame; our copy names
neither author nor title."""
NOTES = {
    CORRECTED: """The paper rounds a factor to 0.12, and keeps one lower bound for all masses.
These are its formulas without those slips."""
}
MASSES = ("36 t", "72 t", "144 t")


def frame(**settings):
    site = {"agR": "1.6 m/s2", "spectrum_type": 2}
    job = job_of([0, 57.6 / 1099.5, 0.5], [0, 57.6, 57.6], mass=72, **site, **settings)
    return job.with_case("Push", first_yield=57.6).run().to_dict()


def comparisons():
    low, high = (frame(design_q=q)["lateral_force"]["X"] for q in (1.5, 4))

    def by_mass(found, key):
        return [row[key] for row in found["mass_variation"]]

    return [
        *series("T [s]", MASSES, "1.14 1.61 2.27", by_mass(low, "period")),
        *marked(
            CORRECTED,
            *series("Fb at q = 1.5 [kN]", MASSES, "31.66 33.42 33.42", by_mass(low, "unbounded")),
            *series("Fb at q = 4 [kN]", MASSES, "11.87 12.53 12.53", by_mass(high, "unbounded")),
            *series("Lower bound [kN]", MASSES, "11.52 23.04 46.08", by_mass(high, "lower_bound")),
        ),
        Comparison("Utilisation at q = 4", "0.40", high["utilisation"]),
        Comparison("Modified q", "1.6", high["modified_q"]),
    ]


def harmonic_drive():
    """Return table 4 beside our elasto-plastic oscillator; these are not expected to agree."""
    rows = []
    for amplitude, published in ((25, "3.55 3.54 3.54"), (50, "2.09 2.05 2.09")):
        drives = frame(harmonic_amplitude=amplitude / 1000)["cases"]["Push"]["harmonic"]
        rows += series(
            f"Amplification at {amplitude} mm",
            MASSES,
            published,
            [d["amplification"] for d in drives],
        )
    return rows


def test_the_lateral_force_table_is_reproduced():
    check(comparisons())
