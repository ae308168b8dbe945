import math

from pytest import approx

import n2post
from tests.jobs import DT, SITE, U, V, case_of, checks_of, cli, job_of, mentions, write_job


def test_each_check_states_its_action_demand_capacity_and_utilisation():
    job = job_of(partitions="ductile").with_case("Push", SD=0.12, torsion_factor=1.2)
    found = {check.pop("check"): list(check.values()) for check in case_of(job)["checks"]}
    demand, drift = 1.2 * DT, 100 * 0.5 * 1.2 * DT / 10
    expected = {
        "On the curve": [demand, 0.4, "m", demand / 0.4, "pass"],
        "Pushed to 1.5·dt": [1.5 * DT, 0.4, "m", 1.5 * DT / 0.4, "pass"],
        "Drift 4.4.3.2": [drift, 0.75, "%", drift / 0.75, "pass"],
        "SD": [demand, 0.12, "m", demand / 0.12, "fail"],
    }
    assert found == {name: approx(["design action", 0.25, *x]) for name, x in expected.items()}
    assert job.run().verdict == "fail"


def test_the_job_passes_only_if_nothing_fails_or_is_open_or_is_an_error():
    assert job_of(partitions="none").run().verdict == "pass"
    undecided = job_of().run()
    assert undecided.verdict == "open"
    assert mentions(undecided.to_dict()["not_checked"], "Partitions")
    curves = [n2post.Curve("Good", U, V), n2post.Curve("Bad", [0, 1], [0, 0])]
    job = n2post.from_arrays(curves, masses=[100], heights=[30], **SITE)
    assert job.run().verdict == "open"
    assert job.with_case("Good", SD=0.05).run().verdict == "fail"


def test_a_hazard_beyond_the_curve_fails_its_limit_state_even_without_a_limit():
    job = job_of(partitions="none").with_hazards({"Rare": 1.0}, {"Rare": "NC"})
    assert (checks_of(job)["NC"], job.run().verdict) == ("fail", "fail")


def test_what_was_not_checked_stands_beside_the_verdict_before_the_numbers(tmp_path):
    storeys = [["Storey", "Height [m]", "Mass [t]"], ["L1", 3, 50], ["L2", 3, 50]]
    text = cli("run", write_job(tmp_path, Storeys=storeys), "--only", "json").output
    parts = [
        "Verdict: PASS",
        "No drifts: only the top storey has a curve",
        "DL, SD and NC",
        "dt [m]",
    ]
    assert sorted(parts, key=text.index) == parts


def test_theta_above_its_bound_is_a_warning():
    curve = n2post.Curve("Push", U, [v / 2 for v in V])
    case = case_of(n2post.from_arrays(curve, masses=[100], heights=[3], **SITE))
    # Half the stiffness gives √2 times the target.
    theta = 981 * (math.sqrt(2) * DT / 3) / (V[-1] / 2)
    assert mentions(case["warnings"], f"θ is {theta:.2f} in Storey 1")
