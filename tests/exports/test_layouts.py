"""Each program's layout, with numbers of our own."""

import numpy as np
import pytest
from pytest import approx

from tests.exports.reading import METRES, U, V, inspected, refusal, the_curve
from tests.jobs import cli, write_xlsx

STEPS = list(enumerate(zip(U, V, strict=True)))
OPPOSED = approx([-v for v in V])


def table(title, header, units, rows):
    return {
        title.replace("/", " ")[:31]: [
            [f"TABLE:  {title}"],
            header.split(","),
            units.split(","),
            *rows,
        ]
    }


def test_older_etabs_joins_two_files_on_case_and_step(tmp_path):
    forces = [[f"PUSH-1 {n}", -v, 0] for n, (_, v) in STEPS[::-1]] + [["Dead", 0, 0]]
    moves = [
        [storey, f"PUSH-1 {n}", "X", 1.1 * share * u, share * u, 1.1]
        for storey, share in (("RF", 1), ("2F", 0.5))
        for n, (u, _) in STEPS
    ]
    write_xlsx(
        tmp_path / "a.xlsx", table("Base Reactions", "Load Case/Combo,FX,FY", ",kN,kN", forces)
    )
    header = "Story,Load Case/Combo,Direction,Maximum,Average,Ratio"
    write_xlsx(
        tmp_path / "b.xlsx", table("Story Max/Avg Displacements", header, ",,,mm,mm,", moves)
    )
    found = inspected(tmp_path / "a.xlsx", tmp_path / "b.xlsx")
    assert (found["PUSH-1 / RF"]["u"], found["PUSH-1 / RF"]["v"]) == (approx(METRES), OPPOSED)
    assert found["PUSH-1 / 2F"]["u"] == approx(np.array(METRES) / 2)


def etabs22(path, case="Push_Mod_Y+Ecc-"):
    head = [case, "NonStatic", "Step By Step"]
    forces = [
        [storey, *head, n, place, weight, 0, -share * v]
        for storey, share, weight in (("L2", 0.6, 500), ("L1", 1, 900))
        for n, (_, v) in STEPS
        for place in ("Top", "Bottom")
    ]
    moves = [
        [storey, joint, *head, n, 0.01, share * u]
        for storey, joint, share in (("L2", 1, 0.8), ("L2", 2, 1), ("L2", 3, 1.3), ("L1", 2, 0.5))
        for n, (u, _) in STEPS
    ]
    steps = "Output Case,Case Type,Step Type,Step Number"
    sheets = table("Story Forces", f"Story,{steps},Location,P,VX,VY", ",,,,,,kN,kN,kN", forces)
    return write_xlsx(
        path,
        sheets | table("Joint Displacements", f"Story,Label,{steps},Ux,Uy", ",,,,,,mm,mm", moves),
    )


def test_etabs22_takes_the_lowest_storeys_shear_and_says_which_joint_and_axis(tmp_path):
    curve = inspected(etabs22(tmp_path / "a.xlsx"))["Push_Mod_Y+Ecc- / L2"]
    assert (curve["u"], curve["v"]) == (approx(METRES), OPPOSED)
    shown = cli("inspect", tmp_path / "a.xlsx").output
    assert all(
        words in shown for words in ("ETABS", "along Y", "of 3 joints on L2, took 2", "5 points")
    )


