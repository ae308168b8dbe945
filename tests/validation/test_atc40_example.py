from tests.jobs import case_of, job_of
from tests.validation.comparison import check, series

TITLE = "ATC-40's own example"
SOURCE = """ATC-40, 8.3.3.3, behaviour type C, as quoted in the repository
1xmanMAX/MEMCALC_PRO_MAX with SOFiSTiK's results. ATC-40 reads its answer off a graph, to 5 %;
1 % is allowed on SOFiSTiK's."""
SD, SA = [0, 0.04877, 0.07137, 0.09601, 0.19914], [0, 2.49, 3.03, 3.39, 3.73]
SITES = {"Ca = Cv = 0.40": (0.40, 0.40), "Ca = 0.44, Cv = 0.64": (0.44, 0.64)}


def _target(Ca, Cv):
    site = {"spectrum": "ASCE 7", "SDS": 2.5 * Ca, "SD1": Cv, "TL": 8, "agR": None}
    job = job_of(SD, SA, mass=1, governing_procedure="ATC-40", behaviour_type="C", **site)
    return 1000 * case_of(job)["dt"]


def comparisons():
    ours = [_target(*site) for site in SITES.values()]
    return [
        *series("Sd in ATC-40 [mm]", SITES, "83.36 149.86", ours, 0.05),
        *series("Sd by SOFiSTiK [mm]", SITES, "85.04 149.34", ours, 0.01),
    ]


def test_the_example_is_reproduced():
    check(comparisons())
