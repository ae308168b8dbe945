"""The report's content as plain blocks, which the Typst template lays out."""

import datetime
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from n2post.analysis.result import CaseResult, Result
from n2post.assessment.code_q import BY_TABLE, Rule
from n2post.assessment.overstrength import Direction, overstrength_cap
from n2post.assessment.state import OK
from n2post.cells import printable
from n2post.procedures import PROCEDURES, n2
from n2post.procedures.interface import Step
from n2post.report.steps import spectrum_step, worked
from n2post.report.tables import all_tables
from n2post.report.tables.inputs import warning_lines
from n2post.report.tables.table import Table
from n2post.report.tables.verdict import confirmation_lines, log_lines, question_lines, verdict_line
from n2post.units import G
from n2post.version import __version__

Block = dict[str, Any]
FIRST_PAGE_ROWS, FIRST_PAGE_WARNINGS, LONGEST_WARNING, LONGEST_CELL = 12, 6, 260, 600
FIRST_PAGE_QUESTIONS = 4

ASSUMPTIONS = (
    f"A bare clause is one of EN 1998-1:2004. Units are m, kN, t and s; g = {G} m/s².",
    "u is the displacement of the control floor, the highest storey with a curve; V is the base "
    "shear. Curves are straight between their points, and are never extrapolated.",
    "Fy* is the largest force reached up to the point of the fit, and dy* follows from equal "
    "areas. The initial fit is made at the mechanism; the iterative fit where dt* = dm*.",
    "Numbers are shown rounded; the calculation uses them unrounded.",
)
_SYSTEM: list[Step] = [
    ("m_star", "sum m_i Phi_i"),
    ("m_phi2", ""),
    ("gamma", "{m_star} / ({m_phi2})"),
]
_STRENGTH: list[Step] = [
    ("dt_torsion", "{torsion_factor} dot {dt}"),
    ("au_a1", "{v_u} / {v_first_yield}"),
    ("Ve", "{u_cut} dot {Fy_star} / {dy_star}"),
]


def _heading(text: str, level: int) -> Block:
    return {"kind": "heading", "text": printable(text), "level": level}


def _list(items: Sequence[str]) -> Block:
    return {"kind": "list", "items": [printable(item) for item in items]}


def _steps(steps: Sequence[Step], values: Mapping[str, float], clause: str = "") -> Block:
    return {"kind": "steps", "rows": worked(steps, values, clause)}


def _shortened(text: str) -> str:
    cut = len(text) > LONGEST_CELL
    return printable(f"{text[:LONGEST_CELL]} … (in full in results.xlsx)" if cut else text)


def _table(table: Table, most: int | None = None) -> Block:
    table = table.compact()
    rows = [list(zip(table.columns, row, strict=True)) for row in table.rows]
    more = f"{len(rows) - most} more rows follow overleaf. " if most and len(rows) > most else ""
    if more:  # what fails must not be among those that are left out
        rows.sort(key=lambda row: not any(column.alarms(value) for column, value in row))
    return {
        "kind": "table",
        "title": printable(table.title),
        "headers": [printable(column.header) for column in table.columns],
        "numeric": [column.digits is not None for column in table.columns],
        "rows": [[_shortened(column.text(value)) for column, value in row] for row in rows[:most]],
        "alarms": [[column.alarms(value) for column, value in row] for row in rows[:most]],
        "note": printable(more + table.note),
    }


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


def _answer(result: Result) -> list[dict[str, Any]]:
    case, label = result.governing, "Governing case"
    beyond, dt = case.status != OK, f"{case.fit.dt:.4f} m"
    items = [
        ("Verdict", result.verdict.upper(), result.verdict != "pass"),
        (f"{label} of those computed" if result.errors else label, case.name, beyond),
        ("Target dt", f"{dt}, {case.status}" if beyond else dt, beyond),
        ("Ductility μ", f"{case.fit.mu:.2f}", False),
    ]
    if factors := [f"{axis} {each.q:.2f}" for axis, each in result.directions.items() if each.q]:
        items.append(("Behaviour factor q", ", ".join(factors), False))
    return [{"label": a, "value": _shortened(b), "alarm": alarm} for a, b, alarm in items]


