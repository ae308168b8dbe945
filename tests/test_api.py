import re

import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient
from pytest import approx

import n2post
from n2post.report.plots import PLOTS
from n2post.report.tables import TABLES
from tests.jobs import DT, ROOT, SITE, U, V, cli, job_of, write_job


def test_a_folder_and_arrays_give_the_same(tmp_path):
    assert n2post.run(write_job(tmp_path)).summary.loc["Push", "dt [m]"] == approx(DT)
    assert job_of().run().summary.loc["Push", "dt [m]"] == approx(DT)
    assert not (tmp_path / "results").exists()


def test_a_change_leaves_the_job_as_it_was():
    job = job_of()
    assert job.with_case("Push", cut_at=0.3).run().curve()["u [m]"].iloc[-1] == 0.3
    assert job.with_hazards({"Rare": 0.5}, {"Rare": "NC"}).run().table("hazards")["dt [m]"][
        0
    ] == approx(2 * DT)
    assert job.run().table("hazards").empty


def test_the_later_change_wins_however_it_is_spelt():
    job = job_of().with_settings(agr=0.1).with_settings(agR=0.5)
    assert job.run().summary.loc["Push", "dt [m]"] == approx(2 * DT)
    job = job.with_case("Push", cut_at=0.1).with_case("Push", Cut_At=0.2)
    assert job.with_case("Push", cut_at=0.3).run().curve()["u [m]"].iloc[-1] == 0.3


def test_a_shape_given_as_an_array_is_no_misspelt_column():
    curve = n2post.Curve("Push", U, V, shape=[0.5, 1])
    job = n2post.from_arrays(curve, masses=[50, 50], heights=[3, 3], **SITE)
    assert job.run().to_dict()["warnings"] == []


def test_every_plot_draws_on_the_callers_axes(checked):
    for name in PLOTS:
        ax = Figure().subplots()
        assert checked.plot(name, "Modal X", ax=ax) is ax
        assert ax.get_xlabel() and (ax.lines or ax.collections)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: job_of(dampng=3), 'Did you mean "damping"'),
        (lambda: job_of(mass=-1), "Enter a positive number"),
        (lambda: job_of(mass=np.nan), "not a number"),
        (lambda: job_of(u=U[:-1]), "one value for each step"),
        (lambda: job_of(u=[np.nan, *U[1:]]), "item 1 is no number"),
        (
            lambda: n2post.from_arrays(n2post.Curve("a", U, V), masses=[1, 2], heights=[3], **SITE),
            "lengths differ",
        ),
        (lambda: job_of().with_case("Psh"), 'Did you mean "Push"'),
        (lambda: job_of().with_case("Push", cut_at=-1), "positive"),
        (lambda: job_of().run().plot("history"), "no plot"),
    ],
)
def test_bad_arguments_are_input_errors(call, words):
    with pytest.raises(n2post.InputError, match=words):
        call()


def test_the_notebook_runs_and_shows_tables(tmp_path):
    cli("example", tmp_path)
    notebook = nbformat.read(tmp_path / "ad_diagrams.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert "<table" in notebook.cells[1].outputs[-1].data["text/html"]


def test_the_manual_names_the_whole_api_and_its_examples_run(tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    members = [
        name for kind in (n2post.Job, n2post.Results) for name in vars(kind) if name[0] != "_"
    ]
    assert [
        name for name in (*n2post.__all__, *members, *TABLES, *PLOTS) if name not in manual
    ] == []
    monkeypatch.chdir(tmp_path)
    cli("example", "demo")
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), {})
