"""Recorders as OpenSees itself writes them; it also reports the curve that they must give."""

import numpy as np
import pytest
from pytest import approx

from tests.exports.reading import inspected, refusal

ops = pytest.importorskip("openseespy.opensees")

STOREYS, HEIGHT, SPAN, STEPS = 2, 3.0, 5.0, 30


def _frame(dimensions):
    """Build a frame of one bay each way; node 10·level + corner. Return its corners."""
    corners = [(0, 0), (SPAN, 0), (SPAN, SPAN), (0, SPAN)][: 2 * dimensions - 2]
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", 3 * dimensions - 3)
    ops.uniaxialMaterial("Steel01", 1, 200.0, 4e4, 0.03)
    ops.uniaxialMaterial("Elastic", 2, 3e6)
    ops.section("Aggregator", 1, 2, "P", 1, "Mz", *[1, "My", 2, "T"][: 4 * (dimensions - 2)])
    ops.beamIntegration("Lobatto", 1, 1, 4)
    ops.geomTransf("PDelta", 1, *[1, 0, 0][: 3 * (dimensions - 2)])
    ops.geomTransf("Linear", 2, *[0, 0, 1][: 3 * (dimensions - 2)])
    beam = [0.2, 3e7, 4e-3] if dimensions == 2 else [0.2, 3e7, 1.2e7, 4e-3, 4e-3, 4e-3]
    for level in range(STOREYS + 1):
        nodes = [10 * level + corner + 1 for corner in range(len(corners))]
        for node, (x, y) in zip(nodes, corners, strict=True):
            ops.node(node, *[x, y][: dimensions - 1], level * HEIGHT)
            if level:
                ops.element("forceBeamColumn", node, node - 10, node, 1, 1)
            else:
                ops.fix(node, *[1] * (3 * dimensions - 3))
        for node, other in zip(nodes, nodes[1:] + nodes[:1], strict=True) if level else ():
            if dimensions == 3 or node < other:
                ops.element("elasticBeamColumn", 100 + node, node, other, *beam, 2)
    return list(range(1, len(corners) + 1))


def _load(pattern, corners, dof, share):
    ops.timeSeries("Linear", pattern)
    ops.pattern("Plain", pattern, pattern)
    for level in range(1, STOREYS + 1):
        for corner in corners:
            forces = [0.0] * (3 if len(corners) == 2 else 6)
            forces[dof - 1] = share(level)
            ops.load(10 * level + corner, *forces)


def push(record, dimensions=2, dof=1, gravity="before", sign=1, torque=0.0):
    """Return the roof's movement and the applied lateral load at each step of the push."""
    corners = _frame(dimensions)
    ops.test("NormDispIncr", 1e-9, 50)
    ops.integrator("LoadControl", 0.2)
    ops.analysis("Static", "-noWarnings")
    if gravity == "recorded":
        record(corners)
    if gravity:
        _load(1, corners, dimensions, lambda level: -150.0)
        assert ops.analyze(5) == 0
        ops.loadConst("-time", 0.0)
    if gravity != "recorded":
        record(corners)
    _load(2, corners, dof, lambda level: sign * level / 3 / len(corners))
    if torque:
        ops.load(21, 0, 0, 0, 0, 0, torque)
    ops.integrator("DisplacementControl", 21, dof, sign * 0.004)
    curve = []
    for _ in range(STEPS):
        assert ops.analyze(1) == 0
        curve.append((ops.nodeDisp(21, dof), sign * ops.getLoadFactor(2)))
    ops.wipe()
    return np.array(curve).T


def nodes(path, tags, dofs, what, time=True):
    form = "-xml" if path.suffix == ".xml" else "-file"
    ops.recorder("Node", form, str(path), *["-time"] * time, "-node", *tags, "-dof", *dofs, what)


def assert_reads(folder, expected, floors):
    curves = list(inspected(folder, "--units", "m,kN").values())
    assert len(curves) == floors
    roof = max(curves, key=lambda curve: abs(curve["u"][-1]))
    assert roof["u"][-STEPS:] == approx(expected[0], abs=3e-4)  # another corner may be taken
    assert roof["v"][-STEPS:] == approx(expected[1], rel=1e-4)


