"""What follows the cases: what the user has asked for and, in a full report, all the rest."""

from collections.abc import Callable, Iterator

from n2post.analysis.result import CaseResult
from n2post.assessment.state import OK
from n2post.procedures import PROCEDURES
from n2post.report.document import blocks
from n2post.report.document.blocks import Block
from n2post.report.document.cases import fit_steps, further_steps, steps_to_dt
from n2post.report.document.content import Content, section

CaseParts = Callable[[Content, CaseResult], list[Block]]


def _procedures(content: Content, case: CaseResult) -> list[Block]:
    result, governing = content.result, content.result.job.settings.governing_procedure
    parts = content.tables("procedures", case=case.name)
    parts += content.figures("procedures", case=case.name)
    for name, found in case.procedures.items():
        if name not in ("N2", governing) and found.status == OK:
            parts.append(blocks.heading(PROCEDURES[name].title, level=3))
            parts.append(steps_to_dt(result, PROCEDURES[name], found.values))
            parts += content.figures(name, case=case.name)
        if found.trials and found.status == OK:
            parts += content.tables("procedure_trials", case=case.name)
    return parts


def _hand_curve(content: Content, case: CaseResult) -> list[Block]:
    parts = content.tables("hand_comparison", case=case.name)
    return parts + content.figures("hand", case=case.name)


def _time_history(content: Content, case: CaseResult) -> list[Block]:
    parts = content.tables(
        "history_median", "history", "shear_building", "harmonic", case=case.name
    )
    return parts + content.figures("history", "hysteresis", "records", case=case.name)


def _both_fits(content: Content, case: CaseResult) -> list[Block]:
    result, name = content.result, content.result.job.settings.other_fit
    return [
        *content.figures("fits", case=case.name),
        *content.tables("iterations", case=case.name),
        blocks.heading(f"The {name} fit, which does not govern", level=3),
        fit_steps(result, case, getattr(case, name)),
    ]


def _at_the_target(content: Content, case: CaseResult) -> list[Block]:
    names = ("target", "hinges", "storey_checks", "hazard_storeys")
    return [
        *content.figures("profiles", case=case.name),
        further_steps(case),
        *content.tables(*names, case=case.name),
    ]


def _sensitivity(content: Content, case: CaseResult) -> list[Block]:
    return content.figures("incremental", "sensitivity", case=case.name)


def _estimates(content: Content, case: CaseResult) -> list[Block]:
    return content.tables("q_definitions", "q_relations", case=case.name)


def _by_case(content: Content, parts_of: CaseParts) -> list[Block]:
    cases = content.result.cases.values()
    return [part for case in cases for part in section(case.name, parts_of(content, case), level=2)]


def _a_page_each(title: str, parts: list[Block]) -> list[Block]:
    """Return a section in which each case begins a page, the first with the section's heading."""
    starts = [part for part in parts if part.get("level") == 2]
    for heading in starts[1:]:
        heading["new_page"] = True
    return [blocks.heading(title, new_page=True), *parts]


def optional_sections(content: Content) -> Iterator[Block]:
    yield from section("Extended N2", content.tables("extended_n2"))
    if content.is_asked("Procedures"):
        yield from section("Other procedures", _by_case(content, _procedures))
    by_hand = content.tables("hand_pushover", "hand_storeys") + _by_case(content, _hand_curve)
    yield from section("Simplified pushover", by_hand)
    yield from section("Time history", _by_case(content, _time_history))
    if content.is_full:
        yield from _a_page_each("The two fits", _by_case(content, _both_fits))
        yield from _a_page_each("The building at the target", _by_case(content, _at_the_target))
        yield from _a_page_each("dt under other earthquakes", _by_case(content, _sensitivity))
    if content.is_asked("Mass variation"):
        yield from section("Sensitivity", content.tables("sensitivity"))
    if content.is_asked("Design q", "Period X", "Period Y"):
        forces = content.tables("lateral_force", "storey_forces", "mass_variation")
        yield from section("Lateral force method", forces)
    has_design_shear = any(case.design_shear for case in content.result.job.cases)
    if content.is_asked("Yield definition", "Ultimate definition"):
        estimates = content.tables("overstrength") + _by_case(content, _estimates)
        yield from section("Estimates of q", estimates)
    elif has_design_shear:
        yield from section("Overstrength", content.tables("overstrength"))
