"""A job while its page is open: what is on disk, what is changed, and what can be undone."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from n2post.errors import InputError, listed
from n2post.matching.push_sources import sources_of
from n2post.page.review import Review
from n2post.project.draft import Draft, draft_of
from n2post.project.editing import saving
from n2post.project.editing.list_exports import listing_all, redrafted
from n2post.project.editing.workbook import Edit, Workbook
from n2post.project.folder import Folder, Snapshot, refuse_misnamed_workbook, snapshot
from n2post.project.template import new_project
from n2post.resources import PROJECT

MOST_UNDONE = 100
RECALCULATION = (
    "Your own formulas keep their stored values until Excel opens the workbook (in LibreOffice, "
    "press Ctrl+Shift+F9). Their ranges are not extended to new rows."
)


class State(NamedTuple):
    """`change` names what led to it. A draft holds nothing but what the exports tell."""

    workbook: Workbook
    dropped: Mapping[str, bytes]
    change: str = ""
    is_draft: bool = False


def _draft(folder: Folder) -> Draft:
    return draft_of(folder.exports(), folder.files)


def _drafted(folder: Folder) -> Workbook:
    return Workbook.of(new_project(_draft(folder))[0])


class Workspace:
    """Nothing but `save` writes. `trouble` says why the workbook on disk cannot be read at all."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notices: list[str] = []
        self.trouble: tuple[str, ...] = ()
        self.is_changed_on_disk = False
        self.revision = self.reading = 0
        """They count every change, and every time that the workbook is read from disk."""
        self._seen = self._glimpsed = snapshot(path)
        self._read(Folder(path, {}), {})
        self._seen = self._snapshot() | self._seen  # with the files that only sheet Curves names

    def _snapshot(self) -> Snapshot:
        return snapshot(self.path, self.review.listings.files)

    def _show(self, state: State, folder: Folder) -> None:
        self.review, self.state = Review(state.workbook, folder), state
        self.revision += 1

    def _read(self, folder: Folder, dropped: Mapping[str, bytes]) -> None:
        self.saved = None
        self.trouble = ()
        self.is_changed_on_disk = False
        self.history: list[State] = []
        self.reading += 1
        try:
            self.saved = saving.on_disk(self.path)
            if self.saved is None:
                refuse_misnamed_workbook(self.path)
                self._show(State(_drafted(folder), dropped, is_draft=True), folder)
            else:
                self._show(State(Workbook.of(self.saved), dropped), folder)
        except InputError as error:
            self.trouble = error.problems
            self._show(State(_drafted(folder), dropped, is_draft=True), folder)
        self._as_saved = self.state.workbook
        self.began_as_draft = self.state.is_draft

    @property
    def is_edited(self) -> bool:
        if self.saved is None:
            return not self.state.is_draft
        return self.state.workbook is not self._as_saved

    @property
    def has_unsaved(self) -> bool:
        """Whether closing would lose something."""
        return self.is_edited or bool(self.state.dropped)

    @property
    def needs_saving(self) -> bool:
        return self.has_unsaved or self.saved is None

    def _advance(self, state: State, folder: Folder) -> None:
        before = self.state
        self._show(state, folder)
        self.history = [*self.history, before][-MOST_UNDONE:]

    def adopt(self, workbook: Workbook, change: str) -> None:
        if workbook is not self.state.workbook:
            self._advance(State(workbook, self.state.dropped, change), self.review.folder)

    def edit(self, edits: Iterable[Edit], change: str) -> None:
        self.adopt(self.state.workbook.edited(edits), change)

    def undo(self) -> None:
        if self.history:
            state = self.history.pop()
            is_same = state.dropped.keys() == self.state.dropped.keys()
            self._show(state, self.review.folder if is_same else Folder(self.path, state.dropped))

    def _with_exports(self, folder: Folder, files: Collection[str]) -> Workbook:
        """Return the workbook with rows for those new exports that would else go unused."""
        if self.state.is_draft:
            return _drafted(folder)
        workbook = self.state.workbook
        if self.saved is None:
            sources = sources_of(folder.exports(), folder.files)
            workbook = redrafted(workbook, _draft(self.review.folder), _draft(folder), sources)
        unused = [s for s in Review(workbook, folder).unused if s.first.table.grid.file in files]
        return workbook.edited(listing_all(workbook, unused))

    def drop(self, files: Mapping[str, bytes]) -> None:
        dropped = {**self.state.dropped, **files}
        folder = Folder(self.path, dropped)
        workbook = self.state.workbook
        try:
            workbook = self._with_exports(folder, files)
        finally:  # the files are taken even if a protected sheet cannot list them
            self._advance(State(workbook, dropped, "dropping files", self.state.is_draft), folder)

    def _tell_of_files(self, now: Snapshot, before: Folder, folder: Folder) -> None:
        old, new = set(before.files), set(folder.files)
        changed = [f for f in old & new if now.get(self.path / f) != self._seen.get(self.path / f)]
        news = {"New in": new - old, "Changed in": changed, "Gone from": old - new}
        for words, files in news.items():
            if files:
                self.notices.append(f"{words} the folder: {listed(sorted(files))}.")

    def look(self, *, at_once: bool = False) -> None:
        """Take in what has changed on disk, once it has been at rest from one look to the next."""
        now, glimpsed = self._snapshot(), self._glimpsed
        self._glimpsed = now
        if not at_once and (now == self._seen or now != glimpsed):
            return
        try:  # by its bytes, since a file may keep its size and time
            self.is_changed_on_disk = saving.on_disk(self.path) != self.saved
        except InputError:
            self.is_changed_on_disk = True
        is_to_read = self.trouble or (self.is_changed_on_disk and not self.is_edited)
        if now == self._seen and not is_to_read:
            return
        before, folder = self.review.folder, Folder(self.path, self.state.dropped)
        self._tell_of_files(now, before, folder)
        self._seen = now
        if is_to_read:
            self._read(folder, self.state.dropped)
            if not self.trouble:
                self.notices.append(f"{PROJECT} changed on disk, and is read anew.")
        elif self.saved is None:
            workbook = self._with_exports(folder, set(folder.files) - set(before.files))
            self._show(self.state._replace(workbook=workbook), folder)
        else:
            self._show(self.state, folder)

    def discard(self) -> None:
        """Go on with the workbook on disk. Dropped files stay."""
        self._read(Folder(self.path, self.state.dropped), self.state.dropped)

    def save(self) -> None:
        self.look(at_once=True)
        if self.trouble:
            return
        is_needed = self.is_edited or self.saved is None
        data = self.state.workbook.package.packed() if is_needed else None
        backup = saving.save(self.path, data, self.saved, self.state.dropped)
        written = list(self.state.dropped)
        if data:
            written.append(PROJECT)
            self.saved = data
        self._as_saved = self.state.workbook
        # Undoing never removes a file.
        *self.history, state = (
            s._replace(dropped={}, is_draft=False) for s in (*self.history, self.state)
        )
        self._show(state, Folder(self.path, {}) if self.state.dropped else self.review.folder)
        ours = {str(self.path / name).casefold() for name in written}
        self._seen |= {p: x for p, x in self._snapshot().items() if str(p).casefold() in ours}
        if written:
            self.notices.append(f"Saved {listed(written[::-1])}.")
        if backup:
            self.notices.append(f"The earlier one is in {backup.parent.relative_to(self.path)}.")
        if backup and self.state.workbook.formulas:
            self.notices.append(RECALCULATION)
