"""Read the Hazards sheet."""

from n2post.demand.hazards import at_recommended_period, earthquakes, states_its_level
from n2post.model import Hazard, Settings
from n2post.project.layout import HAZARD_SPECTRUM, HAZARDS
from n2post.project.reader import Reader, Row
from n2post.project.settings import corners_out_of_order


def _hazard(reader: Reader, row: Row, settings: Settings) -> Hazard:
    """A limit state alone stands for its recommended return period."""
    values = row.values
    hazard = Hazard(
        name=values["Hazard"],
        agR=values.get("agR"),
        return_period=values.get("Return period"),
        limit_state=values.get("Limit state"),
        own={field.key: values[field.name] for field in HAZARD_SPECTRUM if field.name in values},
    )
    given = [column for column in ("agR", "Return period") if row.filled(column)]
    if states_its_level(hazard, settings):
        if hazard.agR:
            reader.warnings.append(
                f'{row.place("agR")}: "agR" is not used, since SDS and SD1 give the hazard '
                f'"{hazard.name}".'
            )
        return hazard._replace(agR=None, return_period=None)
    if hazard.limit_state and not given:
        return at_recommended_period(hazard)
    if len(given) != 1:
        reader.problems.append(
            f'{row.place("agR")}: the hazard "{hazard.name}" needs either agR or a return period. '
            "Fill exactly one of them."
        )
    return hazard


def read_hazards(reader: Reader, settings: Settings) -> tuple[Hazard, ...]:
    """Return the hazard levels. Their spectra are checked once all before them is sound."""
    rows = reader.rows(HAZARDS)
    reader.distinct(rows, "Hazard")
    hazards = tuple(_hazard(reader, row, settings) for row in rows)
    if not reader.problems:
        for row, earthquake in zip(rows, earthquakes(hazards, settings)[1:], strict=True):
            if words := corners_out_of_order(earthquake.spectrum):
                typed = (name for name in ("TB", "TC", "TD", "Tc*", "SD1") if row.filled(name))
                reader.problems.append(f"{row.place(next(typed, 'Hazard'))}: {words}")
    return hazards
