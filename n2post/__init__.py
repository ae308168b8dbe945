"""From pushover curves to the Eurocode 8 target displacement, verdicts and a report.

The names below are the public API. Everything else in the package is private, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from n2post.errors import InputError
from n2post.version import __version__

if TYPE_CHECKING:
    from n2post.analysis.targets import Targets
    from n2post.api import Job, Results, from_arrays, load, run
    from n2post.many_curves import targets
    from n2post.project.from_arrays import Curve

__all__ = [
    "Curve",
    "InputError",
    "Job",
    "Results",
    "Targets",
    "__version__",
    "from_arrays",
    "load",
    "run",
    "targets",
]


def __getattr__(name: str) -> object:
    """Import the API on first use, so that the command can prepare Python before that."""
    if name not in __all__:
        raise AttributeError(f"module 'n2post' has no attribute {name!r}")
    module = "n2post.many_curves" if name in ("Targets", "targets") else "n2post.api"
    return getattr(import_module(module), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