class _Content:
    """Builds the blocks from a result's tables and figures, leaving out those that it lacks."""

    def __init__(self, result: Result, figures: Callable[[str, str], str]) -> None:
        self.result, self.figures, self.tables = result, figures, all_tables(result)
        self._by_case: dict[str, dict[str, Table]] = {}
        self._warnings = warning_lines(result)
        self._first_warnings = [
            text[:LONGEST_WARNING] + "…" * (len(text) > LONGEST_WARNING)
            for text in self._warnings[:FIRST_PAGE_WARNINGS]
        ]

    def parts(self, names: str, case: str = "") -> Iterator[Block]:
        """Yield tables, and figures (marked with @), of the job or of one case."""
        for name in names.split(", "):
            table = self.tables.get(name)
            if table and case:
                if name not in self._by_case:
                    self._by_case[name] = table.by_case()
                table = self._by_case[name].get(case)
            if table:
                yield _table(table)
            elif svg := self.figures(case, name[1:]):
                yield {"kind": "figure", "svg": svg}

    def section(self, title: str, level: int, names: str, case: str = "") -> list[Block]:
        blocks = list(self.parts(names, case))
        return [_heading(title, level), *blocks] if blocks else []

    def first_page(self) -> list[Block]:
        result = self.result
        questions, confirmed = question_lines(result), confirmation_lines(result)
        if len(questions) > FIRST_PAGE_QUESTIONS + 1:
            more = f"All {len(result.open_questions)} questions are given overleaf."
            questions = [*questions[:FIRST_PAGE_QUESTIONS], more]
        if confirmed:
            questions.append(f"Questions confirmed: {len(confirmed)}. They are given overleaf.")
        blocks = [_list(questions) | {"title": verdict_line(result)}]
        blocks.append(_list(result.not_checked) | {"title": "Not checked"})
        for name in ("governing_checks", "summary", "directions"):
            blocks.append(_table(self.tables[name], FIRST_PAGE_ROWS))
        shown = list(self._first_warnings)
        if shown != self._warnings:
            shown.append(f"All {len(self._warnings)} warnings are given in full overleaf.")
        return blocks + [_list(shown) | {"title": "Warnings"}] * bool(shown)

    def inputs(self) -> Iterator[Block]:
        job = self.result.job
        many = len(job.cases) > FIRST_PAGE_ROWS
        if len(self.result.open_questions) > FIRST_PAGE_QUESTIONS:
            yield from (_heading("Open questions", 1), _list(question_lines(self.result)))
        if confirmed := confirmation_lines(self.result):
            yield from (_heading("Confirmed questions", 1), _list(confirmed))
        yield from self.section("All cases", 1, "summary, verdicts" if many else "verdicts")
        if self._first_warnings != self._warnings:
            yield from (_heading("Warnings in full", 1), _list(self._warnings))
        yield from (_heading("Inputs and assumptions", 1), _list(ASSUMPTIONS))
        yield _list(self.result.conventions) | {"title": "Conventions"}
        if log := log_lines(self.result):
            yield _list(log) | {"title": "Log"}
        yield from self.parts("settings, spectrum, building, cases, pattern_shapes")
        yield from self.parts("@spectra, @inelastic")
        yield from self.section("Sources and cleaning", 1, "files, curves")
        if job.matches:
            yield _list(job.matches) | {"title": "Matched by name and contents"}
        yield from self.parts("cleaning")

    def _procedures(self, case: CaseResult) -> Iterator[Block]:
        for name, found in case.procedures.items():
            if name != "N2" and found.status == OK:
                method = PROCEDURES[name]
                yield _heading(method.title, 2)
                yield _steps(method.steps(found.values), found.values, method.clause)
                yield from [_list([method.caveat])] * bool(method.caveat)
                yield from self.parts(
                    "procedure_trials" * bool(found.trials) + f", @{name}", case.name
                )
        yield from self.section("Comparison", 2, "procedures, @procedures", case.name)

    def case(self, case: CaseResult) -> Iterator[Block]:
        name, shape, spectrum = case.name, case.shape, self.result.spectrum
        values = dict(spectrum.parameters) | {
            "m_star": shape.m_star,
            "m_phi2": shape.m_star / shape.gamma,
            "gamma": shape.gamma,
            "u_cut": case.cleaned.u_cut,
        }
        yield _heading(f"Case {name}", 1) | {"new_page": True}
        if case.warnings:
            yield _list(case.warnings) | {"title": "Warnings"}
        yield from self.parts("@capacity", name)
        yield _heading(f"Equivalent system, with Φ from: {shape.source}", 2)
        yield from (*self.parts("storeys", name), _steps(_SYSTEM, values))
        for label, fit in (("initial", case.initial), ("iterative", case.iterative)):
            governs = ", which governs" * (label == self.result.job.settings.fit)
            yield _heading(f"The {label} fit{governs}", 2)
            yield from self.parts("iterations" * (label == "iterative"), name)
            own = values | fit._asdict()
            Se = spectrum_step(own)
            yield _steps([Se if key == "Se" else (key, text) for key, text in n2.steps(own)], own)
        yield _list(
            [f"The initial fit's dt differs from the iterative by {case.fit_effect:+z.1%}."]
        )
        yield from self.parts("@fits, @ad", name)
        values |= case.fit._asdict() | {"torsion_factor": case.case.torsion_factor}
        values["dt_torsion"] = case.design.torsion.u
        for key in ("v_u", "v_first_yield", "au_a1", "Ve"):
            if (value := getattr(case.strength, key)) is not None:
                values[key] = value
        yield from (_heading("Target and overstrength", 2), _steps(_STRENGTH, values))
        yield from self.parts("target, overstrength, @profiles", name)
        checks = "checks, limit_states, hinges, hazards, storey_checks, hazard_storeys, extended_n2"
        yield from self.section("Checks", 2, checks, name)
        yield from self.section("Sensitivity", 2, "@incremental, sensitivity, @sensitivity", name)
        yield from self.section("Estimates of q", 2, "q_definitions, q_relations", name)
        yield from self._procedures(case)
        opinions = "hand_comparison, @hand, history_median, history, @history, @hysteresis"
        opinions += ", @records, shear_building, harmonic"
        yield from self.section("Independent checks", 2, opinions, name)

    def directions(self) -> Iterator[Block]:
        result, settings = self.result, self.result.job.settings
        yield _heading("Directions and the behaviour factor", 1) | {"new_page": True}
        for axis, each in result.directions.items():
            known = {"au_a1_cap": overstrength_cap(settings.material)}
            if rule := result.q_rule:
                known |= {"q0": rule.basic, **rule._asdict()}
            values = {k: v for k, v in (known | each._asdict()).items() if isinstance(v, float)}
            yield _heading(f"Direction {axis}" + f": {each.status}" * (each.status != OK), 2)
            envelope = ("dt", 'max_"cases" d_t')
            capped = ("au_a1", "min({au_a1_lowest}, {au_a1_cap})")
            yield _steps([envelope, capped, _q_step(result.q_rule, each)], values)
            yield from self.parts(f"@direction {axis}")
        if result.dt_srss is not None:
            values = {f"dt_{axis}": each.dt or 0.0 for axis, each in result.directions.items()}
            yield _heading(
                "Both directions" + f": {result.srss_status}" * (result.srss_status != OK), 2
            )
            step = ("dt_srss", "sqrt(({dt_X})^2 + ({dt_Y})^2)")
            yield _steps([step], values | {"dt_srss": result.dt_srss})
        yield from self.section("The code's q", 2, "code_q")
        hand = "hand_pushover, hand_storeys, lateral_force, storey_forces, mass_variation"
        yield from self.section("Hand methods", 1, hand)


def document(result: Result, figures: Callable[[str, str], str]) -> dict[str, Any]:
    """Return what the template receives; `figures` are SVG by case and name."""
    content, settings = _Content(result, figures), result.job.settings
    cases = [block for case in result.cases.values() for block in content.case(case)]
    return {
        **{key: _shortened(getattr(settings, key)) for key in ("title", "author", "checker")},
        "date": datetime.date.today().isoformat(),
        "version": __version__,
        "action": str(result.spectrum),
        "answer": _answer(result),
        "first_page": content.first_page(),
        "body": [*content.inputs(), *cases, *content.directions()],
    }
