"""One open job: it does what the browser asks, one thing at a time, and answers with the screen."""

import secrets
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path

from n2post import progress
from n2post.errors import InputError
from n2post.page import dropped_files
from n2post.page.actions import ACTIONS, OUT_OF_DATE
from n2post.page.forms import Form
from n2post.page.outputs import output
from n2post.page.pictures import Gallery
from n2post.page.rendering import rendered
from n2post.page.review import own_fault
from n2post.page.screens.scene import Scene
from n2post.page.workspace import Workspace


def _message(error: Exception) -> list[str]:
    if isinstance(error, InputError):
        return list(error.problems)
    if isinstance(error, OSError):
        return [f"{error.filename}: {error.strerror}." if error.filename else str(error)]
    return [own_fault(error)]


class Session:
    """Each method may be called from any thread."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.token = secrets.token_urlsafe(24)
        self.has_unsaved = False
        self._lock = threading.Lock()
        self._progress: tuple[str, int, int] | None = None
        self._arrived: dict[str, bytes] = {}
        self._refusals: list[str] = []
        self._gallery = Gallery()

    @cached_property
    def _space(self) -> Workspace:
        """Read on first use, so that the page is there to show the progress."""
        return Workspace(self.path)

    @contextmanager
    def _working(self) -> Iterator[Workspace]:
        with self._lock:
            token = progress.listener.set(lambda *step: setattr(self, "_progress", step))
            try:
                yield self._space
                self.has_unsaved = self._space.has_unsaved
            finally:
                progress.listener.reset(token)
                self._progress = None

    def news(self) -> dict[str, object]:
        """Return how far the work is; or, between tasks, the revision after a look at the disk."""
        if self._lock.locked():
            return {"progress": self._progress}
        with suppress(InputError, OSError), self._working() as space:
            space.look()
            return {"revision": space.revision}
        return {}

    def receive(self, file: str, size: int, data: bytes) -> None:
        """Keep one file of a drop until `respond` is asked to take them all."""
        with self._working() as space:
            held = {**space.state.dropped, **self._arrived}
            try:
                dropped_files.check_name(self.path, file)
                dropped_files.check_size(file, size, held)
                if dropped_files.is_new(self.path, file, data, held):
                    self._arrived[file] = data
                else:
                    space.notices.append(f"{file} is there already.")
            except (InputError, OSError) as error:
                self._refusals += _message(error)

    def _act(self, space: Workspace, request: Mapping[str, str]) -> None:
        if request["do"] == "dropped":
            arrived, self._arrived = self._arrived, {}
            if arrived:
                space.drop(arrived)
        elif request["do"] not in ACTIONS or space.trouble:
            space.look(at_once=True)
        elif request["reading_of_disk"] != str(space.reading):  # its rows may have moved since
            raise InputError(OUT_OF_DATE)
        else:
            ACTIONS[request["do"]](space, request)

    def respond(self, asked: Mapping[str, str]) -> dict[str, object]:
        """Do one action, and return the screen as it then is. No error takes the screen away."""
        request = defaultdict(str, asked)
        try:
            with self._working() as space:
                try:
                    self._act(space, request)
                except Exception as error:
                    self._refusals += _message(error)
                refusals, self._refusals = self._refusals, []
                row = int(request["case"]) if request["case"].isdecimal() else 0
                scene = Scene(space, Form(space.review, refusals), row, self._gallery)
                html = rendered(scene, request, refusals, self.token)
                space.notices.clear()
                state = {"revision": space.revision, "reading_of_disk": space.reading}
                return {"html": html, "unsaved": space.has_unsaved, **state}
        except Exception as error:
            return {"failure": " ".join(_message(error))}

    def diagram(self, case: str, plot: str) -> str | None:
        with self._working() as space:
            return self._gallery.diagram(space.review.result, case, plot)

    def copy(self) -> bytes:
        """Return the workbook with the unsaved changes."""
        with self._working() as space:
            return space.state.workbook.package.packed()

    def output(self, name: str) -> bytes | None:
        with self._working() as space:
            path = output(space, name)
            return path.read_bytes() if path else None
