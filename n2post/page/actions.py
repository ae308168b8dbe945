"""What the browser may ask for. Every change is an edit to cells of the workbook."""

import posixpath
from collections.abc import Callable, Iterator, Mapping, Sequence

from n2post.cells import fold
from n2post.errors import InputError
from n2post.page import outputs
from n2post.page.answers import answer
from n2post.page.forms import columns_of
from n2post.page.placement import UNIT_COLUMNS, case_of, curves_by_row, key_of, stated_units
from n2post.page.workspace import Workspace
from n2post.project.curves_sheet import split_files
from n2post.project.editing import rows
from n2post.project.editing.areas import LAST_ROW
from n2post.project.editing.list_exports import listing, listing_all, pinning
from n2post.project.editing.pasting import pasted
from n2post.project.editing.workbook import Edit
from n2post.project.layout import CASES, CURVES, HAZARDS, SETTINGS, SPECTRUM, STOREYS, Sheet
from n2post.project.settings_table import FIELDS

Request = Mapping[str, str]
_EDITED = {sheet.name: sheet for sheet in (SETTINGS, STOREYS, CASES, CURVES, HAZARDS, SPECTRUM)}
OUT_OF_DATE = "The job has changed since this was shown, so nothing was done. Look again."


def _row(space: Workspace, request: Request) -> tuple[Sheet, int]:
    sheet, row = _EDITED.get(request["sheet"]), request["row"]
    if sheet is SETTINGS:
        return sheet, 0
    if sheet and row.isdecimal():
        header_row = space.state.workbook.table(sheet).header_row
        if header_row < int(row) <= LAST_ROW:
            return sheet, int(row)
    raise InputError(OUT_OF_DATE)


def _cell(space: Workspace, request: Request) -> tuple[Sheet, int, str]:
    sheet, row = _row(space, request)
    names = (
        FIELDS.keys() - {"Format version"} if sheet is SETTINGS else columns_of(space.review, sheet)
    )
    if request["name"] not in names:
        raise InputError(OUT_OF_DATE)
    return sheet, row, request["name"]


def _refuse_outside(space: Workspace, edit: Edit) -> None:
    """The workbook may list a file from elsewhere, but the page cannot be made to open one."""
    if edit.sheet is CURVES and edit.name in ("File", "Shear file"):
        known = {fold(posixpath.basename(f)) for f in space.review.folder.files}
        known |= set(map(fold, space.review.folder.files))
        for file in split_files(str(edit.value)):
            if fold(file.replace("\\", "/")) not in known:
                raise InputError(f'"{file}" is no export in the job\'s folder. Drop it here first.')


def _same_load_cases(space: Workspace, edits: Sequence[Edit]) -> Iterator[Edit]:
    """A row of Curves that gets another Case keeps the load case of the file that it had."""
    moved = [edit for edit in edits if (edit.sheet, edit.name) == (CURVES, "Case")]
    by_row = curves_by_row(space.review) if moved else {}
    table = space.state.workbook.table(CURVES)
    for edit in moved:
        curves = by_row.get(edit.row)
        if curves and curves[0].u.case and not table.text(edit.row, "Export case"):
            yield edit._replace(name="Export case", value=curves[0].u.case)


def _apply(space: Workspace, edits: list[Edit], change: str) -> None:
    for edit in edits:
        _refuse_outside(space, edit)
    workbook, review = space.state.workbook, space.review
    renamed = list(rows.renamings([each.workbook for each in (*space.history, space.state)], edits))
    edits = [*edits, *(edit for each in renamed for edit in rows.following(workbook, *each))]
    matched = [
        (source, new)
        for sheet, old, new in renamed
        for source in review.assignment.unlisted
        if sheet is CASES and any(o.found in source.curves for o in review.assignment.taken[old])
    ]
    space.edit([*_same_load_cases(space, edits), *edits, *pinning(workbook, matched)], change)


