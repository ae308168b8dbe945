"""People's own tables, and damaged ones."""

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

from tests.exports.reading import inspected, refusal, the_curve
from tests.jobs import DT, case_of, cli, json_of, mentions, write_curve, write_job, write_xlsx
from tests.jobs import U as JOB_U
from tests.jobs import V as JOB_V
from tests.questions.asking import kinds, readings

U = np.array([0, 8, 16, 25, 40, 70, 110, 150])  # mm
V = np.array([0, 240, 480, 640, 760, 820, 840, 810])  # kN
CURVE = (approx(U / 1000), approx(V))


def csv(folder, header, *columns, name="a.csv", encoding="utf-8"):
    rows = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
    (folder / name).write_text("\n".join([header, *rows, ""]), encoding=encoding)
    return folder / name


def ends(path, *arguments):
    return [(round(c["u"][-1] * 1000), max(c["v"])) for c in inspected(path, *arguments).values()]


@pytest.mark.parametrize(
    "header",
    [
        "Push X,,Push Y,\nu [mm],V [kN],u [mm],V [kN]",
        "u [mm],V [kN],u [mm],V [kN]",
        "Bare,,Infilled,\nX,Y,X,Y",
    ],
)
def test_curves_side_by_side(tmp_path, header):
    path = csv(tmp_path, header, U, V, [*2 * U[:-1], ""], [*3 * V[:-1], ""])
    assert ends(path, "--units", "mm,kN") == [(150, 840), (220, 2520)]


def test_one_step_column_serves_curves_of_unequal_length(tmp_path):
    header = "Step,u A [mm],V A [kN],u B [mm],V B [kN]"
    path = csv(tmp_path, header, range(8), [*U[:-1], ""], [*V[:-1], ""], 2 * U, 3 * V)
    assert ends(path) == [(110, 840), (300, 2520)]


@pytest.mark.parametrize("ids", [(1, 2), ("bare", "infilled"), (0.5, 0.75)])
def test_curves_stacked_by_an_id(tmp_path, ids):
    columns = np.repeat(ids, len(U)), [*U, *2 * U], [*V, *3 * V]
    assert ends(csv(tmp_path, "Model_ID,u_mm,V_kN", *columns)) == [(150, 840), (300, 2520)]


def test_a_curve_in_rows(tmp_path):
    rows = [["Displacement [mm]", *U.tolist()], ["Base shear [kN]", *V.tolist()]]
    assert the_curve(write_xlsx(tmp_path / "a.xlsx", {"Push": rows})) == CURVE


@pytest.mark.parametrize(
    ("header", "shares"),
    [
        ("V3 [kN],V2 [kN],Base shear [kN]", (0.5, 0.75, 1)),
        ("Shear storey 3 [kN],Shear storey 2 [kN],Shear storey 1 [kN]", (0.5, 0.75, 1)),
        ("Reaction A [kN],Reaction B [kN],Reaction C [kN]", (0.25, 0.375, 0.375)),
        ("F wall [kN],F building [kN],F frame [kN]", (0.25, 1, 0.75)),
        ("Base shear [kN],Total vertical force [kN]", (1, 4)),
        ("Axial force [kN],Lateral force [kN]", (4, 1)),
    ],
)
def test_the_base_shear_among_several_forces(tmp_path, header, shares):
    assert the_curve(csv(tmp_path, f"u [mm],{header}", U, *np.outer(shares, V))) == CURVE


@pytest.mark.parametrize("moves", [[1], [0.4, 0.8, 1]])
def test_floor_loads_that_add_up_by_chance_are_a_question(tmp_path, moves):
    header = "".join(f"u{n + 1} [mm]," for n in range(len(moves))) + "F1 [kN],F2 [kN],F3 [kN]"
    path = csv(tmp_path, header, *np.outer(moves, U), *np.outer([1, 2, 3], V))
    assert "Which is base shear?" in cli("inspect", path).output


@pytest.mark.parametrize(
    ("header", "extra"),
    [("V [N]", 1000 * V), ("u [m]", U / 1000), ("Base displacement [mm]", U / 50)],
)
def test_a_second_unit_or_the_bases_slip_is_no_storey(tmp_path, header, extra):
    assert the_curve(csv(tmp_path, f"u [mm],V [kN],{header}", U, V, extra)) == CURVE


