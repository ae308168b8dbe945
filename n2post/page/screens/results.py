"""Screen 5: the verdict, the utilisations, and the files to hand on."""

from n2post.page.outputs import OPENED, is_current, output
from n2post.page.screens.scene import Scene
from n2post.report.tables import TABLES
from n2post.report.tables.inputs import warning_lines
from n2post.report.tables.verdict import confirmation_lines, verdict_reasons


def content(scene: Scene) -> dict[str, object]:
    result, space = scene.review.result, scene.space
    if result is None:
        return {}
    paths = {name: output(space, name) for name in OPENED}
    return {
        "reasons": verdict_reasons(result),
        "tables": [
            table.compact()
            for name in ("governing_checks", "directions", "summary", "zeta_E")
            if (table := TABLES[name](result)).rows
        ],
        "checks": TABLES["checks"](result),
        "notes": {
            "Not checked": result.not_checked,
            "Warnings": warning_lines(result, with_errors=False),
            "Confirmed": confirmation_lines(result),
            "Conventions": result.conventions,
        },
        "written": {name: is_current(space, path) for name, path in paths.items() if path},
    }
