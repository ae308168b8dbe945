"""The command line. Its commands and flags are a promise."""

import sys
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from n2post.cli import jobs
from n2post.cli.console import say, status_of
from n2post.cli.inspect import inspect as inspect_files
from n2post.cli.watch import watch as watch_folder
from n2post.cli.windows_arguments import as_typed
from n2post.report.writer import chosen_outputs
from n2post.version import __version__

app = typer.Typer(
    help="From pushover curves to the Eurocode 8 target displacement, verdicts and a report.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The job's folder.")]
Out = Annotated[Path | None, typer.Option(help="Where the results go, in place of DIR/results.")]
Only = Annotated[str | None, typer.Option(help="Some of json,xlsx,pdf,figures.")]
Layout = Annotated[Path | None, typer.Option("--template", help="A Typst template for the report.")]


class Decimal(StrEnum):
    point = "point"
    comma = "comma"


def _exit_with(work: Callable[[], int]) -> None:
    raise typer.Exit(status_of(work))


def _version(asked: bool) -> None:
    if asked:
        say(f"n2post {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def example(
    folder: Folder,
    sample: Annotated[str, typer.Option(help=", ".join(jobs.SAMPLE_NAMES))] = jobs.SAMPLE_NAMES[0],
) -> None:
    """Copy a sample job and the notebook into DIR."""
    _exit_with(lambda: jobs.example(folder, sample))


@app.command("open")
def open_(
    folder: Folder = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Work on the job in your browser: see the curves, click the cut, answer the questions."""
    from n2post.cli.open import open_page

    _exit_with(lambda: open_page(folder, port, with_browser=not no_browser))


@app.command()
def init(folder: Folder) -> None:
    """Write project.xlsx with all that the exports in DIR tell."""
    _exit_with(lambda: jobs.init(folder))


@app.command()
def run(folder: Folder, out: Out = None, only: Only = None, layout: Layout = None) -> None:
    """Compute the job, and write the workbook, report, JSON and figures."""
    _exit_with(lambda: jobs.run(folder, out, chosen_outputs(only), layout))


@app.command()
def inspect(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Exports, or a folder.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the curves, in m and kN.")] = False,
    units: Annotated[str | None, typer.Option(help="For files that state none: mm,kN.")] = None,
    decimal: Annotated[Decimal | None, typer.Option(help="Where 1,234 could be either.")] = None,
    dofs: Annotated[str | None, typer.Option(help='Of OpenSees recorders: "1 2 3".')] = None,
) -> None:
    """Show what exports hold, and how they are understood."""
    _exit_with(
        lambda: inspect_files(files, as_json=as_json, unit_text=units, decimal=decimal, dofs=dofs)
    )


@app.command()
def watch(folder: Folder, out: Out = None, only: Only = None, layout: Layout = None) -> None:
    """Run again whenever a file in DIR changes."""
    _exit_with(lambda: watch_folder(folder, out, chosen_outputs(only), layout))


@app.command()
def template(folder: Folder) -> None:
    """Copy the report's template into DIR, to give it your own title block."""
    _exit_with(lambda: jobs.template(folder))


def main() -> None:
    arguments = as_typed(sys.argv[1:]) if sys.platform == "win32" else None
    app(arguments, prog_name="n2post")