def test_force_columns_that_tell_nothing_are_a_question(tmp_path):
    shears = np.outer([0.4, 0.6], JOB_V)
    csv(tmp_path, "u [m],Wall [kN],Frame [kN]", JOB_U, *shears)
    curves = [["File", "Case", "Shear column"], ["a.csv", "Push", None]]
    write_job(tmp_path, Curves=curves)
    expected = [DT / 0.4**0.5, DT / 0.6**0.5, DT]  # on this branch dt goes as T, so as 1/√k
    assert readings(tmp_path, "shear-column", "dt") == approx(expected)
    write_job(tmp_path, Curves=[curves[0], ["a.csv", "Push", "B+C"]])
    assert (kinds(tmp_path), json_of(tmp_path)["cases"]["Push"]["dt"]) == ([], approx(DT))


@pytest.mark.parametrize("seed", range(5))
def test_digitised_points_in_any_order(tmp_path, seed):
    order = np.random.default_rng(seed).permutation(len(U))
    assert the_curve(csv(tmp_path, "u [mm],V [kN]", U[order], V[order])) == CURVE


def test_a_cyclic_push_gives_its_envelope(tmp_path):
    u, v = [0], [0]
    for reach, shear in zip(U[1:], V[1:], strict=True):
        rest = reach - shear / 30
        u, v = [*u, reach, rest, -reach, -rest], [*v, shear, 0, -shear, 0]
    assert the_curve(csv(tmp_path, "u [mm],V [kN]", u, v)) == CURVE


def test_gravitys_wandering_about_zero_is_no_cycle(tmp_path):
    u, v = [0.01, 0.008, 0.02, 0.015, 0.03, *U[1:]], [1e-3, 0, 2e-3, 0, 1e-3, *V[1:]]
    assert "envelope" not in cli("inspect", csv(tmp_path, "u [mm],V [kN]", u, v)).output


def test_units_inside_the_cells(tmp_path):
    cells = [f"{u} mm" for u in U], [f"{v} kN" for v in V]
    assert the_curve(csv(tmp_path, "Displacement,Base shear", *cells)) == CURVE
    cells[0][-1] = "15 cm"
    assert '"15 cm" is not in mm' in refusal(csv(tmp_path, "Displacement,Base shear", *cells))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_cyrillic_units(tmp_path, encoding):
    assert the_curve(csv(tmp_path, "Перемещение [мм],Сила [кН]", U, V, encoding=encoding)) == CURVE


@pytest.mark.parametrize(
    ("header", "words"),
    [("Drift [%],V [kN]", "is a drift"), ("u [mm],Base shear / W", "share of the weight")],
)
def test_what_only_looks_like_a_curve_is_refused_by_name(tmp_path, header, words):
    assert words in refusal(csv(tmp_path, header, U / 100, V / 4000), "--units", "mm,kN")


def warnings_of_job(folder, file):
    return case_of(write_job(folder, Curves=[["File", "Case"], [file, "Push"]]))["warnings"]


def test_a_hidden_sheet_and_error_cells_are_warnings(tmp_path):
    rows = [["u [m]", "V [kN]"], *zip(JOB_U, JOB_V, strict=True)]
    book = load_workbook(write_xlsx(tmp_path / "a.xlsx", {"Notes": [["None"]], "Old": rows}))
    book["Old"].append(["#REF!", "#DIV/0!"])
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    warnings = warnings_of_job(tmp_path, "a.xlsx")
    assert mentions(warnings, "a.xlsx, sheet Old", "hidden")
    assert mentions(warnings, "a.xlsx", "#REF! and #DIV/0! in A7 and B7")


@pytest.mark.parametrize("half", ["0.5,1", "0.5,", "0."])
def test_a_half_written_last_line_is_no_collapse(tmp_path, half):
    path = write_curve(tmp_path / "a.csv")
    path.write_text(path.read_text() + half)
    assert mentions(warnings_of_job(tmp_path, "a.csv"), "a.csv", "cut off")
    assert the_curve(path) == (approx(JOB_U), approx(JOB_V))


def test_a_whole_last_line_needs_no_line_end(tmp_path):
    path = csv(tmp_path, "u [mm],V [kN]", U, V)
    path.write_text(path.read_text().rstrip())
    assert the_curve(path) == CURVE and "cut off" not in cli("inspect", path).output


def test_one_curves_displacement_is_not_lent_to_its_neighbour(tmp_path):
    path = csv(tmp_path, "Push X,,Push Y,\nsway,V [kN],u [mm],V [kN]", U, V, 2 * U, 3 * V)
    assert ends(path, "--units", "mm,kN") == [(150, 840), (300, 2520)]


def test_a_kilonewton_in_two_words(tmp_path):
    assert the_curve(csv(tmp_path, "Displacement Mm,Base Force K N", U, V)) == CURVE
