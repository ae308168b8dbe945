"""What project.xlsx says, before any export is opened."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from n2post.capacity.shape import SHAPE_WORDS
from n2post.cells import fold
from n2post.errors import suggestion
from n2post.model import LIMIT_STATES, Case, Job, Storeys
from n2post.project import optional_sheets
from n2post.project.confirmed import confirmed
from n2post.project.hazards import read_hazards
from n2post.project.layout import CASES, CURVES
from n2post.project.reader import Reader, Row, sound
from n2post.project.settings import Typed, check_settings, given_places, read_settings
from n2post.project.storeys import read_storeys
from n2post.project.workbook_cells import Book, entry
from n2post.resources import PROJECT


class Changes(NamedTuple):
    """Values from Python that replace the workbook's, by setting and by case and column."""

    settings: Mapping[str, object] = {}
    cases: Mapping[str, Mapping[str, object]] = {}
    confirmed: Mapping[str, str] = {}


class CurvesRow(NamedTuple):
    """A row of the Curves sheet, with the case and the storey that it names."""

    row: Row
    case: str
    level: int | None


class Definition(NamedTuple):
    """A job without its curves and records. It is sound only if there are no problems."""

    job: Job
    listings: list[CurvesRow]
    typed: Mapping[str, Typed]
    problems: list[str]


def _case_rows(reader: Reader, changes: Changes) -> list[Row]:
    before = len(reader.problems)
    rows = reader.raw_rows(CASES)
    by_key = {fold(field.key): field for field in CASES.fields[1:]}
    for row in rows:
        name = reader.value(CASES, CASES.fields[0], row.cells["Case"])
        row.units = dict(row.units)
        for key, value in changes.cases.get(name, {}).items():
            if field := by_key.get(fold(key)):
                row.cells[field.name] = entry(value, f'the argument {key} of "{name}"')
                row.units[field.name] = field.unit
            else:
                cure = suggestion(key, [each.key for each in by_key.values()])
                reader.problems.append(f'The argument "{key}" is no column of Cases. {cure}')
        reader.convert(CASES, row)
    reader.distinct(rows, "Case")
    if not rows and len(reader.problems) == before:
        reader.problems.append(
            f"{PROJECT}, sheet Cases: there is no case. Fill one row for each pushover."
        )
    return rows


def _case(reader: Reader, row: Row, storeys: Storeys, known: Mapping[str, str]) -> Case:
    """`known` has each shape's name, by its folded form."""
    values = row.values
    shape = values.get("Shape")
    if shape:
        if fold(shape) not in known and storeys.names:
            reader.problems.append(
                f'{row.place("Shape")}: "{shape}" is no filled column of sheet Storeys, nor a '
                f"known shape. {suggestion(shape, known.values())}"
            )
        shape = known.get(fold(shape))
    return Case(
        name=values["Case"],
        direction=values["Direction"],
        pattern=values["Pattern"],
        shape=shape,
        cut_at=values.get("Cut at"),
        mechanism_at=values.get("Mechanism at"),
        first_yield=values.get("First yield"),
        design_shear=values.get("Design shear"),
        torsion_factor=values.get("Torsion factor", 1.0),
        infills_gone_at=values.get("Infills gone at"),
        limits={name: values[name] for name in LIMIT_STATES if name in values},
        places={field.name: row.place(field.name) for field in CASES.fields},
    )


def _listings(reader: Reader, cases: Sequence[str], storeys: Sequence[str]) -> list[CurvesRow]:
    listings = []
    for row in reader.rows(CURVES):
        case, level = reader.lookup(row, "Case", cases), reader.lookup(row, "Storey", storeys)
        listings.append(CurvesRow(row, "" if case is None else cases[case], level))
    return listings


def define(book: Book, changes: Changes, title: str) -> Definition:
    """Read and check a workbook; `title` serves where it gives none."""
    reader = Reader(book)
    settings, typed = read_settings(reader, changes.settings, title)
    rows = _case_rows(reader, changes)
    reader.named_shapes = {fold(row.values.get("Shape", "")) for row in rows}
    storeys = read_storeys(reader)
    shapes = {fold(name): name for name in (*SHAPE_WORDS, *storeys.shapes)}
    cases = tuple(_case(reader, row, storeys, shapes) for row in sound(CASES, rows))
    names = [row.values["Case"] for row in rows if "Case" in row.values]
    listings = _listings(reader, names, storeys.names)
    frames = optional_sheets.frames(reader, storeys.names)
    check_settings(reader, settings, typed, has_frames=bool(frames))
    job = Job(
        settings=settings,
        storeys=storeys,
        cases=cases,
        hazards=read_hazards(reader, settings),
        modal_storeys=optional_sheets.modal_storeys(reader, storeys.names),
        plan_points=optional_sheets.plan_points(reader, names),
        frames=frames,
        springs=optional_sheets.springs(reader, storeys.names),
        given=frozenset(given_places(typed)),
        places={name: each.cell.place for name, each in typed.items()},
        confirmed=confirmed(reader) | dict(changes.confirmed),
        warnings=tuple(dict.fromkeys(reader.warnings)),
    )
    return Definition(job, listings, typed, list(dict.fromkeys(reader.problems)))
