"""A screen as HTML. The templates escape every value, so users' text stays text."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from n2post.assessment.checks import verdict_of
from n2post.cells import fold, printable
from n2post.exports.files.discovery import SUFFIXES
from n2post.exports.files.grid import MOST_BYTES
from n2post.page.forms import sheet_in
from n2post.page.review import own_fault
from n2post.page.screens import SCREENS
from n2post.page.screens.scene import Scene
from n2post.project.editing.areas import position_of
from n2post.project.editing.saving import CHANGED
from n2post.project.layout import CASES
from n2post.report.tables.table import column_of


def _printable(value: object) -> object:
    """Markup, which the templates make themselves, is a kind of str, and passes."""
    return printable(str(value)) if type(value) is str or isinstance(value, Path) else value


TEMPLATES = Environment(
    loader=PackageLoader("n2post.page"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=_printable,
)
TEMPLATES.globals |= {"column_of": column_of, "verdict_of": verdict_of}
TEMPLATES.globals |= {"suffixes": ",".join(sorted(SUFFIXES)), "most_bytes": MOST_BYTES}


class Problem(NamedTuple):
    """An input error, and where it is mended: on no screen if only Excel can."""

    text: str
    screen: str
    case_row: int = 0


def _problem_of_a_case(scene: Scene, text: str) -> Problem:
    place = text.partition(": ")[0]
    table = scene.review.workbook.table(CASES)
    _name, *basics = [table.columns.get(each.name) for each in CASES.fields if each.required]
    if ", cell " in place and position_of(place).column not in basics:
        return Problem(text, "cases", case_row=position_of(place).row)
    return Problem(text, "exports")  # where cases are added, and get their direction


def _problem(scene: Scene, text: str) -> Problem:
    sheet = sheet_in(text)
    for name, screen in SCREENS.items():
        if any(sheet == fold(scene.review.workbook.table(each).title) for each in screen.sheets):
            return _problem_of_a_case(scene, text) if name == "cases" else Problem(text, name)
    return Problem(text, "exports" if text.startswith(tuple(scene.review.folder.files)) else "")


def _content(scene: Scene, name: str) -> tuple[str, Mapping[str, object]]:
    """Return a template and its values. Whatever goes wrong, Undo and Save stay within reach."""
    trouble = scene.space.trouble
    if not trouble:
        try:
            return f"{name}.html", SCREENS[name].content(scene)
        except Exception as error:
            trouble = (own_fault(error),)
    return "trouble.html", {"trouble": trouble}


def rendered(scene: Scene, request: Mapping[str, str], refusals: Sequence[str], token: str) -> str:
    """Return the whole page. A message that no field has taken stands above the screen."""
    name = request["screen"] if request["screen"] in SCREENS else next(iter(SCREENS))
    screen, space = SCREENS[name], scene.space
    template, content = _content(scene, name)
    left, problems = [], []
    if not space.trouble:
        left = [_problem(scene, text) for text in scene.form.errors if text not in refusals]
        problems = [_problem(scene, text) for text in scene.review.problems]
    is_begun = space.saved is not None or bool(scene.review.folder.files)
    alerts = [text for text in refusals if text in scene.form.errors]
    is_save_refused = bool(alerts) and request["do"] in ("save", "write")
    if space.is_changed_on_disk and CHANGED not in alerts:
        alerts.append(CHANGED)
    return TEMPLATES.get_template(template).render(
        content,
        token=token,
        screens=SCREENS,
        screen=name,
        space=space,
        result=None if space.trouble else scene.review.result,
        title=scene.review.definition.job.settings.title,
        counts={each: sum(p.screen == each for p in problems) for each in SCREENS},
        problems=[p for p in left if screen.needs_result or (is_begun and p.screen in (name, ""))],
        alerts=alerts,
        offers_copy=space.is_changed_on_disk or (is_save_refused and space.is_edited),
    )
