"""Each case's equivalent system under the job's records: peaks and incremental analysis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from n2post.arrays import Array, floats
from n2post.crosscheck.dynamics import Buildings, Material, shake
from n2post.crosscheck.record_spectra import response_spectrum
from n2post.demand.spectrum import Spectrum
from n2post.model import Record, Settings
from n2post.procedures.annex_b import period
from n2post.units import G

IDA_LEVELS = 40
IDA_REACH = 3.0
"""The strongest level is this many times the one that equal displacement expects at ultimate."""
DEFAULT_HARDENING = {"bilinear": 5.0}


class Oscillator(NamedTuple):
    """An equivalent system: one number each, or one per case."""

    m_star: Array
    Fy_star: Array
    dy_star: Array
    du_star: Array
    gamma: Array


class Run(NamedTuple):
    """One record on one case. Displacements [m] and shears [kN] are the building's."""

    scale: float
    peak: float
    time: Array
    u: Array
    v: Array
    ida_ag: Array
    """The ag [g] of the code's spectrum that has each level's Sa(T*)."""
    ida_peak: Array
    pga_yield: float
    pga_ultimate: float | None
    q: float | None


def material(settings: Settings) -> Material:
    """Return the hysteresis that the job asks for."""
    hardening = settings.hardening
    if hardening is None or settings.hysteresis == "elasto-plastic":
        hardening = DEFAULT_HARDENING.get(settings.hysteresis, 0.0)
    return Material(settings.damping / 100, hardening / 100, settings.hysteresis == "Wen")


def _first_reaching(levels: Array, peaks: Array, limit: float) -> float | None:
    if peaks.max() < limit:
        return None
    end = int(np.argmax(peaks >= limit))
    return float(np.interp(limit, peaks[end - 1 : end + 1], levels[end - 1 : end + 1]))


def run_records(
    systems: Oscillator, records: Sequence[Record], spectrum: Spectrum, settings: Settings
) -> list[dict[str, Run]]:
    """Return each case's runs by record, from one integration of cases × records × levels."""
    periods = period(systems.m_star, systems.dy_star, systems.Fy_star)
    Sa = floats([response_spectrum(r, periods, settings.damping / 100) for r in records]).T
    to_code = spectrum(periods)[:, None] / Sa
    scales = to_code if settings.record_scaling == "spectrum" else np.ones(Sa.shape)
    to_yield = (systems.Fy_star / systems.m_star)[:, None] / Sa
    reach = IDA_REACH * np.maximum(systems.du_star / systems.dy_star, 1)
    levels = to_yield * np.geomspace(np.ones(len(reach)), reach, IDA_LEVELS)[:, :, None]
    every = np.concatenate([scales[None], levels])  # levels × cases × records

    def spread(by_case: Array) -> Array:
        return np.broadcast_to(by_case[:, None], every.shape).reshape(1, -1)

    stiffness = systems.Fy_star / systems.dy_star
    buildings = Buildings(spread(systems.m_star), spread(stiffness), spread(systems.Fy_star))
    record_of = np.arange(every.size) % len(records)
    response = shake(
        buildings,
        material(settings),
        records,
        record_of=record_of,
        scales=every.ravel(),
        histories=Sa.size,
    )
    peaks = response.peak.reshape(every.shape)

    def run(case: int, index: int) -> Run:
        gamma, column = float(systems.gamma[case]), case * len(records) + index
        during = np.isfinite(response.time[:, column])
        ida_scales = np.append(0.0, levels[:, case, index])
        ida_peaks = np.append(0.0, peaks[1:, case, index])
        ultimate = _first_reaching(ida_scales, ida_peaks, float(systems.du_star[case]))
        pga = float(np.abs(records[index].acceleration).max()) / G
        return Run(
            scale=float(scales[case, index]),
            peak=gamma * float(peaks[0, case, index]),
            time=response.time[during, column],
            u=gamma * response.top[during, column],
            v=gamma * response.base_shear[during, column],
            ida_ag=ida_scales / to_code[case, index] * spectrum.ag,
            ida_peak=gamma * ida_peaks,
            pga_yield=pga * float(to_yield[case, index]),
            pga_ultimate=ultimate and pga * ultimate,
            q=ultimate and ultimate / float(to_yield[case, index]),
        )

    return [
        {record.name: run(case, index) for index, record in enumerate(records)}
        for case in range(len(periods))
    ]
