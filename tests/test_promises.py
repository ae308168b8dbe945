"""What was saved with a released n2post, or written against one, keeps working.

The files in tests/frozen are those of 538793a, and never change.
"""

import json
import shutil

import nbformat
import pytest
from nbclient import NotebookClient
from pytest import approx

import n2post
from tests.jobs import DT, SE, V, case_of
from tests.released_names import FROZEN, JOBS, interface_names, output_names

RELEASED = json.loads((FROZEN / "names_1.json").read_bytes())


def lost(released, today):
    return [
        (group, name)
        for group, names in released.items()
        for name in names
        if name not in today.get(group, ())
    ]


def test_no_function_argument_command_or_flag_is_lost():
    assert lost(RELEASED["interface"], interface_names()) == []


@pytest.mark.parametrize("job", JOBS)
def test_no_key_column_plot_sheet_or_file_is_lost(job, tmp_path):
    assert lost(RELEASED[job], output_names(FROZEN / job, tmp_path)) == []


def test_the_released_notebook_runs(tmp_path):
    folder = shutil.copytree(FROZEN / "job_1", tmp_path / "job")
    notebook = nbformat.read(folder / "ad_diagrams.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}).execute()
    assert "Made-up curve" in notebook.cells[-1].outputs[-1].data["text/html"]


def test_format_1_opens_whole():
    job = n2post.load(FROZEN / "format_1")
    results, case = job.run(), case_of(job)
    given = results.table("settings").query("Source != 'default'")
    assert len(given) == 54
    assert (case["direction"], case["shape_source"], case["design_shear"]) == ("-X", "Shape Y", 120)
    found = (case["dt_torsion"], case["u_cut"], case["initial"]["d_star"], case["au_a1"])
    assert found == approx((1.1 * DT, 0.35, 0.3, V[-1] / 150))
    assert [each["u"] for each in case["limit_states"].values()] == [0.05, 0.2, 0.25]
    assert [each["dt"] for each in case["hazards"].values()] == approx([DT / 2, 2 * DT])
    assert case["extended_n2"]["points"]["Edge"]["drifts"] == approx([1.32 * 1.2 * DT / 3])
    assert results.to_dict()["hand_pushover"]["X"]["resistance"] == approx([2 * (400 + 220) / 3])
    assert job._job.springs["X"].stiffness == [4000]
    assert case_of(job.with_settings(spectrum="table"))["dt"] == approx(DT * 0.4 * 9.81 / SE)
