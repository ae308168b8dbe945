"""Read the Settings sheet, and check the settings against each other."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from n2post.arrays import Array, floats
from n2post.assessment.code_q import SYSTEMS
from n2post.cells import as_text, fold, readings
from n2post.demand import SPECTRA, elastic_spectrum
from n2post.demand.hazards import assumed_importance, scales_with_importance
from n2post.demand.spectrum import Spectrum
from n2post.errors import InputError, nearest, suggestion
from n2post.model import Job, Settings
from n2post.project.fields import is_blank
from n2post.project.layout import SETTINGS, SPECTRUM
from n2post.project.reader import Reader, split_header
from n2post.project.settings_table import FIELDS, FIRST_JOB, FORMAT_VERSION, TOPICS
from n2post.project.workbook_cells import Entry, entry
from n2post.resources import PROJECT
from n2post.version import __version__

_BY_FOLD = {fold(name): name for name in FIELDS} | {fold(f.key): n for n, f in FIELDS.items()}
_BY_FOLD["behaviortype"] = "Behaviour type"
_OF_SPECTRA = {name for kind in SPECTRA.values() for name in (*kind.needs, *kind.takes)}
_OF_A_PROCEDURE = {"Behaviour type": "ATC-40"}
_OF_A_PROCEDURE |= dict.fromkeys(("Site class", "Near fault", "P-delta slope"), "ASCE 41")
_CORNERS = ("TB", "TC", "TD")
_MISSPELT = 0.8
"""A row without a value is a mistake only if named this much like a setting (1 is the same)."""
_WORTH_SUGGESTING = 0.5
"""A setting that is less alike than this is not offered as the one that was meant."""
DEFAULTS = Settings()


class Typed(NamedTuple):
    """A setting as it was entered."""

    cell: Entry
    unit: str = ""


def typed_settings(reader: Reader, changes: Mapping[str, object]) -> dict[str, Typed]:
    """Return the cell of each setting that has one."""
    found: dict[str, Typed] = {}
    for row in reader.raw_rows(SETTINGS):
        label, unit = split_header(row.cells["Setting"])
        name, cell = _BY_FOLD.get(fold(label)), row.cells["Value"]
        unit = unit or (as_text(row.cells["Unit"].value) if "Unit" in row.cells else "")
        if name is None and (cell.value != "" or nearest(label, FIELDS, _MISSPELT)):
            meant = nearest(label, FIELDS, _WORTH_SUGGESTING)
            cure = f'Did you mean "{meant}"?' if meant else "Remove the row."
            reader.problems.append(f'{row.place("Setting")}: "{label}" is no setting. {cure}')
        elif name and (name not in found or found[name].cell.value == ""):
            found[name] = Typed(cell, "" if unit == "-" else unit)
        elif name and cell.value not in ("", found[name].cell.value):
            reader.problems.append(
                f'{cell.place}: "{name}" is given twice, here and in '
                f"{found[name].cell.place.rpartition(', ')[2]}. Remove one."
            )
    for key, value in changes.items():
        if name := _BY_FOLD.get(fold(key)):
            found[name] = Typed(entry(value, f"the argument {key}"))
        else:
            cure = suggestion(key, [field.key for field in FIELDS.values()])
            reader.problems.append(f'The argument "{key}" is no setting. {cure}')
    return found


def _refuse_newer(typed: Mapping[str, Typed]) -> None:
    cell = typed["Format version"].cell if "Format version" in typed else Entry("", "")
    if any(version > FORMAT_VERSION for version in readings(cell.value)):
        raise InputError(
            f"{cell.place}: the workbook has format version {as_text(cell.value)}, but n2post "
            f"{__version__} reads only up to version {FORMAT_VERSION}. Install a newer n2post."
        )


def _spectrum_table(reader: Reader) -> tuple[Array, Array] | None:
    before = len(reader.problems)
    rows = reader.rows(SPECTRUM)
    for earlier, row in pairwise(rows):
        if row.values["Period"] <= earlier.values["Period"]:
            reader.problems.append(
                f"{row.place('Period')}: the period is not above the one before it. Sort the "
                "rows by period, with each once."
            )
    if len(rows) < 2 and len(reader.problems) == before:
        reader.problems.append(
            "Give the argument spectrum_table two or more periods [s] and accelerations [g]."
            if reader.is_from_python
            else f"{PROJECT}, sheet Spectrum: the spectrum is a table, but has fewer than two "
            "rows. Fill Period [s] and Acceleration [g]."
        )
    periods = floats([row.values["Period"] for row in rows])
    accelerations = floats([row.values["Acceleration"] for row in rows])
    return (periods, accelerations) if len(reader.problems) == before else None


def _unselected_table(reader: Reader) -> tuple[Array, Array] | None:
    """Return the table of a job that does not use it, whose mistakes are then no error."""
    if not any(cell.value != "" for row in reader.cells(SPECTRUM)[1:] for cell in row):
        return None
    apart = copy(reader)
    apart.problems, apart.warnings = [], []
    table = _spectrum_table(apart)
    if table is None:
        reader.warnings.append(
            f'{PROJECT}, sheet Spectrum is filled, but not used: "Spectrum" is not set to table.'
        )
    return table


def _needs(settings: Settings, has_frames: bool) -> Iterator[tuple[str, str]]:
    """Yield each setting that must be filled, and what needs it."""
    for name in SPECTRA[settings.spectrum].needs:
        yield name, f"the spectrum {settings.spectrum}"
    if settings.ductility_class or (settings.structural_type and not settings.uses("ASCE 41")):
        for name in ("Structural type", "Ductility class", "Material"):
            yield name, "the code's q"
    elif settings.structural_type:
        yield "Material", "ASCE 41's Cm"
    system = SYSTEMS.get(settings.material or "", {}).get(settings.structural_type or "")
    if system and system.walls and settings.ductility_class in ("DCM", "DCH"):
        yield "Wall aspect ratio", "kw"
    if has_frames:
        yield "Yield strain", "the hand pushover"


def corners_out_of_order(spectrum: Spectrum) -> str | None:
    """Return the words for a spectrum whose corner periods are out of order."""
    corners = {name: spectrum.parameters[name] for name in _CORNERS if name in spectrum.parameters}
    if list(corners.values()) == sorted(corners.values()):
        return None
    listed = ", ".join(f"{name} = {value:g} s" for name, value in corners.items())
    return f"the corner periods are out of order ({listed}). Make TB ≤ TC ≤ TD."


def _conflicts(settings: Settings, places: Mapping[str, str]) -> Iterator[str]:
    systems = SYSTEMS.get(settings.material or "", {})
    if settings.structural_type and settings.material and settings.structural_type not in systems:
        cure = f"Use one of: {', '.join(systems)}." if systems else "Leave it blank, and give q0."
        yield (
            f'{places["Structural type"]}: n2post has no q for a "{settings.structural_type}" of '
            f"{settings.material}. {cure}"
        )
    if words := corners_out_of_order(elastic_spectrum(settings)):
        typed = (places[name] for name in _CORNERS if name in places)
        yield f"{next(typed, f'{PROJECT}, sheet Settings')}: {words}"


def _unused(settings: Settings, places: Mapping[str, str]) -> Iterator[str]:
    kind = SPECTRA[settings.spectrum]
    for name in sorted(_OF_SPECTRA - {*kind.needs, *kind.takes, "Ground type"}):
        if getattr(settings, FIELDS[name].key) != getattr(DEFAULTS, FIELDS[name].key):
            yield f'{places[name]}: "{name}" does not change the spectrum {settings.spectrum}.'
    if settings.fit != DEFAULTS.fit and settings.governing_procedure != "N2":
        yield (
            f'{places["Fit"]}: "Fit" is N2\'s, so it gives no verdict while '
            f"{settings.governing_procedure} governs."
        )
    for name, procedure in _OF_A_PROCEDURE.items():
        is_changed = getattr(settings, FIELDS[name].key) != getattr(DEFAULTS, FIELDS[name].key)
        if is_changed and not settings.uses(procedure):
            yield f'{places[name]}: "{name}" is for {procedure}, which the job does not use.'
    if settings.hardening and settings.hysteresis == "elasto-plastic":
        yield f"{places['Hardening']}: elasto-plastic springs do not harden; choose bilinear."


def read_settings(
    reader: Reader, changes: Mapping[str, object], title: str
) -> tuple[Settings, dict[str, Typed]]:
    """Return the settings, with the cell of each that has one."""
    typed = typed_settings(reader, changes)
    _refuse_newer(typed)
    values: dict[str, Any] = {"title": title}
    for name in sorted(typed, key=lambda name: name != "Decimal mark"):
        value = reader.value(SETTINGS, FIELDS[name], *typed[name])
        if value is not None:
            values[FIELDS[name].key] = value
        reader.decimal = values.get("decimal_mark")
    values["procedures"] = tuple(name for name in values.get("procedures", ()) if name != "N2")
    if values.get("spectrum") == "table":
        values["spectrum_table"] = _spectrum_table(reader)
    else:
        values["spectrum_table"] = _unselected_table(reader)
    settings = Settings(**values)
    if "importance_factor" not in values and scales_with_importance(settings):
        # A class must not lower ν without raising the earthquake; a question follows.
        settings = replace(settings, importance_factor=assumed_importance(settings))
    return settings, typed


def given_places(typed: Mapping[str, Typed]) -> dict[str, str]:
    """Return the cell of each setting that is filled."""
    return {n: each.cell.place for n, each in typed.items() if not is_blank(FIELDS[n], each.cell)}


def check_settings(
    reader: Reader, settings: Settings, typed: Mapping[str, Typed], has_frames: bool
) -> None:
    """Note the settings that are missing, that contradict others, or that have no effect."""
    places = given_places(typed)
    for name, user in _needs(settings, has_frames):
        if name in places:
            continue
        if reader.is_from_python:
            reader.problems.append(f"Give the argument {FIELDS[name].key}: {user} needs it.")
            continue
        place = typed[name].cell.place if name in typed else f"{PROJECT}, sheet Settings"
        cure = "Fill it." if name in FIRST_JOB else "Fill it; + in the margin unfolds its row."
        reader.problems.append(f'{place}: "{name}" is not given, and {user} needs it. {cure}')
    given = (getattr(settings, FIELDS[name].key) for name in SPECTRA[settings.spectrum].needs)
    if all(given) and (settings.spectrum != "table" or settings.spectrum_table):
        reader.problems += _conflicts(settings, places)
    reader.warnings += _unused(settings, places)


def is_spectrum_sound(reader: Reader) -> bool:
    """Return whether every setting that the spectrum rests on is given and right."""
    settings, typed = read_settings(reader, {}, "")
    kind = SPECTRA[settings.spectrum]
    if not all(getattr(settings, FIELDS[name].key) for name in kind.needs):
        return False
    if settings.spectrum == "table" and not settings.spectrum_table:
        return False
    places = given_places(typed)
    problems = [*reader.problems, *_conflicts(settings, places)]
    own = (*kind.needs, *kind.takes, "Spectrum", "Importance class")
    starts = (
        *(f"{places[name]}:" for name in own if name in places),
        f"{PROJECT}, sheet Settings:",
    )
    return not any(problem.startswith(starts) for problem in problems)


def shown_settings(
    job: Job, typed: Mapping[str, Typed]
) -> tuple[tuple[str, str | float, str, str], ...]:
    """Return each setting that was given, and each default that bears on the results."""
    settings, kind = job.settings, SPECTRA[job.settings.spectrum]
    in_use = {
        "Method": True,
        "Code's q": settings.ductility_class,
        "Estimates of q": settings.q0 or settings.design_q or settings.ductility_class,
        "Other procedures": settings.procedures or settings.governing_procedure != "N2",
        "Hand pushover": job.frames,
        "Time history": job.records,
    }
    shown = []
    for topic, fields in list(TOPICS.items())[1:]:
        for field in fields:
            value = getattr(settings, field.key)
            cell = typed[field.name].cell if field.name in typed else Entry("", "")
            given = not is_blank(field, cell)
            bears = in_use.get(topic) or field.name in ("Spectrum", *kind.takes)
            if field.name in _OF_A_PROCEDURE:
                bears = settings.uses(_OF_A_PROCEDURE[field.name])
            if value not in (None, ()) and (given or bears):
                origin = cell.place.removeprefix(f"{PROJECT}, sheet ") if given else "default"
                if not given and value != getattr(DEFAULTS, field.key):
                    origin = "by the importance class"
                value = ", ".join(value) if isinstance(value, tuple) else value
                shown.append((field.name, value, field.unit, origin))
    return tuple(shown)