@pytest.mark.parametrize(
    ("title", "header", "places", "lacks"),
    [
        ("Joint Reactions", "Label,FX", [("Base", 1, -0.5), ("Base", 2, -0.5)], None),
        ("Joint Reactions", "Label,FX", [("Base", 1, -0.5)], "joint 2"),
        ("Story Forces", "Location,VX", [("L2", "Bottom", -0.6), ("L1", "Bottom", -1)], None),
        ("Story Forces", "Location,VX", [("L2", "Bottom", -0.6)], "L1"),
    ],
)
def test_forces_of_a_part_of_the_model_are_a_question(tmp_path, title, header, places, lacks):
    def sheet(title, header, unit, places, column):
        rows = [
            [storey, "PUSH", "NonStatic", n, place, share * point[column]]
            for storey, place, share in places
            for n, point in STEPS
        ]
        return table(title, f"Story,Output Case,Case Type,Step Number,{header}", unit, rows)

    joints = [("L2", 1, 1), ("L1", 1, 0.5), ("Base", 1, 0), ("Base", 2, 0)]
    sheets = sheet("Joint Displacements", "Label,Ux", ",,,,,mm", joints, 0)
    path = write_xlsx(tmp_path / "a.xlsx", sheets | sheet(title, header, ",,,,,kN", places, 1))
    shown = cli("inspect", path).output
    if lacks:
        assert f"It lacks {lacks}." in shown
    else:
        assert "It lacks" not in shown and inspected(path)["PUSH / L2"]["v"] == OPPOSED


def test_sap2000_in_excel(tmp_path):
    head, steps = ["PUSH", "NonStatic", "Step"], "OutputCase,CaseType,StepType,StepNum"
    moves = table(
        "Joint Displacements",
        f"Joint,{steps},U1,U2,U3",
        "Text,Text,Text,Text,Unitless,mm,mm,mm",
        [["7", *head, n, u, 0, -2] for n, (u, _) in STEPS],
    )
    forces = table(
        "Base Reactions",
        f"{steps},GlobalFX,GlobalFY,GlobalFZ",
        "Text,Text,Text,Unitless,KN,KN,KN",
        [[*head, n, -v, 0, 9000] for n, (_, v) in STEPS],
    )
    assert the_curve(write_xlsx(tmp_path / "a.xlsx", moves | forces)) == (approx(METRES), OPPOSED)


def test_sap2000s_pushover_curve(tmp_path):
    header = "LoadCase,Step,Displacement,BaseForce,AtoB,BtoIO,IOtoLS,LStoCP,CPtoC,CtoD,DtoE"
    header += ",BeyondE,Total"
    rows = [["PUSH", n, u, v, 9 - n, n, 0, 0, 0, 0, 0, 0, 9] for n, (u, v) in STEPS]
    path = write_xlsx(
        tmp_path / "a.xlsx",
        table("Pushover Capacity Curve", header, "Text,Unitless,mm,KN" + ",Unitless" * 9, rows),
    )
    assert the_curve(path) == (approx(METRES), approx(V))
    assert "hinge counts" in cli("inspect", path).output


def test_s2k(tmp_path):
    lines = ['TABLE:  "PROGRAM CONTROL"', '   ProgramName=SAP2000   CurrUnits="KN, mm, C"', ""]
    (tmp_path / "model.s2k").write_text("\n".join(lines))
    head = 'OutputCase="Push X"   CaseType=NonStatic   StepType=Step'
    lines += [
        'TABLE:  "BASE REACTIONS"',
        *(f"   {head} _\n   StepNum={n}   GlobalFX={-v}   GlobalFY=0" for n, (_, v) in STEPS),
    ]
    lines += [
        "",
        'TABLE:  "JOINT DISPLACEMENTS"',
        *(f"   Joint=7   {head}   StepNum={n}   U1={u}   U2=0" for n, (u, _) in STEPS),
    ]
    (tmp_path / "a.s2k").write_text("\n".join(lines))
    assert the_curve(tmp_path / "a.s2k") == (approx(METRES), OPPOSED)
    assert "no curve in this file" in refusal(tmp_path / "model.s2k")


def test_opensees_recorders_are_paired_by_row(tmp_path):
    (tmp_path / "disp.out").write_text("".join(f"{v / 100} {u}\n" for _, (u, v) in STEPS))
    reactions = [f"{v / 100} {-0.4 * v} {-0.6 * v}\n" for v in V]
    (tmp_path / "react.out").write_text("".join(reactions))
    arguments = (tmp_path / "disp.out", tmp_path / "react.out", "--units", "mm,kN")
    assert the_curve(*arguments) == (approx(METRES), approx(V))
    (tmp_path / "react.out").write_text("".join(reactions[:-1]))
    assert "unequal length" in refusal(*arguments)


