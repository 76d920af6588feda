"""The paper's hardware, its cooling unit and its four placements."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Celsius = TypeVar("Celsius", float, Floats)

TYPES = ("i7-4770R", "i7-4960HQ", "i7-4600U", "e5-2697v2", "e3-1230Lv3")
APPLICATIONS = ("fft", "c-ray", "abinit", "linpack", "tar")
PLACEMENTS = ("loc", "gsp1", "gsp2", "gsp3")
PROCESSORS = 18
BASE_W = 130.0
REDLINE_C = 25.0
COP_A, COP_B, COP_C = 0.0068, 0.0008, 0.458
COP_FLOOR_C = -COP_B / (2 * COP_A)

# A row for each application and a column for each type.
DURATION_S: Floats = np.array(
    [
        [3400, 3450, 7850, 1850, 4800],
        [1150, 1200, 2700, 650, 1650],
        [1700, 1750, 3950, 950, 2450],
        [3350, 3400, 7700, 1850, 4750],
        [2000, 2050, 4600, 1100, 2800],
    ],
    dtype=np.float64,
)
BUSY_W: Floats = np.array(
    [
        [62.27, 45.03, 14.37, 124.54, 23.95],
        [33.70, 24.37, 7.78, 67.41, 12.96],
        [36.11, 26.11, 8.33, 72.22, 13.89],
        [53.81, 38.91, 12.42, 107.61, 20.69],
        [50.92, 36.82, 11.75, 101.83, 19.58],
    ]
)


def cop(supply_c: Celsius) -> Celsius:
    """Return the coefficient of performance, held flat below its lowest point."""
    if isinstance(supply_c, float):  # NumPy is slow on scalars
        t = max(supply_c, COP_FLOOR_C)
    else:
        t = np.maximum(supply_c, COP_FLOOR_C)
    return (COP_A * t + COP_B) * t + COP_C


def place(matrix: Floats, placement: str) -> Indices:
    """Return the type in each slot, for equal numbers of the five types."""
    slots = len(matrix)
    listed = np.arange(slots) * len(TYPES) // slots
    if placement == "loc":
        return listed
    reference_w = BASE_W + PROCESSORS * BUSY_W.mean(axis=0)
    order = reference_w[listed] if placement == "gsp2" else -reference_w[listed]
    type_by_slot = np.full(slots, -1, dtype=np.intp)
    rise_c = np.zeros(slots)
    for kind in listed[np.argsort(order, kind="stable")]:
        empty = np.flatnonzero(type_by_slot < 0)
        peaks_c = (rise_c[:, None] + matrix[:, empty] * reference_w[kind]).max(axis=0)
        slot = empty[peaks_c.argmax() if placement == "gsp3" else peaks_c.argmin()]
        type_by_slot[slot] = kind
        rise_c += matrix[:, slot] * reference_w[kind]
    return type_by_slot


@dataclass(frozen=True)
class Datacenter:
    """What every run in one room and placement shares."""

    heat_from: Floats  # K/W by source and inlet, so that a source is contiguous
    recirculation: Floats  # by slot
    duration_s: list[Floats]  # by application and slot
    busy_w: list[Floats]  # by application and slot

    @classmethod
    def build(cls, matrix: Floats, placement: str) -> "Datacenter":
        """Fill a room whose matrix has a row for each inlet."""
        type_by_slot = place(matrix, placement)
        return cls(
            heat_from=np.ascontiguousarray(matrix.T),
            recirculation=matrix.sum(axis=0),
            duration_s=[row[type_by_slot] for row in DURATION_S],
            busy_w=[row[type_by_slot] for row in BUSY_W],
        )
