import pytest
from matplotlib.figure import Figure

from n2post.report.drawing import Easel, house_style
from n2post.report.figures import Figures, wanted_figures
from tests.jobs import job_of


@pytest.mark.parametrize("name", ["checked", "concrete"])
def test_every_legend_is_inside_its_figure_and_clear_of_plots_and_text(request, name):
    result = request.getfixturevalue(name)._result
    easel = Easel(result)
    for wanted in wanted_figures(result):
        if wanted.owner in ("", result.governing.name):
            with house_style():
                figure = easel.draw(wanted.plots, wanted.case, wanted.subject)
                figure.draw_without_rendering()
            parts = [*figure.texts, *(ax.xaxis.label for ax in figure.axes)]
            parts += [ax.yaxis.label for ax in figure.axes if ax.name != "3d"]
            parts += [ax for ax in figure.axes if ax.name != "3d"]
            boxes = [part.get_window_extent() for part in parts]
            assert all(box.count_overlaps(boxes) == 1 for box in boxes), wanted.file
            assert all(box.x0 >= 0 and box.x1 <= figure.bbox.x1 for box in boxes), wanted.file
            assert all(box.y0 >= 0 for box in boxes), wanted.file


@pytest.mark.parametrize("name", ["checked", "concrete"])
def test_a_figure_keeps_nothing_of_the_one_drawn_before_it(request, name):
    result = request.getfixturevalue(name)._result
    first, *_, last = result.cases
    used, new = Figures(result), Figures(result)
    with house_style():
        for owner, figure in used.wanted:
            if owner == last:
                assert used.svg(first, figure) != used.svg(last, figure)
                assert used.svg(last, figure) == new.svg(last, figure), figure


@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
def test_the_legend_of_a_notebooks_ad_diagram_is_beside_it_and_within_the_figure(layout):
    figure = Figure(layout=layout)
    ax = job_of().run().plot("ad", ax=figure.subplots())
    figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    assert ax.bbox.x1 <= box.x0 < box.x1 <= figure.bbox.x1
