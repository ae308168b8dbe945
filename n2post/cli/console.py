"""What the commands print: text in the console's own characters, errors, and progress."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from n2post import progress
from n2post.errors import InputError
from n2post.report.terminal import encodable, harmless

if TYPE_CHECKING:
    from rich.progress import Progress

BAD_INPUT, FAILED = 2, 1
QUIET_SECONDS = 2.0


def encoding() -> str:
    return sys.stdout.encoding or "ascii"


def say(text: str = "") -> None:
    typer.echo(encodable(harmless(text), encoding()))


def complain(text: str) -> None:
    typer.secho(encodable(harmless(text), sys.stderr.encoding or "ascii"), err=True, fg="red")


def status_of(work: Callable[[], int]) -> int:
    """Run a command's work, turning the errors that users should read into an exit status."""
    try:
        return work()
    except InputError as error:
        count = len(error.problems)
        complain(f"{count} things need correcting:\n{error}" if count > 1 else str(error))
        return BAD_INPUT
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}." if error.filename else str(error))
        return FAILED


class _Progress:
    """Shows a bar on a terminal, and elsewhere a line for each stage, once the work is long."""

    def __init__(self) -> None:
        self.latest = ("Working", 0, 1)
        self.shown = ""
        self.is_long = False
        self.bar: Progress | None = None
        self.lock = threading.Lock()

    def __call__(self, label: str, done: int, total: int) -> None:
        self.latest = label, done, total
        if self.is_long:
            self.show()

    def show(self) -> None:
        with self.lock:
            self.is_long = True
            label, done, total = self.latest
            if sys.stderr.isatty():
                self.bar = self.bar or self._started()
                self.bar.update(
                    self.bar.task_ids[0], description=label, completed=done, total=total
                )
            elif label != self.shown:
                typer.echo(f"{label}...", err=True)
            self.shown = label

    @staticmethod
    def _started() -> "Progress":
        from rich.console import Console
        from rich.progress import Progress

        bar = Progress(console=Console(stderr=True), transient=True)
        bar.add_task("")
        bar.start()
        return bar


@contextmanager
def showing_progress() -> Iterator[None]:
    listener = _Progress()
    token = progress.listener.set(listener)
    timer = threading.Timer(QUIET_SECONDS, listener.show)  # one long step reports nothing itself
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
        progress.listener.reset(token)
        if listener.bar:
            listener.bar.stop()