def _type(space: Workspace, request: Request) -> None:
    edit = Edit(*_cell(space, request), request["value"])
    if (edit.sheet, edit.name, edit.value) == (CURVES, "Case", ""):
        _remove(space, request)
    else:
        _apply(space, [edit], edit.name)


def _pick(space: Workspace, request: Request) -> None:
    """A point of the curve comes in m or kN, whatever the unit of its column."""
    _apply(space, [Edit(*_cell(space, request), float(request["value"]))], request["name"])


def _paste(space: Workspace, request: Request) -> None:
    sheet, row, name = _cell(space, request)
    table = space.state.workbook.table(sheet)
    edits = pasted(
        table,
        columns=columns_of(space.review, sheet),
        row=row,
        name=name,
        text=request["value"],
        decimal=space.review.definition.job.settings.decimal_mark,
    )
    _apply(space, edits, "pasting")
    last_pasted = max((edit.row for edit in edits), default=row)
    if below := [each for each in table.read_rows if each > last_pasted]:
        space.notices.append(f"Rows below the pasted ones, which stay as they were: {len(below)}.")


def _remove(space: Workspace, request: Request) -> None:
    space.edit(rows.removed(space.state.workbook, *_row(space, request)), "removing a row")


def _list(space: Workspace, request: Request) -> None:
    """Correct an export that has no row of Curves so far, by giving it one."""
    review, workbook = space.review, space.state.workbook
    cells = {request["name"]: request["value"]}
    source = next((s for s in review.assignment.unlisted if key_of(s) == request["source"]), None)
    if source and request["name"] in ("Case", "Storey", *UNIT_COLUMNS):
        edits = listing(workbook, source, cells.get("Case") or case_of(review, source), cells)
    elif request["file"] in review.folder.files:
        edits = rows.added(workbook, CURVES, [{"File": request["file"], "Case": request["value"]}])
    else:
        raise InputError(OUT_OF_DATE)
    space.edit(edits if request["value"] else [], "listing an export")


def _list_unused(space: Workspace, request: Request) -> None:
    space.edit(listing_all(space.state.workbook, space.review.unused), "listing exports")


def _same_units(space: Workspace, request: Request) -> None:
    """Give one row's units to every listed export that has none."""
    table = space.state.workbook.table(CURVES)
    _, model = _row(space, request)
    edits = [
        Edit(CURVES, row, name, table.text(model, name))
        for row, curves in curves_by_row(space.review).items()
        for name, stated in stated_units(curves).items()
        if not (stated or table.text(row, name))
    ]
    space.edit(edits, "the units")


def _confirm(space: Workspace, request: Request) -> None:
    result = space.review.result
    if not (result and any(each.id == request["question"] for each in result.open_questions)):
        raise InputError(OUT_OF_DATE)
    space.edit(
        rows.confirming(space.state.workbook, request["question"], request["note"]), "confirming"
    )


def _withdraw(space: Workspace, request: Request) -> None:
    space.edit(rows.withdrawing(space.state.workbook, request["question"]), "withdrawing")


def _choose(space: Workspace, request: Request) -> None:
    for weighed in space.review.weighed:
        for number, text in enumerate(weighed.doubt.others):
            is_chosen = (weighed.question.id, text) == (request["question"], request["reading"])
            if is_chosen and (found := answer(space.review, weighed, number)):
                space.adopt(found.with_note(request["note"]), "the answer")
                return
    raise InputError(OUT_OF_DATE)


ACTIONS: dict[str, Callable[[Workspace, Request], None]] = {
    "type": _type,
    "pick": _pick,
    "paste": _paste,
    "remove": _remove,
    "list": _list,
    "list-unused": _list_unused,
    "same-units": _same_units,
    "confirm": _confirm,
    "withdraw": _withdraw,
    "choose": _choose,
    "undo": lambda space, _: space.undo(),
    "save": lambda space, _: space.save(),
    "discard": lambda space, _: space.discard(),
    "write": lambda space, _: outputs.write(space),
}