def test_one_shear_column_and_a_displacement_column_for_each_storey(tmp_path):
    rows = [["V [kN]", "Storey 1 [mm]", "Storey 2 [mm]"], *([v, u / 2, u] for _, (u, v) in STEPS)]
    lower, top = inspected(write_xlsx(tmp_path / "a.xlsx", {"Push": rows})).values()
    assert (top["u"], lower["u"][-1], lower["v"]) == (
        approx(METRES),
        approx(METRES[-1] / 2),
        approx(V),
    )


def test_the_models_other_tables_give_no_curve(tmp_path):
    curve = table(
        "Base Shear vs Monitored Displacement",
        "Step,Monitored Displ,Base Force",
        ",mm,kN",
        [[n, u, v] for n, (u, v) in STEPS],
    )
    header = "Story,Frame/Wall,Load Case/Combo,Generated Hinge,V2,U2 Plastic"
    hinges = table(
        "Hinge States",
        header,
        ",,,,kN,mm",
        [["RF", "C1", f"PUSH {n}", "C1H1", v, u] for n, (u, v) in STEPS],
    )
    backbone = table(
        "Hinges Def 03 - Noninteracting",
        "HingeName,Point,Force,Displ",
        "Text,Text,KN,mm",
        [["V2", "ABCDE"[n], v, u] for n, (u, v) in STEPS],
    )
    assert the_curve(write_xlsx(tmp_path / "a.xlsx", hinges | curve | backbone)) == (
        approx(METRES),
        approx(V),
    )
    shown = refusal(write_xlsx(tmp_path / "b.xlsx", hinges | backbone))
    assert "no curve" in shown and "Hinge States" in shown and "export" in shown


def printed(title, header, units, rows):
    lines = [
        "".join(f"{cell:>12}" for cell in row)
        for row in (header.split(","), units.split(","), [], *rows)
    ]
    return "\n".join([f"Table:  {title}", "", *lines, "", ""])


PRINTED = (
    "SAP2000 v20.0.0  1/2/20  10:00:00\n\n"
    + printed(
        "Base Reactions",
        "OutputCase,StepType,StepNum,GlobalFX,GlobalX,XCentroidFX",
        ",,,Ton,mm,mm",
        [["Push X", "Step", n, -v, 0, n] for n, (_, v) in STEPS],
    )
    + printed(
        "Joint Displacements",
        "Joint,OutputCase,StepType,StepNum,U1,U2",
        ",,,,mm,mm",
        [[7, "Push X", "Step", n, u, 0] for n, (u, _) in STEPS],
    )
)


def test_sap2000s_printed_text_in_metric_tons(tmp_path):
    (tmp_path / "a.txt").write_text(PRINTED)
    assert the_curve(tmp_path / "a.txt") == (approx(METRES), approx([-9.80665 * v for v in V]))
    assert "metric" in cli("inspect", tmp_path / "a.txt").output


@pytest.mark.parametrize(
    ("header", "words"),
    [
        (
            "Node;Support Forces [kN];;Displacements\nNo.;P_x;P_y;u_X [mm]",
            "support forces, node by node",
        ),
        (
            "Increment;Iteration;Load Factor;\nNo.;No.;[--];Deformation\nMaximum;;;u_max [mm]",
            "convergence diagram",
        ),
    ],
)
def test_rfems_tables_say_what_they_are(tmp_path, header, words):
    rows = [f"{n + 1};{v};{v / 2};{u}" for n, (u, v) in STEPS]
    (tmp_path / "a.csv").write_text("\n".join([header, *rows]), encoding="utf-8-sig")
    shown = refusal(tmp_path / "a.csv")
    assert words in shown and "calculation diagram" in shown
