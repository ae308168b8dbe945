"""Write docs/validation.md: python -m tests.validation.page"""

import json
import statistics
from importlib import import_module
from pathlib import Path

import n2post
from n2post.resources import SAMPLES
from tests.jobs import ROOT
from tests.validation.comparison import CORRECTED, OWN, PUBLISHED
from tests.validation.test_lateral_force_paper import harmonic_drive

PAGE = ROOT / "docs" / "validation.md"
SOURCES = (
    "fajfar",
    "rfem_thesis",
    "three_storey_frame",
    "atc40_example",
    "behaviour_thesis",
    "simplified_pushover",
    "lateral_force_paper",
    "time_history_chapter",
    "check_values",
)
PARTS = {
    PUBLISHED: ("Published figures", "Published"),
    CORRECTED: ("Published figures that we corrected", "Corrected"),
    OWN: ("Figures that we worked out ourselves", "Expected"),
}
MARK = "<!-- From here on: python -m tests.validation.page -->"


def _table(comparisons, header="Published", with_allowed=True):
    lines = [f"| Quantity | {header} | n2post | Difference |" + " Allowed |" * with_allowed]
    lines.append("|---|--:|--:|--:|" + "--:|" * with_allowed)
    for each in comparisons:
        published, what = float(each.published), each.what.replace("*", r"\*")
        cells = [what, each.published, f"{each.ours:.{each.decimals + 1}f}"]
        cells.append(f"{100 * (each.ours / published - 1):+z.2f} %")
        cells += [f"{100 * each.share:g} %" if each.share else "rounding"] * with_allowed
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _against_time_history():
    peaks = json.loads(Path(__file__).with_name("opensees_roof_peaks.json").read_text())
    job = n2post.load(SAMPLES / "steel_frame")
    lines = [
        "| Case | agR [g] | μ | Median peak [m] | Range [m] | Iterative dt [m] | Initial dt [m] |"
    ]
    lines.append("|---|--:|--:|--:|--:|--:|--:|")
    for axis, levels in peaks.items():
        for agR, values in levels.items():
            case = job.with_settings(agR=float(agR)).run().to_dict()["cases"][f"Modal {axis}"]
            median = statistics.median(values)
            cells = [
                f"Modal {axis}",
                agR,
                f"{case['mu']:.1f}",
                f"{median:.3f}",
                f"{min(values):.3f} to {max(values):.3f}",
            ]
            for dt in (case["iterative"]["dt"], case["initial"]["dt"]):
                cells.append(f"{dt:.3f} ({100 * (dt / median - 1):+z.0f} %)")
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def page():
    """Return the page: its written opening, then the tables."""
    parts = [PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK, _against_time_history()]
    modules = [import_module(f"tests.validation.test_{name}") for name in SOURCES]
    compared = {module: module.comparisons() for module in modules}
    for origin, (heading, header) in PARTS.items():
        parts.append(f"## {heading}")
        for module, comparisons in compared.items():
            if rows := [each for each in comparisons if each.origin == origin]:
                text = module.SOURCE if origin == PUBLISHED else module.NOTES[origin]
                parts += [f"### {module.TITLE}", text, _table(rows, header)]
    parts += [
        "## Harmonic base drive: compared, not matched",
        "Table 4 of the lateral-force paper comes from a frame with spread plasticity. Ours is an\n"
        "elasto-plastic oscillator that yields at the frame's elastic limit, at 5 % damping.",
        _table(harmonic_drive(), with_allowed=False),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
