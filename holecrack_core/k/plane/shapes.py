"""The shapes that the plane solver takes: a plate with a row of holes, or a lug.

Lengths are in any one unit. The centres of the holes and all cracks lie on the line y = 0, and the load is
along y. Ligament j lies to the left of hole j, and the last one to the right of all.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.lug.outline import LugHead, outline_of

Indices = NDArray[np.intp]
Place = tuple[int, int]  # a hole, counted from 0 at the left, and its right (1) or left (-1) side

CLOSEST = 1e-3  # of the ligament: the nearest that a crack tip may come to an edge or a hole
REACH = 1000.0  # radii: the longest crack beyond the end of a row in a wide plate


def ligament_at(hole: int, side: int) -> int:
    """The ligament on the right (1) or left (-1) of a hole."""
    return hole + (side > 0)


@dataclass(frozen=True)
class PlateShape:
    """Holes from left to right, with x from the middle of a long strip of `width`, or in a wide plate.

    An `endless` row of equal holes goes on for ever at the same pitch, so it lists two or more. Only those
    that are listed may be cracked. The edge on the side `held` (1 right, -1 left) cannot move sideways.
    """

    centres: tuple[float, ...]
    radii: tuple[float, ...]
    width: float | None = None
    endless: bool = False
    held: int = 0

    def __post_init__(self) -> None:
        if self.endless and (len(self.centres) < 2 or self.width or len(set(self.radii)) > 1):
            raise ValueError("An endless row lists two or more equal holes, and has no width.")

    def holes_at(self, holes: Indices) -> tuple[FloatArray, FloatArray]:
        """The centres and radii of these holes. Those past the ends of the list are of an endless row."""
        listed = np.clip(holes, 0, len(self.centres) - 1)
        further = (holes - listed) * (self.pitch if self.endless else 0.0)
        return np.take(self.centres, listed) + further, np.take(self.radii, listed)

    @property
    def pitch(self) -> float:
        """Of an endless row."""
        return self.centres[1] - self.centres[0]

    @functools.cached_property
    def spans(self) -> list[tuple[float, float]]:
        """Where each ligament starts and ends."""
        starts = [x + r for x, r in zip(self.centres, self.radii, strict=True)]
        ends = [x - r for x, r in zip(self.centres, self.radii, strict=True)]
        edge = (self.width or math.inf) / 2
        first, last = (starts[0] - self.pitch, ends[-1] + self.pitch) if self.endless else (-edge, edge)
        return list(zip([first, *starts], [*ends, last], strict=True))

    @functools.cached_property
    def ligaments(self) -> list[float]:
        """The length of each ligament."""
        return [end - start for start, end in self.spans]


@dataclass(frozen=True)
class LugShape:
    """A hole of diameter d in a round head of diameter w, which ends `e` from the hole's centre (None: w/2).

    The sides touch the head, and are `taper` degrees apart. A lug that is out of range is refused.
    The line of the cracks leaves the hole to the right at `crack_angle` degrees from the head's end.
    """

    d: float
    w: float
    taper: float = 0.0
    e: float | None = None
    crack_angle: float = 90.0

    def __post_init__(self) -> None:
        _ = self.head

    @functools.cached_property
    def head(self) -> LugHead:
        """The outline, in hole radii."""
        return outline_of(self.d, self.w, self.taper, self.e)

    @functools.cached_property
    def section(self) -> PlateShape:
        """The strip that has the same hole and ligaments."""
        r, (right, left) = self.d / 2, self.head.crack_line(self.crack_angle)
        return PlateShape(((left - right) * r / 2,), (r,), (left + right) * r)

    @property
    def centres(self) -> tuple[float, ...]:
        return self.section.centres

    @property
    def radii(self) -> tuple[float, ...]:
        return self.section.radii

    @property
    def spans(self) -> list[tuple[float, float]]:
        return self.section.spans

    @property
    def ligaments(self) -> list[float]:
        return self.section.ligaments


Shape = PlateShape | LugShape
