"""Every name that a program can lean on, found through the public API and the commands alone.

With a released n2post on the path, `python tests/released_names.py FILE` records its names.
"""

import inspect
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from openpyxl import load_workbook

import n2post

FROZEN = Path(__file__).parent / "frozen"
JOBS = ("format_1", "job_1")


def command(*arguments):
    line = [sys.executable, "-X", "utf8", "-m", "n2post", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=True).stdout


def keys(value, path=""):
    """Yield the path of each key; the items of a list share theirs."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}/{key}"
            yield from keys(item, f"{path}/{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")


def arguments_of(function):
    """Yield each argument's name, with its place if it can be given by place."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        by_place = argument.kind <= argument.POSITIONAL_OR_KEYWORD
        yield f"{place}: {argument.name}" if by_place else argument.name


def interface_names():
    names = {"n2post": n2post.__all__}
    for name in n2post.__all__:
        if inspect.isfunction(found := getattr(n2post, name)) or name == "Curve":
            names[name] = list(arguments_of(found))
    for kind in (n2post.Job, n2post.Results):
        members = {name: each for name, each in vars(kind).items() if name[0] != "_"}
        names[kind.__name__] = list(members)
        for name, member in members.items():
            if inspect.isfunction(member):
                names[f"{kind.__name__}.{name}"] = list(arguments_of(member))
    for name in ("example", "init", "run", "watch", "inspect", "template"):
        names[f"n2post {name}"] = sorted(set(re.findall(r"--[a-z-]+", command(name, "--help"))))
    inspected = command("inspect", "--json", "--units", "m,kN", FROZEN / "job_1" / "modal X")
    names["inspect --json"] = sorted(set(keys(json.loads(inspected))))
    return names


def plots_of(results):
    """Return the plots that can be drawn: the manual's, less those that the job has no data for."""
    offered = (
        "capacity, fits, ad, direction, spectra, inelastic, displacements, drifts, incremental, "
        "surface, regression, procedures, ATC-40, FEMA 440, ASCE 41, NTC 2018, hand, history, "
        "hysteresis, records"
    )
    drawn = []
    for name in offered.split(", "):
        try:
            results.plot(name, ax=Figure().subplots())
        except n2post.InputError:
            continue
        drawn.append(name)
    return drawn


def output_names(folder, out):
    results = n2post.run(folder)
    results.write(out)
    files = [path.relative_to(out).as_posix() for path in out.rglob("[!.]*") if path.is_file()]
    with_hazard = n2post.load(folder).with_hazards({"Rare": 0.4}).run()
    tables = {name: with_hazard.table(name) for name in with_hazard.table_names}
    tables |= {name: results.table(name) for name in (*results.table_names, "warnings")}
    return {
        "files": sorted(files),
        "sheets": load_workbook(out / "results.xlsx").sheetnames,
        "plots": plots_of(results),
        "json": sorted(set(keys(json.loads((out / "results.json").read_bytes())))),
        "curve": list(results.curve().columns),
        **{f"table {name}": list(table.columns) for name, table in tables.items()},
    }


if __name__ == "__main__":
    recorded = {"interface": interface_names()}
    for job in JOBS:
        with tempfile.TemporaryDirectory() as scratch:
            recorded[job] = output_names(FROZEN / job, Path(scratch))
    text = json.dumps(recorded, ensure_ascii=False, indent=0)
    Path(sys.argv[1]).write_text(text + "\n", encoding="utf-8")
