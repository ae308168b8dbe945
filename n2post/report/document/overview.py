"""What holds for all cases: the inputs and conventions; the envelopes and the behaviour factor."""

from collections.abc import Iterator

from n2post.assessment.code_q import BY_TABLE, Rule
from n2post.assessment.overstrength import Direction, overstrength_cap
from n2post.assessment.state import OK
from n2post.procedures.interface import Step
from n2post.report.document import blocks
from n2post.report.document.blocks import Block
from n2post.report.document.content import Content
from n2post.units import G

ASSUMPTIONS = (
    f"A bare clause is one of EN 1998-1:2004. Units are m, kN, t and s; g = {G} m/s². Numbers are "
    "shown rounded; the calculation uses them unrounded.",
    "u is the displacement of the control floor, the highest storey with a curve; V is the base "
    "shear. Curves are straight between their points, and are never extrapolated.",
)
OF_ANNEX_B = (
    "Fy* is the largest force reached up to the point of the fit, and dy* follows from equal "
    "areas. The initial fit is made at the mechanism; the iterative fit where dt* = dm*."
)
WHAT_FULL_ADDS = (
    'The setting "Report" = full adds both fits, the storeys in detail, sensitivity and research '
    "estimates. No check rests on those estimates."
)
_OF_ESTIMATES = ("Mass variation", "Yield definition", "Ultimate definition")


def inputs(content: Content) -> Iterator[Block]:
    yield blocks.heading("Inputs and conventions")
    texts = list(ASSUMPTIONS)
    if content.result.job.settings.is_annex_b or content.is_full:
        texts.append(OF_ANNEX_B)
    texts += content.result.conventions
    yield blocks.items(texts if content.is_full else [*texts, WHAT_FULL_ADDS])
    settings = content.table("settings")
    idle = [name for name in _OF_ESTIMATES if not content.is_asked(name)]
    rows = [row for row in settings.rows if row[0] not in idle]
    spectrum = content.table("spectrum")
    yield blocks.table(settings._replace(rows=rows)) | {"beside_next": bool(spectrum.rows)}
    yield from content.tables("spectrum", "hazard_spectra", "building", "cases")
    yield from content.figures("spectra")
    if content.is_full:
        yield from content.figures("inelastic") + content.tables("pattern_shapes")


def _q_step(rule: Rule | None, direction: Direction) -> Step:
    if rule is None:
        return "q", ""
    factors = ["{q0}"]
    if rule.multiplied:
        factors.append("{au_a1}" if direction.au_a1 else "{au_a1_default}")
    if rule.source == BY_TABLE:
        factors.append("{kw}")
    product = " dot ".join([*factors, "{regularity}"])
    return "q", f"max({rule.least:g}, {product})" if rule.least else product


def _labelled(steps: Block, subject: str, status: str | None) -> list[dict[str, str]]:
    after = subject if status == OK else f"{subject}, {status}"
    return [row | {"label": f"{row['label']} {after}".strip()} for row in steps["rows"]]


def all_cases(content: Content) -> Iterator[Block]:
    result = content.result
    rows = []
    yield blocks.heading("All cases, and the behaviour factor")
    yield from content.tables("summary", "verdicts", "zeta_E")
    for axis, each in result.directions.items():
        known = {"au_a1_cap": overstrength_cap(result.job.settings.material), f"dt_{axis}": each.dt}
        if rule := result.q_rule:
            known |= {"q0": rule.basic, **rule._asdict()}
        values = {k: v for k, v in (known | each._asdict()).items() if isinstance(v, float)}
        envelope = blocks.steps([(f"dt_{axis}", 'max_"cases" d_t')], values)
        capped = ("au_a1", "min({au_a1_lowest}, {au_a1_cap})")
        rows += _labelled(envelope, "", each.status)
        rows += _labelled(blocks.steps([capped, _q_step(result.q_rule, each)], values), axis, OK)
    if result.dt_srss is not None:
        values = {f"dt_{axis}": each.dt or 0.0 for axis, each in result.directions.items()}
        step = ("dt_srss", "sqrt(({dt_X})^2 + ({dt_Y})^2)")
        combined = blocks.steps([step], values | {"dt_srss": result.dt_srss})
        rows += _labelled(combined, "", result.srss_status)
    yield {"kind": "steps", "rows": rows}
    yield from content.tables("code_q")
    if content.is_full:
        yield from content.figures(*(f"direction {axis}" for axis in result.directions))
