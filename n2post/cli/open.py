"""The open command: the page, until Ctrl+C."""

import math
import signal
import sys
import threading
import time
import webbrowser
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from n2post.cli.console import complain, say
from n2post.errors import InputError
from n2post.project.folder import existing_folder

if TYPE_CHECKING:
    from n2post.page.server import Page

_OF_THE_EXTRA = ("jinja2", "lxml", "starlette", "uvicorn")
SECONDS_TO_INSIST = 30


def check_extra() -> None:
    if not all(map(find_spec, _OF_THE_EXTRA)):
        python = Path(sys.executable).with_name(
            Path(sys.executable).name.replace("pythonw", "python")
        )
        raise InputError(
            'The page needs the extra "app" (n2post[app]). In the folder that you installed n2post '
            f'from, run:\n  "{python}" -m pip install ".[app]"'
        )


def started(folder: Path, port: int = 0) -> "Page":
    check_extra()
    from n2post.page.server import Page

    return Page(existing_folder(folder).absolute(), port)


def show(page: "Page") -> None:
    """Some browsers do not return until they are closed."""
    threading.Thread(target=webbrowser.open, args=(page.address,), daemon=True).start()


def open_page(folder: Path, port: int, *, with_browser: bool) -> int:
    page = started(folder, port)
    presses: list[float] = []
    signal.signal(signal.SIGINT, lambda *_: presses.append(time.monotonic()))
    say(f"The page of {page.session.path} is at\n\n  {page.address}\n\nCtrl+C stops it.")
    if with_browser:
        show(page)
    warned = -math.inf
    while True:
        while not presses:
            time.sleep(0.1)
        pressed = presses.pop(0)
        if not page.session.has_unsaved or pressed - warned < SECONDS_TO_INSIST:
            break
        complain(
            "The page has unsaved changes. Save them there, or press Ctrl+C again to lose them."
        )
        warned = pressed
    signal.signal(signal.SIGINT, signal.default_int_handler)
    page.close()
    return 0
