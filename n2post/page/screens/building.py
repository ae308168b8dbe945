"""Screen 2: the storeys beside a sketch, and the settings beside the spectrum."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.demand import SPECTRA
from n2post.model import Storeys
from n2post.page.pictures import spectrum_picture
from n2post.page.screens.scene import Scene
from n2post.project.draft import draft_of
from n2post.project.layout import HAZARDS, SPECTRUM, STOREYS
from n2post.project.settings_table import FIRST_JOB, GROUPS, TOPICS
from n2post.quantities import QUANTITIES
from n2post.report.tables.table import column_of

_OF_THE_SITE = (*FIRST_JOB, "National annex")
MOST_NAMED = 14
"""In a taller building the sketch has no room to name every floor."""


class Floor(NamedTuple):
    """A floor of the sketch: its height as a share of the roof's, its mass of the largest."""

    label: str
    share: float
    mass: float


def _sketch(storeys: Storeys, *, is_sound: bool) -> dict[str, object]:
    """While a number is missing or wrong, only the names and the order are drawn."""
    count = len(storeys.names)
    tops = storeys.elevations if is_sound else np.arange(1.0, count + 1)
    masses = storeys.masses / storeys.masses.max() if is_sound else np.zeros(count)
    step = 1 + count // MOST_NAMED
    floors = []
    for level, name in enumerate(storeys.names):
        label = f"{name}, +{tops[level]:.4g} m" if is_sound else name
        is_named = (count - 1 - level) % step == 0  # counted from the roof
        share = tops[level] / tops[-1]
        floors.append(Floor(label=label if is_named else "", share=share, mass=masses[level]))
    shapes = {
        name: x / np.abs(x).max() for name, x in storeys.shapes.items() if is_sound and x.any()
    }
    totals = f"{tops[-1]:.4g} m high, {storeys.masses.sum():.1f} t" if is_sound else ""
    return {"floors": floors, "shapes": shapes, "totals": totals}


def _parameter(key: str, value: float) -> str:
    text = f"{QUANTITIES[key].symbol} = {column_of(key).text(value)} {QUANTITIES[key].unit}"
    return text.strip().replace(" ", "\N{NO-BREAK SPACE}")


def content(scene: Scene) -> dict[str, object]:
    review, form = scene.review, scene.form
    job, spectrum = review.definition.job, review.spectrum
    storeys = form.grid(STOREYS)
    is_sound = bool(job.storeys.names) and not any(i.errors for r in storeys.rows for i in r.inputs)
    kind = SPECTRA[job.settings.spectrum]
    site = ["Spectrum", *kind.needs, *(name for name in kind.takes if name in _OF_THE_SITE)]
    on_site = {field.name for field in TOPICS["Site"]}
    first = [name for name in FIRST_JOB if name not in on_site]
    shown = {*site, *first, "Format version"}
    groups = {
        heading: [form.setting(f.name) for t in topics for f in TOPICS[t] if f.name not in shown]
        for heading, topics in GROUPS.items()
    }
    has_table = job.settings.spectrum == "table" or review.workbook.table(SPECTRUM).rows
    parameters = spectrum.parameters if spectrum else {}
    guesses: Sequence[str] = []
    if scene.space.began_as_draft:
        guesses = draft_of(review.folder.exports(), review.folder.files).guesses
    return {
        "storeys": storeys,
        "guesses": guesses,
        "sketch": _sketch(job.storeys, is_sound=is_sound),
        "site": [form.setting(name) for name in site],
        "first": [form.setting(name) for name in first],
        "groups": groups,
        "hazards": form.grid(HAZARDS),
        "table": form.grid(SPECTRUM) if has_table else None,
        "spectrum": spectrum,
        "picture": spectrum_picture(spectrum) if spectrum else None,
        "parameters": [_parameter(key, value) for key, value in parameters.items()],
    }