@pytest.mark.parametrize("time", [True, False])
@pytest.mark.parametrize("gravity", [None, "before", "recorded"])
@pytest.mark.parametrize(
    ("dimensions", "dof", "of_reactions", "of_floors"),
    [
        (2, 1, [1], [1]),
        (2, 1, [1, 2], [1, 2]),
        (2, 1, [1, 2, 3], [1]),
        (2, 1, [1], [1, 2, 3]),
        (2, 1, [1, 2, 3], [1, 2, 3]),
        (3, 1, [1, 2, 3], [1, 2, 3]),
        (3, 2, [2], [2]),
        (3, 2, [1, 2], [1, 2]),
        (3, 2, [1, 2, 3], [1, 2, 3]),
        (3, 1, [1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 5, 6]),
        (3, 2, [1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 5, 6]),
    ],
)
def test_any_degrees_of_freedom(tmp_path, dimensions, dof, of_reactions, of_floors, gravity, time):
    def record(supports):
        nodes(tmp_path / "RBase.out", supports, of_reactions, "reaction", time)
        nodes(tmp_path / "DFree.out", [11, 21], of_floors, "disp", time)

    assert_reads(tmp_path, push(record, dimensions, dof, gravity, 1 if time else -1), STOREYS)


@pytest.mark.parametrize(("dimensions", "dof"), [(2, 1), (3, 1), (3, 2)])
@pytest.mark.parametrize("suffix", [".out", ".xml"])
@pytest.mark.parametrize("time", [True, False])
def test_every_node_of_the_model(tmp_path, dimensions, dof, suffix, time):
    def record(supports):
        dofs = range(1, 3 * dimensions - 2)
        nodes(tmp_path / f"reactions{suffix}", ops.getNodeTags(), dofs, "reaction", time)
        nodes(tmp_path / f"disp{suffix}", ops.getNodeTags(), dofs, "disp", time)

    assert_reads(tmp_path, push(record, dimensions, dof), STOREYS)


@pytest.mark.parametrize(("dimensions", "dof"), [(2, 1), (3, 2)])
@pytest.mark.parametrize("time", [True, False])
def test_a_file_for_each_support(tmp_path, dimensions, dof, time):
    def record(supports):
        for node in supports:
            nodes(tmp_path / f"Support{node}.out", [node], [1, 2, 3], "reaction", time)
        nodes(tmp_path / "RoofDisp.out", [21], [dof], "disp", time)

    assert_reads(tmp_path, push(record, dimensions, dof), 1)


@pytest.mark.parametrize("dof", [1, 2])
@pytest.mark.parametrize("torque", [-0.3, 0.3])
def test_the_moments_of_a_twisting_frame_are_no_shear(tmp_path, dof, torque):
    def record(supports):
        nodes(tmp_path / "RBase.out", supports, range(1, 7), "reaction")
        nodes(tmp_path / "DFree.out", [11, 21], [dof], "disp")

    assert_reads(tmp_path, push(record, 3, dof, torque=torque), STOREYS)


def elements(path, what):
    ops.recorder("Element", "-file", str(path), "-time", "-ele", 11, 12, what)


def test_other_recorders_of_the_run_are_left_alone(tmp_path):
    def record(supports):
        nodes(tmp_path / "XReactions.out", supports, [1], "reaction")
        nodes(tmp_path / "VerticalReactions.out", supports, [2], "reaction")
        nodes(tmp_path / "DFree.out", [21], [1, 2, 3], "disp")
        nodes(tmp_path / "DBase.out", supports, [1, 2, 3], "disp")
        elements(tmp_path / "FCol.out", "globalForce")
        elements(tmp_path / "a.out", "localForce")
        elements(tmp_path / "DefoCol.out", "basicDeformation")

    assert_reads(tmp_path, push(record), 1)


@pytest.mark.parametrize("name", ["Forces.out", "BaseShear.out", "f.out"])
@pytest.mark.parametrize("dimensions", [2, 3])
def test_end_forces_are_no_reactions(tmp_path, name, dimensions):
    def record(supports):
        nodes(tmp_path / "DFree.out", [21], [1], "disp")
        elements(tmp_path / name, "globalForce")

    push(record, dimensions)
    assert "no reactions" in refusal(tmp_path, "--units", "m,kN")
