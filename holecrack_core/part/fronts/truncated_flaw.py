"""A growing crack whose front ends early, on the cone of a countersink or on the far face."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.solid.truncation import FLARE, end_angle
from holecrack_core.part.crack import Flaw

IN_FROM_END = 1 / 9  # of the front's range of phi: ten degrees on a whole corner crack
_SLANT = math.hypot(1, FLARE)  # the length of the cone per unit of its depth
_ALONG = {"bore": (0.0, 1.0), "cone": (FLARE / _SLANT, 1 / _SLANT), "face": (1.0, 0.0)}
UPRIGHT = 9.9  # the largest a/c that a front on the cone may have; the table ends at 10
_STRAIGHTEST = 1 - 1e-6  # the x of the front's end over c; an ellipse never reaches 1


@dataclass(frozen=True, kw_only=True)
class TruncatedFlaw(Flaw):
    """A corner crack whose front ends on the `surface` bore, cone or face; or a bore crack on the knee.

    The plate is `t` thick, with a countersink `sink` deep. `a` is the semi-axis of the ellipse. What grows
    beside c is the place of the front's end: its distance along the wall of the hole from the face z = 0, and
    then on along the far face. A crack on the knee stays centred there.
    """

    t: float
    sink: float
    surface: str

    @classmethod
    def of(cls, crack: Flaw, t: float, sink: float) -> "TruncatedFlaw":
        """The crack with the surface on which its front ends."""
        if crack.kind == "bore":
            surface = "knee"
        elif crack.a <= t - sink:
            surface = "bore"
        else:
            surface = "face" if math.hypot(FLARE * sink / crack.c, t / crack.a) < 1 else "cone"
        place = crack.flipped, crack.hole, crack.side, crack.behind
        return cls(crack.kind, crack.c, crack.a, crack.z, *place, t=t, sink=sink, surface=surface)

    @functools.cached_property
    def end(self) -> float:
        """The phi at which the front ends, in radians."""
        if self.z + self.a <= self.t - self.sink:
            return math.pi / 2
        return float(end_angle(self.a, self.c, self.t, self.sink, self.z))

    @property
    def end_point(self) -> tuple[float, float]:
        """The x and z there."""
        return self.c * math.cos(self.end), self.z + self.a * math.sin(self.end)

    @property
    def cuts_both_faces(self) -> bool:
        return self.surface == "face"

    @property
    def stage(self) -> str:
        return f"{self.kind} to the {self.surface}"

    def way_to(self, height: float) -> float:
        """The distance along the wall of the hole, from the face z = 0 up to this height."""
        knee = self.t - self.sink
        return min(height, knee) + max(height - knee, 0.0) * _SLANT

    @property
    def sizes(self) -> tuple[float, ...]:
        if self.surface in ("bore", "knee"):
            return self.c, self.a
        x, z = self.end_point
        return self.c, self.way_to(z) + max(x - FLARE * self.sink, 0.0)

    def grown_to(self, sizes: Sequence[float]) -> "TruncatedFlaw":
        c, way = sizes
        if self.surface in ("bore", "knee"):
            return self._sized(c, way)
        knee = self.t - self.sink
        rise = min(max(way - knee, 0.0) / _SLANT, self.sink)
        x = FLARE * rise + max(way - self.way_to(self.t), 0.0)
        if self.surface == "cone":
            # An ellipse is longest at the face z = 0. If its end on the cone outruns c, c must grow too.
            c = max(c, math.hypot(x, (knee + rise) / UPRIGHT))
        return self._sized(c, (knee + rise) / math.sqrt(1 - min(x / c, _STRAIGHTEST) ** 2))

    def _sized(self, c: float, a: float) -> "TruncatedFlaw":
        place = self.flipped, self.hole, self.side, self.behind
        return TruncatedFlaw(self.kind, c, a, self.z, *place, t=self.t, sink=self.sink, surface=self.surface)

    @property
    def angles(self) -> FloatArray:
        """The phi, in degrees, of K for c and for the other front. A crack on the knee has a second for c."""
        end = math.degrees(self.end)
        if self.surface == "knee":
            return np.array([0.0, -80.0, end - (end + 90) * IN_FROM_END])
        return end * np.array([IN_FROM_END, 1 - IN_FROM_END])

    @property
    def pace(self) -> float:
        """How far the front's end runs along its surface, when the front near it moves out by a unit."""
        if self.surface in ("bore", "knee"):
            return 1.0
        phi = self.end * (1 - IN_FROM_END)
        normal, along = (math.cos(phi) / self.c, math.sin(phi) / self.a), _ALONG[self.surface]
        return math.hypot(*normal) / (normal[0] * along[0] + normal[1] * along[1])

    def equivalent_length(self, t: float) -> float:
        """The area of metal that the crack has cut, over the thickness."""
        return self._area / t

    @functools.cached_property
    def _area(self) -> float:
        turn = self.end + math.sin(2 * self.end) / 2 + (math.pi / 2 if self.z else 0.0)
        in_cone = FLARE * max(self.end_point[1] - self.t + self.sink, 0.0) ** 2
        return (self.a * self.c * turn - in_cone) / 2
