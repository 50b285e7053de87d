"""What the solver needs to know of an outline: how the uncracked part answers, along the line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.shapes import Indices, Place, PlateShape


class Segments:
    """Segments of the line, each from the edge of a hole into the ligament on one side of it.

    Lengths are columns, with a row for each segment. `room` is the length of its ligament.
    """

    def __init__(self, row: PlateShape, places: Sequence[Place]) -> None:
        self.row, self.places = row, places
        self.holes, sides = np.array(places).T
        self.sides, self.ligaments = sides[:, None], self.holes + (sides > 0)
        self.centres, self.radii = row.holes_at(self.holes[:, None])
        self.room = np.take(row.ligaments, self.ligaments)[:, None]
        # The hole at the other end of each ligament, if there is one, with its centre from that of this one.
        beyond = self.holes + sides
        self.to_hole = row.endless | ((beyond >= 0) & (beyond < len(row.centres)))
        self.far_holes = np.where(self.to_hole, beyond, self.holes)
        far_centres, self.far_radii = row.holes_at(self.far_holes[:, None])
        self.far_centres = far_centres - self.centres
        self.sharing = np.nonzero(self.ligaments[:, None] == self.ligaments)  # the pairs in one ligament

    def points(self, distance: FloatArray) -> "LinePoints":
        """The points at these distances from the edge of each segment's hole."""
        return LinePoints(self, self.sides * (self.radii + distance))


@dataclass(frozen=True, eq=False)
class LinePoints:
    """x by case, segment and point. It is from the centre of the segment's hole, which keeps its digits."""

    segments: Segments
    x: FloatArray


class Causes:
    """The loads that a kernel answers, in the order of its columns.

    First come the Fourier terms of the pressure on each hole: sin(-n theta) for n from -order to -1, then
    cos(n theta) up to n = order, with theta from the x axis. Then come the remote stresses.
    """

    UNIFORM, SLOPE, TRANSVERSE = -3, -2, -1  # the remote stresses: 1 and x across the line, and 1 along it

    def __init__(self, holes: Indices, orders: Indices) -> None:
        self.hole = np.repeat(holes, 2 * orders + 1)
        self.n = np.concatenate([np.arange(-order, order + 1) for order in orders])
        self.count = self.n.size + 3


class Kernel(Protocol):
    """Tractions are by case, then by each of `parities` and each point, and last by what causes them."""

    parities: tuple[int, ...]  # both, if the outline is not symmetric about the line
    causes: Causes

    def dislocations(
        self, points: LinePoints, sources: LinePoints, holes: Indices
    ) -> tuple[FloatArray, FloatArray]:
        """Per unit dislocation of each parity at each of `sources`, and inside each of `holes`.

        Beside a dislocation at t the traction is 2/(x - t).
        """

    def uncracked(self, points: LinePoints, amounts: FloatArray) -> FloatArray:
        """Under each column of `amounts` of the causes.

        A series cannot resolve a pressure from close by. So what the pressure on a hole would cause in an
        infinite plate is left out of the two ligaments at that hole, apart from its resultant (n = -1, 1).
        """

    @property
    def bore_movement(self) -> FloatArray:
        """The Fourier terms of each hole's radial movement per unit of each cause, but for a lone hole's.

        It is in radii, times twice the shear modulus.
        """
