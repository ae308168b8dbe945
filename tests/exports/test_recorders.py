"""OpenSees recorders that cannot be read without the user, or not at all."""

import numpy as np
from pytest import approx

from tests.exports.reading import refusal, the_curve
from tests.jobs import DT, case_of, cli, mentions, problems_of, write_job
from tests.questions.asking import kinds

U = np.linspace(0, 0.4, 41)
V = 100 * (2 * np.pi) ** 2 * np.minimum(U, 0.05)
LOAD = V / 100
UNITS = ("--units", "m,kN")


def record(folder, name, *columns):
    np.savetxt(folder / name, np.column_stack(columns), "%.9g")


def job(folder, **cells):
    cells = {name.replace("_", " "): value for name, value in cells.items()}
    header = ["File", "Case", "Displacement unit", "Shear unit", *cells]
    return write_job(folder, Curves=[header, ["disp.out", "Push", "m", "kN", *cells.values()]])


def test_columns_that_equilibrium_cannot_tell_are_asked_for(tmp_path):
    record(tmp_path, "disp.out", LOAD, U, -0.5 * U, -0.2 * U)
    record(tmp_path, "react.out", LOAD, -V, 900 + 0 * V, 2 * V)
    assert "--dofs" in refusal(tmp_path, *UNITS)
    assert the_curve(tmp_path, *UNITS, "--dofs", "1 2 3") == (approx(U), approx(V))


def test_the_degrees_of_freedom_are_settled_by_their_cell(tmp_path):
    record(tmp_path, "disp.out", LOAD, U, -0.5 * U)
    record(tmp_path, "react.out", LOAD, -V)
    assert "Degrees of freedom" in problems_of(job(tmp_path))
    job(tmp_path, Degrees_of_freedom="1 2")
    assert (kinds(tmp_path), case_of(tmp_path)["dt"]) == ([], approx(DT))


def test_reactions_that_do_not_balance_the_load_are_a_question(tmp_path):
    record(tmp_path, "disp.out", LOAD, U)
    record(tmp_path, "react.out", LOAD, -V * (1 + U))
    assert "all-supports" in kinds(job(tmp_path))


def test_the_shear_may_be_a_sum_of_files(tmp_path):
    record(tmp_path, "disp.out", LOAD, U)
    record(tmp_path, "wall_reaction.out", LOAD, -0.7 * V)
    record(tmp_path, "frame_reaction.out", LOAD, -0.3 * V)
    assert "frame_reaction.out+" in refusal(tmp_path, *UNITS)
    job(tmp_path, Shear_file="frame_reaction.out+wall_reaction.out")
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_a_drift_is_no_displacement(tmp_path):
    record(tmp_path, "RoofDrift.out", LOAD, U / 9)
    record(tmp_path, "Vbase.out", LOAD, -V)
    assert "drift ratios" in refusal(tmp_path, *UNITS)


def test_a_plateaus_last_row_is_no_summary(tmp_path):
    record(tmp_path, "disp.out", U)
    record(tmp_path, "reactions.out", -0.25 * V, -0.75 * V)
    assert the_curve(tmp_path, *UNITS) == (approx(U), approx(V))


def test_a_run_that_broke_off_in_a_line(tmp_path):
    record(tmp_path, "disp.out", LOAD, U)
    record(tmp_path, "react.out", LOAD, -0.25 * V, -0.75 * V)
    (tmp_path / "react.out").write_text((tmp_path / "react.out").read_text()[:-16])
    assert the_curve(tmp_path, *UNITS) == (approx(U[:-1]), approx(V[:-1]))
    assert mentions(case_of(job(tmp_path))["warnings"], "react.out", "cut off")


def test_init_needs_only_the_units_of_a_file_for_each_node(tmp_path):
    for node, share in ((11, 0.5), (12, 0.5), (21, 1), (22, 1)):
        record(tmp_path, f"node{node}_disp.out", LOAD, share * U)
    record(tmp_path, "reactions.out", LOAD, -V)
    shown = cli("init", tmp_path).output
    assert shown.count("  Case ") == 1 and "Storey 1, Storey 2\n" in shown


def test_numbered_supports_beside_numbered_floors_are_a_question(tmp_path):
    for number, share in ((1, 0.5), (2, 1)):
        record(tmp_path, f"disp{number}.out", LOAD, share * U**number)
        record(tmp_path, f"react{number}.out", LOAD, -V / 2)
    assert "react1.out+react2.out" in cli("inspect", tmp_path, *UNITS).output


def test_a_sum_may_name_the_files_beside_the_displacements(tmp_path):
    (tmp_path / "run").mkdir()
    record(tmp_path, "run/disp.out", LOAD, U)
    record(tmp_path, "run/wall.out", LOAD, -0.7 * V)
    record(tmp_path, "run/frame.out", LOAD, -0.3 * V)
    header = ["File", "Case", "Displacement unit", "Shear unit", "Shear file"]
    write_job(tmp_path, Curves=[header, ["run/disp.out", "Push", "m", "kN", "wall.out+frame.out"]])
    assert case_of(tmp_path)["dt"] == approx(DT)


def test_the_roofs_own_recorder_beside_the_floors_is_no_second_case(tmp_path):
    record(tmp_path, "floor_disp.out", LOAD, 0.4 * U, 0.8 * U, U)
    record(tmp_path, "roof_disp.out", LOAD, U)
    record(tmp_path, "reactions.out", LOAD, -V)
    shown = cli("init", tmp_path).output
    assert shown.count("  Case ") == 1 and "Storey 1, Storey 2, Storey 3\n" in shown


def test_the_nodes_of_a_twisting_floor_are_one_storey(tmp_path):
    nodes = np.outer([0.5, 1], [0.95, 0.96, 1.04, 1.05]).ravel()
    record(tmp_path, "disp.out", LOAD, *np.outer(nodes, U))
    record(tmp_path, "reactions.out", LOAD, -V)
    assert "Storey 1, Storey 2\n" in cli("init", tmp_path).output


def test_a_load_factor_that_settles_after_gravity_is_no_question(tmp_path):
    hardening = V * (1 + U)
    lagging = hardening / 100 + 9 * np.exp(-200 * U)
    record(tmp_path, "disp.out", lagging, U)
    record(tmp_path, "react.out", lagging, -hardening)
    assert "all-supports" not in kinds(job(tmp_path))


def test_a_second_run_that_was_saved_beside_the_first_has_its_own_reactions(tmp_path):
    for mark, strength in (("", 2.0), (" (2)", 1.0)):
        record(tmp_path, f"disp{mark}.out", strength * LOAD, U)
        record(tmp_path, f"react{mark}.out", strength * LOAD, -strength * V)
    header = ["File", "Case", "Displacement unit", "Shear unit"]
    write_job(tmp_path, Curves=[header, ["disp (2).out", "Push", "m", "kN"]])
    assert (case_of(tmp_path)["v_max"], case_of(tmp_path)["dt"]) == approx((V.max(), DT))
