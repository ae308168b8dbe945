"""The five screens, in the order of the work. Each has a template of its name."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from n2post.page.screens import building, cases, exports, questions, results
from n2post.page.screens.scene import Scene
from n2post.project.layout import CASES, CURVES, HAZARDS, SETTINGS, SPECTRUM, STOREYS, Sheet


class Screen(NamedTuple):
    """`content` gives its template's values. Mistakes on its `sheets` are counted on its tab."""

    title: str
    content: Callable[[Scene], Mapping[str, object]]
    sheets: tuple[Sheet, ...] = ()
    needs_result: bool = True


SCREENS = {
    "exports": Screen("Exports", exports.content, (CURVES,), needs_result=False),
    "building": Screen(
        "Building and site",
        building.content,
        (SETTINGS, STOREYS, HAZARDS, SPECTRUM),
        needs_result=False,
    ),
    "cases": Screen("Cases", cases.content, (CASES,)),
    "questions": Screen("Questions", questions.content),
    "results": Screen("Results", results.content),
}
